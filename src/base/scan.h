/* A scan is one pass over a text, and is what every kernel takes. It holds all that changes during
 * a search, so the compiled needles never do. It can be resumed after any match, and when the text
 * has grown; cursors and streams depend on that. */
#ifndef HAY_BASE_SCAN_H
#define HAY_BASE_SCAN_H

#include "base/paths.h"
#include "base/progress.h"
#include "base/qword.h"
#include "hayrake.h"

/* Room for what a kernel has learnt about the text, which outlasts a seek. Each kernel declares its
 * own struct for that, with HAY_MAY_ALIAS, and checks that it fits. */
typedef struct {
    _Alignas(uint64_t) unsigned char bytes[192];
} hay_tuning;

#define HAY_ASSERT_FITS(type, room) \
    _Static_assert(sizeof(type) <= sizeof(room) && _Alignof(type) <= _Alignof(room), #type)

/* The rows of a column, which lie one after another in a text. */
typedef struct {
    const void *offsets; /* one more than there are rows: int64_t if `wide`, and else int32_t */
    bool wide;
    size_t count;
} hay_row_list;

HAY_INLINE size_t hay_row_start(hay_row_list rows, size_t row) {
    return (size_t)hay_load_signed(rows.offsets, rows.wide, row);
}

typedef struct {
    const uint8_t *text;
    size_t len;
    uint64_t origin; /* the offset to report for text[0] */

    /* Matches go to the callback, or else to the array. With neither they are only counted. */
    hay_on_match on_match;
    void *context;
    hay_match *out; /* the array's next entry */
    size_t room;    /* how many entries it has left; SIZE_MAX if there is no array */
    uint64_t count;

    size_t pos; /* the text before this is done with, and need not be kept */
    hay_needle_progress needle;
#ifndef HAY_SMALL_STACK /* that build has only the search for one needle */
    hay_hash_progress hash;
    hay_select_progress select;
    hay_automaton_progress automaton;
    hay_mask_progress masks;
    hay_fold_progress fold;
    hay_merge_progress merge;
#endif

    struct hay_segment *segment;   /* if `text` is a folded part of another text; else NULL */
    const hay_row_list *rows;      /* if the original text is a column; else NULL */
    const struct hay_holes *holes; /* if a stream has cut parts out of it; else NULL */
    bool overlap;                  /* a match may start inside the one before it */
    bool more;                     /* the text may go on, so report only what is certain */
    bool waits;                    /* only more text can tell what matches at `pos` */
    bool padded; /* HAY_PADDING bytes after the text may be read, whatever they hold */
    bool tuned;  /* `tuning` is set up. A short search never pays for that. */
    hay_tuning tuning;
} hay_scan;

enum { HAY_PADDING = 96 };

/* Scales a threshold that is measured in bytes of text. The fuzzers' build shrinks them all, so
 * that short inputs reach every hand-over from one strategy to another. */
#ifdef HAY_SMALL_THRESHOLDS
#define HAY_THRESHOLD(bytes) (((bytes) + 63) / 64)
#else
#define HAY_THRESHOLD(bytes) (bytes)
#endif

/* Searches from scan->pos on, with a plan of the kernel's own type. Returns true at the end of the
 * text; then at most the engine's `longest` bytes lie beyond scan->pos. Returns false as soon as
 * the array is full, and the next run then goes on with the next match; or as soon as the callback
 * says so, and then the scan must seek before it runs again. */
typedef bool hay_kernel(const void *plan, hay_scan *scan);

/* Starts afresh at `pos`, but keeps what has been learnt about the text. */
HAY_INLINE void hay_scan_seek(hay_scan *scan, size_t pos) {
    scan->pos = pos;
    scan->needle = (hay_needle_progress){0};
#ifndef HAY_SMALL_STACK
    scan->hash = (hay_hash_progress){0};
    scan->select = (hay_select_progress){0};
    scan->automaton = (hay_automaton_progress){0};
    scan->masks = (hay_mask_progress){0};
    scan->fold.span = 0;
    scan->merge.run.end = 0;
#endif
    scan->waits = false;
}

/* A scan that counts. An initialiser would clear the tuning too, which takes longer than a short
 * search does. */
HAY_INLINE void hay_scan_init(hay_scan *scan, const uint8_t *text, size_t len, bool overlap) {
    scan->text = text;
    scan->len = len;
    scan->origin = 0;
    scan->on_match = NULL;
    scan->context = NULL;
    scan->out = NULL;
    scan->room = SIZE_MAX;
    scan->count = 0;
    hay_scan_seek(scan, 0);
    scan->segment = NULL;
    scan->rows = NULL;
    scan->holes = NULL;
    scan->overlap = overlap;
    scan->more = scan->padded = scan->tuned = false;
}

HAY_INLINE void hay_scan_to_callback(hay_scan *scan, hay_on_match on_match, void *context) {
    scan->on_match = on_match;
    scan->context = context;
}

/* The capacity must not be 0. */
HAY_INLINE void hay_scan_to_array(hay_scan *scan, hay_match *out, size_t capacity) {
    scan->out = out;
    scan->room = capacity;
}

/* Where an offset lies in the scan's text, or else the nearer end of that text. */
HAY_INLINE size_t hay_scan_place_of(const hay_scan *scan, uint64_t offset) {
    const uint64_t place = offset > scan->origin ? offset - scan->origin : 0;
    return place < scan->len ? (size_t)place : scan->len;
}

HAY_INLINE bool hay_scan_only_counts(const hay_scan *scan) {
    return !scan->on_match && !scan->out;
}

/* One past the last start at which `needle_len` bytes fit. */
HAY_INLINE size_t hay_scan_starts(const hay_scan *scan, size_t needle_len) {
    return hay_sub_sat(scan->len + 1, needle_len);
}

/* How far after a match the next one may start. */
HAY_INLINE size_t hay_scan_step(const hay_scan *scan, size_t needle_len) {
    return scan->overlap ? 1 : needle_len;
}

/* Hands the caller a match whose offsets are final. False means stop. */
HAY_INLINE bool hay_scan_deliver(hay_scan *scan, hay_match match) {
    scan->count++;
    if (scan->on_match) {
        return scan->on_match(&(hay_match){match.start, match.end, match.needle}, scan->context);
    }
    if (scan->out) {
        *scan->out++ = match;
        return --scan->room > 0;
    }
    return true;
}

/* Takes the match's end, because its start may lie in text that is gone. False means stop. */
HAY_INLINE bool hay_scan_report(hay_scan *scan, uint64_t end, size_t len, size_t needle) {
    end += scan->origin;
    return hay_scan_deliver(scan, (hay_match){end - len, end, needle});
}

/* Gives match i of a batch, with offsets into the scan's text. */
typedef hay_match hay_match_at(const void *batch, size_t i);

/* Reports a batch of matches, and decides only once where they go. `match_at` is meant to be
 * inlined. Returns false to stop, and then *count says how many were reported. */
HAY_INLINE bool hay_scan_report_batch(hay_scan *scan, const void *batch, size_t *count,
                                      hay_match_at *match_at) {
    const uint64_t origin = scan->origin;
    const hay_on_match on_match = scan->on_match;
    size_t done = *count;
    bool go_on = true;
    if (on_match) {
        void *context = scan->context;
        for (size_t i = 0; i < done; i++) {
            const hay_match m = match_at(batch, i);
            if (!on_match(&(hay_match){origin + m.start, origin + m.end, m.needle}, context)) {
                done = i + 1;
                go_on = false;
                break;
            }
        }
    } else if (scan->out) {
        hay_match *restrict out = scan->out;
        done = hay_min(done, scan->room);
        HAY_UNROLL_TWICE
        for (size_t i = 0; i < done; i++) {
            const hay_match m = match_at(batch, i);
            out[i] = (hay_match){origin + m.start, origin + m.end, m.needle};
        }
        scan->out += done;
        scan->room -= done;
        go_on = scan->room > 0;
    }
    scan->count += done;
    *count = done;
    return go_on;
}

#endif
