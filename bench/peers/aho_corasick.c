/* Rust's aho-corasick crate, through shim.rs. Its vector path runs only in the leftmost modes. */
#include "engines.h"

void *shim_aho_new(const hay_needle *needles, size_t count, uint32_t mode, bool fold);
void shim_aho_free(void *automaton);
size_t shim_aho_memory(void *automaton);
uint64_t shim_aho_count(void *automaton, bytes text);

/* Its DFA can take a kilobyte for each byte of the needles. */
enum { MOST_NEEDLE_BYTES = 2 * 1000 * 1000 };

static bool prepare(const engine *self, const query *q, prepared *out) {
    (void)self;
    size_t total = 0;
    for (size_t i = 0; i < q->needle_count; i++) {
        total += q->needles[i].len;
    }
    if (q->mask || (q->op != OP_COUNT && q->op != OP_EACH) || total > MOST_NEEDLE_BYTES) {
        return false;
    }
    void *automaton = shim_aho_new(q->needles, q->needle_count, q->mode, q->fold);
    *out = (prepared){automaton, BENCH_AHO_CORASICK_VERSION, shim_aho_memory(automaton)};
    return true;
}

static uint64_t run(void *automaton, const query *q) {
    return shim_aho_count(automaton, q->text);
}

const adapter aho_corasick_adapter = {prepare, run, shim_aho_free};
