/* Streams: the same matches however the text is cut, each as soon as it is certain. */
#include "conformance/harness.h"

#include <stdlib.h>

/* The oracle is slow at telling when a match is certain. So the timing of reports is checked only
 * up to these sizes. The limit on the text is for the oracle that compares characters. */
enum { MOST_TIMING_NEEDLES = 64, MOST_TIMING_BYTES = 400 };

/* Chunks grow with the text, so that it has about this many at most. A shorter text may be fed a
 * byte at a time. */
enum { MOST_CHUNKS = 6000 };

enum { TWO_CHARS = 8 };

typedef struct {
    const trial *t;
    hay_stream *stream;
    match_list listed;
    size_t fed;
    size_t certain; /* how many matches no later text can change */
    uint64_t settled;
} feeder;

static bool next_is_certain(const feeder *f) {
    const trial *t = f->t;
    const hay_match *next = f->certain < t->matches->count ? &t->matches->items[f->certain] : NULL;
    if (!next || next->end > f->fed) {
        return false;
    }
    const size_t from = f->certain ? (size_t)next[-1].end : 0;
    if (t->options.mode == HAY_MERGED) {
        return oracle_settled(t->chars, from, f->fed) >= next->end;
    }
    if (has_rules(t->p)) {
        return !oracle_char_is_open(t->chars, t->options.mode, *next, from, f->fed);
    }
    return t->options.mode == HAY_OVERLAPPING || t->p->count == 1 ||
           !oracle_is_open(t->p, t->options.mode, *next, from, f->fed,
                           t->options.algorithm == HAY_RABIN_KARP_UNVERIFIED);
}

/* hay_stream_settled may hold back more in the cases that hayrake.h lists. */
static bool settles_exactly(const trial *t) {
    const hay_algorithm algorithm = t->options.algorithm;
    return algorithm != HAY_RABIN_KARP && algorithm != HAY_RABIN_KARP_UNVERIFIED &&
           (t->options.mode != HAY_OVERLAPPING ||
            control_of(HAY_PATH_PREFIX_INDEX)->setting != HAY_PATH_OFF);
}

static void check_settled(feeder *f) {
    const trial *t = f->t;
    const uint64_t settled = hay_stream_settled(f->stream);
    bool is_safe = settled >= f->settled && settled <= f->fed;
    for (size_t i = f->listed.count; i < t->matches->count; i++) {
        is_safe &= t->matches->items[i].start >= settled;
    }
    expect_of(t, is_safe, "a stream has settled too much");
    f->settled = settled;
    if (t->options.mode == HAY_MERGED && f->listed.count < t->matches->count &&
        settled == t->matches->items[f->listed.count].start) {
        return; /* a run has any length, and `feed` checks when it ends */
    }
    if (is_loose_problem(t->p)) {
        expect_of(t, !is_safe || oracle_may_hold_back(t->chars, (size_t)settled, f->fed),
                  "a stream holds back more than the longest needle and a unit");
        return;
    }
    expect_of(t, f->fed - settled <= oracle_longest_match(t->chars) + TWO_CHARS,
              "a stream holds back more than the longest match and two characters");

    if (t->p->count <= MOST_TIMING_NEEDLES && t->p->len <= MOST_TIMING_BYTES &&
        settles_exactly(t)) {
        const bool resumes = f->listed.count > 0 && t->options.mode != HAY_OVERLAPPING;
        const size_t from = resumes ? (size_t)f->listed.items[f->listed.count - 1].end : 0;
        expect_of(t, settled >= oracle_settled(t->chars, from, f->fed),
                  "a stream holds back too much");
    }
}

static void feed(feeder *f, size_t len) {
    const trial *t = f->t;
    uint8_t *chunk = guarded_copy(SLOT_CHUNK, t->h->side, t->p->text + f->fed, len);
    expect_of(t, hay_stream_feed(f->stream, len ? chunk : NULL, len, match_list_add, &f->listed),
              "feed's result");
    wipe(chunk, len);
    f->fed += len;

    /* With loose matching, the limit on what is held back also limits how late a match comes. */
    if (t->p->count <= MOST_TIMING_NEEDLES && !is_loose_problem(t->p) &&
        ((!has_rules(t->p) && t->options.mode != HAY_MERGED) || t->p->len <= MOST_TIMING_BYTES)) {
        while (next_is_certain(f)) {
            f->certain++;
        }
        /* The oracle takes a term for under way even where it could not end in time. And it has a
         * merged run wait for the rest of a character, even one that cannot be in any needle. */
        const bool ends_in_character = f->fed > 0 && t->p->text[f->fed - 1] >= 0x80;
        const bool may_be_early =
            t->p->terms || (t->options.mode == HAY_MERGED && has_rules(t->p) && ends_in_character &&
                            f->listed.count == f->certain + 1);
        const bool may_wait = oracle_confuses_words(t->chars) &&
                              t->options.mode != HAY_OVERLAPPING && t->p->count > 1;
        expect_of(t,
                  (may_be_early || f->listed.count <= f->certain) &&
                      (may_wait || f->listed.count >= f->certain),
                  "when a stream reports");
    }
    if (rng_below(&t->h->random, 1 + t->p->len / 8) == 0) {
        check_settled(f);
    }
}

/* Leaves the stream ready for the next text, which tests that too. */
static void finish(feeder *f) {
    feed(f, f->t->p->len - f->fed);
    expect_of(f->t, hay_stream_finish(f->stream, match_list_add, &f->listed), "finish's result");
    expect_of(f->t, same_matches(&f->listed, f->t->matches), "a stream's matches");
    expect_of(f->t, hay_stream_settled(f->stream) == 0, "what a new stream has settled");
    free(f->listed.items);
    *f = (feeder){.t = f->t, .stream = f->stream};
}

static bool stop(const hay_match *match, void *calls) {
    (void)match;
    ++*(size_t *)calls;
    return false;
}

/* Wherever the first match is reported, stopping there drops the rest of the text. */
static void stop_at_first(const trial *t, hay_stream *stream, size_t cut) {
    size_t calls = 0;
    bool agrees = hay_stream_feed(stream, t->p->text, cut, stop, &calls) == (calls == 0);
    agrees &=
        hay_stream_feed(stream, t->p->text + cut, t->p->len - cut, stop, &calls) == (calls == 0);
    agrees &= hay_stream_settled(stream) <= t->p->len;
    agrees &= hay_stream_finish(stream, stop, &calls) == (calls == 0);
    expect_of(t, agrees && calls == (t->matches->count > 0), "stopping a stream");
}

static feeder new_feeder(const trial *t) {
    feeder f = {.t = t};
    expect_of(t, hay_stream_new(t->searcher, &f.stream) == HAY_OK, "hay_stream_new");
    return f;
}

void try_stream(const trial *t) {
    rng *random = &t->h->random;
    feeder f = new_feeder(t);
    const size_t len = t->p->len;
    const size_t needle_len = t->p->count ? t->p->needles[0].len : 1;
    /* With loose matching, each chunk can cost the needle's length. */
    const bool is_costly = is_loose_problem(t->p) && needle_len > 100;
    const size_t most_chunks = MOST_CHUNKS / thinning(t->h) / (is_costly ? thinning(t->h) : 1);
    const size_t largest[] = {1, 2 * needle_len, 300, len};

    stop_at_first(t, f.stream, rng_below(random, len + 1));
    for (int round = 0; round < 2; round++) {
        const size_t most = largest[rng_below(random, 4)] + len / most_chunks;
        for (size_t chunk = 0; chunk < len - f.fed; chunk = rng_below(random, most + 1)) {
            feed(&f, chunk);
        }
        finish(&f);
    }
    hay_stream_free(f.stream);
}

void try_every_cut(const trial *t) {
    feeder f = new_feeder(t);
    for (size_t first = 0; first <= t->p->len; first++) {
        for (size_t second = first; second <= t->p->len; second++) {
            feed(&f, first);
            feed(&f, second - first);
            finish(&f);
        }
    }
    hay_stream_free(f.stream);
}
