/* Runs the suites that are named, the user's own search, or the tour. */
#include "fail.h"
#include "suites/suites.h"

#include <string.h>

static void run_field(const options *o) {
    run_typed(o);
    run_lines(o);
    run_lists(o);
    run_dense(o);
    run_large(o);
    run_pieces(o);
    run_terms(o);
}

static suite *suite_named(const char *name) {
    static const struct {
        const char *name;
        suite *run;
    } suites[] = {
        {"field", run_field},
        {"typed", run_typed},
        {"lines", run_lines},
        {"lists", run_lists},
        {"dense", run_dense},
        {"large", run_large},
        {"pieces", run_pieces},
        {"terms", run_terms},
        {"classic", run_classic},
        {"grid", run_grid},
        {"each", run_each},
        {"absent", run_absent},
        {"backward", run_backward},
        {"byte", run_byte},
        {"caseless", run_caseless},
        {"memory", run_memory},
        {"short", run_short},
        {"hostile", run_hostile},
        {"sets", run_sets},
        {"sets-hostile", run_hostile_sets},
        {"stream", run_stream},
        {"column", run_column},
        {"masked", run_masked},
        {"cuts", run_cuts},
        {"short-searcher", run_short_searcher},
        {"byte-frequency", run_byte_frequency},
        {"repetitive", run_repetitive},
        {"cursor", run_cursor},
        {"sets-backward", run_backward_sets},
        {"unicode", run_unicode},
        {"replace", run_replace},
        {"arrow", run_arrow},
        {"needle-counts", run_needle_counts},
        {"set-lines", run_set_lines},
        {"near-misses", run_near_misses},
        {"set-compile", run_set_compile},
        {"unicode-lines", run_unicode_lines},
        {"loose", run_loose},
        {"rules-cost", run_rules_cost},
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
        suite_named(o.suites[i]); /* refuses an unknown name before any suite has run */
    }
    for (size_t i = 0; i < o.suite_count; i++) {
        suite_named(o.suites[i])(&o);
    }
    if (o.suite_count == 0) {
        (o.file ? run_file : run_tour)(&o);
    }
    free(o.needles);
    free(o.translation);
    return tables_finish(&o);
}
