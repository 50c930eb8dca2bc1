/* The suite `repetitive`: a loop of finds in text that repeats itself and matches often. Every find
 * starts afresh, so what it spends on learning about the text is spent again for each match. */
#include "suites/suites.h"
#include "support/words.h"

typedef enum { ALL_A, ABAB, FIBONACCI, RUNS, FLAWED_ABAB, RECORDS, PATTERNS } pattern;

/* Returns the needle, which is a part of the text. */
static hay_needle fill_text(corpus text, pattern kind, size_t needle_len) {
    rng random = {needle_len};
    size_t start = 0;
    if (kind == FIBONACCI) {
        fill_fibonacci(text.data, text.len);
    } else if (kind == RECORDS) {
        fill_periodic(text.data, text.len, "0,0,0,0,0,0,0,0,0,0,0,1,0,0,0,0,0,0,0,0,0,0,0,0\n");
        start = 23;
    } else {
        fill_periodic(text.data, text.len, kind == ALL_A || kind == RUNS ? "a" : "ab");
    }
    /* The needle has one flaw, in its middle, and the text has the same flaw at random gaps. */
    for (size_t at = needle_len / 2; (kind == RUNS || kind == FLAWED_ABAB) && at < text.len;
         at += 2 * rng_between(&random, needle_len / 2, needle_len + 100)) {
        text.data[at] = other_letter(text.data[at]);
    }
    return (hay_needle){text.data + start, needle_len};
}

void run_repetitive(const options *o) {
    static const char *const names[PATTERNS] = {"all-a", "abab",        "fibonacci",
                                                "runs",  "flawed-abab", "records"};
    static const size_t needle_lens[] = {2, 8, 24, 64, 256};
    table *t = open_against_peers(o, "repetitive", "repetitive: a loop of finds, by needle length",
                                  HAYRAKE "," PEERS, LAYOUT_GB_PER_S);
    for (pattern kind = 0; kind < PATTERNS; kind++) {
        for (size_t i = 0; i < COUNT_OF(needle_lens); i++) {
            cell c = {.text_name = names[kind]};
            if (table_wants(t, &c, "%s/%zu", names[kind], needle_lens[i])) {
                const corpus text = corpus_new(names[kind], MIB);
                const hay_needle needle = fill_text(text, kind, needle_lens[i]);
                query q = corpus_query(text, &needle);
                q.op = OP_FORWARD;
                add_query(t, &c, q);
                free(text.data);
            }
        }
    }
    table_close(t);
}
