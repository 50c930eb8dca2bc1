#include "scalar/kmp.h"

struct hay_kmp_plan {
    hay_pattern needle;
    const size_t *table;
};

/* Given that `matched` bytes of the needle match, how many do once `byte` follows? */
static inline size_t extend(const hay_pattern *needle, const size_t *table, size_t matched,
                            uint8_t byte) {
    while (!hay_pattern_accepts(needle, matched, byte)) {
        if (matched == 0) {
            return 0;
        }
        matched = table[matched - 1];
    }
    return matched + 1;
}

/* The table is the search itself, run on the needle from its second byte. */
void hay_prefix_table(const void *needle, size_t len, size_t *table) {
    const hay_pattern pattern = {.bytes = needle, .len = len};
    for (size_t i = 0; i < len; i++) {
        table[i] = i == 0 ? 0 : extend(&pattern, table, table[i - 1], pattern.bytes[i]);
    }
}

const hay_kmp_plan *hay_kmp_compile(const hay_pattern *pattern, hay_arena *arena) {
    hay_kmp_plan *plan = hay_arena_alloc(arena, 1, sizeof *plan);
    size_t *table = hay_arena_alloc(arena, pattern->len, sizeof *table);
    if (!plan || !table) {
        return NULL;
    }
    hay_prefix_table(pattern->bytes, pattern->len, table);
    *plan = (hay_kmp_plan){*pattern, table};
    return plan;
}

bool hay_kmp(const void *plan, hay_scan *scan) {
    const hay_kmp_plan kmp = *(const hay_kmp_plan *)plan;
    const uint8_t *text = scan->text;
    const size_t len = scan->len;
    size_t matched = scan->needle.matched;
    size_t end = scan->pos + matched;
    bool go_on = true;

    while (go_on && end < len) {
        matched = extend(&kmp.needle, kmp.table, matched, text[end++]);
        if (matched == kmp.needle.len) {
            go_on = hay_scan_report(scan, end, matched, 0);
            matched = scan->overlap ? kmp.table[matched - 1] : 0;
        }
    }
    scan->pos = end - matched;
    scan->needle.matched = matched;
    return go_on;
}
