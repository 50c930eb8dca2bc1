/* One pass over a text: what every kernel takes. A scan holds all that changes during a search, so
 * the compiled needles never do, and it can be resumed when the text has grown. */
#ifndef HAY_BASE_SCAN_H
#define HAY_BASE_SCAN_H

#include "base/tuning.h"
#include "hayrake.h"

typedef struct {
    const uint8_t *text;
    size_t len;
    uint64_t origin; /* the offset to report for text[0] */
    bool overlap;    /* report every occurrence */
    bool more;       /* the text may go on, so report only what is certain */

    hay_on_match on_match; /* NULL to count alone */
    void *context;
    uint64_t count;
    size_t wanted_from; /* a hint from the callback: it has no use for matches that start before */

    size_t pos;     /* the text before this is done with, and need not be kept */
    size_t known;   /* how many bytes from `pos` on the kernel has already taken in */
    uint32_t state; /* what it made of them: a hash, or a node of the automaton */
    hay_tuning tuning;
} hay_scan;

/* Searches from scan->pos to the end of the text, with a plan of the kernel's own type. Afterwards
 * at most the longest needle lies beyond scan->pos. Returns false if the callback stopped it, and
 * then the scan must seek before it runs again. */
typedef bool hay_kernel(const void *plan, hay_scan *scan);

/* Starts afresh at `pos`, but keeps what has been learnt about the text. */
HAY_INLINE void hay_scan_seek(hay_scan *scan, size_t pos) {
    scan->pos = pos;
    scan->known = 0;
    scan->state = 0;
}

/* One past the last start at which `needle_len` bytes fit. */
HAY_INLINE size_t hay_scan_starts(const hay_scan *scan, size_t needle_len) {
    return hay_sub_sat(scan->len + 1, needle_len);
}

/* How far after a match the next one may start. */
HAY_INLINE size_t hay_scan_step(const hay_scan *scan, size_t needle_len) {
    return scan->overlap ? 1 : needle_len;
}

/* Takes the match's end, because its start may lie in text that is gone. False means stop. */
HAY_INLINE bool hay_scan_report(hay_scan *scan, uint64_t end, size_t len, size_t needle) {
    scan->count++;
    if (!scan->on_match) {
        return true;
    }
    const hay_match match = {scan->origin + end - len, scan->origin + end, needle};
    return scan->on_match(&match, scan->context);
}

/* Callbacks that copy matches to the hay_match at `context`: until the first, or until the last. */
static inline bool hay_keep_first(const hay_match *match, void *context) {
    *(hay_match *)context = *match;
    return false;
}

static inline bool hay_keep_last(const hay_match *match, void *context) {
    *(hay_match *)context = *match;
    return true;
}

#endif
