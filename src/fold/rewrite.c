#include "fold/rewrite.h"

void hay_rewrite_back_up(const hay_segment *segment, hay_rewriter *r) {
    if (r->done == r->closed) {
        return;
    }
    const hay_edit *last = segment->edits - r->edit_count;
    if (hay_edit_original(*last) == r->done) {
        r->edit_count--;
        r->shift = hay_edit_folded(last[1]) - hay_edit_original(last[1]);
        r->done = hay_utf8_lead(segment->buffer, hay_edit_folded(*last) - 1) - r->shift;
    } else {
        const uint8_t *open = segment->original.bytes + segment->begin + r->closed;
        r->done -= hay_utf8_decode_last(open, r->done - r->closed).len;
    }
}

/* Adds an edit at r->done, unless the last one is there. Returns it. */
static hay_edit *add_edit(const hay_segment *segment, hay_rewriter *r) {
    hay_edit *last = segment->edits - r->edit_count;
    if (hay_edit_original(*last) != r->done) {
        *--last = hay_edit_at(r->done + r->shift, r->done);
        r->edit_count++;
    }
    return last;
}

static void note_long_unit(hay_segment *segment, size_t start, size_t end) {
    if (!segment->has_long_units) {
        memset(segment->long_units, 0, sizeof segment->long_units);
        segment->has_long_units = true;
    }
    for (size_t i = start / HAY_LONG_UNIT_GRAIN; i <= end / HAY_LONG_UNIT_GRAIN; i++) {
        hay_bit_set(segment->long_units, i % HAY_LONG_UNIT_BITS);
    }
}

static void append(hay_segment *segment, hay_rewriter *r, const hay_unit *unit) {
    const size_t at = r->done + r->shift;
    const bool is_long = unit->len > 0 && hay_utf8_decode(unit->bytes, unit->len).len < unit->len;
    if (is_long || unit->len == 0) {
        *add_edit(segment, r) |= is_long ? HAY_OPENS_UNIT : 0;
    }
    if (is_long) {
        note_long_unit(segment, at, at + unit->len);
    }
    memcpy(segment->buffer + at, unit->bytes, unit->len);
    r->shift += unit->len - unit->original_len;
    r->done = r->closed = r->done + unit->original_len;
    if (is_long || unit->len != unit->original_len) {
        add_edit(segment, r);
    }
}

bool hay_rewrite_unit(hay_segment *segment, hay_rewriter *r, size_t limit) {
    const hay_matching *matching = segment->changes->matching;
    const uint8_t *text = segment->original.bytes + segment->begin;
    const bool more = segment->original.more || segment->begin + limit < segment->original.len;
    const size_t at = r->done;
    hay_path_ran(HAY_PATH_UNIT);
    hay_rewrite_back_up(segment, r);
    while (r->done <= at) {
        const uint8_t *first = text + r->done;
        const size_t left = limit - r->done;
        hay_unit unit;
        hay_fold_unit(&unit, &matching->equivalence, first, left, more);
        if (unit.is_open || hay_room_left(segment, r) < unit.len + 2 * sizeof(hay_edit)) {
            segment->examined = segment->begin + (unit.is_open ? limit : r->done);
            r->closed = r->done;
            return false;
        }
        /* A character on its own must fold as it does in a segment that ends after it. */
        const hay_char c = hay_utf8_decode(first, left);
        if (c.len == unit.original_len && c.code < HAY_ILL_FORMED &&
            !hay_change_of(segment->changes, hay_load_char(first, left))) {
            memcpy(unit.bytes, first, unit.len = c.len);
        }
        segment->hides_words = segment->hides_words || hay_hides_word(matching, first, &unit);
        append(segment, r, &unit);
    }
    return true;
}
