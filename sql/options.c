#include "options.h"

#include <stdlib.h>
#include <string.h>

/* One field of one row. */
typedef struct {
    char name[FIELD_NAME_SIZE];
    column values;
    size_t row;
} option;

static bool read_flag(const option *o, bool *out, fault *f) {
    if (o->values.type != DUCKDB_TYPE_BOOLEAN) {
        return fail(f, "the option %s must be true or false", o->name);
    }
    *out = ((const bool *)o->values.data)[o->row];
    return true;
}

/* The place of the option's value among `count` names, or else `count`. */
static size_t choice_of(const option *o, const char *const *names, size_t count) {
    for (size_t i = 0; o->values.type == DUCKDB_TYPE_VARCHAR && i < count; i++) {
        const hay_needle value = column_string(&o->values, o->row);
        if (value.len == strlen(names[i]) && memcmp(value.bytes, names[i], value.len) == 0) {
            return i;
        }
    }
    return count;
}

static bool read_mode(const option *o, hay_options *out, fault *f) {
    static const char *const names[] = {"leftmost-first", "leftmost-longest", "overlapping",
                                        "merged"};
    out->mode = (hay_mode)choice_of(o, names, HAY_MERGED + 1);
    return out->mode <= HAY_MERGED || fail(f, "the option mode must be '%s', '%s', '%s' or '%s'",
                                           names[0], names[1], names[2], names[3]);
}

static bool read_boundary(const option *o, hay_options *out, fault *f) {
    static const char *const names[] = {"ascii", "unicode", "unsplit"};
    if (o->values.type == DUCKDB_TYPE_BOOLEAN) {
        const bool is_whole = ((const bool *)o->values.data)[o->row];
        out->boundary = is_whole ? HAY_WHOLE_WORDS_UTF8 : HAY_ANYWHERE;
        return true;
    }
    out->boundary = (hay_boundary)(HAY_WHOLE_WORDS_ASCII + choice_of(o, names, 3));
    return out->boundary <= HAY_UNSPLIT_WORDS ||
           fail(f, "the option whole_words must be true, false, '%s', '%s' or '%s'", names[0],
                names[1], names[2]);
}

static bool read_word_chars(const option *o, bool is_word, hay_options *out, fault *f) {
    bool is_ascii = o->values.type == DUCKDB_TYPE_VARCHAR;
    const hay_needle chars = is_ascii ? column_string(&o->values, o->row) : (hay_needle){0};
    for (size_t i = 0; is_ascii && i < chars.len; i++) {
        const char c = ((const char *)chars.bytes)[i];
        is_ascii = hay_options_set_word_char(out, c, is_word) == HAY_OK;
    }
    return is_ascii || fail(f, "the option %s must be a string of ASCII characters", o->name);
}

static bool read_term_flag(const option *o, hay_term_flag flag, hay_options *out, fault *f) {
    bool is_set = false;
    return read_flag(o, &is_set, f) &&
           succeeded(hay_options_set_term_flags(out, hay_options_get_term_flags(out) |
                                                         (is_set ? flag : 0)),
                     f);
}

/* False if the string is more than one character. DuckDB's strings are valid UTF-8. */
static bool read_character(const column *strings, size_t row, uint32_t *out) {
    *out = HAY_TO_NOTHING;
    if (column_is_null(strings, row)) {
        return true;
    }
    if (strings->type != DUCKDB_TYPE_VARCHAR) {
        return false;
    }
    const hay_needle string = column_string(strings, row);
    const uint8_t *bytes = string.bytes;
    for (size_t i = 0; i < string.len; i++) {
        if (i == 0) {
            *out = bytes[0] < 0x80 ? bytes[0] : bytes[0] & (0x3FU >> ((string.len - 1) & 3));
        } else if ((bytes[i] & 0xC0) == 0x80) {
            *out = *out << 6 | (bytes[i] & 0x3FU);
        } else {
            return false;
        }
    }
    return true;
}

static bool read_translation(const option *o, sql_options *out, fault *f) {
    static const char rule[] = "the option translate must be a MAP from one character to another, "
                               "or to '' or NULL";
    if (o->values.type != DUCKDB_TYPE_MAP) {
        return fail(f, rule);
    }
    const duckdb_list_entry map = column_list(&o->values, o->row);
    const column pairs = column_elements(&o->values);
    const column keys = column_field(&pairs, 0);
    const column values = column_field(&pairs, 1);
    out->translate = calloc(map.length + 1, sizeof *out->translate);
    if (!out->translate) {
        return succeeded(HAY_ERR_MEMORY, f);
    }
    out->translate_count = map.length;
    for (size_t i = 0; i < map.length; i++) {
        hay_translation *pair = &out->translate[i];
        if (!read_character(&keys, map.offset + i, &pair->from) || pair->from == HAY_TO_NOTHING ||
            !read_character(&values, map.offset + i, &pair->to)) {
            return fail(f, "%s, and its entry %zu is not", rule, i + 1);
        }
    }
    return true;
}

static bool read_case(const option *o, hay_options *out, fault *f) {
    bool ignores_case = false;
    const bool is_read = read_flag(o, &ignores_case, f);
    out->letter_case = ignores_case ? HAY_CASE_FOLD_UTF8 : HAY_CASE_EXACT;
    return is_read;
}

typedef enum {
    MODE,
    IGNORE_CASE,
    WHOLE_WORDS,
    WORD_CHARS,
    NON_WORD_CHARS,
    AT_START,
    AT_END,
    NORMALIZE,
    IGNORE_ACCENTS,
    IGNORE_SPACING,
    TRANSLATE,
    UNKNOWN_OPTION
} option_kind;

static option_kind kind_of(const char *name) {
    static const char *const names[UNKNOWN_OPTION] = {
        "mode",   "ignore_case", "whole_words",    "word_chars",     "non_word_chars", "at_start",
        "at_end", "normalize",   "ignore_accents", "ignore_spacing", "translate"};
    option_kind kind = MODE;
    while (kind < UNKNOWN_OPTION && strcmp(names[kind], name) != 0) {
        kind++;
    }
    return kind;
}

static bool read_option(const option *o, sql_options *out, fault *f) {
    const option_kind kind = kind_of(o->name);
    if (kind != UNKNOWN_OPTION && column_is_null(&o->values, o->row)) {
        return true;
    }
    switch (kind) {
    case MODE:
        return read_mode(o, &out->plain, f);
    case IGNORE_CASE:
        return read_case(o, &out->plain, f);
    case WHOLE_WORDS:
        return read_boundary(o, &out->plain, f);
    case WORD_CHARS:
    case NON_WORD_CHARS:
        return read_word_chars(o, kind == WORD_CHARS, &out->plain, f);
    case AT_START:
        return read_term_flag(o, HAY_TERM_AT_START, &out->plain, f);
    case AT_END:
        return read_term_flag(o, HAY_TERM_AT_END, &out->plain, f);
    case NORMALIZE:
        return read_flag(o, &out->normalize, f);
    case IGNORE_ACCENTS:
        return read_flag(o, &out->ignore_accents, f);
    case IGNORE_SPACING:
        return read_flag(o, &out->ignore_spacing, f);
    case TRANSLATE:
        return read_translation(o, out, f);
    default:
        return fail(f, "there is no option '%s'", o->name);
    }
}

static bool share_a_byte(hay_needle a, hay_needle b) {
    size_t i = 0;
    while (i < a.len && !memchr(b.bytes, ((const char *)a.bytes)[i], b.len)) {
        i++;
    }
    return i < a.len;
}

bool options_read(const column *record, size_t row, sql_options *out, fault *f) {
    if (record->type != DUCKDB_TYPE_STRUCT) {
        return fail(f, "the options must be a struct, such as {ignore_case: true}");
    }
    const size_t count = column_field_count(record);
    bool has_word_chars = false;
    hay_needle last_chars = {"", 0};
    for (size_t i = 0; i < count; i++) {
        option o = {.values = column_field(record, i), .row = row};
        column_field_name(record, i, o.name);
        if (!read_option(&o, out, f)) {
            return false;
        }
        if (strstr(o.name, "word_chars") && !column_is_null(&o.values, row)) {
            const hay_needle chars = column_string(&o.values, row);
            if (share_a_byte(chars, last_chars)) {
                return fail(f, "the options word_chars and non_word_chars share a character");
            }
            last_chars = chars;
            has_word_chars = true;
        }
    }
    return !has_word_chars || out->plain.boundary != HAY_ANYWHERE ||
           fail(f, "the options word_chars and non_word_chars need whole_words");
}

bool options_equal(const sql_options *a, const sql_options *b) {
    return memcmp(&a->plain, &b->plain, sizeof a->plain) == 0 && a->normalize == b->normalize &&
           a->ignore_accents == b->ignore_accents && a->ignore_spacing == b->ignore_spacing &&
           a->translate_count == b->translate_count &&
           (a->translate_count == 0 ||
            memcmp(a->translate, b->translate, a->translate_count * sizeof *a->translate) == 0);
}

hay_options options_for_library(const sql_options *options) {
    hay_options all = options->plain;
    const hay_loose loose = {.normalize = options->normalize,
                             .ignore_accents = options->ignore_accents,
                             .ignore_spacing = options->ignore_spacing,
                             .translate = options->translate,
                             .translate_count = options->translate_count};
    (void)hay_options_set_loose(&all, &loose); /* only a NULL or a reserved field fails it */
    return all;
}
