#include "corpus.h"

#include "examples/lines.h"
#include "fail.h"
#include "support/memory.h"
#include "support/words.h"

enum { WORDS_NEEDED = 50000 };

static uint8_t *read_fetched(const char *name, size_t *len) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", BENCH_TEXTS, name);
    FILE *file = fopen(path, "rb");
    uint8_t *data = file ? read_all(file, len) : NULL;
    if (file) {
        fclose(file);
    }
    return data;
}

corpus corpus_prose(size_t len) {
    static const char common[] =
        "the of and to a in that is was it for with as on be at by this had not are but from or "
        "have an they which one were all there when we their been has will more if no out so what "
        "up about into than them can only other new some could time these two may then first any "
        "now such like over even most made after also many before must through back years where "
        "much way well down should because each just those people how little good very make world "
        "still own see work long here between both life being under never day same another know "
        "while last might great old year come since against right used take three house again "
        "around however small found thought water during without place morning harvest meadow "
        "question village journey weather kitchen evening remember quickly beginning important "
        "different country together experience needle ";
    const char *words[sizeof common / 2];
    size_t count = 0;
    for (const char *word = common; *word; word = strchr(word, ' ') + 1) {
        words[count++] = word;
    }
    corpus text = {"prose", allocate(len + 32, 1), len};
    rng random = {1};
    for (size_t at = 0; at < len;) {
        /* Two draws favour the first words, as a language does. */
        const char *word = words[rng_below(&random, 1 + rng_below(&random, count))];
        while (*word != ' ') {
            text.data[at++] = (uint8_t)*word++;
        }
        if (rng_below(&random, 8) == 0) {
            text.data[at++] = rng_below(&random, 2) ? ',' : '.';
        }
        text.data[at++] = ' ';
    }
    text.data[len] = 0;
    return text;
}

static corpus stand_in(text_kind kind, size_t len) {
    if (kind == ENGLISH) {
        return corpus_prose(len);
    }
    if (kind != DNA && kind != BINARY) {
        return (corpus){0};
    }
    const corpus text = {kind == DNA ? "random-dna" : "random-bytes", allocate(len + 1, 1), len};
    fill_random(text.data, len, kind == DNA ? "ACGT" : NULL, &(rng){2});
    return text;
}

corpus corpus_load(text_kind kind, size_t len) {
    static const char *const names[TEXT_KINDS] = {"english", "code",    "russian", "chinese",
                                                  "dna",     "protein", "binary",  "json"};
    static bool told[TEXT_KINDS];
    size_t whole_len = 0;
    uint8_t *whole = read_fetched(names[kind], &whole_len);
    corpus text = {names[kind], NULL, len};
    if (whole && whole_len > 0) {
        const size_t taken = len < whole_len ? len : whole_len;
        text.data = memcpy(allocate(len + 1, 1), whole + (whole_len - taken) / 2, taken);
        fill_by_repeating(text.data, len, taken);
    } else {
        text = stand_in(kind, len);
        if (!told[kind]) {
            warn("the text %s is missing%s: `bench/compare fetch` gets it", names[kind],
                 text.data ? ", and a generated one stands in" : "");
        }
        told[kind] = true;
    }
    free(whole);
    return text;
}

query corpus_query(corpus text, const hay_needle *needle) {
    return (query){.op = OP_COUNT,
                   .text = {text.data, text.len},
                   .needles = needle,
                   .needle_count = 1,
                   .terminated = !memchr(text.data, 0, text.len)};
}

hay_needle corpus_cut(corpus text, size_t len, rng *random) {
    return (hay_needle){text.data + rng_below(random, text.len - len + 1), len};
}

/* Each spells its own number in four syllables, so they are distinct. */
static uint8_t *make_up_words(size_t *len) {
    static const char syllables[] = "thherianreoneratenndtiesorteofedisitalar";
    enum { SYLLABLES = sizeof syllables / 2, LINE = 9 };
    *len = (size_t)WORDS_NEEDED * LINE;
    uint8_t *list = memset(allocate(*len, 1), '\n', *len);
    for (size_t word = 0; word < WORDS_NEEDED; word++) {
        for (size_t i = 0, rest = 3 * word; i + 1 < LINE; i += 2, rest /= SYLLABLES) {
            memcpy(list + word * LINE + i, syllables + 2 * (rest % SYLLABLES), 2);
        }
    }
    return list;
}

const hay_needle *corpus_words(void) {
    static hay_needle *words;
    static uint8_t *list;
    if (words) {
        return words;
    }
    size_t len = 0;
    list = read_fetched("words", &len);
    if (!list || split_lines(list, len, NULL) < WORDS_NEEDED) {
        warn(
            "the dictionary is missing, and made-up words stand in: `bench/compare fetch` gets it");
        free(list);
        list = make_up_words(&len);
    }
    words = allocate(split_lines(list, len, NULL), sizeof *words);
    rng random = {3};
    for (size_t left = split_lines(list, len, words); left > 1; left--) {
        hay_needle *pick = &words[rng_below(&random, left)];
        const hay_needle last = words[left - 1];
        words[left - 1] = *pick;
        *pick = last;
    }
    return words;
}
