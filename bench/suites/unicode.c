/* The suites `unicode`, `unicode-lines` and `replace`: ignoring case in any script, and whole
 * words, in a whole text and line by line; and replacing. Each text has one needle that is rare or
 * common, ten typed words, and a thousand of its own words. */
#include "suites/suites.h"

#include <ctype.h>
#include <string.h>

#define UNICODE_ENGINES HAYRAKE_LISTING "," CASE_PEERS ",pcre2-b,auto-exact"

static const workload workloads[] = {
    {"1-rare", ENGLISH, .typed = "Sherlock|horse|London|government|New York"},
    {"1-common", ENGLISH, .typed = "the|and|which|is"},
    {"10", ENGLISH, .typed = "Milton|Shakespeare|water|horse|king|church|law|New York|body|light"},
    {"1000", ENGLISH, .count = 1000},
    {"1-rare", RUSSIAN, .typed = "Москва|Пушкин|счастье|деньги|потому что"},
    {"1-common", RUSSIAN, .typed = "не|что|как|человек"},
    {"10", RUSSIAN,
     .typed = "Россия|Пушкин|любовь|жизнь|время|ещё|деньги|правда|на самом деле|друг"},
    {"1000", RUSSIAN, .count = 1000},
    {"1-rare", GREEK, .typed = "Αθήνα|πυρήνας|δίσκος|χρήστης|κωδικό πρόσβασης"},
    {"1-common", GREEK, .typed = "και|το|για|σύστημα"},
    {"10", GREEK,
     .typed = "Ελλάδα|δίκτυο|αρχείο|πακέτα|μνήμη|οθόνη|γλώσσα|όνομα|σκληρό δίσκο|χρόνο"},
    {"1000", GREEK, .count = 1000},
};

/* The bytes in an ASCII, Greek or Cyrillic letter, or 0 for any other character. */
static size_t letter_len(const uint8_t *at) {
    return *at >= 0xCE && *at <= 0xD1 ? 2 : *at < 0x80 && isalpha(*at);
}

static int by_bytes(const void *left, const void *right) {
    const hay_needle *a = left;
    const hay_needle *b = right;
    return a->len != b->len ? (a->len > b->len) - (a->len < b->len)
                            : memcmp(a->bytes, b->bytes, a->len);
}

/* Up to `count` of the text's distinct words of five letters and more, drawn at random. */
static needle_list words_of(corpus text, size_t count) {
    needle_list list = {0};
    for (size_t at = 0; at < text.len; at++) {
        const size_t start = at;
        size_t letters = 0;
        for (; letter_len(text.data + at); letters++) {
            at += letter_len(text.data + at);
        }
        if (letters >= 5) {
            list.needles = with_room(list.needles, list.count, sizeof *list.needles);
            list.needles[list.count++] = (hay_needle){text.data + start, at - start};
        }
    }
    qsort(or_exit(list.needles), list.count, sizeof *list.needles, by_bytes);
    size_t distinct = 0;
    for (size_t i = 0; i < list.count; i++) {
        if (distinct == 0 || by_bytes(&list.needles[distinct - 1], &list.needles[i]) != 0) {
            list.needles[distinct++] = list.needles[i];
        }
    }
    rng random = {count};
    for (list.count = 0; list.count < count && list.count < distinct; list.count++) {
        hay_needle *drawn = &list.needles[rng_between(&random, list.count, distinct - 1)];
        const hay_needle word = *drawn;
        *drawn = list.needles[list.count];
        list.needles[list.count] = word;
    }
    return list;
}

/* A workload whose name starts with "1-" takes its needles one at a time. */
static void add_cell(table *t, cell *c, const workload *w, query model, bool by_lines) {
    const corpus text = corpus_load(w->text, GRID_TEXT_BYTES);
    corpus_mend_utf8(text);
    const needle_list needles = w->typed ? workload_needles(w) : words_of(text, w->count);
    const size_t count = strncmp(w->name, "1-", 2) == 0 ? needles.count : 1;
    query *queries = allocate(count, sizeof *queries);
    model.text = (bytes){text.data, text.len};
    const sliced_text lines = slice_into_lines(model.text, 10, 300);
    for (size_t i = 0; i < lines.count; i++) { /* a cut may split a character */
        corpus_mend_utf8((corpus){.data = slice_data(lines, i), .len = lines.slices[i].len});
    }
    model.slices = by_lines ? lines.slices : NULL;
    model.parts = by_lines ? lines.count : 0;
    model.needle_count = needles.count / count;
    for (size_t i = 0; i < count; i++) {
        queries[i] = model;
        queries[i].needles = needles.needles + i;
    }
    c->text_name = text.name;
    add_queries(t, c, queries, count);
    free(queries);
    free_slices(lines);
    free_needles(needles);
    free(text.data);
}

static void run_kinds(table *t, bool by_lines) {
    static const struct {
        const char *name, *against_exact;
        query model;
    } kinds[] = {
        {"case", "case, against exact search", {OP_EACH, .unicode_case = true}},
        {"words", "words, against exact search", {OP_EACH, .boundary = HAY_WHOLE_WORDS_UTF8}},
        {"ascii-words",
         "ASCII words, against exact search",
         {OP_EACH, .boundary = HAY_WHOLE_WORDS_ASCII}},
        {"both",
         "both, against exact search",
         {OP_EACH, .unicode_case = true, .boundary = HAY_WHOLE_WORDS_UTF8}},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
            cell c = {.group = kinds[i].name};
            if ((kinds[i].model.boundary == HAY_WHOLE_WORDS_ASCII && w->text != ENGLISH) ||
                !table_wants(t, &c, "%s/%s/%s", c.group, kind_name(w->text), w->name)) {
                continue;
            }
            add_cell(t, &c, w, kinds[i].model, by_lines);
            record_speed_against(t, &c, "auto-exact", kinds[i].against_exact);
        }
    }
    table_close(t);
}

void run_unicode(const options *o) {
    run_kinds(open_against_peers(o, "unicode", "unicode: ignoring case, and whole words",
                                 UNICODE_ENGINES, LAYOUT_GB_PER_S),
              false);
}

void run_unicode_lines(const options *o) {
    run_kinds(open_against_peers(o, "unicode-lines",
                                 "unicode-lines: the same, a call for each line", UNICODE_ENGINES,
                                 LAYOUT_NS),
              true);
}

void run_replace(const options *o) {
    table *t = open_against_peers(
        o, "replace", "replace: each match, into a buffer that is reused",
        HAYRAKE ",memchr,memchr-new,aho-corasick,teddy,daachorse,daachorse-chars,regex",
        LAYOUT_GB_PER_S);
    for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
        cell c = {0};
        if (table_wants(t, &c, "%s/%s", kind_name(w->text), w->name)) {
            add_cell(t, &c, w, (query){OP_REPLACE, .replacement = usual_replacement()}, false);
        }
    }
    table_close(t);
}
