/* Every engine on one search: the user's own, or those of the tour. */
#include "input.h"
#include "suites/suites.h"
#include "support/words.h"

#include <stdio.h>

#define ALGORITHMS "auto,simd-first-byte,simd-naive,naive,kmp,rabin-karp,rabin-karp-unverified"

/* Leaves out the peers that cannot serve the search, so that none is reported missing. */
static const char *engines_for(const options *o, const query *q) {
    if (o->engines) {
        return ALGORITHMS ",one-shot,libc-memchr,aho-corasick," PEERS;
    }
    if (is_one_exact_needle(q)) {
        return ALGORITHMS "," PEERS;
    }
    return q->needle_count > 1 ? ALGORITHMS ",aho-corasick,hyperscan"
                               : ALGORITHMS ",strstr,hyperscan";
}

void run_file(const options *o) {
    input in = input_read(o);
    const char *rival = is_one_exact_needle(&in.query) ? "memmem" : "auto";
    char title[64] = "Matches and speed";
    if (!o->engines || is_listed(o->engines, rival)) {
        snprintf(title, sizeof title, "Matches and speed; ratios are to %s", rival);
    }
    table *t = table_open(o, (table_spec){"file", title, engines_for(o, &in.query), rival,
                                          .layout = LAYOUT_BY_ENGINE});
    cell c = {.text_name = in.file_name, .needle_name = in.needle_name};
    if (table_wants(t, &c, "file")) {
        add_query(t, &c, in.query);
    }
    const result *first = table_result(t, NULL);
    if (first) {
        input_advise(&in, o);
    }
    table_close(t);
    input_free(&in);
}

static void visit(table *t, corpus text, const char *needle) {
    cell c = {.text_name = text.name, .needle_name = needle};
    if (table_wants(t, &c, "%s", text.name)) {
        add_query(t, &c, corpus_query(text, &(hay_needle){needle, strlen(needle)}));
    }
    free(text.data);
}

void run_tour(const options *o) {
    table *t =
        table_open(o, (table_spec){"tour", "A tour on generated texts; ratios are to memmem",
                                   ALGORITHMS "," PEERS, "memmem", .layout = LAYOUT_BY_ENGINE});
    visit(t, corpus_prose(GRID_TEXT_BYTES), "the morning");

    const corpus dna = {"random-dna", allocate(GRID_TEXT_BYTES + 1, 1), GRID_TEXT_BYTES};
    fill_random(dna.data, dna.len, "ACGT", &(rng){1});
    char read[33] = "";
    visit(t, dna, memcpy(read, dna.data + dna.len / 2, sizeof read - 1));

    const corpus periodic = {"abab...", allocate(GRID_TEXT_BYTES + 1, 1), GRID_TEXT_BYTES};
    fill_periodic(periodic.data, periodic.len, "ab");
    visit(t, periodic, "abababababababababababababababababababababababbbabababababababab");

    table_close(t);
    table_note(o, "\nNext: bench/compare --file FILE --needle TEXT, or --help for the suites.");
}
