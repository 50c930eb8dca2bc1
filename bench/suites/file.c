/* Every engine on one search: the user's own, or those of the tour. */
#include "input.h"
#include "suites/suites.h"
#include "support/words.h"
#include "workloads/stand_ins.h"

#define TEXTBOOK "simd-first-byte,simd-naive,naive,kmp,rabin-karp,rabin-karp-unverified"

/* --engine may pick any engine. Otherwise the list has only the peers that can serve the search, so
 * that no other is reported missing. */
static const char *engines_for(const options *o, const query *q) {
    if (o->engines) {
        return HAYRAKE_LISTING
            ",one-shot," SHORT_TEXT_PEERS ",memchr-one-shot,memchr-new-one-shot,libc-memchr,"
            "aho-corasick,teddy,daachorse,daachorse-chars,regex,pcre2,pcre2-b,icu," TEXTBOOK;
    }
    if (is_loose(q)) {
        return HAYRAKE ",icu,stringzilla";
    }
    if (has_rules(q)) {
        return q->boundary ? HAYRAKE ",pcre2,pcre2-b,hyperscan,regex" : HAYRAKE "," CASE_PEERS;
    }
    if (is_one_exact_needle(q)) {
        return q->slices ? HAYRAKE "," SHORT_TEXT_PEERS ",libc-memchr," TEXTBOOK
                         : HAYRAKE "," PEERS ",libc-memchr," TEXTBOOK;
    }
    if (q->needle_count == 1) {
        return q->mask ? HAYRAKE ",hyperscan," TEXTBOOK
                       : HAYRAKE ",strstr,hyperscan,aho-corasick,regex," TEXTBOOK;
    }
    if (q->fold) {
        return HAYRAKE ",hyperscan,aho-corasick,regex," TEXTBOOK;
    }
    return is_byte_set(q) ? HAYRAKE "," BYTE_SET_PEERS "," TEXTBOOK
                          : HAYRAKE "," SET_PEERS ",daachorse-chars," TEXTBOOK;
}

static void describe_race(char *out, size_t size, const result *ours, const result *peer) {
    const char *name = peer->engine.name;
    const double ratio = peer->ns / ours->ns;
    const double margin = 100 * tie_margin(pace_of(ours), pace_of(peer));
    switch (outcome_of(pace_of(ours), pace_of(peer))) {
    case OUTCOME_FASTER:
        snprintf(out, size, "Hayrake was fastest, at %.2f times the speed of the fastest peer, %s",
                 ratio, name);
        break;
    case OUTCOME_SLOWER:
        snprintf(out, size, "%s was fastest, at %.2f times the speed of Hayrake", name, 1 / ratio);
        break;
    case OUTCOME_TIE:
        snprintf(out, size, "Hayrake tied with the fastest peer, %s, to within %.0f%%", name,
                 margin);
        break;
    default:
        snprintf(out, size, "The machine was too busy to tell Hayrake from %s", name);
    }
}

/* One sentence on who was fastest, by how much, and which peers were missing. The textbook
 * algorithms are there to learn from, and take no part. */
static void print_verdict(table *t) {
    const result *ours = table_fastest(t, ROLE_HAYRAKE);
    const result *peer = table_fastest(t, ROLE_PEER);
    char verdict[256];
    if (ours && !peer && !*t->missing) {
        return; /* --engine asked for no race */
    }
    if (ours && peer) {
        describe_race(verdict, sizeof verdict, ours, peer);
    } else {
        snprintf(verdict, sizeof verdict, "%s, so there is nothing to compare",
                 ours ? "No peer ran" : "Hayrake's own search did not run");
    }
    if (*t->missing) {
        table_note(t->options, "%s; missing peers, which `bench/compare fetch` gets:%s.", verdict,
                   t->missing);
    } else {
        table_note(t->options, "%s; no peer was missing.", verdict);
    }
    *t->missing = 0; /* or table_close would name them again */
}

void run_file(const options *o) {
    input in = input_read(o);
    const char *title = o->contains ? "Lines that match, and speed; ratios are to the fastest peer"
                                    : "Matches and speed; ratios are to the fastest peer";
    table *t = table_open(
        o, (table_spec){"file", title, engines_for(o, &in.query), .layout = LAYOUT_BY_ENGINE});
    cell c = {.text_name = in.file_name, .needle_name = in.needle_name};
    if (table_wants(t, &c, "file")) {
        add_query(t, &c, in.query);
    }
    if (table_result(t, NULL)) {
        input_advise(&in, o);
        print_verdict(t);
    }
    table_close(t);
    input_free(&in);
}

static void add_tour_cell(table *t, corpus text, const char *needle) {
    cell c = {.text_name = text.name, .needle_name = needle};
    if (table_wants(t, &c, "%s", text.name)) {
        query q = corpus_query(text, &(hay_needle){needle, strlen(needle)});
        q.op = OP_EACH;
        add_query(t, &c, q);
    }
    free(text.data);
}

void run_tour(const options *o) {
    static const char title[] =
        "A tour on generated texts; ratios are to the fastest peer\n"
        "`auto` is Hayrake. `memchr` and `memchr-new` are the Rust crate, not the C function.\n";
    table *t = table_open(
        o, (table_spec){"tour", title, HAYRAKE "," PEERS "," TEXTBOOK, .layout = LAYOUT_BY_ENGINE});
    add_tour_cell(t, generated_prose(GRID_TEXT_BYTES), "the morning");

    const corpus dna = random_text("random-dna", "ACGT", GRID_TEXT_BYTES, (rng){1});
    char read[33] = "";
    add_tour_cell(t, dna, memcpy(read, dna.data + dna.len / 2, sizeof read - 1));

    const corpus periodic = corpus_new("abab...", GRID_TEXT_BYTES);
    fill_periodic(periodic.data, periodic.len, "ab");
    add_tour_cell(t, periodic, "abababababababababababababababababababababababbbabababababababab");

    table_close(t);
    table_note(o, "\nNext: bench/compare --file FILE --needle TEXT, or --help for the suites.");
}
