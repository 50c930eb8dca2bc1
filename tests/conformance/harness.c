#include "conformance/harness.h"

#include "base/qword.h"
#include "support/saved_bytes.h"

#include <string.h>

enum { FAILURES_SHOWN = 5, BYTES_SHOWN = 80 };

static void show_bytes(const char *label, const uint8_t *bytes, size_t len) {
    fprintf(stderr, "  %s (%zu bytes): ", label, len);
    for (size_t i = 0; i < len && i < BYTES_SHOWN; i++) {
        fprintf(stderr, bytes[i] >= ' ' && bytes[i] <= '~' ? "%c" : "\\x%02x", bytes[i]);
    }
    fputc('\n', stderr);
}

void expect(harness *h, bool holds, const char *what) {
    if (!holds && ++h->failures <= FAILURES_SHOWN) {
        fprintf(stderr, "wrong in problem %zu: %s\n", h->problems, what);
    }
}

void expect_of(const trial *t, bool holds, const char *what) {
    expect(t->h, holds, what);
    if (holds || t->h->failures > FAILURES_SHOWN) {
        return;
    }
    fprintf(stderr, "  algorithm %d, ISA %d, mode %d, case %d, boundary %d, %zu needles\n",
            t->options.algorithm, t->options.isa, t->options.mode, t->options.letter_case,
            t->options.boundary, t->p->count);
    fprintf(stderr, "  normalize %d, accents %d, spacing %d, %zu translated\n",
            t->p->loose.normalize, t->p->loose.ignore_accents, t->p->loose.ignore_spacing,
            t->p->loose.translate_count);
    show_bytes("text", t->p->text, t->p->len);
    for (size_t i = 0; i < t->p->count && i < FAILURES_SHOWN; i++) {
        show_bytes("needle", t->p->needles[i].bytes, t->p->needles[i].len);
        if (t->p->terms) {
            const hay_term *term = &t->p->terms[i];
            fprintf(stderr, "    flags %u, from %lu to %lu\n", (unsigned)term->flags,
                    (unsigned long)term->min_start, (unsigned long)term->max_end);
            show_bytes("  mask", term->mask, term->mask ? t->p->needles[i].len : 0);
        }
    }
    if (t->p->mask) {
        show_bytes("mask", t->p->mask, t->p->needles[0].len);
    }
}

static void expect_of_path(harness *h, bool holds, hay_path path, const char *what) {
    if (!holds && ++h->failures <= FAILURES_SHOWN) {
        fprintf(stderr, "wrong by problem %zu: the path %s %s\n", h->problems, path_name(path),
                what);
    }
}

void expect_path(harness *h, hay_path path) {
    expect_of_path(h, path_ran(path), path, "has not run");
}

void expect_no_path(harness *h, hay_path path) {
    expect_of_path(h, path_was_idle(path), path, "has run");
}

bool same_match(const hay_match *a, const hay_match *b) {
    return a && b ? a->start == b->start && a->end == b->end && a->needle == b->needle : a == b;
}

bool same_matches(const match_list *a, const match_list *b) {
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++) {
        same = same_match(&a->items[i], &b->items[i]);
    }
    return same;
}

static bool is_served(const problem *p, hay_mode mode, hay_algorithm algorithm) {
    if ((has_allowed_terms(p) && mode != HAY_LEFTMOST_LONGEST) ||
        (mode == HAY_MERGED && p->count > 0 && algorithm != HAY_AUTO)) {
        return false;
    }
    if (has_rules(p) && p->count > 0) {
        return algorithm == HAY_AUTO && !p->mask;
    }
    const bool hashes = algorithm == HAY_RABIN_KARP || algorithm == HAY_RABIN_KARP_UNVERIFIED;
    for (size_t i = 0; p->mask && i < p->needles[0].len; i++) {
        if (p->mask[i] != 0xFF) {
            return !hashes && algorithm != HAY_KMP;
        }
    }
    return p->count < 2 || hashes || algorithm == HAY_AUTO;
}

/* The flags that all the terms have are given to the whole list, in half of the problems. */
static uint32_t list_term_flags(const problem *p) {
    uint32_t flags = p->terms && p->len % 2 ? HAY_TERM_AT_START | HAY_TERM_AT_END : 0;
    for (size_t i = 0; flags && i < p->count; i++) {
        flags &= p->terms[i].flags;
    }
    return flags;
}

/* The caller frees them. */
static hay_term *terms_of(const problem *p, const hay_needle *needles) {
    hay_term *terms = allocate(p->count, sizeof *terms);
    const uint32_t flags = list_term_flags(p);
    for (size_t i = 0; i < p->count; i++) {
        terms[i] = p->terms ? p->terms[i] : (hay_term){.mask = p->mask};
        terms[i].bytes = needles[i].bytes;
        terms[i].len = needles[i].len;
        terms[i].flags &= ~flags;
    }
    return terms;
}

static hay_status compile_terms(const trial *t, const hay_needle *needles, size_t guarded,
                                hay_searcher **out) {
    hay_term *terms = terms_of(t->p, needles);
    const size_t len = terms[guarded].mask ? terms[guarded].len : 0;
    uint8_t *mask = len ? guarded_copy(SLOT_MASK, t->h->side, terms[guarded].mask, len) : NULL;
    terms[guarded].mask = mask;
    const hay_status status = hay_searcher_new_terms(terms, t->p->count, &t->options, NULL, out);
    if (mask) {
        wipe(mask, len);
    }
    free(terms);
    return status;
}

/* Compiles from guarded copies, and wipes them to show that the searcher keeps its own. */
static hay_status compile(const trial *t, hay_searcher **out) {
    const problem *p = t->p;
    if (p->count == 0) {
        return hay_searcher_new_set(NULL, 0, &t->options, out);
    }
    hay_needle *needles =
        memcpy(allocate(p->count, sizeof *needles), p->needles, p->count * sizeof *needles);
    hay_needle *guarded = &needles[t->h->problems % p->count];
    const size_t len = guarded->len;
    uint8_t *copy = guarded_copy(SLOT_NEEDLE, t->h->side, guarded->bytes, len);
    guarded->bytes = copy;

    hay_status status = HAY_OK;
    if (p->terms) {
        status = compile_terms(t, needles, (size_t)(guarded - needles), out);
    } else if (p->mask) {
        uint8_t *mask = guarded_copy(SLOT_MASK, t->h->side, p->mask, len);
        status = hay_searcher_new_masked(copy, mask, len, &t->options, out);
        wipe(mask, len);
    } else if (p->count == 1 && t->options.mode != HAY_LEFTMOST_LONGEST) {
        status = hay_searcher_new(copy, len, &t->options, out);
    } else {
        status = hay_searcher_new_set(needles, p->count, &t->options, out);
    }
    wipe(copy, len);
    free(needles);
    return status;
}

static void note_kernel(harness *h, const char *name) {
    /* The checks read the ISA from the first kernel's name, and this name has none. */
    if (strcmp(name, "hay_affixes") == 0) {
        return;
    }
    size_t i = 0;
    while (i + 2 < COUNT_OF(h->kernels) && h->kernels[i] && strcmp(h->kernels[i], name) != 0) {
        i++;
    }
    h->kernels[i] = name;
}

static void try_operations(const trial *t) {
    const operations skipped = t->h->skipped;
    if (!(skipped & DO_SEARCH)) {
        try_search(t);
        try_replace(t);
        try_one_shot(t);
    }
    if (!(skipped & DO_CURSOR)) {
        try_cursor(t);
    }
    if (!(skipped & DO_STREAM)) {
        try_stream(t);
    }
    if (!(skipped & DO_COLUMN)) {
        try_column(t);
    }
}

static void try_saved(trial t, void (*try)(const trial *)) {
    hay_term *terms = t.p->terms || t.p->mask ? terms_of(t.p, t.p->needles) : NULL;
    const hay_save_spec spec = {terms ? NULL : t.p->needles, terms, t.p->count,
                                .options = t.options};
    saved_bytes saved = {0};
    expect_of(&t, hay_save(&spec, NULL, append_saved, &saved) == HAY_OK, "hay_save");
    for (size_t i = hay_sub_sat(saved.len, 8); i < saved.len; i++) { /* its checksum */
        t.h->saved_digest = t.h->saved_digest * 31 + ((const uint8_t *)saved.bytes)[i];
    }
    const uint8_t *copy = read_only_copy(t.h->side, or_exit(saved.bytes), saved.len);
    free(saved.bytes);
    free(terms);

    const hay_trust trust = rng_below(&t.h->random, 4) ? HAY_TRUSTED : HAY_UNTRUSTED;
    const bool has_tables = t.options.algorithm == HAY_AUTO || t.p->count == 0;
    hay_loaded loaded;
    expect_of(
        &t,
        hay_load(copy, saved.len, trust, NULL, &loaded) == HAY_OK &&
            loaded.in_place == (trust == HAY_TRUSTED && has_tables) &&
            strcmp(hay_searcher_describe(loaded.searcher), hay_searcher_describe(t.searcher)) == 0,
        "hay_load");
    if (loaded.searcher) {
        t.searcher = loaded.searcher;
        try(&t);
    }
    hay_searcher_free(loaded.searcher);
    free_read_only_copy(saved.len);
}

/* One trial in so many saves and loads its searcher first. */
enum { TRIALS_PER_SAVE = 12 };

static void run_trial(trial t, void (*try)(const trial *)) {
    hay_searcher *searcher = NULL;
    const hay_status status = compile(&t, &searcher);
    const bool served = is_served(t.p, t.options.mode, t.options.algorithm);
    expect_of(&t, status == (served ? HAY_OK : HAY_ERR_UNSUPPORTED) && !searcher == !served,
              "status");
    t.searcher = searcher;
    if (searcher) {
        note_kernel(t.h, hay_searcher_describe(searcher));
        const size_t odds =
            t.options.algorithm == HAY_AUTO ? TRIALS_PER_SAVE : 10 * TRIALS_PER_SAVE;
        if (rng_below(&t.h->random, odds) == 0) {
            try_saved(t, try);
        } else {
            try(&t);
        }
    }
    hay_searcher_free(searcher);
}

static hay_options options_for(harness *h, const problem *p, hay_mode mode,
                               hay_algorithm algorithm) {
    const hay_case ascii_case = p->fold ? HAY_CASE_FOLD_ASCII : HAY_CASE_EXACT;
    hay_options options = {mode, p->unicode_case ? HAY_CASE_FOLD_UTF8 : ascii_case, algorithm,
                           .isa = h->isa, .boundary = p->boundary};
    for (const char *c = p->word_chars; c && *c; c++) {
        expect(h, hay_options_set_word_char(&options, *c, true) == HAY_OK, "a word character");
    }
    for (const char *c = p->non_word_chars; c && *c; c++) {
        expect(h, hay_options_set_word_char(&options, *c, false) == HAY_OK, "no word character");
    }
    expect(h, hay_options_set_term_flags(&options, list_term_flags(p)) == HAY_OK, "flags");
    if (is_loose_problem(p)) {
        expect(h, hay_options_set_loose(&options, &p->loose) == HAY_OK, "loose matching");
    }
    return options;
}

/* HAY_MERGED shares most of its code with HAY_LEFTMOST_LONGEST, so it gets one problem in so many.
 */
enum { PROBLEMS_PER_MERGED = 3 };

static void run_trials(harness *h, problem p, void (*try)(const trial *)) {
    h->problems++;
    p.text = guarded_copy(SLOT_TEXT, h->side, p.text, p.len);
    char_oracle *chars = new_char_oracle(&p);
    const hay_mode last_mode = h->problems % PROBLEMS_PER_MERGED ? HAY_OVERLAPPING : HAY_MERGED;
    for (int by_hash = 0; by_hash <= !h->auto_only; by_hash++) {
        const match_list occurrences = oracle_occurrences(&p, by_hash);
        for (hay_mode mode = 0; mode <= last_mode; mode++) {
            const match_list matches = oracle_matches(&p, &occurrences, mode);
            const hay_algorithm last = h->auto_only ? HAY_AUTO : HAY_SIMD_FIRST_BYTE;
            for (hay_algorithm algorithm = HAY_AUTO; algorithm <= last; algorithm++) {
                if (by_hash == (algorithm == HAY_RABIN_KARP_UNVERIFIED)) {
                    const hay_options options = options_for(h, &p, mode, algorithm);
                    run_trial((trial){h, &p, chars, options, NULL, &occurrences, &matches}, try);
                }
            }
            free(matches.items);
        }
        free(occurrences.items);
    }
    free_char_oracle(chars);
}

void check_problem(harness *h, problem p) {
    run_trials(h, p, try_operations);
}

void check_one_searcher(harness *h, problem p, hay_mode mode, hay_algorithm algorithm) {
    h->problems++;
    p.text = guarded_copy(SLOT_TEXT, h->side, p.text, p.len);
    const match_list occurrences = oracle_occurrences(&p, algorithm == HAY_RABIN_KARP_UNVERIFIED);
    const match_list matches = oracle_matches(&p, &occurrences, mode);
    const hay_options options = options_for(h, &p, mode, algorithm);
    char_oracle *chars = new_char_oracle(&p);
    run_trial((trial){h, &p, chars, options, NULL, &occurrences, &matches}, try_operations);
    free_char_oracle(chars);
    free(matches.items);
    free(occurrences.items);
}

void check_every_cut(harness *h, problem p) {
    run_trials(h, p, try_operations);
    run_trials(h, p, try_every_cut);
}

void check_needle(harness *h, const void *text, size_t len, const void *needle, size_t needle_len) {
    check_problem(h, (problem){text, len, &(hay_needle){needle, needle_len}, .count = 1});
}
