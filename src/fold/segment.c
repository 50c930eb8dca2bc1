#include "fold/segment.h"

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

/* Of a border from an earlier call and another border, the nearer to a folded offset. The
 * earlier one cannot serve if a stream has let go of its text. */
static hay_border nearer(const hay_segment *segment, hay_border earlier, hay_border other,
                         uint64_t offset) {
    const bool is_kept = earlier.original >= segment->original.origin + segment->kept_from &&
                         earlier.original <= segment->original.origin + segment->original.len;
    return is_kept && distance(earlier.folded, offset) < distance(other.folded, offset) ? earlier
                                                                                        : other;
}

/* Moves a border to the start of the character that holds a folded offset, and returns that
 * character. Its length is 0 if the text ends first. */
static hay_folded_char move_to(const hay_segment *segment, hay_border *border, uint64_t offset) {
    const hay_text text = segment->original;
    while (border->folded > offset) {
        const size_t end = place_of(segment, *border);
        const size_t kept = end - segment->kept_from;
        const size_t len = hay_utf8_decode_last(text.bytes + segment->kept_from, kept).len;
        border->folded -= hay_fold_first(segment->changes, text.bytes + end - len, len).len;
        border->original -= len;
    }
    for (size_t at = place_of(segment, *border); at < text.len;) {
        const hay_folded_char c = hay_fold_first(segment->changes, text.bytes + at, text.len - at);
        if (border->folded + c.len > offset) {
            return c;
        }
        border->folded += c.len;
        border->original += c.original_len;
        at += c.original_len;
    }
    return (hay_folded_char){0};
}

int hay_segment_read(const hay_segment *segment, ptrdiff_t at) {
    hay_fold_progress *progress = segment->progress;
    const uint64_t offset = progress->start.folded + (uint64_t)at;
    hay_path_ran(HAY_PATH_BEYOND_SEGMENT);
    progress->read = nearer(segment, progress->read, edge_towards(segment, at), offset);
    const hay_folded_char c = move_to(segment, &progress->read, offset);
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

size_t hay_segment_map(const hay_segment *segment, ptrdiff_t at) {
    if (at < 0 || (size_t)at > segment->len) {
        return map_outside(segment, at);
    }
    size_t passed = 0; /* how many edits end at or before the place, by bisection */
    for (size_t step = (size_t)1 << hay_highest_bit(segment->edit_count | 1); step > 0; step /= 2) {
        const bool passes =
            passed + step <= segment->edit_count && segment->edits[passed + step - 1].folded <= at;
        passed += passes ? step : 0;
    }
    const hay_edit last = passed > 0 ? segment->edits[passed - 1] : (hay_edit){0};
    return segment->begin + last.original + ((size_t)at - last.folded);
}
