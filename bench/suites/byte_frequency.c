/* The suite `byte-frequency`: one byte that is absent, rare or common, in every operation. */
#include "suites/suites.h"

void run_byte_frequency(const options *o) {
    static const workload workloads[] = {
        {"absent", ENGLISH, .typed = "\t|\r|\x1b"}, {"rare", ENGLISH, .typed = "Q|Z|!"},
        {"line-end", LOGS, .typed = "\n"},          {"comma", ENGLISH, .typed = ","},
        {"space", ENGLISH, .typed = " "},
    };
    static const struct {
        const char *name;
        operation op;
    } operations[] = {
        {"find", OP_FORWARD}, {"rfind", OP_BACKWARD}, {"listed", OP_EACH}, {"counted", OP_COUNT}};
    static const size_t sizes_in_kib[] = {10, 512};
    table *t = open_against_peers(o, "byte-frequency", "byte-frequency: one byte, with a searcher",
                                  HAYRAKE "," BYTE_PEERS ",read", LAYOUT_GB_PER_S);
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
            for (size_t size = 0; size < COUNT_OF(sizes_in_kib); size++) {
                cell c = {.group = operations[i].name};
                if (table_wants(t, &c, "%s/%s/%zuK", c.group, w->name, sizes_in_kib[size])) {
                    add_windows(t, &c, w, sizes_in_kib[size] * KIB, operations[i].op);
                }
            }
        }
    }
    table_close(t);
}
