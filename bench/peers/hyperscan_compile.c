/* Literals go through Hyperscan's literal compiler, and a term, a masked needle, or one under
 * Unicode's case or whole words, becomes a regular expression. A saved database is a file with the
 * build's cost and then the serialised bytes. */
#include "peers/hyperscan_compile.h"

#include "meter.h"
#include "peers/expression.h"
#include "reader/reader.h"
#include "support/memory.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

/* A build that takes longer than this is saved. */
#define SLOW_BUILD_NS 1e8

/* Peak memory is measured for sets of at least this many needles. */
enum { LARGE_SET = 10000 };

enum { PATH_BYTES = 4096 };

/* A byte with wildcards becomes a class, with all the values that it accepts. */
static char *expression_for_term(const hay_term *term) {
    const uint8_t *needle = term->bytes;
    char *expression = allocate(term->len + 1, term->mask ? 4 * 256 + 2 : 4);
    char *out = stpcpy(expression, term->flags & HAY_TERM_AT_START ? "^" : "");
    for (size_t i = 0; i < term->len; i++) {
        const uint8_t mask = term->mask ? ((const uint8_t *)term->mask)[i] : 0xFF;
        out = stpcpy(out, mask == 0xFF ? "" : "[");
        for (unsigned byte = 0; byte < 256; byte++) {
            if (((byte ^ needle[i]) & mask) == 0) {
                out += snprintf(out, 5, "\\x%02x", byte);
            }
        }
        out = stpcpy(out, mask == 0xFF ? "" : "]");
    }
    stpcpy(out, term->flags & HAY_TERM_AT_END ? "\\z" : "");
    return expression;
}

static hay_term term_of(const query *q, unsigned id) {
    return q->terms ? q->terms[id]
                    : (hay_term){q->needles->bytes, q->needles->len, .mask = q->mask};
}

static bool needs_expressions(const query *q) {
    return has_rules(q) || q->mask || q->terms;
}

static unsigned expression_count(const query *q) {
    return (unsigned)q->needle_count * (q->boundary == HAY_WHOLE_WORDS_UTF8 ? WORD_ENDINGS : 1);
}

/* Asserts that no word character adjoins a needle's first or last byte, without a look-around. */
static const char *ascii_edge(uint8_t byte) {
    return isalnum(byte) || byte == '_' ? "\\b" : "\\B";
}

static char *expression_with_rules(const query *q, unsigned id) {
    if (q->boundary == HAY_WHOLE_WORDS_UTF8) {
        return alternation("(?:^|\\W)", &q->needles[id / WORD_ENDINGS], 1,
                           id % WORD_ENDINGS == AT_THE_END ? "\\z" : "\\W");
    }
    const hay_needle *needle = &q->needles[id];
    const uint8_t *first = needle->bytes;
    return q->boundary == HAY_ANYWHERE
               ? alternation("", needle, 1, "")
               : alternation(ascii_edge(*first), needle, 1, ascii_edge(first[needle->len - 1]));
}

typedef struct {
    char *text; /* the caller frees it */
    unsigned flags;
    hs_expr_ext_t window; /* for the match's end */
} expression;

static expression expression_for(const query *q, unsigned id) {
    if (has_rules(q)) {
        return (expression){expression_with_rules(q, id),
                            .flags = (q->fold || q->unicode_case ? HS_FLAG_CASELESS : 0) |
                                     (needs_utf8(q) ? HS_FLAG_UTF8 | HS_FLAG_UCP : 0)};
    }
    const hay_term term = term_of(q, id);
    return (expression){expression_for_term(&term),
                        q->fold && !(term.flags & HAY_TERM_MATCH_CASE) ? HS_FLAG_CASELESS : 0,
                        {(term.min_start ? HS_EXT_FLAG_MIN_OFFSET : 0) |
                             (term.max_end ? HS_EXT_FLAG_MAX_OFFSET : 0),
                         term.min_start + term.len, .max_offset = term.max_end}};
}

static hs_database_t *compile_expressions(const query *q, unsigned mode,
                                          const hs_platform_info_t *platform,
                                          hs_compile_error_t **error) {
    const unsigned count = expression_count(q);
    expression *all = allocate(count, sizeof *all);
    const char **texts = allocate(count, sizeof *texts);
    const hs_expr_ext_t **windows = allocate(count, sizeof(hs_expr_ext_t *));
    unsigned *flags = allocate(count, sizeof *flags);
    unsigned *ids = allocate(count, sizeof *ids);
    for (unsigned i = 0; i < count; i++) {
        all[i] = expression_for(q, i);
        texts[i] = all[i].text;
        flags[i] = all[i].flags;
        windows[i] = all[i].window.flags ? &all[i].window : NULL;
        ids[i] = i;
    }
    hs_database_t *database = NULL;
    hs_compile_ext_multi(texts, flags, ids, windows, count, mode, platform, &database, error);
    for (unsigned i = 0; i < count; i++) {
        free(all[i].text);
    }
    free(all);
    free(texts);
    free(windows);
    free(flags);
    free(ids);
    return database;
}

static hs_database_t *compile_literals(const query *q, unsigned mode,
                                       const hs_platform_info_t *platform,
                                       hs_compile_error_t **error) {
    const unsigned count = (unsigned)q->needle_count;
    const char **literals = allocate(count, sizeof *literals);
    size_t *lens = allocate(count, sizeof *lens);
    unsigned *flags = allocate(count, sizeof *flags);
    unsigned *ids = allocate(count, sizeof *ids);
    for (unsigned i = 0; i < count; i++) {
        literals[i] = q->needles[i].bytes;
        lens[i] = q->needles[i].len;
        flags[i] = q->fold ? HS_FLAG_CASELESS : 0;
        ids[i] = i;
    }
    hs_database_t *database = NULL;
    hs_compile_lit_multi(literals, flags, ids, lens, count, mode, platform, &database, error);
    free(literals);
    free(lens);
    free(flags);
    free(ids);
    return database;
}

static hs_database_t *compile(const query *q, const hs_platform_info_t *platform) {
    const unsigned mode = q->op == OP_STREAM ? HS_MODE_STREAM : HS_MODE_BLOCK;
    hs_compile_error_t *error = NULL;
    hs_database_t *database = needs_expressions(q) ? compile_expressions(q, mode, platform, &error)
                                                   : compile_literals(q, mode, platform, &error);
    hs_free_compile_error(error);
    return database;
}

/* A step of FNV-1a. */
static uint64_t hash_byte(uint64_t hash, uint8_t byte) {
    return (hash ^ byte) * UINT64_C(0x100000001B3);
}

static uint64_t hash_bytes(uint64_t hash, const void *data, size_t len) {
    for (size_t i = 0; i < len; i++) {
        hash = hash_byte(hash, ((const uint8_t *)data)[i]);
    }
    return hash;
}

static uint64_t hash_number(uint64_t hash, uint64_t number) {
    for (unsigned shift = 0; shift < 64; shift += 8) {
        hash = hash_byte(hash, (uint8_t)(number >> shift));
    }
    return hash;
}

/* A hash of all that the database depends on. */
static uint64_t key_of(const query *q, const hs_platform_info_t *platform) {
    uint64_t key = hash_number(UINT64_C(0xCBF29CE484222325), q->op == OP_STREAM);
    key = hash_number(key, q->fold + 2U * q->unicode_case + 4U * q->boundary);
    key = hash_number(key, platform->tune);
    key = hash_number(key, platform->cpu_features);
    key = hash_bytes(key, hs_version(), strlen(hs_version()));
    for (const hay_needle *needle = q->needles; needle < q->needles + q->needle_count; needle++) {
        key = hash_bytes(hash_number(key, needle->len), needle->bytes, needle->len);
    }
    for (unsigned id = 0; needs_expressions(q) && id < expression_count(q); id++) {
        const expression e = expression_for(q, id);
        key = hash_number(hash_bytes(key, e.text, strlen(e.text)), e.flags);
        key = hash_number(hash_number(key, e.window.min_offset), e.window.max_offset);
        free(e.text);
    }
    return key;
}

static hs_database_t *load(const char *path, build_cost *cost) {
    size_t len = 0;
    uint8_t *saved = read_bytes(path, &len, NULL);
    hs_database_t *database = NULL;
    if (saved && len > sizeof *cost) {
        memcpy(cost, saved, sizeof *cost);
        hs_deserialize_database((const char *)saved + sizeof *cost, len - sizeof *cost, &database);
    }
    free(saved);
    cost->cached = true;
    return database;
}

/* A failure only means that the next run compiles again. The file is renamed into place, so that a
 * concurrent run never reads half of it. */
static void save(const char *path, const hs_database_t *database, const build_cost *cost) {
    char partial[PATH_BYTES + 32];
    snprintf(partial, sizeof partial, "%s.%ld", path, (long)getpid());
    char *serialised = NULL;
    size_t len = 0;
    if (hs_serialize_database(database, &serialised, &len) != HS_SUCCESS) {
        return;
    }
    mkdir(BENCH_DATABASES, 0777);
    FILE *file = fopen(partial, "wb");
    if (file) {
        const bool written =
            fwrite(cost, sizeof *cost, 1, file) == 1 && fwrite(serialised, len, 1, file) == 1;
        if (fclose(file) != 0 || !written || rename(partial, path) != 0) {
            remove(partial);
        }
    }
    free(serialised);
}

hs_database_t *hyperscan_compile(const query *q, hay_isa isa, build_cost *cost) {
    hs_platform_info_t platform;
    if (hs_populate_platform(&platform) != HS_SUCCESS) {
        return NULL;
    }
    if (isa != HAY_ISA_AVX512) {
        platform.cpu_features &= isa == HAY_ISA_AVX2 ? HS_CPU_FEATURES_AVX2 : 0;
    }
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/%016" PRIx64, BENCH_DATABASES, key_of(q, &platform));
    hs_database_t *database = load(path, cost);
    if (database) {
        return database;
    }
    const meter started = meter_start(q->needle_count >= LARGE_SET);
    database = compile(q, &platform);
    *cost = meter_read(started);
    if (database && cost->ns > SLOW_BUILD_NS) {
        save(path, database, cost);
    }
    return database;
}
