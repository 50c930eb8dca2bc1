/* The suite `classic`: the textbook's questions about naive, KMP and Rabin-Karp, answered by
 * measurement. */
#include "suites/suites.h"
#include "support/words.h"
#include "workloads/stand_ins.h"

static table *open_classic(const options *o, const char *title, const char *engines,
                           const char *baseline, size_t repeats) {
    return table_open(o, (table_spec){"classic", title, engines, .baseline = baseline,
                                      .layout = LAYOUT_NS_RATIOS, .method = {.repeats = repeats}});
}

static corpus letters_text(size_t len) {
    return random_text("letters", "abcdefghijklmnopqrstuvwxyz", len, (rng){len});
}

/* The first point of a rising series from which one engine stays ahead of another. */
typedef struct {
    const char *engine, *other;
    size_t from; /* 0 while it is behind */
    bool measured;
} crossover;

static void update_crossover(crossover *found, const table *t, size_t point) {
    const result *ours = table_result(t, found->engine);
    const result *theirs = table_result(t, found->other);
    if (ours && theirs) {
        found->measured = true;
        found->from = ours->ns >= theirs->ns ? 0 : (found->from ? found->from : point);
    }
}

static void print_crossover(const options *o, crossover found, const char *where,
                            const char *unit) {
    if (found.measured && found.from) {
        table_note(o, "On %s, %s is ahead of %s from %zu %s.", where, found.engine, found.other,
                   found.from, unit);
    } else if (found.measured) {
        table_note(o, "On %s, %s does not overtake %s.", where, found.engine, found.other);
    }
}

static void text_sizes(const options *o) {
    table *t = open_classic(o, "(a) A 10-byte needle in random letters, by the size of the text",
                            "naive,kmp,rabin-karp,simd-naive,simd-first-byte,auto", "naive", 1000);
    bool ran = false;
    for (size_t len = 100; len <= 1000000; len *= 10) {
        cell c = {.text_name = "letters"};
        if (table_wants(t, &c, "size/%zu", len)) {
            const corpus text = letters_text(len);
            add_query(t, &c, corpus_query(text, &(hay_needle){text.data + len - 10, 10}));
            free(text.data);
            ran = true;
        }
    }
    table_close(t);
    if (ran) {
        table_note(o, "A published Zig run (Ryzen 7 5800X, prime 101) had Rabin-Karp at 0.36, "
                      "0.23, 0.17, 0.18 and 0.18.");
    }
}

static void prose_lengths(const options *o) {
    static const size_t word_counts[] = {1, 640, 2189, 9755};
    table *t = open_classic(o, "(b) KMP against Rabin-Karp on prose, by its words",
                            "kmp,rabin-karp", "kmp", 1000);
    const corpus prose = generated_prose((size_t)128 * KIB);
    for (size_t i = 0; i < COUNT_OF(word_counts); i++) {
        corpus text = {prose.name, prose.data, 0};
        for (size_t words = 0; words < word_counts[i]; text.len++) {
            words += prose.data[text.len] == ' ';
        }
        cell c = {.text_name = text.name, .needle_name = "morning"};
        if (table_wants(t, &c, "words/%zu", word_counts[i])) {
            add_query(t, &c, corpus_query(text, &(hay_needle){"morning", 7}));
        }
    }
    free(prose.data);
    table_close(t);
}

static void reduction(const options *o) {
    table *t =
        open_classic(o,
                     "(c) Rabin-Karp's reduction: a real division, the compiler's % by a constant, "
                     "and Barrett's",
                     "rabin-karp-divide,rabin-karp-constant,rabin-karp", "rabin-karp-divide", 0);
    const corpus text = letters_text(100000);
    cell c = {.text_name = text.name};
    if (table_wants(t, &c, "reduction")) {
        add_query(t, &c, corpus_query(text, &(hay_needle){text.data + text.len - 10, 10}));
    }
    free(text.data);
    table_close(t);
}

/* Each needle is the text's start with its last byte changed: in a text that repeats itself, that
 * is naive's worst case. */
static void needle_lengths(const options *o) {
    enum { LEN = 64 * KIB, LONGEST = 256 };
    const corpus texts[] = {generated_prose(LEN),
                            random_text("random-dna", "ACGT", LEN, (rng){LEN}),
                            random_text("two-letters", "ab", LEN, (rng){LEN}),
                            random_text("one-letter", "a", LEN, (rng){LEN})};
    crossover crossovers[COUNT_OF(texts)][2];
    table *t =
        open_classic(o, "(d) Where KMP and Rabin-Karp overtake naive, by text and needle length",
                     "naive,kmp,rabin-karp", "naive", 0);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        crossovers[i][0] = (crossover){"kmp", .other = "naive"};
        crossovers[i][1] = (crossover){"rabin-karp", .other = "naive"};
        for (size_t len = 2; len <= LONGEST; len *= 2) {
            uint8_t needle[LONGEST];
            memcpy(needle, texts[i].data, len);
            needle[len - 1] = other_letter(needle[len - 1]);
            cell c = {.text_name = texts[i].name};
            if (table_wants(t, &c, "%s/%zu", texts[i].name, len)) {
                add_query(t, &c, corpus_query(texts[i], &(hay_needle){needle, len}));
                update_crossover(&crossovers[i][0], t, len);
                update_crossover(&crossovers[i][1], t, len);
            }
        }
        free(texts[i].data);
    }
    table_close(t);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        print_crossover(o, crossovers[i][0], texts[i].name, "bytes of needle");
        print_crossover(o, crossovers[i][1], texts[i].name, "bytes of needle");
    }
}

static void hashing_once(const options *o) {
    enum { TEXTS = 1000, TEXT_LEN = 80 };
    table *t =
        open_classic(o, "(d) Compiling the needle for each of 1,000 texts of 80 bytes, or once",
                     "rabin-karp-anew,rabin-karp", "rabin-karp-anew", 0);
    const corpus text = generated_prose((size_t)TEXTS * TEXT_LEN);
    bytes slices[TEXTS];
    for (size_t i = 0; i < TEXTS; i++) {
        slices[i] = (bytes){text.data + i * TEXT_LEN, TEXT_LEN};
    }
    for (size_t len = 4; len <= 64; len *= 4) {
        const hay_needle needle = corpus_cut(text, len, &(rng){len});
        cell c = {.text_name = text.name};
        if (table_wants(t, &c, "once/%zu", len)) {
            add_query(t, &c,
                      (query){OP_FIRST, .needles = &needle, .needle_count = 1, .slices = slices,
                              .parts = TEXTS});
        }
    }
    free(text.data);
    table_close(t);
}

static void set_sizes(const options *o) {
    enum { MOST = 4096, NEEDLE_LEN = 10 };
    table *t =
        open_classic(o, "(e) One Rabin-Karp pass for a set of 10-byte needles, or a pass for each",
                     "rabin-karp,kmp-each,auto-each,auto", "rabin-karp", 0);
    const corpus text = letters_text((size_t)32 * KIB);
    crossover crossovers[] = {{"rabin-karp", .other = "kmp-each"},
                              {"rabin-karp", .other = "auto-each"}};
    hay_needle *needles = allocate(MOST, sizeof *needles);
    rng random = {1};
    for (size_t i = 0; i < MOST; i++) {
        needles[i] = corpus_cut(text, NEEDLE_LEN, &random);
    }
    for (size_t count = 1; count <= MOST; count *= 2) {
        query q = corpus_query(text, needles);
        q.needle_count = count;
        q.mode = HAY_OVERLAPPING;
        cell c = {.text_name = text.name};
        if (table_wants(t, &c, "set/%zu", count)) {
            add_query(t, &c, q);
            update_crossover(&crossovers[0], t, count);
            update_crossover(&crossovers[1], t, count);
        }
    }
    free(needles);
    free(text.data);
    table_close(t);
    print_crossover(o, crossovers[0], "random letters", "needles");
    print_crossover(o, crossovers[1], "random letters", "needles");
}

void run_classic(const options *o) {
    text_sizes(o);
    prose_lengths(o);
    reduction(o);
    needle_lengths(o);
    hashing_once(o);
    set_sizes(o);
}
