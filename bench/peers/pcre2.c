/* The adapters for PCRE2 with its JIT compiler. The needles become one alternation, which is
 * leftmost-first. For whole words, `pcre2` tests Unicode's word characters exactly, and
 * `pcre2-b` uses \b, which may be faster but knows fewer of them. */
#include "engines.h"
#include "peers/expression.h"
#include "support/memory.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

typedef struct {
    pcre2_code *code;
    pcre2_match_data *match;
} compiled_query;

static char *expression_for(const query *q, bool exact) {
    const char *before = "";
    const char *after = "";
    if (q->boundary != HAY_ANYWHERE && !exact) {
        before = after = "\\b";
    } else if (q->boundary == HAY_WHOLE_WORDS_UTF8) {
        before = "(?<![\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}])";
        after = "(?![\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}])";
    } else if (q->boundary == HAY_WHOLE_WORDS_ASCII) {
        before = "(?<!\\w)";
        after = "(?!\\w)";
    }
    return alternation(before, q->needles, q->needle_count, after);
}

static uint32_t flags_for(const query *q) {
    uint32_t flags = q->unicode_case || q->fold ? PCRE2_CASELESS : 0;
    if (needs_utf8(q)) {
        flags |= searches_valid_utf8(q) ? PCRE2_UTF : PCRE2_MATCH_INVALID_UTF;
    }
    return flags | (q->boundary == HAY_WHOLE_WORDS_UTF8 ? PCRE2_UCP : 0);
}

static bool prepare(const engine *self, const query *q, prepared *out) {
    static char version[32];
    const bool exact = self->adapter == &pcre2_adapter;
    if ((q->op != OP_EACH && q->op != OP_COUNT && q->op != OP_CONTAINS) || q->mask ||
        q->mode != HAY_LEFTMOST_FIRST || (!exact && q->boundary == HAY_ANYWHERE) ||
        (q->fold && needs_utf8(q))) { /* in UTF mode it folds more than ASCII */
        return false;
    }
    char *expression = expression_for(q, exact);
    int error = 0;
    PCRE2_SIZE error_at = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)expression, PCRE2_ZERO_TERMINATED, flags_for(q),
                                     &error, &error_at, NULL);
    free(expression);
    if (!code || pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) != 0) {
        pcre2_code_free(code);
        return false;
    }
    compiled_query *c = allocate(1, sizeof *c);
    *c = (compiled_query){code, or_exit(pcre2_match_data_create(1, NULL))};
    snprintf(version, sizeof version, "%d.%d JIT", PCRE2_MAJOR, PCRE2_MINOR);
    *out = (prepared){c, version, .approximate = !exact,
                      .unfit = q->needle_count > MOST_BRANCHES_IN_TURN};
    return pcre2_pattern_info(code, PCRE2_INFO_JITSIZE, &out->memory) == 0;
}

static answer run(void *compiled, const query *q) {
    const compiled_query *c = compiled;
    const PCRE2_SIZE *found = pcre2_get_ovector_pointer(c->match);
    answer sum = {0};
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        for (size_t from = 0;
             pcre2_jit_match(c->code, slice->data, slice->len, from, 0, c->match, NULL) > 0;) {
            from = found[1];
            add_match(&sum, q->op == OP_CONTAINS ? 0 : from);
            if (q->op == OP_CONTAINS) {
                break;
            }
        }
    }
    return sum;
}

static void release(void *compiled) {
    compiled_query *c = compiled;
    pcre2_match_data_free(c->match);
    pcre2_code_free(c->code);
    free(c);
}

const adapter pcre2_adapter = {prepare, run, release};
const adapter pcre2_b_adapter = {prepare, run, release};
