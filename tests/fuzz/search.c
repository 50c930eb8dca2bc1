/* Turns a fuzzer's bytes into a problem for the conformance harness. SUBJECT says which kind.
 * An input picks one ISA, mode and algorithm. The library is built with small thresholds, so that a
 * short text reaches every strategy. */
#include "conformance/harness.h"
#include "conformance/loose_tokens.h"
#include "conformance/tokens.h"
#include "reader/utf8.h"
#include "support/memory.h"

#include <string.h>

typedef enum {
    FUZZ_NEEDLE,
    FUZZ_SET,
    FUZZ_STREAM,
    FUZZ_COLUMN,
    FUZZ_CURSOR,
    FUZZ_RULES,
    FUZZ_TERMS,
    FUZZ_LOOSE
} subject;

enum { LONGEST_TEXT = 4096, MOST_NEEDLES = 48, LONGEST_NEEDLE = 4 * 64 };

/* Beyond these the reference algorithms and the oracle would take most of the time. */
enum { REFERENCE_WORK = 4000, ORACLE_WORK = 128 * 1024, MOST_OCCURRENCES = 8 * 1024 };

typedef struct {
    const uint8_t *at, *end;
} reader;

static size_t next(reader *r) {
    return r->at < r->end ? *r->at++ : 0;
}

/* The awkward piece of text that a byte stands for, or NULL. */
static const char *token_for(size_t byte) {
    const size_t row = (byte - 0x80) / 4;
    const size_t rows = SUBJECT == FUZZ_LOOSE ? LOOSE_ROWS : SUBJECT >= FUZZ_RULES ? TOKEN_ROWS : 0;
    if (row >= rows) {
        return NULL;
    }
    return SUBJECT == FUZZ_LOOSE ? loose_tokens[row][byte % 4] : tokens[row][byte % 4];
}

/* Literals and long copies, as in LZ77, so that a short input reaches the strategies for long
 * texts. */
static size_t expand(reader *r, uint8_t *text) {
    size_t len = 0;
    while (r->at < r->end && len < LONGEST_TEXT) {
        const size_t byte = next(r);
        const char *token = token_for(byte);
        if (token) {
            for (; *token && len < LONGEST_TEXT; token++) {
                text[len++] = (uint8_t)*token;
            }
            continue;
        }
        if (byte < 0xF0 || len == 0) {
            text[len++] = (uint8_t)byte;
            continue;
        }
        const size_t distance = 1 + next(r) % len;
        for (size_t copies = (1 + next(r)) << (byte % 4); copies > 0 && len < LONGEST_TEXT;
             copies--, len++) {
            text[len] = (uint8_t)(text[len - distance] ^ (byte == 0xFF ? 0x80 : 0));
        }
    }
    return len;
}

/* A piece of the text, perhaps with one byte changed. */
static hay_needle cut(const uint8_t recipe[4], const uint8_t *text, size_t text_len, uint8_t *out) {
    const size_t len = recipe[0] < 192 ? 1 + recipe[0] % 40U : (size_t)(recipe[0] - 191) * 4;
    for (size_t i = 0; i < len; i++) {
        out[i] = text_len ? text[(recipe[1] * text_len / 256 + i) % text_len] : 0;
    }
    out[recipe[2] * len / 256] ^= recipe[3] % 2 ? recipe[3] / 2 : 0;
    return (hay_needle){out, len};
}

/* The longest valid UTF-8 that a needle starts with, after a cut character; or else a letter. */
static hay_needle valid_part(hay_needle needle) {
    const uint8_t *bytes = needle.bytes;
    size_t begin = 0;
    while (begin < needle.len && utf8_is_continuation(bytes[begin])) {
        begin++;
    }
    size_t end = begin;
    uint32_t code = 0;
    for (size_t len = 1; len > 0 && end < needle.len; end += len) {
        len = utf8_decode(bytes + end, needle.len - end, &code);
    }
    return end > begin ? (hay_needle){bytes + begin, end - begin} : (hay_needle){"k", 1};
}

/* Half of the inputs force one path, or switch it off. Returns the path. */
static hay_path set_any_path(reader *r) {
    static const hay_path_setting settings[] = {HAY_PATH_AS_CHOSEN, HAY_PATH_FORCED,
                                                HAY_PATH_AS_CHOSEN, HAY_PATH_OFF};
    const hay_path path = (hay_path)(next(r) % HAY_PATH_COUNT);
    set_path(path, settings[next(r) % COUNT_OF(settings)]);
    return path;
}

/* Few needles are left to the automaton, so a quarter of the inputs force that for all. */
static void set_fallback(size_t choice) {
    set_path(HAY_PATH_AUTOMATON, choice >= 6 ? HAY_PATH_FORCED : HAY_PATH_AS_CHOSEN);
}

static void set_rules(problem *p, bool unicode_case, size_t method) {
    p->unicode_case = unicode_case;
    p->boundary =
        (hay_boundary)(unicode_case || SUBJECT >= FUZZ_TERMS ? method / 4 % 4 : 1 + method / 4 % 3);
    p->word_chars = method >= 192 ? "- " : NULL;
    p->non_word_chars = method >= 224 ? "_Ak" : NULL;
}

/* The masks are windows on one pattern of seven bytes. */
static void read_terms(reader *r, problem *p, hay_mode mode, hay_term *terms) {
    static uint8_t masks[LONGEST_NEEDLE + 8];
    for (size_t i = 0; i < sizeof masks; i++) {
        masks[i] = i < 7 ? (uint8_t)~next(r) : masks[i - 7];
    }
    for (size_t i = 0; i < p->count; i++) {
        const size_t choice = next(r);
        terms[i] = (hay_term){.flags = choice % 32};
        terms[i].flags |= mode == HAY_LEFTMOST_LONGEST && next(r) >= 224 ? HAY_TERM_ALLOW : 0;
        terms[i].mask = choice & 32 && !is_utf8_problem(p) ? masks + i % 7 : NULL;
        terms[i].min_start = choice & 64 ? next(r) << i % 3 : 0;
        terms[i].max_end = choice & 128 ? next(r) << i % 5 : 0;
    }
    p->terms = terms;
}

/* The needle, or what takes its place where the library or the oracle would refuse it. */
static hay_needle made_acceptable(const problem *p, hay_needle needle) {
    needle = is_utf8_problem(p) ? valid_part(needle) : needle;
    return SUBJECT != FUZZ_LOOSE || oracle_takes_needle(p, needle) ? needle : (hay_needle){"s", 1};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const operations done[] = {DO_SEARCH, DO_SEARCH, DO_STREAM, DO_COLUMN, DO_CURSOR};
    static uint8_t text[LONGEST_TEXT];
    static uint8_t bytes[MOST_NEEDLES + 1][LONGEST_NEEDLE];
    reader r = {data, data + size};
    const size_t flags = next(&r);
    const hay_isa isa = (hay_isa)(flags / 16 % (HAY_ISA_NEON + 1));
    const size_t operation = SUBJECT >= FUZZ_RULES ? next(&r) % COUNT_OF(done) : SUBJECT;
    harness h = {.isa = hay_isa_supported(isa) ? isa : HAY_ISA_BEST,
                 .skipped = DO_EVERYTHING ^ done[operation],
                 .side = flags & 1 ? GUARD_BEFORE : GUARD_AFTER,
                 .random = {next(&r)}};

    set_fallback(next(&r) % 8);
    const hay_path path = set_any_path(&r);
    const size_t method = next(&r);
    const hay_mode mode = (hay_mode)(method % (HAY_MERGED + 1));

    const bool single = SUBJECT == FUZZ_NEEDLE || (SUBJECT != FUZZ_SET && flags & 2);
    hay_needle needles[MOST_NEEDLES];
    problem p = {text, 0, needles, single ? 1 : next(&r) % (MOST_NEEDLES + 1), .fold = flags & 4};
    uint8_t recipes[MOST_NEEDLES][4] = {{0}};
    for (size_t i = 0; i < 4 * p.count; i++) {
        recipes[i / 4][i % 4] = (uint8_t)next(&r);
    }
    hay_term terms[MOST_NEEDLES];
    if (SUBJECT >= FUZZ_RULES) {
        set_rules(&p, flags & 8, method);
    }
    const size_t kind = SUBJECT == FUZZ_LOOSE ? next(&r) : 0;
    p.loose = SUBJECT == FUZZ_LOOSE ? loose_options(kind % LOOSE_KINDS) : p.loose;
    if (SUBJECT == FUZZ_TERMS || kind >= 192) {
        read_terms(&r, &p, mode, terms);
    } else if (SUBJECT < FUZZ_RULES && single && flags & 8) {
        p.mask = bytes[MOST_NEEDLES];
        for (size_t i = 0; i < LONGEST_NEEDLE; i++) {
            bytes[MOST_NEEDLES][i] = i < 7 ? (uint8_t)~next(&r) : p.mask[i - 7];
        }
    }
    p.len = expand(&r, text);

    size_t total = 1;
    for (size_t i = 0; i < p.count; i++) {
        needles[i] = made_acceptable(&p, cut(recipes[i], text, p.len, bytes[i]));
        total += needles[i].len;
    }
    p.len = p.len * total > ORACLE_WORK ? ORACLE_WORK / total : p.len;
    if (p.count > 0 && p.len > MOST_OCCURRENCES / p.count) {
        p.len = MOST_OCCURRENCES / p.count;
    }
    const bool by_reference = !has_rules(&p) && method >= 192 && p.len * total <= REFERENCE_WORK;
    if (SUBJECT != FUZZ_LOOSE || oracle_takes_text(&p)) {
        check_one_searcher(&h, p, mode,
                           by_reference ? (hay_algorithm)(1 + method / 4 % HAY_SIMD_FIRST_BYTE)
                                        : HAY_AUTO);
    }
    set_path(path, HAY_PATH_AS_CHOSEN);
    if (h.failures) {
        abort();
    }
    return 0;
}
