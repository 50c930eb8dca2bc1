/* The adapters for the Rust crates. The loops over matches, lines and rows are in the folder rust/,
 * where the crates can be inlined into them, as in a Rust program. The crates pick their ISA
 * themselves, up to AVX2. */
#include "engines.h"

/* rust/job/ffi.rs repeats these types, and says what the fields mean. */
enum { ANCHOR_NONE, ANCHOR_START, ANCHOR_END };

typedef struct {
    const hay_needle *needles;
    size_t count;
    uint32_t mode, boundary, anchor;
    bool ascii_case, unicode_case, used_once, huge;
    bytes sample;
} spec;

typedef struct {
    uint32_t op;
    bool overlapping;
    const bytes *slices;
    size_t slice_count;
    const int32_t *offsets;
    size_t rows;
    size_t chunk;
    hay_needle replacement;
} job;

typedef struct peer peer;
struct peer {
    answer (*run)(const peer *self, const job *work);
    void (*free)(peer *self);
    size_t memory;
    void *state;
};

/* Each returns NULL if the crate cannot take the needles. */
typedef peer *constructor(const spec *wanted);
constructor rust_memchr, rust_memchr_new, rust_aho_corasick, rust_teddy, rust_daachorse,
    rust_daachorse_chars, rust_regex;

/* A crate's users list a set's matches with its iterator, and not by a loop of finds. A stream of
 * a set lists every occurrence, as no crate has a leftmost one. */
static answer run(void *compiled, const query *q) {
    const peer *self = compiled;
    const bool is_set = q->needle_count > 1;
    return self->run(
        self, &(job){.op = is_set && q->op == OP_FORWARD ? OP_EACH : q->op,
                     .overlapping = q->mode == HAY_OVERLAPPING || (is_set && q->op == OP_STREAM),
                     .slices = first_slice(q),
                     .slice_count = slice_count(q),
                     .offsets = q->offsets,
                     .rows = q->parts,
                     .chunk = q->chunk,
                     .replacement = q->replacement});
}

static void release(void *compiled) {
    peer *self = compiled;
    self->free(self);
}

static bool asks_only_presence(const query *q) {
    return q->op == OP_CONTAINS || q->op == OP_COLUMN;
}

/* Where the mode makes no difference to the answer, leftmost-first has the vector prefilters. */
static spec spec_of(const query *q) {
    return (spec){.needles = q->needles,
                  .count = q->needle_count,
                  .mode = q->op == OP_CONTAINS || q->offsets ? HAY_LEFTMOST_FIRST : q->mode,
                  .boundary = q->boundary,
                  .anchor = ANCHOR_NONE,
                  .ascii_case = q->fold,
                  .unicode_case = q->unicode_case,
                  .used_once = q->compiles_anew,
                  .sample = {q->text.data, 0}};
}

static bool build(constructor *construct, spec wanted, const char *version, prepared *out) {
    peer *built = construct(&wanted);
    *out = (prepared){built, version, .memory = built ? built->memory : 0};
    return built != NULL;
}

static bool prepare_memchr(const engine *self, const query *q, prepared *out) {
    const bool old = self->adapter == &memchr_adapter || self->adapter == &memchr_one_shot_adapter;
    spec wanted = spec_of(q);
    wanted.used_once = self->adapter != &memchr_adapter && self->adapter != &memchr_new_adapter;
    return !q->mask && !q->fold && q->op != OP_STREAM &&
           (q->needle_count == 1 || q->mode != HAY_OVERLAPPING) &&
           (old ? build(rust_memchr, wanted, BENCH_MEMCHR_VERSION, out)
                : build(rust_memchr_new, wanted, BENCH_MEMCHR_NEW_VERSION, out));
}

const adapter memchr_adapter = {prepare_memchr, run, release};
const adapter memchr_one_shot_adapter = {prepare_memchr, run, release};
const adapter memchr_new_adapter = {prepare_memchr, run, release};
const adapter memchr_new_one_shot_adapter = {prepare_memchr, run, release};

/* The DFA takes up to a kilobyte for each needle byte, and an NFA about 100 bytes while it is
 * built. Past these sizes they would exhaust the memory of an ordinary machine. */
enum { MOST_DFA_NEEDLE_BYTES = 10 * 1000 * 1000, MOST_NFA_NEEDLE_BYTES = 100 * 1000 * 1000 };

static bool automaton_serves(const query *q) {
    return !q->mask && q->op != OP_BACKWARD && total_needle_bytes(q) <= MOST_NFA_NEEDLE_BYTES;
}

static bool streams_leftmost_set(const query *q) {
    return q->op == OP_STREAM && q->needle_count > 1 && q->mode != HAY_OVERLAPPING;
}

/* aho-corasick takes terms only if all are at the start, or all at the end, and nothing more. */
static bool takes_terms(const query *q) {
    bool same = asks_only_presence(q) &&
                (q->terms->flags == HAY_TERM_AT_START || q->terms->flags == HAY_TERM_AT_END);
    for (const hay_term *term = q->terms; same && term < q->terms + q->needle_count; term++) {
        same = term->flags == q->terms->flags && !term->mask && !term->min_start && !term->max_end;
    }
    return same;
}

static bool prepare_aho_corasick(const engine *self, const query *q, prepared *out) {
    (void)self;
    spec wanted = spec_of(q);
    wanted.mode = q->op == OP_STREAM ? HAY_OVERLAPPING : wanted.mode;
    if (q->terms) {
        wanted.anchor = q->terms->flags == HAY_TERM_AT_END ? ANCHOR_END : ANCHOR_START;
    }
    wanted.huge = total_needle_bytes(q) > MOST_DFA_NEEDLE_BYTES;
    const char *version = wanted.huge || wanted.used_once ? BENCH_AHO_CORASICK_VERSION " NFA"
                                                          : BENCH_AHO_CORASICK_VERSION;
    const bool built = automaton_serves(q) && (!q->terms || takes_terms(q)) &&
                       build(rust_aho_corasick, wanted, version, out);
    out->lists_overlaps = streams_leftmost_set(q);
    return built;
}

const adapter aho_corasick_adapter = {prepare_aho_corasick, run, release};

/* For the searchers that only go forwards through a whole text. */
static bool is_plain_search(const query *q) {
    return !q->mask && q->op != OP_BACKWARD && q->op != OP_STREAM;
}

static bool prepare_teddy(const engine *self, const query *q, prepared *out) {
    (void)self;
    return is_plain_search(q) && !q->fold &&
           build(rust_teddy, spec_of(q), BENCH_AHO_CORASICK_VERSION, out);
}

const adapter teddy_adapter = {prepare_teddy, run, release};

/* Stepping by characters pays only where they are longer than a byte. */
static bool suits_characters(const query *q) {
    return is_plain_search(q) && !q->offsets && !is_ascii(q->needles->bytes, q->needles->len) &&
           searches_valid_utf8(q);
}

/* daachorse lays out its states by a sample of the text, which here is its first sixteenth. Only
 * the automaton for overlaps can stop at the first match to end, or take a stream. */
static bool prepare_daachorse(const engine *self, const query *q, prepared *out) {
    const bool by_bytes = self->adapter == &daachorse_adapter;
    spec wanted = spec_of(q);
    wanted.mode = asks_only_presence(q) || q->op == OP_STREAM ? HAY_OVERLAPPING : q->mode;
    wanted.sample.len = q->compiles_anew ? 0 : q->text.len / 16;
    const bool built = automaton_serves(q) && !q->fold && q->needle_count > 1 &&
                       (by_bytes || suits_characters(q)) &&
                       build(by_bytes ? rust_daachorse : rust_daachorse_chars, wanted,
                             BENCH_DAACHORSE_VERSION, out);
    out->lists_overlaps = streams_leftmost_set(q);
    return built;
}

const adapter daachorse_adapter = {prepare_daachorse, run, release};
const adapter daachorse_chars_adapter = {prepare_daachorse, run, release};

/* Above MOST_NEEDLES, regex hands an exact search to aho-corasick, and takes seconds for any other.
 * It also finds no Unicode word beside an invalid byte. */
static bool prepare_regex(const engine *self, const query *q, prepared *out) {
    enum { MOST_NEEDLES = 3000 };
    (void)self;
    const bool built = is_plain_search(q) && q->needle_count <= MOST_NEEDLES &&
                       q->boundary != HAY_UNSPLIT_WORDS &&
                       (q->boundary != HAY_WHOLE_WORDS_UTF8 || searches_valid_utf8(q)) &&
                       build(rust_regex, spec_of(q), BENCH_REGEX_VERSION, out);
    /* Its DFA knows Unicode's words only in ASCII text. Elsewhere it tries the branches in turn. */
    out->unfit = q->needle_count > MOST_BRANCHES_IN_TURN && q->boundary == HAY_WHOLE_WORDS_UTF8 &&
                 !is_ascii(q->text.data, q->text.len);
    return built;
}

const adapter regex_adapter = {prepare_regex, run, release};
