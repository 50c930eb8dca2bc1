/* Reads the file and the needles that the command line names. */
#include "input.h"

#include "fail.h"
#include "parse.h"
#include "reader/lines.h"
#include "reader/mismatch.h"
#include "support/memory.h"

#include <errno.h>

enum { NAME_SHOWN = 4096 };

static void check_read(const char *path, const char *fault) {
    if (fault) {
        fail("cannot read '%s': %s", path,
             strcmp(fault, strerror(EISDIR)) == 0 ? "it is a folder (directory), not a file"
                                                  : fault);
    }
}

static char *name_of(const char *text) {
    return printable((bytes){(const uint8_t *)text, strlen(text)}, NAME_SHOWN);
}

static void read_needle_list(input *in, const char *path) {
    line_list list;
    check_read(path, read_list(&list, &(reader){.program = "compare"}, path));
    if (list.count == 0) {
        fail("the list '%s' is empty: it needs one needle a line", path);
    }
    in->needle_bytes = list.text;
    in->needles = list.lines;
    in->query.needle_count = list.count;
    warn_of_trailing_space("compare", in->needles, in->query.needle_count);
    in->needle_name = name_of(path);
}

static void read_hex(input *in, const char *hex) {
    size_t len = strlen(hex);
    in->needle_bytes = allocate(len, 2);
    uint8_t *mask = in->needle_bytes + len;
    const char *fault = parse_hex(hex, in->needle_bytes, mask, &len);
    if (fault) {
        fail("bad hex at character %zu of '%s': %s", len + 1, hex, fault);
    }
    if (len == 0) {
        fail("the needle is empty");
    }
    in->query.mask = strchr(hex, '?') ? mask : NULL;
    in->needles = allocate(1, sizeof *in->needles);
    in->needles[0] = (hay_needle){in->needle_bytes, len};
    in->query.needle_count = 1;
    in->needle_name = name_of(hex);
}

static void read_needles(input *in, const char *const *given, size_t count) {
    in->needles = allocate(count, sizeof *in->needles);
    in->query.needle_count = count;
    for (size_t i = 0; i < count; i++) {
        in->needles[i] = (hay_needle){given[i], strlen(given[i])};
        if (in->needles[i].len == 0) {
            fail("%s is empty", count > 1 ? "a needle" : "the needle");
        }
    }
    in->needle_name = name_of(count > 1 ? "--needle" : given[0]);
}

/* Has a valid needle a letter beyond ASCII? The library has no call that classifies a character, so
 * this puts "a" before each one, and asks `whole_a` whether that "a" is still a whole word. */
static bool has_non_ascii_letter(const hay_searcher *whole_a, hay_needle needle) {
    const uint8_t *at = needle.bytes;
    for (const uint8_t *end = at + needle.len; at < end; at += utf8_length(*at)) {
        uint8_t pair[5] = {'a'};
        memcpy(pair + 1, at, utf8_length(*at));
        if (*at >= 0x80 && !hay_searcher_find(whole_a, pair, sizeof pair, NULL)) {
            return true;
        }
    }
    return false;
}

static void check_characters(const query *q) {
    hay_searcher *whole_a = NULL;
    hay_searcher_new("a", 1, &(hay_options){.boundary = HAY_WHOLE_WORDS_UTF8}, &whole_a);
    bool other_letters = false;
    for (const hay_needle *needle = q->needles; needle < q->needles + q->needle_count; needle++) {
        const bool valid = is_utf8(needle->bytes, needle->len);
        if (!valid && needs_utf8(q)) {
            fail("the needle '%s' is not UTF-8, which --unicode-case, --whole-words and loose "
                 "matching need: "
                 "convert it with iconv",
                 printable((bytes){needle->bytes, needle->len}, NAME_SHOWN));
        }
        other_letters |= q->fold && valid && has_non_ascii_letter(or_exit(whole_a), *needle);
    }
    if (other_letters) {
        warn("--ignore-case folds only A-Z, and a needle has other letters: see --unicode-case");
    }
    hay_searcher_free(whole_a);
}

input input_read(const options *o) {
    const operation every_match = o->count ? OP_COUNT : OP_EACH;
    input in = {.query = {.op = o->contains ? OP_CONTAINS : every_match,
                          .fold = o->ignore_case,
                          .unicode_case = o->unicode_case,
                          .loose = o->loose,
                          .boundary = o->whole_words ? HAY_WHOLE_WORDS_UTF8 : HAY_ANYWHERE,
                          .mode = o->overlapping ? HAY_OVERLAPPING : HAY_LEFTMOST_FIRST}};
    if (o->needle_list) {
        read_needle_list(&in, o->needle_list);
    } else if (o->needle_hex) {
        read_hex(&in, o->needle_hex);
    } else {
        read_needles(&in, o->needles, o->needle_count);
    }
    in.query.needles = in.needles;
    check_characters(&in.query);
    /* A needle in hex is meant for the file's own bytes. */
    const char *fault = NULL;
    in.text = o->needle_hex ? read_bytes(o->file, &in.query.text.len, &fault)
                            : read_whole(&(reader){"compare", .name = input_name(o->file)}, o->file,
                                         &in.query.text.len, &fault);
    check_read(o->file, fault);
    or_exit(in.text);
    in.query.text.data = in.text;
    in.query.terminated = !memchr(in.text, 0, in.query.text.len);
    if (o->lines) {
        in.lines = slice_into_lines(in.query.text, 0, SIZE_MAX);
        in.query.slices = in.lines.slices;
        in.query.parts = in.lines.count;
    }
    in.file_name = name_of(o->file);
    return in;
}

void input_advise(const input *in, const options *o) {
    mismatch_check check = {.log = stderr,
                            .program = "compare",
                            .text_name = in->file_name,
                            .needles_name = o->needle_list ? in->needle_name : "the needle",
                            .normalize_flag = "--normalize"};
    hay_options_set_loose(&check.options, &o->loose);
    /* A needle in hex is meant as bytes, not as characters. */
    if (mismatch_start(&check, in->needles, o->needle_hex ? 0 : in->query.needle_count) == HAY_OK) {
        fflush(stdout);
        mismatch_feed(&check, in->query.text.data, in->query.text.len);
        mismatch_finish(&check);
    }
    mismatch_free(&check);
}

void input_free(input *in) {
    free(in->file_name);
    free(in->needle_name);
    free(in->text);
    free(in->needle_bytes);
    free(in->needles);
    free_slices(in->lines);
}
