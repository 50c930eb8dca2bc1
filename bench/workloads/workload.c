/* Makes a workload's text, and cuts it into pieces. The same description always gives the same
 * bytes. */
#include "workloads/workload.h"

#include "support/memory.h"

#include <ctype.h>
#include <string.h>

static void append(corpus text, size_t *at, const void *more, size_t len) {
    len = len < text.len - *at ? len : text.len - *at;
    memcpy(text.data + *at, more, len);
    *at += len;
}

static void set_in_old_print(corpus text) {
    static const char long_s[] = "ſ";
    uint8_t *modern = memcpy(allocate(text.len + 1, 1), text.data, text.len);
    for (size_t from = 0, at = 0; at < text.len; from++) {
        if (modern[from] == 's' && islower(modern[from + 1])) {
            append(text, &at, long_s, sizeof long_s - 1);
        } else {
            append(text, &at, modern + from, 1);
        }
    }
    free(modern);
}

/* A copy of the text in which each line ends in a lookalike, or now and then in a needle. */
static corpus with_lookalikes(const workload *w, corpus plain, needle_list needles, size_t len) {
    enum { LONGEST_LINE = 300, LINES_PER_MATCH = 100 };
    const corpus text = corpus_new(plain.name, len);
    rng random = {0};
    for (size_t from = 0, at = 0; at < len;) {
        size_t end = from;
        while (end < plain.len && end - from < LONGEST_LINE && plain.data[end] != '\n') {
            end++;
        }
        char lookalike[GENERATED_BYTES];
        w->generate(lookalike, &random);
        const hay_needle ending = rng_below(&random, LINES_PER_MATCH) == 0
                                      ? needles.needles[rng_below(&random, needles.count)]
                                      : (hay_needle){lookalike, strlen(lookalike)};
        if (!w->bare) {
            append(text, &at, plain.data + from, end - from);
            append(text, &at, " ", 1);
        }
        append(text, &at, ending.bytes, ending.len);
        append(text, &at, "\n", 1);
        from = end + 1;
    }
    return text;
}

static loaded_workload load_whole(const workload *w, size_t len) {
    static const char replacement[] = "[redacted]";
    corpus text = w->bare ? corpus_new("generated", 0) : corpus_load(w->text, len);
    if (w->old_print) {
        set_in_old_print(text);
    }
    if (w->valid_utf8 || w->unicode_case || w->boundary >= HAY_WHOLE_WORDS_UTF8) {
        corpus_mend_utf8(text);
    }
    const needle_list needles = workload_needles(w, text);
    if (w->lookalikes) {
        const corpus plain = text;
        text = with_lookalikes(w, plain, needles, len);
        free(plain.data);
    }
    query q = corpus_query(text, needles.needles);
    q.op = OP_EACH;
    q.needle_count = needles.count;
    q.mode = w->mode;
    q.fold = w->fold;
    q.boundary = w->boundary;
    q.unicode_case = w->unicode_case;
    q.loose = w->loose;
    q.compiles_anew = w->compiles_anew;
    q.replacement = (hay_needle){replacement, sizeof replacement - 1};
    return (loaded_workload){needles, text, .query = q};
}

/* With the chance that `planted` gives, overwrites a part of a line with a needle, if that fits. */
static void plant_needle(const workload *w, needle_list needles, corpus line, rng *random) {
    const hay_needle needle = needles.needles[rng_below(random, needles.count)];
    if (rng_below(random, 100) < w->planted && needle.len <= line.len) {
        memcpy(line.data + rng_below(random, line.len - needle.len + 1), needle.bytes, needle.len);
    }
}

/* A needle or an end of the piece may split a character. */
static void finish_piece(const workload *w, const loaded_workload *loaded, corpus piece,
                         size_t line_len, rng *random) {
    for (size_t at = 0; w->planted && at + line_len <= piece.len; at += line_len) {
        plant_needle(w, loaded->needles, (corpus){.data = piece.data + at, .len = line_len},
                     random);
    }
    if (w->valid_utf8 || needs_utf8(&loaded->query)) {
        corpus_mend_utf8(piece);
    }
}

static void cut_slices(const workload *w, loaded_workload *loaded, slicing how) {
    enum { LINE_IN_WINDOW = 70 };
    const sliced_text sliced = (how.kind == LINES ? slice_into_lines : slice_into_windows)(
        loaded->query.text, how.shortest, how.longest);
    rng random = {1};
    for (size_t i = 0; i < sliced.count; i++) {
        const corpus piece = {.data = slice_data(sliced, i), .len = sliced.slices[i].len};
        finish_piece(w, loaded, piece, how.kind == WINDOWS ? LINE_IN_WINDOW : piece.len, &random);
    }
    loaded->slices = sliced;
    loaded->query.slices = how.kind == WINDOWS ? NULL : sliced.slices;
    loaded->query.parts = how.kind == WINDOWS ? 0 : sliced.count;
}

static void cut_rows(const workload *w, loaded_workload *loaded, slicing how) {
    query *q = &loaded->query;
    rng random = {how.longest};
    loaded->offsets = allocate(how.text_len / how.shortest + 1, sizeof *loaded->offsets);
    for (q->text.len = 0; q->text.len + how.longest <= how.text_len;) {
        const corpus row = {.data = loaded->text.data + q->text.len,
                            .len = rng_between(&random, how.shortest, how.longest)};
        finish_piece(w, loaded, row, row.len, &random);
        q->text.len += row.len;
        loaded->offsets[++q->parts] = (int32_t)q->text.len;
    }
    q->op = OP_COLUMN;
    q->offsets = loaded->offsets;
    q->terminated = false;
}

loaded_workload workload_load(const workload *w, slicing how) {
    loaded_workload loaded = load_whole(w, how.text_len);
    if (how.kind == CHUNKS) {
        loaded.query.op = OP_STREAM;
        loaded.query.chunk = how.longest;
    } else if (how.kind != WHOLE) {
        (how.kind == ROWS ? cut_rows : cut_slices)(w, &loaded, how);
    }
    return loaded;
}

void workload_free(loaded_workload *loaded) {
    free_needles(loaded->needles);
    free(loaded->text.data);
    free_slices(loaded->slices);
    free(loaded->offsets);
}
