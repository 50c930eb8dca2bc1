/* Verifies the candidates that the block loop has marked for a needle, and counts the cost. */
#ifndef HAY_SIMD_NEEDLE_VERIFY_TMPL_H
#define HAY_SIMD_NEEDLE_VERIFY_TMPL_H

#include "simd/bits_tmpl.h"
#include "simd/needle/compare_tmpl.h"

/* Verification is accounted in rough cycles: one for each vector compared, and this many for a
 * false candidate, which is mostly mispredicted. */
enum { MISS_CYCLES = 16 };

typedef struct {
    size_t cycles;
    const uint8_t *miss; /* the last false candidate, or NULL */
    size_t matches;      /* in the list */
    size_t decided;      /* starts, which a match may take past the block's end */
} verification;

HAY_INLINE verification verify_as(const hay_pattern pattern, const hay_scan *scan,
                                  const sparse_bitmap *map, size_t starts, size_t most_cycles,
                                  uint32_t *restrict list, bool masked) {
    const uint8_t *text = scan->text + scan->pos;
    const size_t step = hay_scan_step(scan, pattern.len);
    const size_t most_matches = hay_min(scan->room, sizeof(position_list) / sizeof *list);
    /* Matches that do not overlap compare each byte of the text once, so they are free. */
    const size_t match_cycles = scan->overlap ? pattern.len / VEC_BYTES : 0;
    verification v = {0};
    for (size_t w = 0; w < map->size.count; w++) {
        for (uint64_t bits = bits_from(map->bits[w], map->base[w], v.decided); bits;) {
            const uint32_t start = map->base[w] + hay_lowest_bit(bits);
            const size_t compared = compare_window(&pattern, text + start, masked);
            if (compared == pattern.len) {
                v.cycles += match_cycles;
                list[v.matches++] = start;
                v.decided = start + step;
                bits = bits_after_match(bits, step);
            } else {
                v.cycles += MISS_CYCLES + compared / VEC_BYTES;
                v.miss = text + start;
                v.decided = (size_t)start + 1;
                bits &= bits - 1;
            }
            if (HAY_UNLIKELY(v.matches == most_matches || v.cycles > most_cycles)) {
                return v;
            }
        }
    }
    v.decided = hay_max(v.decided, starts);
    return v;
}

/* Lists the matches among the `starts` starts from scan->pos on, for as long as the scan has room
 * and `most_cycles` last. It decides at least one start. */
static HAY_NOINLINE verification KERNEL(anchored_verify)(const hay_pattern *pattern,
                                                         const hay_scan *scan,
                                                         const sparse_bitmap *map, size_t starts,
                                                         size_t most_cycles, uint32_t *list) {
    return pattern->ignored ? verify_as(*pattern, scan, map, starts, most_cycles, list, true)
                            : verify_as(*pattern, scan, map, starts, most_cycles, list, false);
}

#endif
