#include "fail.h"
#include "suites/suites.h"

#include <string.h>

static suite *suite_named(const char *name) {
    static const struct {
        const char *name;
        suite *run;
    } suites[] = {
        {"classic", run_classic},   {"grid", run_grid},         {"each", run_each},
        {"absent", run_absent},     {"backward", run_backward}, {"byte", run_byte},
        {"caseless", run_caseless}, {"memory", run_memory},     {"short", run_short},
        {"hostile", run_hostile},   {"sets", run_sets},         {"sets-hostile", run_hostile_sets},
        {"stream", run_stream},     {"column", run_column},     {"masked", run_masked},
    };
    for (size_t i = 0; i < COUNT_OF(suites); i++) {
        if (strcmp(name, suites[i].name) == 0) {
            return suites[i].run;
        }
    }
    fail("unknown suite '%s': --help lists them, and a file needs --file", name);
}

int main(int argc, char **argv) {
    const options o = parse_options(argc, argv);
    for (size_t i = 0; i < o.suite_count; i++) {
        suite_named(o.suites[i]); /* a mistake in the last should not wait for the first to run */
    }
    for (size_t i = 0; i < o.suite_count; i++) {
        suite_named(o.suites[i])(&o);
    }
    if (o.suite_count == 0) {
        (o.file ? run_file : run_tour)(&o);
    }
    return tables_finish(&o);
}
