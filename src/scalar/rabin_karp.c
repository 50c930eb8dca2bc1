#include "scalar/rabin_karp.h"

#include "scalar/rolling_hash.h"

struct hay_rabin_karp_plan {
    hay_pattern needle;
    uint32_t hash;
    uint32_t drop_factor;
    bool fold;
    bool verify;
};

uint32_t hay_rabin_karp_hash(const void *bytes, size_t len) {
    return hay_hash_extend(0, bytes, len, false);
}

const hay_rabin_karp_plan *hay_rabin_karp_compile(const hay_pattern *pattern, bool fold,
                                                  bool verify, hay_arena *arena) {
    hay_rabin_karp_plan *plan = hay_arena_alloc(arena, 1, sizeof *plan);
    if (plan) {
        *plan = (hay_rabin_karp_plan){*pattern, hay_rabin_karp_hash(pattern->bytes, pattern->len),
                                      hay_hash_drop_factor(pattern->len), fold, verify};
    }
    return plan;
}

bool hay_rabin_karp(const void *plan, hay_scan *scan) {
    const hay_rabin_karp_plan rk = *(const hay_rabin_karp_plan *)plan;
    const uint8_t *text = scan->text;
    const size_t len = scan->len;
    const size_t m = rk.needle.len;
    size_t start = scan->pos;
    size_t end = start + scan->hash.hashed;
    uint64_t hash = scan->hash.hash; /* always that of text[start, end) */
    bool go_on = true;

    while (go_on && end < len) {
        const uint8_t in = hay_fold(text[end++], rk.fold);
        const uint8_t out = end - start > m ? hay_fold(text[start++], rk.fold) : 0;
        hash = hay_hash_roll(hash, rk.drop_factor, out, in);
        if (hay_hash_finish(hash) != rk.hash || end - start < m ||
            (rk.verify && hay_pattern_mismatch(&rk.needle, text + start, 0, m) < m)) {
            continue;
        }
        go_on = hay_scan_report(scan, end, m, 0);
        if (!scan->overlap) {
            start = end;
            hash = 0;
        }
    }
    scan->pos = start;
    scan->hash.hashed = end - start;
    scan->hash.hash = hay_hash_finish(hash);
    return go_on;
}
