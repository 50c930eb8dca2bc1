/* The suite `terms`: needles with conditions of their own, and the rule for unsplit words. Matches
 * overlap, as Hyperscan's do, so that its answers check Hayrake's. */
#include "suites/suites.h"

#include <string.h>

/* The needles as terms, with no conditions yet. The caller frees the array. */
static hay_term *terms_of(const hay_needle *needles, size_t count) {
    hay_term *terms = allocate(count, sizeof *terms);
    for (size_t i = 0; i < count; i++) {
        terms[i] = (hay_term){needles[i].bytes, .len = needles[i].len};
    }
    return terms;
}

/* As in the rules of an intrusion detector: a quarter keep their case, and a third must lie in a
 * window, which mostly begins at the packet's start. */
static void add_conditions(hay_term *terms, size_t count) {
    static const uint64_t slack[] = {0, 0, 4, 20, 50, 100, 400};
    rng random = {count};
    for (hay_term *term = terms; term < terms + count; term++) {
        term->flags = rng_below(&random, 4) == 0 ? HAY_TERM_MATCH_CASE : 0;
        if (rng_below(&random, 3) == 0) {
            term->min_start = rng_below(&random, 3) == 0 ? rng_below(&random, 40) : 0;
            term->max_end =
                term->min_start + term->len + slack[rng_below(&random, COUNT_OF(slack))];
        }
    }
}

/* With `magic`, the list starts with ten magic numbers of file formats. They must lie in a packet's
 * first four bytes, and the words have no conditions. */
static void add_packets(table *t, cell *c, text_kind kind, size_t count, bool magic) {
    const workload w = {.text = kind,
                        .typed = magic ? "MZ|PK|BM|#!|%P|GI|<?|ID|\x1F\x8B|\xFF\xD8" : NULL,
                        .list = WORDS,
                        .count = count,
                        .planted = 1,
                        .fold = true,
                        .mode = HAY_OVERLAPPING};
    loaded_workload loaded = workload_load(&w, (slicing){PACKETS, (size_t)2 * MIB, 60, 1500});
    hay_term *terms = terms_of(loaded.needles.needles, loaded.needles.count);
    if (magic) {
        for (size_t i = 0; i < loaded.needles.count - count; i++) {
            terms[i].max_end = 4;
        }
    } else {
        add_conditions(terms, loaded.needles.count);
    }
    loaded.query.terms = terms;
    add_loaded(t, c, &loaded);
    free(terms);
}

static void run_packets(const options *o) {
    static const text_kind kinds[] = {LOGS, MARKUP, BINARY, NOISE};
    static const size_t counts[] = {100, 1000, 10000};
    table *t = open_against_peers(o, "terms", "terms: case and windows, a call for each packet",
                                  HAYRAKE_LISTING ",hyperscan", LAYOUT_NS);
    for (const text_kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        cell c = {.group = "packets"};
        for (const size_t *count = counts; count < counts + COUNT_OF(counts); count++) {
            if (table_wants(t, &c, "packets/%s/%zu", kind_name(*kind), *count)) {
                add_packets(t, &c, *kind, *count, false);
            }
        }
        if (table_wants(t, &c, "packets/%s/3000+magic", kind_name(*kind))) {
            add_packets(t, &c, *kind, 3000, true);
        }
    }
    table_close(t);
}

enum { SHORTEST_SIGNATURE = 12, LONGEST_SIGNATURE = 32 };

typedef void mask_maker(uint8_t *mask, size_t len, rng *random);

/* Wildcards for a fifth of the inner bytes, and for the low nibbles of a tenth. */
static void mask_scattered(uint8_t *mask, size_t len, rng *random) {
    for (size_t i = 1; i + 1 < len; i++) {
        const size_t choice = rng_below(random, 10);
        mask[i] = choice < 2 ? 0 : choice == 2 ? 0xF0 : 0xFF;
    }
}

/* Wildcards for an address of four bytes. */
static void mask_one_address(uint8_t *mask, size_t len, rng *random) {
    memset(mask + rng_between(random, 1, len - 5), 0, 4);
}

/* The same, but for two addresses in a long signature. */
static void mask_addresses(uint8_t *mask, size_t len, rng *random) {
    for (size_t left = len > 20 ? 2 : 1; left > 0; left--) {
        mask_one_address(mask, len, random);
    }
}

/* Has it seven different exact bytes? Nobody takes padding or a table of small numbers for a
 * signature. */
static bool is_distinctive(const uint8_t *code, const uint8_t *mask, size_t len) {
    bool seen[256] = {0};
    size_t values = 0;
    for (size_t i = 0; i < len; i++) {
        values += mask[i] == 0xFF && !seen[code[i]];
        seen[code[i]] |= mask[i] == 0xFF;
    }
    return values >= 7;
}

/* The signatures are cut from one half of the machine code, and sought in the other. */
static void add_signatures(table *t, cell *c, size_t count, mask_maker *add_wildcards,
                           bool in_packets) {
    const corpus code = corpus_load(BINARY, (size_t)4 * MIB);
    const corpus half = {code.name, code.data, code.len / 2};
    hay_needle *needles = allocate(count, sizeof *needles);
    uint8_t(*masks)[LONGEST_SIGNATURE] = allocate(count, sizeof *masks);
    rng random = {count};
    for (size_t i = 0; i < count; i++) {
        do {
            const size_t len = rng_between(&random, SHORTEST_SIGNATURE, LONGEST_SIGNATURE);
            needles[i] = corpus_cut(half, len, &random);
            memset(masks[i], 0xFF, len);
            add_wildcards(masks[i], len, &random);
        } while (!is_distinctive(needles[i].bytes, masks[i], needles[i].len));
    }
    hay_term *terms = terms_of(needles, count);
    for (size_t i = 0; i < count; i++) {
        terms[i].mask = masks[i];
    }
    c->text_name = code.name;
    query clean = {
        OP_EACH, {code.data + half.len, half.len}, needles, count, .mode = HAY_OVERLAPPING};
    const sliced_text packets = slice_into_windows(clean.text, 60, 1500);
    clean.slices = in_packets ? packets.slices : NULL;
    clean.parts = in_packets ? packets.count : 0;
    query masked = clean;
    masked.terms = terms;
    masked.clean = &clean;
    add_query(t, c, masked);
    free_slices(packets);
    free(terms);
    free(masks);
    free(needles);
    free(code.data);
}

static void add_signature_cells(table *t, const char *name, mask_maker *add_wildcards) {
    static const size_t counts[] = {10, 100, 1000, 10000};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        cell c = {.group = "signatures"};
        if (table_wants(t, &c, "signatures/%s/%zu", name, counts[i])) {
            add_signatures(t, &c, counts[i], add_wildcards, false);
        }
    }
}

static void run_signatures(const options *o) {
    table *t = open_against_peers(o, "terms", "terms: signatures with wildcards, in machine code",
                                  HAYRAKE_LISTING ",hyperscan", LAYOUT_GB_PER_S);
    add_signature_cells(t, "addresses", mask_addresses);
    add_signature_cells(t, "scattered", mask_scattered);
    table_close(t);
}

void add_unmasked_signatures(table *t) {
    for (size_t count = 10; count <= 1000; count *= 10) {
        cell c = {.group = "wildcards"};
        if (table_wants(t, &c, "odd/signatures/%zu", count)) {
            add_signatures(t, &c, count, mask_one_address, true);
        }
    }
}

static void random_site(char out[GENERATED_BYTES], rng *random) {
    random_url(out, random);
    strchr(strstr(out, "//") + 2, '/')[1] = '\0';
}

static void random_dotted_domain(char out[GENERATED_BYTES], rng *random) {
    out[0] = '.';
    char domain[GENERATED_BYTES];
    random_domain(domain, random);
    snprintf(out + 1, GENERATED_BYTES - 1, "%.200s", domain);
}

/* A row is a site and then a word; or with `endings`, a word and then a domain. In `percent` of the
 * rows, the site or domain is one of the needles. */
static void add_column(table *t, cell *c, size_t count, bool endings, unsigned percent) {
    enum { ROW_COUNT = 50000 };
    const workload w = {.generate = endings ? random_dotted_domain : random_site, .count = count};
    const needle_list needles = workload_needles(&w, (corpus){0});
    const needle_list words = word_list(WORDS);
    hay_term *terms = terms_of(needles.needles, needles.count);
    for (size_t i = 0; i < needles.count; i++) {
        terms[i].flags = endings ? HAY_TERM_AT_END : HAY_TERM_AT_START;
    }
    uint8_t *data = allocate(ROW_COUNT, (size_t)2 * GENERATED_BYTES);
    int32_t *offsets = allocate(ROW_COUNT + 1, sizeof *offsets);
    rng random = {ROW_COUNT};
    for (size_t i = 0; i < ROW_COUNT; i++) {
        char other[GENERATED_BYTES];
        w.generate(other, &random);
        const hay_needle name = rng_below(&random, 100) < percent
                                    ? needles.needles[rng_below(&random, needles.count)]
                                    : (hay_needle){other, strlen(other)};
        const hay_needle word = words.needles[rng_below(&random, words.count)];
        memcpy(data + offsets[i] + (endings ? word.len : 0), name.bytes, name.len);
        memcpy(data + offsets[i] + (endings ? 0 : name.len), word.bytes, word.len);
        offsets[i + 1] = offsets[i] + (int32_t)(name.len + word.len);
    }
    c->text_name = endings ? "hosts" : "urls";
    add_query(t, c,
              (query){OP_COLUMN,
                      {data, (size_t)offsets[ROW_COUNT]},
                      needles.needles,
                      needles.count,
                      .offsets = offsets,
                      .parts = ROW_COUNT,
                      .terms = terms});
    free(offsets);
    free(data);
    free(terms);
    free_needles(needles);
}

static void add_column_cells(table *t, const char *name, bool endings) {
    static const size_t counts[] = {10, 1000, 100000};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        cell c = {.group = "anchors"};
        if (table_wants(t, &c, "%s/%zu/few", name, counts[i])) {
            add_column(t, &c, counts[i], endings, 1);
        }
        if (table_wants(t, &c, "%s/%zu/half", name, counts[i])) {
            add_column(t, &c, counts[i], endings, 50);
        }
    }
}

static void run_columns(const options *o) {
    table *t = open_against_peers(o, "terms", "terms: prefixes and endings, on a column",
                                  HAYRAKE ",hyperscan,aho-corasick", LAYOUT_GB_PER_S);
    add_column_cells(t, "prefixes", false);
    add_column_cells(t, "endings", true);
    table_close(t);
}

static void run_unsplit(const options *o) {
    static const workload workloads[] = {
        {"unsplit/english/1", ENGLISH, .typed = "king"},
        {"unsplit/english/30", ENGLISH, .list = NAMES, .count = 30},
        {"unsplit/english/3000", ENGLISH, .list = WORDS, .count = 3000},
        {"unsplit/english/30000", ENGLISH, .list = WORDS, .count = 30000},
        {"unsplit/code/8", CODE, .typed = "int|char|const|if|for|return|static|void"},
        {"unsplit/russian/5", RUSSIAN, .typed = "не|она|жизнь|счастье|человек"},
    };
    table *t =
        open_against_engine(o, "terms", "terms: unsplit words, against whole words", "auto-words");
    for (size_t i = 0; i < COUNT_OF(workloads); i++) {
        workload w = workloads[i];
        w.boundary = HAY_UNSPLIT_WORDS;
        add_series(t, (series){"{name}/whole", "unsplit", whole(1), .op = OP_EACH}, &w, 1);
        add_series(t, (series){"{name}/lines", "unsplit", usual_lines(MIB), .op = OP_EACH}, &w, 1);
    }
    table_close(t);
}

void run_terms(const options *o) {
    run_packets(o);
    run_signatures(o);
    run_columns(o);
    run_unsplit(o);
    run_odd_members(o);
}
