/* Makes a workload's needles and text. The same description always gives the same bytes. */
#include "workloads/workload.h"

#include "support/memory.h"
#include "workloads/stand_ins.h"

#include <ctype.h>
#include <string.h>

static char *add_needle(needle_list *list, const void *needle, size_t len) {
    char *copy = memcpy(allocate(len, 1), needle, len);
    list->needles = with_room(list->needles, list->count, sizeof *list->needles);
    list->copies = with_room(list->copies, list->count, sizeof *list->copies);
    list->copies[list->count] = copy;
    list->needles[list->count++] = (hay_needle){copy, len};
    return copy;
}

/* Each bit of the variant's number flips the case of one letter. */
static void add_case_variants(needle_list *list, const char *word, size_t len) {
    for (size_t variant = 0; variant < (size_t)1 << len; variant++) {
        char *copy = add_needle(list, word, len);
        for (size_t i = 0; i < len; i++) {
            copy[i] = (char)(copy[i] ^ (variant >> i & 1 ? 'a' ^ 'A' : 0));
        }
    }
}

static void add_typed(needle_list *list, const workload *w) {
    for (const char *rest = w->typed; rest && *rest;) {
        const size_t len = strcspn(rest, "|");
        if (w->all_cases) {
            add_case_variants(list, rest, len);
        } else {
            add_needle(list, rest, len);
        }
        rest += len + (rest[len] == '|');
    }
}

needle_list workload_needles(const workload *w) {
    needle_list list = {0};
    add_typed(&list, w);
    const char *word = common_words;
    for (size_t i = 0; i < w->commonest; i++, word = strchr(word, ' ') + 1) {
        add_needle(&list, word, strcspn(word, " "));
    }
    const needle_list source = w->list ? word_list(w->list) : (needle_list){0};
    for (size_t i = 0; i < source.count && (i < w->count || w->count == 0); i++) {
        add_needle(&list, source.needles[i].bytes, source.needles[i].len);
    }
    rng random = {w->count};
    for (size_t i = 0; w->generate && i < w->count; i++) {
        char needle[GENERATED_BYTES];
        w->generate(needle, &random);
        add_needle(&list, needle, strlen(needle));
    }
    for (const char *byte = w->single_bytes; byte && *byte; byte++) {
        add_needle(&list, byte, 1);
    }
    return list;
}

void free_needles(needle_list list) {
    for (size_t i = 0; list.copies && i < list.count; i++) {
        free(list.copies[i]);
    }
    free(list.copies);
    free(list.needles);
}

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
    enum { LONGEST_LINE = 300, LINES_FOR_A_MATCH = 100 };
    const corpus text = corpus_new(plain.name, len);
    rng random = {0};
    for (size_t from = 0, at = 0; at < len;) {
        size_t end = from;
        while (end < plain.len && end - from < LONGEST_LINE && plain.data[end] != '\n') {
            end++;
        }
        char lookalike[GENERATED_BYTES];
        w->generate(lookalike, &random);
        const hay_needle ending = rng_below(&random, LINES_FOR_A_MATCH) == 0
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

static corpus make_text(const workload *w, needle_list needles, size_t len) {
    const corpus plain = w->bare ? corpus_new("generated", 0) : corpus_load(w->text, len);
    if (w->old_print) {
        set_in_old_print(plain);
    }
    if (w->valid_utf8 || w->unicode_case) {
        corpus_mend_utf8(plain);
    }
    if (!w->lookalikes) {
        return plain;
    }
    const corpus text = with_lookalikes(w, plain, needles, len);
    free(plain.data);
    return text;
}

loaded_workload workload_load(const workload *w, size_t text_len) {
    const needle_list needles = workload_needles(w);
    const corpus text = make_text(w, needles, text_len);
    query q = corpus_query(text, needles.needles);
    q.op = OP_EACH;
    q.needle_count = needles.count;
    q.mode = w->mode;
    q.fold = w->fold;
    q.boundary = w->boundary;
    q.unicode_case = w->unicode_case;
    q.compiles_anew = w->compiles_anew;
    q.replacement = usual_replacement();
    return (loaded_workload){w, needles, text, .query = q};
}

void plant_needle(const loaded_workload *loaded, uint8_t *line, size_t len, rng *random) {
    const hay_needle needle = loaded->needles.needles[rng_below(random, loaded->needles.count)];
    if (rng_below(random, 100) < loaded->workload->planted && needle.len <= len) {
        memcpy(line + rng_below(random, len - needle.len + 1), needle.bytes, needle.len);
    }
    if (loaded->workload->unicode_case) { /* the needle or the line's ends may split a character */
        corpus_mend_utf8((corpus){.data = line, .len = len});
    }
}

loaded_workload workload_load_slices(const workload *w, slicing how) {
    loaded_workload loaded = workload_load(w, how.text_len);
    const sliced_text sliced =
        how.kind == SLICE_LINES ? slice_into_lines(loaded.query.text, how.shortest, how.longest)
                                : slice_into_windows(loaded.query.text, how.shortest, how.longest);
    rng random = {1};
    for (size_t i = 0; i < sliced.count; i++) {
        plant_needle(&loaded, slice_data(sliced, i), sliced.slices[i].len, &random);
    }
    loaded.slices = sliced;
    loaded.query.slices = sliced.slices;
    loaded.query.parts = sliced.count;
    return loaded;
}

loaded_workload workload_load_rows(const workload *w, size_t text_len, size_t shortest,
                                   size_t longest, rng random) {
    loaded_workload loaded = workload_load(w, text_len);
    query *q = &loaded.query;
    loaded.offsets = allocate(text_len / shortest + 1, sizeof *loaded.offsets);
    for (q->text.len = 0; q->text.len + longest <= text_len;) {
        const size_t len = rng_between(&random, shortest, longest);
        plant_needle(&loaded, loaded.text.data + q->text.len, len, &random);
        q->text.len += len;
        loaded.offsets[++q->parts] = (int32_t)q->text.len;
    }
    q->op = OP_COLUMN;
    q->offsets = loaded.offsets;
    q->terminated = false;
    return loaded;
}

void workload_free(loaded_workload *loaded) {
    free_needles(loaded->needles);
    free(loaded->text.data);
    free_slices(loaded->slices);
    free(loaded->offsets);
}
