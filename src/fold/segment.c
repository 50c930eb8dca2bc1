#include "fold/segment.h"

#include "unicode/fold.h"

/* The folded form of a character: its bytes, with the first lowest. */
typedef struct {
    uint32_t bytes, len;
    uint32_t original_len;
} folded_char;

/* Folds the first character of `available` bytes under Unicode's case, as a segment would. */
static folded_char fold_first(const hay_changes *changes, const uint8_t *text, size_t available) {
    const hay_char c = hay_utf8_decode(text, available);
    const uint32_t bytes = hay_load_char(text, c.len);
    if (c.len == 1 || !hay_change_of(changes, bytes)) {
        return (folded_char){bytes, c.len, c.len};
    }
    const uint32_t code = hay_fold_char(c.code);
    return (folded_char){hay_utf8_encode(code), (uint32_t)hay_utf8_len(code), c.len};
}

static size_t place_of(const hay_segment *segment, hay_border border) {
    return (size_t)(border.original - segment->original.origin);
}

static uint64_t distance(uint64_t a, uint64_t b) {
    return a > b ? a - b : b - a;
}

/* The segment's end if the place lies after it, and else its start. */
static hay_border edge_towards(const hay_segment *segment, ptrdiff_t at) {
    const hay_border start = segment->progress->start;
    return at < 0
               ? start
               : (hay_border){start.folded + segment->len, segment->original.origin + segment->end};
}

/* Picks the border that is nearer to a folded offset. `earlier` is from an earlier call, and cannot
 * serve if a stream has let go of its text. */
static hay_border nearer(const hay_segment *segment, hay_border earlier, hay_border other,
                         uint64_t offset) {
    const bool is_kept = earlier.original >= segment->original.origin + segment->kept_from &&
                         earlier.original <= segment->original.origin + segment->original.len;
    return is_kept && distance(earlier.folded, offset) < distance(other.folded, offset) ? earlier
                                                                                        : other;
}

/* Moves a border to the start of the character that holds a folded offset, and returns that
 * character. Its length is 0 if the text ends first. */
static folded_char move_to(const hay_segment *segment, hay_border *border, uint64_t offset) {
    const hay_text text = segment->original;
    while (border->folded > offset) {
        const size_t end = place_of(segment, *border);
        const size_t kept = end - segment->kept_from;
        const size_t len = hay_utf8_decode_last(text.bytes + segment->kept_from, kept).len;
        border->folded -= fold_first(segment->changes, text.bytes + end - len, len).len;
        border->original -= len;
    }
    for (size_t at = place_of(segment, *border); at < text.len;) {
        const folded_char c = fold_first(segment->changes, text.bytes + at, text.len - at);
        if (border->folded + c.len > offset) {
            return c;
        }
        border->folded += c.len;
        border->original += c.original_len;
        at += c.original_len;
    }
    return (folded_char){0};
}

int hay_segment_read(const hay_segment *segment, ptrdiff_t at) {
    hay_fold_progress *progress = segment->progress;
    const uint64_t offset = progress->start.folded + (uint64_t)at;
    hay_path_ran(HAY_PATH_BEYOND_SEGMENT);
    progress->read = nearer(segment, progress->read, edge_towards(segment, at), offset);
    const folded_char c = move_to(segment, &progress->read, offset);
    return c.len ? (uint8_t)(c.bytes >> 8 * (offset - progress->read.folded)) : -1;
}

static size_t map_outside(const hay_segment *segment, ptrdiff_t at) {
    hay_fold_progress *progress = segment->progress;
    const uint64_t offset = progress->start.folded + (uint64_t)at;
    if (at < 0 && offset >= progress->resized) { /* no length has changed since */
        return segment->begin - (size_t)-at;
    }
    /* A place near the segment must not move the border that a long needle's next match needs. */
    hay_border border = nearer(segment, progress->read, edge_towards(segment, at), offset);
    const bool is_far = distance(border.folded, offset) > HAY_LONGEST_IN_SEGMENT;
    border = nearer(segment, progress->mapped, border, offset);
    move_to(segment, &border, offset);
    HAY_ASSERT(border.folded == offset);
    progress->mapped = is_far ? border : progress->mapped;
    return place_of(segment, border);
}

/* The last edit at or before a place in the segment, by bisection. */
HAY_INLINE const hay_edit *edit_before(const hay_segment *segment, size_t at) {
    const hay_edit *edit = segment->edits;
    const hay_edit after = hay_edit_at(at, 0) | hay_low_bits(HAY_FOLDED_SHIFT);
    for (size_t left = segment->edit_count + 1; left > 1; left -= left / 2) {
        edit -= hay_select(*(edit - left / 2) <= after, left / 2, 0);
    }
    return edit;
}

size_t hay_segment_map(const hay_segment *segment, ptrdiff_t at, bool is_start) {
    if (at < 0 || (size_t)at > segment->len) {
        return map_outside(segment, at);
    }
    const hay_edit *edit = edit_before(segment, (size_t)at);
    edit += !is_start && edit < segment->edits && hay_edit_folded(edit[1]) == (size_t)at;
    return segment->begin + hay_edit_original(*edit) + ((size_t)at - hay_edit_folded(*edit));
}

size_t hay_segment_unit_start(const hay_segment *segment, size_t at) {
    if (at >= segment->len) {
        return segment->len;
    }
    const hay_edit edit = segment->has_long_units ? *edit_before(segment, at) : 0;
    if (edit & HAY_OPENS_UNIT) {
        return hay_edit_folded(edit);
    }
    const size_t lead = hay_utf8_lead(segment->bytes, at);
    return lead + hay_utf8_decode(segment->bytes + lead, segment->len - lead).len > at ? lead : at;
}
