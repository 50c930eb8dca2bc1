/* The suite `lists`: the short lists that people write, and some of thousands, with every match
 * located in a long text. Many have a shape that a filter on the needles' first bytes handles
 * badly: single bytes, a shared start, or another script than the text's. The suites `sets`,
 * `near-misses`, `sets-backward` and `needle-counts` vary the number of needles and the mode. */
#include "suites/suites.h"

#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define CONTROL_BYTES                                                                              \
    "\x01\x02\x03\x04\x05\x06\x07\x08\x0b\x0c\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a" \
    "\x1b\x1c\x1d\x1e\x1f\x7f\xc0\xc1\xff"

static const workload workloads[] = {
    {"bytes/rare-2", ENGLISH, .single_bytes = "@%"},
    {"bytes/rare-3", LOGS, .single_bytes = "!^~"},
    {"bytes/rare-8", ENGLISH, .single_bytes = "<>#&@%~`"},
    {"bytes/rare-16", RUSSIAN, .single_bytes = "ABCDEFGHIJKLMNOP"},
    {"bytes/rare-32", LOGS, .single_bytes = CONTROL_BYTES},
    {"bytes/rare-64", RUSSIAN, .single_bytes = CAPITALS "@#$%^&" CONTROL_BYTES},
    {"bytes/common-2", CODE, .single_bytes = "{}"},
    {"bytes/common-3", JSON, .single_bytes = "\"\\\n"},
    {"bytes/common-6", ENGLISH, .single_bytes = ".,;:!?"},
    {"bytes/common-10", LOGS, .single_bytes = "0123456789"},
    {"bytes/common-26", ENGLISH, .single_bytes = CAPITALS},
    {"bytes/common-64", CHINESE, .single_bytes = CAPITALS "abcdefghijklmnopqrstuvwxyz0123456789+/"},

    {"short/operators", CODE, .typed = "->|::|<<|>>|&&|==|!=|++"},
    {"short/methods", LOGS, .typed = "GET|PUT|POST|HEAD"},
    {"short/rare-8", ENGLISH, .generate = random_code, .count = 8},
    {"short/rare-32", ENGLISH, .generate = random_code, .count = 32},
    {"short/rare-64", ENGLISH, .generate = random_code, .count = 64},
    {"short/letters-48", ENGLISH, .generate = random_letters, .count = 48},

    {"names/2", ENGLISH, .typed = "Milton|Dryden"},
    {"names/5", ENGLISH,
     .typed = "Sherlock Holmes|John Watson|Irene Adler|Inspector Lestrade|Professor Moriarty"},
    {"names/20", ENGLISH, .list = NAMES, .count = 20},
    {"names/100", ENGLISH, .list = NAMES, .count = 100},
    {"names/5000", ENGLISH, .list = NAMES, .count = 5000},
    {"names/russian", RUSSIAN, .typed = "Пушкин|Толстой|Чехов|Гоголь|Достоевский"},
    {"names/chinese", CHINESE, .typed = "李白|杜甫|王维|白居易|苏轼"},

    {"words/errors", LOGS, .typed = "error|failed|denied|refused|invalid|timeout"},
    {"words/unsafe-calls", CODE, .typed = "strcpy|strcat|sprintf|gets|scanf|alloca|memcpy|system"},
    {"words/50", ENGLISH, .list = WORDS, .count = 50},
    {"words/3000", ENGLISH, .list = WORDS, .count = 3000},

    {"rare-byte/last", ENGLISH, .typed = "SherlockZ|WatsonZ|AdlerZ|LestradeZ|MoriartyZ"},
    {"rare-byte/first", ENGLISH, .typed = "@alice|@robert|@carol|@daniel"},
    {"rare-byte/anywhere-10", ENGLISH, .generate = random_marked_word, .count = 10},
    {"rare-byte/anywhere-100", ENGLISH, .generate = random_marked_word, .count = 100},

    {"script/russian-2", ENGLISH, .typed = "Шерлок Холмс|Джон Ватсон"},
    {"script/japanese-100", ENGLISH, .list = TERMS, .count = 100},
    {"script/japanese-3000", CODE, .list = TERMS, .count = 3000},
    {"script/english-20", RUSSIAN, .list = WORDS, .count = 20},

    {"cases/32", LOGS, "fatal", .all_cases = true},
    {"cases/96", ENGLISH, "horse|king|lion|queen", .all_cases = true},
    {"cases/576", ENGLISH, "sherlock|holmes|watson|moriarty", .all_cases = true},

    {"ipv4/10", LOGS, .generate = random_ipv4, .count = 10, .lookalikes = true},
    {"ipv4/100", LOGS, .generate = random_ipv4, .count = 100, .lookalikes = true},
    {"ipv4/2500", LOGS, .generate = random_ipv4, .count = 2500, .lookalikes = true},
    {"suffixes/all", LOGS, .list = SUFFIXES},

    {"same-start/urls-6", LOGS, .generate = random_api_url, .count = 6, .lookalikes = true},
    {"same-start/urls-6-absent", MARKUP, .generate = random_api_url, .count = 6},
    {"same-start/urls-2000", LOGS, .generate = random_api_url, .count = 2000, .lookalikes = true},
    {"same-start/paths-20", LOGS, .generate = random_path, .count = 20, .lookalikes = true},
    {"same-start/indented-12", CODE, .generate = random_indented_line, .count = 12,
     .lookalikes = true},
    {"same-start/indented-100", MARKUP, .generate = random_indented_line, .count = 100},

    {"same-end/mail-8", LOGS, .generate = random_mail_address, .count = 8, .lookalikes = true},
    {"same-end/mail-1000", LOGS, .generate = random_mail_address, .count = 1000,
     .lookalikes = true},
    {"same-end/words", ENGLISH,
     .typed = "information|education|situation|population|generation|operation|relation"},
};

#define RECORD(number) RECORD_URL_START #number RECORD_URL_END

/* The six URLs are spelt out because most choices of six are easy. */
static const workload awkward[] = {
    {"sibling-urls-6",
     .typed = RECORD(10611) "|" RECORD(4943) "|" RECORD(12937) "|" RECORD(1582) "|" RECORD(
         2373) "|" RECORD(17559),
     .generate = random_record_url, .lookalikes = true, .bare = true},
    {"rare-short/prose-8", ENGLISH, .generate = random_consonants, .count = 8},
    {"rare-short/prose-24", ENGLISH, .generate = random_consonants, .count = 24},
    {"rare-short/prose-64", ENGLISH, .generate = random_consonants, .count = 64},
    {"rare-short/logs-16", LOGS, .generate = random_code, .count = 16},
    {"rare-short/code-64", CODE, .generate = random_code, .count = 64},
    {"rare-short/binary-32", BINARY, .generate = random_consonants, .count = 32},
    {"rare-short/letters-16", LETTERS, .generate = random_code, .count = 16},
};

void run_lists(const options *o) {
    table *t = open_against_peers(o, "lists", "lists: sets of needles, leftmost first unless named",
                                  HAYRAKE_LISTING "," BYTE_SET_PEERS ",read", LAYOUT_GB_PER_S);
    add_series(t, (series){"{name}", ORDINARY, whole(2), .op = OP_EACH}, EACH_OF(workloads));
    add_series(t,
               (series){AWKWARD "/{name}/{mode}", AWKWARD, whole(2), OP_EACH,
                        .modes = FIRST_AND_OVERLAPPING},
               EACH_OF(awkward));
    table_close(t);
    run_whole_words(o);
}

void run_sets(const options *o) {
    static const workload kinds[] = {
        {"words", ENGLISH, .list = WORDS},
        {"24-mers", DNA, .cut = 24},
        {"mixed", ENGLISH, .cut = 32, .least_cut = 1},
        {"24-mers+1", DNA, .cut = 24, .single_bytes = "N"}, /* not a base, so it is absent */
    };
    static const struct {
        const char *suite, *title;
        operation op;
        hay_mode mode;
        size_t first, count; /* of the kinds */
    } tables[] = {
        {"sets", "sets: listing with overlaps, by kind and number of needles", OP_EACH,
         HAY_OVERLAPPING, 0, 2},
        {"sets-count", "sets: counting with overlaps", OP_COUNT, HAY_OVERLAPPING, 0, 1},
        {"sets-first", "sets: leftmost first", OP_EACH, HAY_LEFTMOST_FIRST, 0, 2},
        {"sets-longest", "sets: leftmost longest", OP_EACH, HAY_LEFTMOST_LONGEST, 0, 2},
        {"sets-mixed", "sets: mixed lengths, with overlaps", OP_EACH, HAY_OVERLAPPING, 2, 2},
        {"sets-mixed-longest", "sets: mixed lengths, leftmost longest", OP_EACH,
         HAY_LEFTMOST_LONGEST, 2, 2},
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        table *t = open_against_peers(o, tables[i].suite, tables[i].title,
                                      HAYRAKE_LISTING "," SET_PEERS ",read", LAYOUT_GB_PER_S);
        for (const workload *w = kinds + tables[i].first;
             w < kinds + tables[i].first + tables[i].count; w++) {
            add_series(t,
                       (series){"{name}/{count}", w->name, whole(4), tables[i].op,
                                .counts = NUMBERS(4, 16, 64, 256, 1000, 10000, 50000),
                                .modes = MODES(tables[i].mode)},
                       w, 1);
        }
        table_close(t);
    }
}

void run_near_misses(const options *o) {
    static const workload siblings[] = {
        {"record-urls", .generate = random_record_url, .lookalikes = true, .bare = true},
        {"api-urls", .generate = random_api_url, .lookalikes = true, .bare = true},
        {"paths", .generate = random_path, .lookalikes = true, .bare = true},
        {"classes", .generate = random_class_name, .lookalikes = true, .bare = true},
    };
    table *t = open_against_peers(o, "near-misses", "near-misses: a few names among their siblings",
                                  HAYRAKE_LISTING "," SET_PEERS, LAYOUT_GB_PER_S);
    add_series(t,
               (series){"{name}/{count}/{mode}", NULL, whole(1), OP_EACH,
                        .counts = NUMBERS(3, 6, 20), .modes = ALL_MODES},
               EACH_OF(siblings));
    table_close(t);
}

/* No peer searches backwards for a set, so the baseline is Hayrake's own loop of finds. */
void run_backward_sets(const options *o) {
    static const workload lists[] = {
        {"bytes/rare", ENGLISH, .single_bytes = "<>#&@%~`"},
        {"bytes/common", MARKUP, .single_bytes = "<>&\"'=/"},
        {"words/absent", LOGS, .typed = "segfault|timed out|deadlock"},
        {"words/3", ENGLISH, .typed = "the|and|of"},
        {"words/common-100", ENGLISH, .commonest = 100},
        {"words/1000", ENGLISH, .list = WORDS, .count = 1000},
        {"words/30000", ENGLISH, .list = WORDS, .count = 30000},
        {"names/20", ENGLISH, .list = NAMES, .count = 20},
        {"urls/2000", LOGS, .generate = random_url, .count = 2000, .lookalikes = true},
    };
    table *t = open_against_engine(
        o, "sets-backward", "sets: a loop of rfinds, against a loop of finds", "auto-forward");
    add_series(t, (series){"{name}/{mode}", NULL, whole(1), OP_BACKWARD, .modes = LEFTMOST_MODES},
               EACH_OF(lists));
    table_close(t);
}

/* A quick look at each of the main kernels, for `bench/compare builds`. */
void run_needle_counts(const options *o) {
    const workload words = {.text = ENGLISH, .list = WORDS};
    const size_t *counts = NUMBERS(1, 10, 100, 1000, 30000);
    table *t = open_against_peers(o, "needle-counts", "needle-counts: words in English",
                                  HAYRAKE "," SET_PEERS, LAYOUT_GB_PER_S);
    add_series(t, (series){"{count}/whole", NULL, whole(1), OP_COUNT, .counts = counts}, &words, 1);
    add_series(t, (series){"{count}/lines", NULL, usual_lines(MIB), OP_CONTAINS, .counts = counts},
               &words, 1);
    table_close(t);
}
