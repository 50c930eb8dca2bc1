/* Every way through a set's steps: each filter, with each verifier, with and without the automaton,
 * on lists with and without Unicode's case and whole words. Each is forced, and must then have run.
 */
#include "conformance/generators.h"

enum { LEN = 5000, COUNT = 40, LONGEST = 40 };

typedef enum { PLAIN, SHARED_ENDS, CASE, CASE_AND_WORDS, LISTS } list_kind;

typedef struct {
    uint8_t bytes[COUNT][LONGEST];
    hay_needle needles[COUNT];
    uint8_t text[LEN];
} sample;

/* Each needle has the one rare byte. Under Unicode's case the text has a long s in some. */
static problem make_problem(harness *h, sample *s, list_kind kind) {
    static const char shared[] = "ashareshare";
    for (size_t i = 0; i < COUNT; i++) {
        /* Margins of one length would only put all the keys at another distance. */
        const size_t margin = kind == SHARED_ENDS ? sizeof shared - 1 - i % 2 * 5 : 0;
        const size_t own = rng_between(&h->random, 5, 10);
        uint8_t *bytes = s->bytes[i];
        memcpy(bytes, shared, margin);
        fill_random(bytes + margin, own, "etaoinshrdlk", &h->random);
        memcpy(bytes + margin + own, shared, margin);
        bytes[margin + rng_below(&h->random, own)] = '~';
        s->needles[i] = (hay_needle){bytes, own + 2 * margin};
    }
    fill_random(s->text, LEN, "etaoin  ", &h->random);
    for (size_t at = 0; at + 2 * (size_t)LONGEST < LEN; at += rng_below(&h->random, LONGEST)) {
        const hay_needle needle = s->needles[rng_below(&h->random, COUNT)];
        for (const uint8_t *byte = needle.bytes; byte < (const uint8_t *)needle.bytes + needle.len;
             byte++) {
            const bool is_long_s = kind >= CASE && *byte == 's' && rng_below(&h->random, 2);
            s->text[at++] = is_long_s ? 0xC5 : *byte;
            s->text[at] = is_long_s ? 0xBF : ' ';
            at += is_long_s;
        }
    }
    return (problem){s->text,
                     LEN,
                     s->needles,
                     COUNT,
                     .unicode_case = kind >= CASE,
                     .boundary = kind == CASE_AND_WORDS ? HAY_WHOLE_WORDS_UTF8 : HAY_ANYWHERE};
}

static void check_forced(harness *h, problem p, const hay_path *forced, size_t count) {
    for (size_t i = 0; i < count; i++) {
        set_path(forced[i], HAY_PATH_FORCED);
    }
    for (hay_mode mode = 0; mode <= HAY_OVERLAPPING; mode++) {
        forget_paths();
        h->side = any_side(h);
        check_one_searcher(h, p, mode, HAY_AUTO);
        for (size_t i = 0; i < count; i++) {
            expect_path(h, forced[i]);
        }
        if (p.unicode_case) {
            expect_path(h, HAY_PATH_FOLDED_SEGMENT);
        }
    }
    for (size_t i = 0; i < count; i++) {
        set_path(forced[i], HAY_PATH_AS_CHOSEN);
    }
}

static void check_filter(harness *h, problem p, hay_path filter) {
    const hay_path paths[] = {filter, HAY_PATH_SIDE_BY_SIDE, HAY_PATH_AUTOMATON};
    set_path(HAY_PATH_SIDE_BY_SIDE, HAY_PATH_OFF);
    check_forced(h, p, paths, 1);
    expect_path(h, HAY_PATH_ONE_BY_ONE);
    expect_no_path(h, HAY_PATH_SIDE_BY_SIDE);
    check_forced(h, p, paths, 2);
    check_forced(h, p, paths, 3);
    expect_path(h, HAY_PATH_DEFERRED);
}

void check_set_steps(harness *h) {
    sample *s = allocate(1, sizeof *s);
    for (list_kind kind = 0; kind < LISTS; kind++) {
        const problem p = make_problem(h, s, kind);
        check_filter(h, p, HAY_PATH_KEYS);
        if (kind == SHARED_ENDS) {
            expect_path(h, HAY_PATH_RANGES);
        }
        check_filter(h, p, HAY_PATH_UNFILTERED);
        check_filter(h, p, HAY_PATH_RARE_BYTES);
        if (has_teddy(h)) {
            check_filter(h, p, HAY_PATH_QUICK_KEYS);
        }
    }
    free(s);
}

/* Lines and packets of every length, against an unreadable page, with a match at each end. The few
 * needles get Teddy, where there is any, and the many get grams. */
void check_short_set_texts(harness *h) {
    enum { MANY = 400, PACKET = 1600 };
    uint8_t bytes[MANY][8];
    hay_needle needles[MANY];
    uint8_t text[PACKET];
    for (size_t i = 0; i < MANY; i++) {
        fill_random(bytes[i], sizeof bytes[i], "etaoinshrdlu", &h->random);
        needles[i] = (hay_needle){bytes[i], 5 + i % 4};
    }
    h->skipped = DO_EVERYTHING ^ DO_SEARCH;
    for (size_t len = sizeof *bytes; len <= PACKET;
         len += len < 300 ? 1 : 1 + rng_below(&h->random, 20)) {
        const size_t count = len % 8 == len / 8 % 8 ? MANY : 1 + rng_below(&h->random, 20);
        const hay_needle last = needles[rng_below(&h->random, count)];
        fill_random(text, len, rng_below(&h->random, 2) ? "etaoinshrdlu" : NULL, &h->random);
        memcpy(text, needles->bytes, needles->len);
        memcpy(text + len - last.len, last.bytes, last.len);
        for (hay_mode mode = HAY_LEFTMOST_LONGEST; mode <= HAY_OVERLAPPING; mode++) {
            h->side = any_side(h);
            check_one_searcher(h, (problem){text, len, needles, count, .fold = len % 3 == 0}, mode,
                               HAY_AUTO);
        }
    }
    h->skipped = 0;
    expect_path(h, has_teddy(h) ? HAY_PATH_SET_SHORT_IN_PLACE : HAY_PATH_SET_SHORT);
    expect_path(h, HAY_PATH_GRAMS);
}
