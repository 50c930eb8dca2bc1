#include "drivers/folded.h"

#include "base/backoff.h"
#include "fold/holes.h"
#include "unicode/fold.h"

/* Segments grow from one of these spans: the first if the search may end at once, and else the
 * second. A segment is read twice, so the longest must stay in the nearest cache: see `rules-cost
 * ascii/10/whole`. Even a small build's must hold the text by which two segments overlap. */
enum {
    LEAST_SPAN = 64,
    FIRST_SPAN = HAY_THRESHOLD(2048),
    MOST_SPAN = 256 + HAY_THRESHOLD(16 * 1024)
};

/* To skip fewer bytes than this saves less than the short segment after it costs: see `unicode
 * both/russian/1-common`. Text that needs no folding is searched about as fast as it is skipped, so
 * there it takes more: see `rules-cost ascii/1-with-s/whole`. */
enum { LEAST_SKIP = HAY_THRESHOLD(256), LEAST_ASCII_SKIP = HAY_THRESHOLD(4096) };

/* A prefilter's two searches take turns on blocks of up to this size. Each search starts slowly, so
 * blocks that fit the nearest cache lose a quarter in `unicode case/russian/1-rare`. */
enum { MOST_PREFILTERED = HAY_THRESHOLD(128 * 1024) };

static void start_at_position(hay_scan *scan, size_t span) {
    const uint64_t offset = scan->origin + scan->pos;
    const hay_border start = {offset, offset};
    scan->fold = (hay_fold_progress){span, start, 0, offset, start, start, offset};
}

HAY_INLINE bool use_room(hay_segment_user *use, const hay_folded_plan *plan, hay_scan *scan,
                         void *context, hay_edit *room, size_t count) {
    hay_segment segment;
    segment.buffer = (uint8_t *)room;
    segment.edits = room + count - 1;
    return use(plan, &segment, scan, context);
}

static HAY_NOINLINE bool use_small_room(hay_segment_user *use, const hay_folded_plan *plan,
                                        hay_scan *scan, void *context) {
    hay_edit room[(HAY_SEGMENT_BYTES + HAY_SEGMENT_SLACK) / sizeof(hay_edit)];
    return use_room(use, plan, scan, context, room, sizeof room / sizeof *room);
}

static HAY_NOINLINE bool use_large_room(hay_segment_user *use, const hay_folded_plan *plan,
                                        hay_scan *scan, void *context) {
    hay_edit room[HAY_LARGE_SEGMENT_BYTES / sizeof(hay_edit)];
    return use_room(use, plan, scan, context, room, sizeof room / sizeof *room);
}

bool hay_with_segment(hay_segment_user *use, const hay_folded_plan *plan, hay_scan *scan,
                      void *context) {
    const bool is_large =
        plan->longest > HAY_LONGEST_IN_SMALL_ROOM && plan->changes->matching->equivalence.is_loose;
    return (hay_path_ran_if(HAY_PATH_LARGE_SEGMENT, is_large) ? use_large_room : use_small_room)(
        use, plan, scan, context);
}

void hay_enter_segment(const hay_folded_plan *plan, hay_segment *segment, hay_scan *scan,
                       size_t span) {
    if (scan->fold.span == 0) {
        start_at_position(scan, span);
    }
    segment->changes = plan->changes;
    segment->progress = &scan->fold;
    segment->original = hay_original_text(scan);
    segment->kept_from = scan->pos;
    segment->begin = (size_t)(scan->fold.start.original - scan->origin);
    HAY_ASSERT(scan->pos <= segment->begin && segment->begin < scan->len &&
               span >= HAY_LONGEST_CHAR);
    plan->inner->tier->fold(segment, span);
    scan->segment = segment;
    scan->padded = segment->bytes == segment->buffer || scan->len - segment->end >= HAY_PADDING;
    scan->text = segment->bytes;
    scan->len = segment->len;
    scan->origin = scan->fold.start.folded;
    scan->more |= !segment->is_last;
    scan->pos = scan->fold.lead_in;
}

/* Gives the scan its original text back, and has the next segment start at the unit in which
 * the search has come to rest. */
static void leave_segment(const hay_folded_plan *plan, const hay_segment *segment, hay_scan *scan) {
    hay_fold_progress *progress = &scan->fold;
    const size_t border = hay_segment_unit_start(segment, scan->pos);
    const size_t begin = hay_original_place(scan, border, true);
    const uint64_t original = segment->original.origin + begin;
    if (segment->edit_count > 0) {
        const uint64_t last =
            progress->start.folded + hay_edit_folded(*(segment->edits - segment->edit_count));
        progress->resized = last > progress->resized ? last : progress->resized;
    }
    /* Only the automaton needs folded offsets to go on from one segment to the next. */
    progress->start =
        (hay_border){plan->has_automaton ? progress->start.folded + border : original, original};
    progress->lead_in = scan->pos - border;
    scan->segment = NULL;
    scan->text = segment->original.bytes;
    scan->len = segment->original.len;
    scan->origin = segment->original.origin;
    scan->more = segment->original.more;
    scan->pos = hay_max(segment->kept_from, hay_sub_sat(begin, plan->kept_behind));
}

static hay_match in_original(const hay_segment *segment, hay_match match) {
    const uint64_t folded = segment->progress->start.folded;
    const size_t start = hay_segment_map(segment, (ptrdiff_t)(match.start - folded), true);
    const size_t end = hay_segment_map(segment, (ptrdiff_t)(match.end - folded), false);
    const hay_text *text = &segment->original;
    return (hay_match){hay_uncut_offset(text->holes, text->origin + start),
                       hay_uncut_offset(text->holes, text->origin + end), match.needle};
}

typedef struct {
    const hay_segment *segment;
    hay_on_match on_match;
    void *context;
} relay;

static bool relay_match(const hay_match *match, void *context) {
    const relay *r = context;
    const hay_match original = in_original(r->segment, *match);
    return r->on_match(&original, r->context);
}

/* Runs the inner engine. Its matches are mapped back if the segment has edits, if an automaton
 * has the offsets count folded bytes, or if a stream has cut parts out of the text. */
static bool search_segment(const hay_folded_plan *plan, const hay_segment *segment,
                           hay_scan *scan) {
    if (scan->len == 0 || hay_next_candidate(scan) > scan->len) {
        return true; /* it ends before the last one did, as a long unit has not fitted its span */
    }
    if (segment->edit_count == 0 && !plan->has_automaton && !hay_has_holes(scan->holes)) {
        return hay_engine_run(plan->inner, scan);
    }
    relay r = {segment, scan->on_match, scan->context};
    hay_match *match = scan->out;
    hay_scan_to_callback(scan, r.on_match ? relay_match : NULL, &r);
    const bool go_on = hay_engine_run(plan->inner, scan);
    hay_scan_to_callback(scan, r.on_match, r.context);
    for (; match != scan->out; match++) {
        *match = in_original(segment, *match);
    }
    return go_on;
}

/* The first place at which a prefilter finds something, or else the text's end. It goes by growing
 * blocks, so that neither of its searches runs far beyond the other's first hit. */
HAY_INLINE size_t first_hit(const hay_fold_prefilter *prefilter, const hay_scan *scan) {
    size_t at = scan->pos;
    for (size_t block = prefilter->leads ? (size_t)2 * FIRST_SPAN : SIZE_MAX; at < scan->len;
         block = hay_min(8 * block, MOST_PREFILTERED)) {
        const size_t rest = scan->len - at;
        const size_t count = hay_min(block, rest);
        hay_match hit = {.start = count};
        hay_engine_find(prefilter->part, scan->text + at,
                        count + hay_min(prefilter->part->longest - 1, rest - count), &hit);
        if (prefilter->leads) {
            hay_engine_find(prefilter->leads, scan->text + at, (size_t)hit.start, &hit);
        }
        at += (size_t)hit.start;
        if (hit.start < count) {
            break;
        }
    }
    return at;
}

/* Moves the scan over the text in which no match can start, if there are `least` bytes of that. */
static bool skip_text(const hay_folded_plan *plan, const hay_fold_prefilter *prefilter,
                      hay_scan *scan, size_t least) {
    const size_t hit = first_hit(prefilter, scan);
    const bool is_over = hit == scan->len && !scan->more;
    const size_t first = is_over ? hit : hay_sub_sat(hit, plan->longest_match);
    /* The search may have got some way into the next segment, and must not go back. */
    const size_t reached =
        (size_t)(scan->fold.start.original - scan->origin) + HAY_MOST_GROWTH * plan->longest_match;
    if (!hay_path_ran_if(HAY_PATH_FOLD_PREFILTER, is_over || first >= reached + least)) {
        return false;
    }
    hay_scan_seek(scan, first);
    start_at_position(scan, LEAST_SPAN + 3 * plan->longest_match);
    return true;
}

/* The prefilter that a run tries next, and when. */
typedef struct {
    const hay_fold_prefilter *prefilter; /* NULL for none */
    size_t least_skip;
    hay_backoff backoff;
} skipping;

static void try_to_skip(const hay_folded_plan *plan, skipping *s, hay_scan *scan) {
    if (!s->prefilter || s->backoff.pause > 0) {
        return;
    }
    if (skip_text(plan, s->prefilter, scan, s->least_skip)) {
        s->backoff.failures -= s->backoff.failures > 0;
    } else if (s->least_skip > 0) {
        s->prefilter = &plan->prefilters[s->prefilter == plan->prefilters && s->prefilter[1].part];
        hay_backoff_fail(&s->backoff, s->least_skip / 2);
    }
}

/* The more a segment took to fold, the sooner skipping pays. Edits take by far the most, and they
 * show that the text has the lead bytes at which the first prefilter stops. */
static void learn_from_segment(const hay_folded_plan *plan, skipping *s,
                               const hay_segment *segment) {
    hay_backoff_pass(&s->backoff, segment->len);
    s->least_skip = segment->is_ascii ? LEAST_ASCII_SKIP : LEAST_SKIP;
    if (segment->edit_count > 0 && s->prefilter && plan->prefilters[1].part) {
        *s = (skipping){.prefilter = &plan->prefilters[1]};
    }
}

/* `may_skip` points to a bool. */
static bool search_segments(const hay_folded_plan *plan, hay_segment *segment, hay_scan *scan,
                            void *may_skip) {
    const bool padded = scan->padded;
    if (scan->fold.span == 0) {
        start_at_position(scan, scan->room == 1 ? 2 * LEAST_SPAN : FIRST_SPAN);
    }
    const uint64_t first = scan->fold.start.original;
    segment->is_last = false;
    const bool skips = *(const bool *)may_skip && plan->prefilters->part &&
                       hay_path_wanted(HAY_PATH_FOLD_PREFILTER, true);
    skipping s = {skips ? plan->prefilters : NULL, .least_skip = LEAST_SKIP};
    bool go_on = true;
    while (go_on && !segment->is_last) {
        try_to_skip(plan, &s, scan);
        if (scan->fold.start.original - scan->origin >= scan->len) {
            break;
        }
        hay_enter_segment(plan, segment, scan, scan->fold.span);
        go_on = search_segment(plan, segment, scan);
        leave_segment(plan, segment, scan);
        learn_from_segment(plan, &s, segment);
        /* The next segment takes several times what it folds again, however long a unit is. */
        const size_t again = segment->examined - (size_t)(scan->fold.start.original - scan->origin);
        scan->fold.span =
            hay_max(4 * hay_min(scan->fold.span, MOST_SPAN / 4), 4 * hay_min(again, SIZE_MAX / 4));
    }
    /* The next run is likely to get as far as this one, before it stops or waits. */
    const uint64_t advanced = scan->fold.start.original - first;
    scan->fold.span =
        LEAST_SPAN + (advanced < MOST_SPAN ? 2 * (size_t)advanced : MOST_SPAN) + plan->history;
    scan->padded = padded;
    return go_on;
}

/* Most lines have nothing to fold, or nothing that the prefilter finds. */
bool hay_folded(const void *folded_plan, hay_scan *scan) {
    const hay_folded_plan *plan = folded_plan;
    const size_t len = scan->len - scan->pos;
    if (len - 1 >= HAY_PACKET_BYTES || scan->fold.span > 0 || scan->more || scan->holes ||
        plan->kept_behind > 0) {
        return hay_with_segment(search_segments, plan, scan, &(bool){true});
    }
    const bool has_prefilter =
        plan->prefilters->part && hay_path_wanted(HAY_PATH_FOLD_PREFILTER, true);
    if ((plan->is_ascii || !has_prefilter) && plan->changes->ascii_passes == 0 &&
        plan->inner->tier->ascii_prefix(scan->text + scan->pos, len) == len) {
        return hay_engine_run(plan->inner, scan);
    }
    if (has_prefilter && first_hit(plan->prefilters, scan) == scan->len) {
        scan->pos = scan->len;
        return true;
    }
    return hay_with_segment(search_segments, plan, scan, &(bool){false});
}
