/* Reads each list once, when it is first wanted. */
#include "workloads/word_lists.h"

#include "fail.h"
#include "reader/lines.h"
#include "support/memory.h"
#include "workloads/corpus.h"

enum { MADE_UP_WORDS = 50000 };

/* Each spells its own number in four syllables, so they are distinct. */
static corpus make_up_words(void) {
    static const char syllables[] = "thherianreoneratenndtiesorteofedisitalar";
    enum { SYLLABLES = sizeof syllables / 2, LINE = 9, LEN = MADE_UP_WORDS * LINE };
    uint8_t *list = memset(allocate(LEN, 1), '\n', LEN);
    for (size_t word = 0; word < MADE_UP_WORDS; word++) {
        for (size_t i = 0, rest = 3 * word; i + 1 < LINE; i += 2, rest /= SYLLABLES) {
            memcpy(list + word * LINE + i, syllables + 2 * (rest % SYLLABLES), 2);
        }
    }
    return (corpus){.data = list, .len = LEN};
}

void shuffle_needles(needle_list list) {
    rng random = {3};
    for (size_t left = list.count; left > 1; left--) {
        hay_needle *pick = &list.needles[rng_below(&random, left)];
        const hay_needle last = list.needles[left - 1];
        list.needles[left - 1] = *pick;
        *pick = last;
    }
}

needle_list word_list(list_kind kind) {
    static const char *const names[LIST_KINDS] = {"",         "words", "dictionary", "names",
                                                  "suffixes", "terms", "emoji"};
    static needle_list lists[LIST_KINDS];
    static corpus files[LIST_KINDS];
    needle_list *list = &lists[kind];
    corpus *file = &files[kind];
    if (list->needles) {
        return *list;
    }
    *file = corpus_read(names[kind]);
    if (split_lines(file->data, file->len, NULL) < (kind == WORDS ? MADE_UP_WORDS : 1)) {
        warn("the list %s is missing, and made-up words stand in: `bench/compare fetch` gets it",
             names[kind]);
        free(file->data);
        *file = make_up_words();
    }
    list->needles = allocate(split_lines(file->data, file->len, NULL), sizeof *list->needles);
    list->count = split_lines(file->data, file->len, list->needles);
    shuffle_needles(*list);
    return *list;
}
