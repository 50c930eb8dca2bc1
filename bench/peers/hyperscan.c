/* The adapter for Hyperscan, which reports every occurrence by its end. For one needle of a known
 * length the callback drops the overlaps. Otherwise it keeps them all, which is no less work.
 * Hyperscan has no find, and lists the matches where others loop. */
#include "adapters/find_loops.h"
#include "peers/hyperscan_compile.h"
#include "reader/utf8.h"
#include "support/memory.h"

#include <limits.h>
#include <string.h>

typedef struct {
    hs_database_t *database;
    hs_scratch_t *scratch;
    __typeof__(hs_scan) *scan;
    __typeof__(hs_scan_stream) *scan_stream;
} compiled_query;

/* Debian's library holds a scanner for each ISA, and hs_scan picks the CPU's best. The static
 * library exposes each one, so --isa avx2 can call the one that a CPU without AVX-512 would get. */
extern __typeof__(hs_scan) avx2_hs_scan __attribute__((weak));
extern __typeof__(hs_scan_stream) avx2_hs_scan_stream __attribute__((weak));

static void release(void *compiled) {
    compiled_query *c = compiled;
    hs_free_scratch(c->scratch);
    hs_free_database(c->database);
    free(c);
}

/* Hyperscan's UTF-8 mode needs valid text, and cannot fold A-Z alone. It has no \b for Unicode. \W
 * stands in for that, and takes minutes to compile for more than a few needles. */
static bool takes_rules(const query *q) {
    enum { MOST_WITH_CLASSES = 10 };
    return !q->offsets && !q->terms && q->boundary != HAY_UNSPLIT_WORDS &&
           (!needs_utf8(q) || (!q->fold && searches_valid_utf8(q))) &&
           (q->boundary != HAY_WHOLE_WORDS_UTF8 || q->needle_count <= MOST_WITH_CLASSES);
}

static bool drops_overlaps(const query *q) {
    return q->mode != HAY_OVERLAPPING && q->needle_count == 1 && !has_rules(q);
}

static bool prepare(const engine *self, const query *q, prepared *out) {
    static char version[16];
    if (q->op == OP_BACKWARD || q->op == OP_FIRST || (q->mask && q->fold) ||
        q->text.len > UINT_MAX || (has_rules(q) && !takes_rules(q))) {
        return false;
    }
    compiled_query *c = allocate(1, sizeof *c);
    const bool on_avx2 = self->isa == HAY_ISA_AVX2 && avx2_hs_scan && avx2_hs_scan_stream;
    c->scan = on_avx2 ? avx2_hs_scan : hs_scan;
    c->scan_stream = on_avx2 ? avx2_hs_scan_stream : hs_scan_stream;
    c->database = hyperscan_compile(q, self->isa, &out->cost);
    if (!c->database || hs_alloc_scratch(c->database, &c->scratch) != HS_SUCCESS) {
        release(c);
        return false;
    }
    snprintf(version, sizeof version, "%.*s", (int)strcspn(hs_version(), " "), hs_version());
    out->compiled = c;
    out->kernel = version;
    out->lists_overlaps =
        q->mode != HAY_OVERLAPPING && !drops_overlaps(q) && q->op != OP_CONTAINS && !q->offsets;
    out->approximate = q->boundary == HAY_WHOLE_WORDS_UTF8; /* its \w has no combining marks */
    return hs_database_size(c->database, &out->memory) == HS_SUCCESS;
}

static hs_error_t scan(const compiled_query *c, bytes text, match_event_handler on_match,
                       void *context) {
    return c->scan(c->database, (const char *)text.data, (unsigned)text.len, 0, c->scratch,
                   on_match, context);
}

typedef struct {
    answer sum;
    uint64_t next_end;   /* a match that ends sooner overlaps the last one */
    uint64_t needle_len; /* 0 if overlaps are kept */
    const uint8_t *text;
} listing;

static int list_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                      void *context) {
    (void)id, (void)from, (void)flags;
    listing *list = context;
    if (to >= list->next_end) {
        add_match(&list->sum, to);
        list->next_end = to + list->needle_len;
    }
    return 0;
}

/* A Unicode word's expression also matches the character after it, if there is one. */
static int list_word(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                     void *context) {
    (void)from, (void)flags;
    listing *list = context;
    if (id % WORD_ENDINGS == BEFORE_A_CHARACTER) {
        do {
            to--;
        } while (utf8_is_continuation(list->text[to]));
    }
    add_match(&list->sum, to);
    return 0;
}

static listing new_listing(const query *q) {
    return (listing){.needle_len = drops_overlaps(q) ? q->needles->len : 0};
}

static answer run_listing(const compiled_query *c, const query *q) {
    const match_event_handler on_match =
        q->boundary == HAY_WHOLE_WORDS_UTF8 ? list_word : list_match;
    listing list = new_listing(q);
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        list.next_end = 0;
        list.text = slice->data;
        scan(c, *slice, on_match, &list);
    }
    return list.sum;
}

static answer run_stream(const compiled_query *c, const query *q) {
    listing list = new_listing(q);
    hs_stream_t *stream = NULL;
    hs_open_stream(c->database, 0, &stream);
    for (size_t at = 0; at < q->text.len; at += q->chunk) {
        const size_t len = q->text.len - at < q->chunk ? q->text.len - at : q->chunk;
        c->scan_stream(stream, (const char *)q->text.data + at, (unsigned)len, 0, c->scratch,
                       list_match, &list);
    }
    hs_close_stream(stream, c->scratch, list_match, &list);
    return list.sum;
}

static int stop_at_match(unsigned id, unsigned long long from, unsigned long long to,
                         unsigned flags, void *context) {
    (void)id, (void)from, (void)to, (void)flags, (void)context;
    return 1;
}

/* Asks only whether there is a match, so the span is not the match's. */
static span contains(void *compiled, hay_needle unused, bytes text) {
    (void)unused;
    const bool found = scan(compiled, text, stop_at_match, NULL) == HS_SCAN_TERMINATED;
    return span_at(found ? 0 : HAY_NOT_FOUND, 0);
}

typedef struct {
    const query *query;
    size_t row;
    uint64_t matched_to; /* the end of the last row that matched */
    answer sum;
} column_scan;

static int mark_row(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                    void *context) {
    (void)from, (void)flags;
    column_scan *column = context;
    const query *q = column->query;
    if (to > column->matched_to) {
        column->row = row_holding(q, column->row, (size_t)to - 1);
        if (to - q->needles[id].len >= (uint64_t)q->offsets[column->row]) {
            column->matched_to = (uint64_t)q->offsets[column->row + 1];
            column->sum.matches++;
        }
    }
    return 0;
}

static answer run_whole_column(const compiled_query *c, const query *q) {
    column_scan column = {.query = q};
    scan(c, part_of(q->text, 0, (size_t)q->offsets[q->parts]), mark_row, &column);
    return column.sum;
}

static answer run(void *compiled, const query *q) {
    switch (q->op) {
    case OP_CONTAINS:
        return find_any(compiled, q, contains);
    case OP_STREAM:
        return run_stream(compiled, q);
    case OP_COLUMN:
        return find_in_each_row(compiled, q, contains);
    case OP_COLUMN_WHOLE:
        return run_whole_column(compiled, q);
    default:
        return run_listing(compiled, q);
    }
}

const adapter hyperscan_adapter = {prepare, run, release};
