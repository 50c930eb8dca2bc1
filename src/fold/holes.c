#include "fold/holes.h"

enum { FULL_CLUSTER = HAY_MOST_NONINITIALS + 1 };

/* Writes what must be kept of a unit, and returns its length. The word test needs the first
 * character and the last. How the text goes on depends on the last initial character, and on how
 * many have come since, less any full clusters. `out` may be the unit's own place, or lie before
 * that. */
static size_t cut_unit(const hay_equivalence *how, uint8_t *out, const uint8_t *unit, size_t len) {
    size_t kept = 0;
    size_t first_end = 0;
    size_t full_end = 0; /* of the first full cluster since the last initial character */
    size_t count = 0;    /* of the characters from that one on */
    for (size_t at = 0; at < len;) {
        const hay_char c = hay_utf8_decode(unit + at, len - at);
        const uint32_t code = hay_translate(how, c.code);
        if (code != HAY_TO_NOTHING && !hay_is_noninitial(how, code)) {
            kept = first_end;
            count = 0;
        } else if (code != HAY_TO_NOTHING && count == (size_t)2 * FULL_CLUSTER) {
            kept = full_end;
            count = FULL_CLUSTER;
        }
        if (code != HAY_TO_NOTHING || at == 0 || at + c.len == len) {
            memmove(out + kept, unit + at, c.len);
            kept += c.len;
        }
        count += code != HAY_TO_NOTHING;
        full_end = code != HAY_TO_NOTHING && count == FULL_CLUSTER ? kept : full_end;
        first_end = at == 0 ? kept : first_end;
        at += c.len;
    }
    HAY_ASSERT(kept <= HAY_LONGEST_CUT_UNIT);
    return kept;
}

size_t hay_cut_units(hay_holes *holes, const hay_equivalence *how, uint8_t *text, size_t len,
                     uint64_t offset) {
    /* A mark may yet part the last cluster from a run of spaces or a gap, so it is cut apart. */
    const size_t whole = hay_utf8_whole_len(text, len);
    const size_t last = hay_last_cluster(how, text, whole);
    hay_holes cut = {holes->spare, holes->all, 1};
    *cut.all = (hay_hole){0, hay_uncut_offset(holes, offset) - offset};
    size_t kept = 0;
    for (size_t at = 0; at < whole;) {
        hay_unit unit;
        hay_fold_unit(&unit, how, text + at, (at < last ? last : whole) - at, false);
        const size_t start = kept;
        kept += cut_unit(how, text + kept, text + at, unit.original_len);
        at += unit.original_len;
        const uint64_t missing = hay_uncut_offset(holes, offset + at) - (offset + kept);
        if (missing > cut.all[cut.count - 1].missing) {
            cut.all[cut.count++] = (hay_hole){offset + start + 1, missing};
        }
    }
    memmove(text + kept, text + whole, len - whole);
    *holes = cut;
    return kept + (len - whole);
}
