#include "api/settled.h"

#include "automaton/occurrences.h"
#include "base/open.h"

static bool starts_needle(const void *needle, const hay_scan *scan, size_t at, size_t *steps_left) {
    const size_t len = scan->len - at;
    if (len >= ((const hay_pattern *)needle)->len) {
        return false;
    }
    const size_t same = hay_pattern_mismatch(needle, scan->text + at, 0, len);
    *steps_left = hay_sub_sat(*steps_left, same / WORD_BYTES);
    return same == len;
}

static bool starts_walk(const void *trie, const hay_scan *scan, size_t at, size_t *steps_left) {
    const hay_candidate c = {trie, scan, at, false};
    if (!hay_near_end_passes(&c)) {
        return false;
    }
    const hay_walk walk = hay_walk_from(&c, (hay_walk){0}, true);
    *steps_left = hay_sub_sat(*steps_left, walk.steps);
    return hay_walk_is_open(&c, walk, true);
}

/* A backward trie cannot tell what starts a needle. But no match holds a byte that no needle has,
 * unless it is another case of a character beyond ASCII. */
static size_t after_unused_byte(const hay_trie *trie, const hay_scan *scan, size_t from) {
    size_t at = scan->len;
    while (at > from && (trie->classes[scan->text[at - 1]] != trie->unused_class ||
                         (trie->unicode && scan->text[at - 1] >= 0x80))) {
        at--;
    }
    return at;
}

size_t hay_first_unsettled(const hay_searcher *searcher, const hay_scan *scan, size_t from) {
    const hay_engine *engine = &searcher->engine;
    if (!engine->single && !engine->overlap && scan->state) { /* the kernel waits there itself */
        return scan->pos;
    }
    hay_scan whole;
    hay_scan_init(&whole, scan->text, hay_whole_len(&searcher->rules, scan->text, scan->len),
                  false);
    whole.origin = scan->origin;
    from = hay_max(hay_max(from, scan->pos), hay_sub_sat(scan->len, engine->longest));
    if (engine->openings) {
        return hay_openings_find(engine->openings, &whole, from, whole.len, SIZE_MAX);
    }
    if (engine->pattern) {
        return hay_first_open(starts_needle, engine->pattern, &whole, from, whole.len);
    }
    if (engine->trie && !engine->trie->backward) {
        return hay_first_open(starts_walk, engine->trie, &whole, from, whole.len);
    }
    return engine->trie ? hay_max(from, after_unused_byte(engine->trie, &whole, from)) : from;
}
