#include "mismatch.h"

#include <inttypes.h>
#include <stdlib.h>

/* What the copies of a check share. */
struct normal_forms {
    hay_searcher *marks; /* finds a combining mark */
    bool needles_have_marks;
    bool is_compiled; /* these two are compiled at their first use. Either may then be NULL. */
    hay_searcher *normalized, *own_needles;
};

static warner warner_of(const mismatch_check *check) {
    return (warner){check->log, check->program, check->print};
}

/* The first bytes of the marks that most often compose: accents, Arabic's hamza, the nukta,
 * Hangul's vowels, and kana's voicing. */
static hay_status compile_marks(hay_searcher **out) {
    static const hay_needle starts[] = {{"\xCC", 1},     {"\xCD", 1},         {"\xD9\x93", 2},
                                        {"\xD9\x94", 2}, {"\xD9\x95", 2},     {"\xE0\xA4\xBC", 3},
                                        {"\xE1\x85", 2}, {"\xE3\x82\x99", 3}, {"\xE3\x82\x9A", 3}};
    return hay_searcher_new_set(starts, sizeof starts / sizeof *starts, NULL, out);
}

static const hay_searcher *exact_needles(const mismatch_check *check) {
    return check->needles ? check->needles : check->forms->own_needles;
}

/* Compiles the needles beyond ASCII for loose matching. If that fails, there is no warning. */
static void compile_normalized(const mismatch_check *check) {
    hay_options loosened = check->options;
    loosened.mode = HAY_LEFTMOST_LONGEST;
    if (!check->needles) {
        hay_searcher_new_set(check->list, check->count, &loosened, &check->forms->own_needles);
    }
    hay_loose loose = hay_options_get_loose(&loosened);
    loose.normalize = true;
    hay_options_set_loose(&loosened, &loose);
    hay_needle *chosen = calloc(check->count, sizeof *chosen);
    size_t count = 0;
    for (size_t i = 0, index = 0; chosen && i < check->count; i++) {
        chosen[count] = check->list[i];
        count += !is_ascii(chosen[count].bytes, chosen[count].len) &&
                 hay_check_needles(&chosen[count], 1, &loosened, &index) == HAY_OK;
    }
    if (chosen && exact_needles(check)) {
        hay_searcher_new_set(chosen, count, &loosened, &check->forms->normalized);
    }
    free(chosen);
}

static const hay_searcher *normalized_needles(const mismatch_check *check) {
    if (check->lock) {
        check->lock(true);
    }
    if (!check->forms->is_compiled) {
        compile_normalized(check);
        check->forms->is_compiled = true;
    }
    if (check->lock) {
        check->lock(false);
    }
    return check->forms->normalized;
}

static bool may_differ(const normal_forms *forms, const uint8_t *text, size_t len) {
    return forms->needles_have_marks || hay_searcher_find(forms->marks, text, len, NULL);
}

/* Is a loose match one that the needles miss, because of a mark? */
static bool is_missed(const mismatch_check *check, const uint8_t *found, size_t len) {
    hay_match exact;
    return may_differ(check->forms, found, len) &&
           !(hay_searcher_find(exact_needles(check), found, len, &exact) &&
             exact.end - exact.start == len);
}

/* Takes the text's next lines, and warns once at most. */
static void check_normal_form(mismatch_check *check, const uint8_t *lines, size_t len) {
    const uint64_t offset = check->offset;
    check->offset += len;
    const hay_searcher *normalized =
        !check->warned_of_normal_form && may_differ(check->forms, lines, len)
            ? normalized_needles(check)
            : NULL;
    if (!normalized) {
        return;
    }
    hay_cursor cursor;
    hay_cursor_init(&cursor, normalized, lines, len);
    for (hay_match match; hay_cursor_next(&cursor, &match, 1) == 1;) {
        if (is_missed(check, lines + match.start, (size_t)(match.end - match.start))) {
            warn_through(
                warner_of(check),
                "%s and %s differ in Unicode normalisation (NFC against NFD), which hides a "
                "match at offset %" PRIu64 ": %s%s",
                check->text_name, check->needles_name, offset + match.start,
                check->normalize_flag ? "give " : "convert both with uconv -x nfc",
                check->normalize_flag ? check->normalize_flag : "");
            check->warned_of_normal_form = true;
            return;
        }
    }
}

/* Adds to the line that is not finished yet, and checks that whenever it ends or fills its room. */
static void join_line(mismatch_check *check, const uint8_t *text, size_t len) {
    for (size_t taken = 0; len > 0; text += taken, len -= taken) {
        const size_t room = sizeof check->joined - check->joined_len;
        taken = len < room ? len : room;
        memcpy(check->joined + check->joined_len, text, taken);
        check->joined_len += taken;
        if (taken == room || text[taken - 1] == '\n') {
            check_normal_form(check, check->joined, check->joined_len);
            check->joined_len = 0;
        }
    }
}

static void feed_normal_form(mismatch_check *check, const uint8_t *chunk, size_t len) {
    const size_t first = hay_find(chunk, len, "\n", 1);
    const size_t begin = first == HAY_NOT_FOUND ? len : first + 1;
    const size_t end = first == HAY_NOT_FOUND ? len : hay_rfind(chunk, len, "\n", 1) + 1;
    join_line(check, chunk, begin);
    check_normal_form(check, chunk + begin, end - begin);
    join_line(check, chunk + end, len - end);
}

static const char *iconv_or(const char *flag) {
    return flag ? flag : "convert it with iconv -t UTF-8 -f ";
}

static void warn_if_wide(mismatch_check *check) {
    const wide_format *wide = wide_format_of(check->head, check->head_len);
    if (wide && !check->warned_of_encoding) {
        warn_through(warner_of(check),
                     "%s may be %s, and is searched as bytes: to search its text, %s%s%s",
                     check->text_name, wide->name, check->encoding_flag ? "give " : "",
                     iconv_or(check->encoding_flag), wide->name);
        check->warned_of_encoding = true;
    }
}

static void warn_if_code_page(mismatch_check *check) {
    const encoding_guess text = guess_encoding(&check->counts);
    const bool in_text = text == GUESS_CODE_PAGE && check->utf8_needles;
    const bool in_needles = text == GUESS_UTF8 && check->code_page_needles;
    const char *flag = in_text ? check->encoding_flag : check->needles_encoding_flag;
    if ((in_text || in_needles) && !check->warned_of_encoding) {
        warn_through(
            warner_of(check),
            "%s is not UTF-8 but %s is, and search is by bytes: %s%sENCODING, which may be CP1252",
            in_text ? check->text_name : check->needles_name,
            in_text ? check->needles_name : check->text_name, flag ? "give " : "", iconv_or(flag));
        check->warned_of_encoding = true;
    }
}

hay_status mismatch_start(mismatch_check *check, const hay_needle *needles, size_t count) {
    check->list = needles;
    check->count = count;
    const hay_loose loose = hay_options_get_loose(&check->options);
    const bool normalizes = loose.normalize || loose.ignore_accents;
    for (const hay_needle *needle = needles; needle < needles + count; needle++) {
        if (is_ascii(needle->bytes, needle->len)) {
            continue;
        }
        if (!is_utf8(needle->bytes, needle->len)) {
            check->code_page_needles = true;
            continue;
        }
        check->utf8_needles = true;
        if (normalizes) {
            continue;
        }
        if (!check->forms && (!(check->forms = calloc(1, sizeof *check->forms)) ||
                              compile_marks(&check->forms->marks) != HAY_OK)) {
            return HAY_ERR_MEMORY;
        }
        check->forms->needles_have_marks = may_differ(check->forms, needle->bytes, needle->len);
    }
    return HAY_OK;
}

void mismatch_feed(mismatch_check *check, const uint8_t *chunk, size_t len) {
    const size_t room = sizeof check->head - check->head_len;
    const size_t taken = len < room ? len : room;
    if (taken > 0) {
        memcpy(check->head + check->head_len, chunk, taken);
        check->head_len += taken;
        if (taken == room) {
            warn_if_wide(check);
        }
    }
    if (check->utf8_needles || check->code_page_needles) {
        count_bytes(&check->counts, chunk, len);
        if (counted_enough(&check->counts)) {
            warn_if_code_page(check);
        }
    }
    if (check->forms) {
        feed_normal_form(check, chunk, len);
    }
}

void mismatch_finish(mismatch_check *check) {
    warn_if_wide(check);
    warn_if_code_page(check);
    if (check->forms) {
        check_normal_form(check, check->joined, check->joined_len);
    }
    check->warned_of_encoding = check->warned_of_normal_form = false;
    check->offset = check->head_len = check->joined_len = 0;
    check->counts = (byte_counts){0};
}

void mismatch_free(mismatch_check *check) {
    if (check->forms) {
        hay_searcher_free(check->forms->marks);
        hay_searcher_free(check->forms->normalized);
        hay_searcher_free(check->forms->own_needles);
    }
    free(check->forms);
}
