/* Makes a workload's needles. The same description always gives the same bytes. */
#include "support/memory.h"
#include "workloads/stand_ins.h"
#include "workloads/workload.h"

#include <ctype.h>
#include <string.h>

static char *add_needle(needle_list *list, const void *needle, size_t len) {
    char *copy = memcpy(allocate(len, 1), needle, len);
    list->needles = with_room(list->needles, list->count, sizeof *list->needles);
    list->copies = with_room(list->copies, list->count, sizeof *list->copies);
    list->copies[list->count] = copy;
    list->needles[list->count++] = (hay_needle){copy, len};
    return copy;
}

/* Each bit of the variant's number flips the case of one letter. */
static void add_case_variants(needle_list *list, const char *word, size_t len) {
    for (size_t variant = 0; variant < (size_t)1 << len; variant++) {
        char *copy = add_needle(list, word, len);
        for (size_t i = 0; i < len; i++) {
            copy[i] = (char)(copy[i] ^ (variant >> i & 1 ? 'a' ^ 'A' : 0));
        }
    }
}

static void add_typed(needle_list *list, const workload *w) {
    for (const char *rest = w->typed; rest && *rest;) {
        const size_t len = strcspn(rest, "|");
        if (w->all_cases) {
            add_case_variants(list, rest, len);
        } else {
            add_needle(list, rest, len);
        }
        rest += len + (rest[len] == '|');
    }
}

/* Of a text that must be valid UTF-8, only cuts that start and end with Chinese are kept. */
static void add_cuts(needle_list *list, const workload *w, corpus text) {
    for (rng random = {w->alone ? w->cut : w->count}; list->count < w->count;) {
        const size_t len = w->least_cut ? rng_between(&random, w->least_cut, w->cut) : w->cut;
        const uint8_t *start = corpus_cut(text, len, &random).bytes;
        if (!w->valid_utf8 || (start[0] >= 0xE4 && start[len - 3] >= 0xE4 && is_utf8(start, len))) {
            add_needle(list, start, len);
        }
    }
}

/* The first tries take bytes from the text, so that the needle stays a near miss. False if all
 * fail, as they do for one byte in a text that has all 256. */
static bool make_absent(char *needle, size_t len, corpus text, rng *random) {
    enum { NEAR_TRIES = 64, TRIES = 4096 };
    for (size_t i = 0; i < TRIES; i++) {
        needle[rng_below(random, len)] =
            (char)(i < NEAR_TRIES ? text.data[rng_below(random, text.len)]
                                  : rng_between(random, 1, 255));
        if (!memmem(text.data, text.len, needle, len)) {
            return true;
        }
    }
    return false;
}

/* The bytes in an ASCII, Greek or Cyrillic letter, or 0 for any other character. */
static size_t letter_len(const uint8_t *at) {
    return *at >= 0xCE && *at <= 0xD1 ? 2 : *at < 0x80 && isalpha(*at);
}

static int by_bytes(const void *left, const void *right) {
    const hay_needle *a = left;
    const hay_needle *b = right;
    return a->len != b->len ? (a->len > b->len) - (a->len < b->len)
                            : memcmp(a->bytes, b->bytes, a->len);
}

/* Sorts the needles where they are, and keeps one of each. */
static needle_list without_duplicates(needle_list all) {
    qsort(or_exit(all.needles), all.count, sizeof *all.needles, by_bytes);
    needle_list distinct = {all.needles, .count = 1};
    for (size_t i = 1; i < all.count; i++) {
        all.needles[distinct.count] = all.needles[i];
        distinct.count += by_bytes(&all.needles[distinct.count - 1], &all.needles[i]) != 0;
    }
    return distinct;
}

/* A phrase has at least five letters for each of its words. */
static void add_own_words(needle_list *list, const workload *w, corpus text) {
    needle_list all = {0};
    for (size_t at = 0; at < text.len; at++) {
        const size_t start = at;
        size_t letters = 0;
        for (size_t words = 1; letter_len(text.data + at); letters++) {
            at += letter_len(text.data + at);
            at += text.data[at] == ' ' && letter_len(text.data + at + 1) && words++ < w->own_words;
        }
        if (letters >= (size_t)5 * w->own_words &&
            (w->own_words == 1 || memchr(text.data + start, ' ', at - start))) {
            all.needles = with_room(all.needles, all.count, sizeof *all.needles);
            all.needles[all.count++] = (hay_needle){text.data + start, at - start};
        }
    }
    const needle_list distinct = without_duplicates(all);
    shuffle_needles(distinct);
    for (size_t i = 0; i < distinct.count && i < w->count; i++) {
        add_needle(list, distinct.needles[i].bytes, distinct.needles[i].len);
    }
    free(all.needles);
}

static bool is_in_word(uint8_t byte) {
    return byte >= 0x80 || isalpha(byte);
}

/* Lists the text's distinct words of four bytes or more, in any script. A run with no space, as in
 * Japanese, is cut into pieces. The text must be valid UTF-8. */
static needle_list distinct_words(corpus text) {
    enum { SHORTEST = 4, LONGEST = 12 };
    needle_list all = {0};
    for (size_t at = 0, end = 0; at < text.len; at = end + (end == at)) {
        for (end = at;
             is_in_word(text.data[end]) && (end - at < LONGEST || text.data[end] < 0xE3);) {
            end += utf8_length(text.data[end]);
        }
        if (end - at >= SHORTEST) {
            all.needles = with_room(all.needles, all.count, sizeof *all.needles);
            all.needles[all.count++] = (hay_needle){text.data + at, end - at};
        }
    }
    return without_duplicates(all);
}

static void add_word_pairs(needle_list *list, const workload *w, corpus text) {
    const needle_list words = distinct_words(text);
    for (rng random = {w->count}; list->count < w->count;) {
        const hay_needle a = words.needles[rng_below(&random, words.count)];
        const hay_needle b = words.needles[rng_below(&random, words.count)];
        char pair[2 * GENERATED_BYTES];
        const int len = snprintf(pair, sizeof pair, "%.*s%s%.*s", (int)a.len, (const char *)a.bytes,
                                 w->text == JAPANESE ? "" : " ", (int)b.len, (const char *)b.bytes);
        if ((size_t)len < sizeof pair) {
            add_needle(list, pair, (size_t)len);
        }
    }
    free(words.needles);
}

needle_list workload_needles(const workload *w, corpus text) {
    needle_list list = {0};
    if (w->cut || w->own_words) {
        (w->cut ? add_cuts : add_own_words)(&list, w, text);
    }
    if (w->word_pairs) {
        add_word_pairs(&list, w, text);
    }
    add_typed(&list, w);
    const char *word = common_words;
    for (size_t i = 0; i < w->commonest; i++, word = strchr(word, ' ') + 1) {
        add_needle(&list, word, strcspn(word, " "));
    }
    const needle_list source = w->list ? word_list(w->list) : (needle_list){0};
    for (size_t i = 0; i < source.count && (i < w->count || w->count == 0); i++) {
        add_needle(&list, source.needles[i].bytes, source.needles[i].len);
    }
    rng random = {w->count};
    for (size_t i = 0; w->generate && i < w->count; i++) {
        char needle[GENERATED_BYTES];
        w->generate(needle, &random);
        add_needle(&list, needle, strlen(needle));
    }
    for (const char *byte = w->single_bytes; byte && *byte; byte++) {
        add_needle(&list, byte, 1);
    }
    for (size_t i = 0; w->absent && i < list.count; i++) {
        if (!make_absent(list.copies[i], list.needles[i].len, text, &random)) {
            free_needles(list);
            return (needle_list){0};
        }
    }
    return list;
}

void free_needles(needle_list list) {
    for (size_t i = 0; list.copies && i < list.count; i++) {
        free(list.copies[i]);
    }
    free(list.copies);
    free(list.needles);
}
