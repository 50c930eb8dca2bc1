/* Reads the fetched texts, and brings them to the length that a suite wants. */
#include "workloads/corpus.h"

#include "fail.h"
#include "reader/lines.h"
#include "support/memory.h"
#include "support/words.h"
#include "workloads/stand_ins.h"

#include <ctype.h>
#include <sys/stat.h>

const char *kind_name(text_kind kind) {
    static const char *const names[TEXT_KINDS] = {
        "english", "code",       "russian", "chinese",  "dna",     "protein", "binary",
        "json",    "logs",       "markup",  "japanese", "greek",   "sayings", "french",
        "german",  "vietnamese", "korean",  "hex",      "letters", "noise"};
    return names[kind];
}

corpus corpus_new(const char *name, size_t len) {
    return (corpus){name, allocate(len + 1, 1), len};
}

/* NULL if the file is missing or empty. */
static FILE *open_fetched(const char *name, size_t *len) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", BENCH_TEXTS, name);
    struct stat about;
    *len = stat(path, &about) == 0 ? (size_t)about.st_size : 0;
    return *len ? fopen(path, "rb") : NULL;
}

/* Reads up to `len` bytes from the middle of a file, or all of it if `len` is 0. The buffer has
 * room for `len` bytes even if the file is shorter. */
static corpus read_middle(const char *name, size_t len) {
    size_t file_len = 0;
    FILE *file = open_fetched(name, &file_len);
    if (!file) {
        return (corpus){0};
    }
    len = len ? len : file_len;
    const corpus text = {name, allocate(len + 1, 1), len < file_len ? len : file_len};
    if (fseek(file, (long)((file_len - text.len) / 2), SEEK_SET) != 0 ||
        fread(text.data, 1, text.len, file) != text.len) {
        fail("cannot read the text %s in %s", name, BENCH_TEXTS);
    }
    fclose(file);
    return text;
}

corpus corpus_read(const char *name) {
    return read_middle(name, 0);
}

const char *corpus_name(text_kind kind) {
    size_t len = 0;
    FILE *file = open_fetched(kind_name(kind), &len);
    if (!file) {
        return stand_in_name(kind);
    }
    fclose(file);
    return kind_name(kind);
}

/* The samples are few, and a branch predictor would learn them if they repeated. So lines are drawn
 * at random, and each number keeps only its first digit. */
static corpus resample_logs(corpus samples, size_t len) {
    const size_t count = split_lines(samples.data, samples.len, NULL);
    if (count == 0) {
        fail("the text logs in %s has no lines", BENCH_TEXTS);
    }
    hay_needle *lines = allocate(count, sizeof *lines);
    split_lines(samples.data, samples.len, lines);
    const corpus text = corpus_new(samples.name, len);
    rng random = {4};
    for (size_t at = 0; at < len;) {
        const hay_needle line = lines[rng_below(&random, count)];
        const uint8_t *from = line.bytes;
        for (size_t i = 0; i < line.len && at < len; i++) {
            const bool redrawn = i > 0 && isdigit(from[i]) && isdigit(from[i - 1]);
            text.data[at++] = redrawn ? (uint8_t)('0' + rng_below(&random, 10)) : from[i];
        }
        if (at < len) {
            text.data[at++] = '\n';
        }
    }
    free(lines);
    free(samples.data);
    return text;
}

corpus corpus_load(text_kind kind, size_t len) {
    static bool warned[TEXT_KINDS];
    corpus text = read_middle(kind_name(kind), kind == LOGS ? 0 : len);
    if (!text.data) {
        if (!warned[kind] && kind < HEX) {
            warn("the text %s is missing, and a generated one stands in: "
                 "`bench/compare fetch` gets it",
                 kind_name(kind));
        }
        warned[kind] = true;
        return stand_in(kind, len);
    }
    if (kind == LOGS) {
        return resample_logs(text, len);
    }
    fill_by_repeating(text.data, len, text.len);
    text.len = len;
    return text;
}

void corpus_mend_utf8(corpus text) {
    for (size_t at = 0; at < text.len;) {
        uint32_t code = 0;
        const size_t len = utf8_decode(text.data + at, text.len - at, &code);
        text.data[at] = len ? text.data[at] : ' ';
        at += len ? len : 1;
    }
}

query corpus_query(corpus text, const hay_needle *needle) {
    return (query){.op = OP_COUNT,
                   .text = {text.data, text.len},
                   .needles = needle,
                   .needle_count = 1,
                   .terminated = !memchr(text.data, 0, text.len)};
}

hay_needle corpus_cut(corpus text, size_t len, rng *random) {
    return (hay_needle){text.data + rng_below(random, text.len - len + 1), len};
}
