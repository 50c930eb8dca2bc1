/* Reads every cache line of the text and does nothing else: the limit for a search that looks at
 * them all. One byte a line is enough to fetch it, so this needs no vectors. */
#include "engines.h"

enum { LINE = 64, LINES_AT_ONCE = 4, STEP = LINE * LINES_AT_ONCE };

static bool prepare(const engine *self, const query *q, prepared *out) {
    (void)self;
    out->kernel = "a byte of each cache line";
    return !q->slices;
}

static answer run(void *unused, const query *q) {
    (void)unused;
    uint64_t sum = 0;
    for (size_t at = 0; at + STEP <= q->text.len; at += STEP) {
        for (size_t i = 0; i < LINES_AT_ONCE; i++) {
            sum += ((const volatile uint8_t *)q->text.data)[at + i * LINE];
        }
    }
    return (answer){.matches = sum};
}

const adapter bare_read_adapter = {prepare, run, NULL};
