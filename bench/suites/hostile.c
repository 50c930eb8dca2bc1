/* The suite `hostile`: texts and needles made to defeat filters, shifts and verification. */
#include "suites/suites.h"
#include "support/words.h"
#include "workloads/stand_ins.h"

typedef enum {
    B_FIRST,
    B_INSIDE,
    B_LAST,
    ABAB,
    RUNS,
    THUE_MORSE,
    FIBONACCI,
    CHANGING,
    ALL_A,
    PATTERNS
} pattern;

static const char *const pattern_names[PATTERNS] = {"b-first",   "b-inside", "b-last",
                                                    "abab",      "runs",     "thue-morse",
                                                    "fibonacci", "changing", "all-a"};

/* 1,600 is 100 times 16, and 65,536 is 100 times 655, to show how time grows with the needle. */
static const size_t needle_lens[] = {16, 64, 256, 655, 1600, 3000, 4096, 65536};
static const size_t text_lens[] = {MIB, (size_t)10 * MIB};

static void fill_text(pattern k, corpus text, size_t needle_len) {
    if (k == ABAB || k == CHANGING) {
        fill_periodic(text.data, text.len, "ab");
    } else if (k == RUNS) {
        fill_runs(text.data, text.len, needle_len - 1);
    } else if (k == THUE_MORSE) {
        fill_thue_morse(text.data, text.len);
    } else if (k == FIBONACCI) {
        fill_fibonacci(text.data, text.len);
    } else {
        memset(text.data, 'a', text.len);
    }
    if (k == CHANGING) {
        const corpus prose = generated_prose(text.len / 2);
        memcpy(text.data, prose.data, prose.len);
        free(prose.data);
    }
}

/* The needle follows the text's pattern. One letter is changed to make it a near miss, except where
 * overlaps are listed, and in RUNS, whose runs are already one letter too short for it. */
static void fill_needle(pattern k, uint8_t *needle, size_t len, bool overlapping) {
    fill_text(k == RUNS ? ALL_A : (k == CHANGING ? ABAB : k), (corpus){.data = needle, .len = len},
              len);
    if (k == RUNS || overlapping) {
        return;
    }
    const size_t at = k == B_FIRST ? 0 : (k == B_LAST ? len - 1 : len * 2 / 3);
    needle[at] = other_letter(needle[at]);
}

/* To list overlaps takes a needle that occurs, and the other tables take one that does not. */
static bool suits_mode(pattern k, hay_mode mode) {
    return mode == HAY_OVERLAPPING ? k >= ABAB && k != RUNS : k != ALL_A;
}

static void run_pattern(table *t, pattern k, operation op, hay_mode mode) {
    double ns[COUNT_OF(text_lens)][COUNT_OF(needle_lens)] = {{0}};
    for (size_t size = 0; size < COUNT_OF(text_lens); size++) {
        const corpus text = corpus_new(pattern_names[k], text_lens[size]);
        for (size_t i = 0; i < COUNT_OF(needle_lens); i++) {
            const size_t len = needle_lens[i];
            cell c = {.text_name = text.name};
            if (!table_wants(t, &c, "%s/%zu/%zuM", text.name, len, text.len / MIB)) {
                continue;
            }
            uint8_t *needle = allocate(len, 1);
            fill_text(k, text, len);
            fill_needle(k, needle, len, mode == HAY_OVERLAPPING);
            query q = corpus_query(text, &(hay_needle){needle, len});
            q.op = op;
            q.mode = mode;
            add_query(t, &c, q);
            free(needle);

            const result *subject = table_result(t, NULL);
            ns[size][i] = subject ? subject->ns : 0;
            if (size > 0) {
                table_record(t, "time for 10 times the text", ns[size][i] / ns[0][i], &c);
            }
            for (size_t shorter = 0; shorter < i; shorter++) {
                if (len / needle_lens[shorter] == 100) {
                    table_record(t, "time for 100 times the needle",
                                 ns[size][i] / ns[size][shorter], &c);
                }
            }
        }
        free(text.data);
    }
}

void run_hostile(const options *o) {
    static const struct {
        const char *suite, *title, *engines;
        operation op;
        hay_mode mode;
    } tables[] = {
        {"hostile", "hostile: counting, by kind, needle length and text size",
         "auto,memmem,memchr,memchr-new,stringzilla,read", .op = OP_COUNT},
        {"hostile-one-shot", "hostile: one-shot finds",
         "one-shot,memmem,memchr-one-shot,memchr-new-one-shot,read", .op = OP_FORWARD},
        {"hostile-backward", "hostile: rfind", "auto,memchr,memchr-new,read", .op = OP_BACKWARD},
        {"hostile-one-shot-backward", "hostile: one-shot rfinds",
         "one-shot,memchr-one-shot,memchr-new-one-shot,read", .op = OP_BACKWARD},
        {"hostile-overlapping", "hostile: listing overlaps", "auto,memmem,memchr,memchr-new,read",
         OP_EACH, HAY_OVERLAPPING},
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        table *t = table_open(o, (table_spec){tables[i].suite, tables[i].title, tables[i].engines,
                                              .method = {.repeats = 5, .skips_slow = true}});
        for (pattern k = B_FIRST; k < PATTERNS; k++) {
            if (suits_mode(k, tables[i].mode)) {
                run_pattern(t, k, tables[i].op, tables[i].mode);
            }
        }
        table_close(t);
    }
}
