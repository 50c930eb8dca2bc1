/* The readers of what users type and save, in the benchmark and the examples. */
#include "parse.h"
#include "reader/lines.h"
#include "reader/mismatch.h"
#include "suites/helpers.h"

Test(parse, hex_as_people_write_it) {
    static const char *const same[] = {"48 8B ?? 4? ?9",    "488b??4??9",
                                       " 48\t8B ? 4? ?9\n", "0x48, 0X8b, ??, 0x4?, ?9",
                                       "\\x48\\x8B??4??9",  "48:8b:??:4?:?9"};
    for (size_t i = 0; i < COUNT_OF(same); i++) {
        uint8_t needle[32];
        uint8_t mask[32];
        size_t len = 0;
        cr_assert_null(parse_hex(same[i], needle, mask, &len), "%s", same[i]);
        cr_assert_eq(len, 5);
        cr_assert_arr_eq(needle, "\x48\x8B\x00\x40\x09", 5);
        cr_assert_arr_eq(mask, "\xFF\xFF\x00\xF0\x0F", 5);
    }
}

Test(parse, bad_hex_says_where) {
    static const struct {
        const char *hex;
        size_t at;
    } bad[] = {{"4", 0},  {"48 8", 3}, {"4 8", 0}, {"4g", 1},
               {"zz", 0}, {"0x", 2},   {"48?", 2}, {"48\xC3\xA9", 2}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        uint8_t needle[8];
        uint8_t mask[8];
        size_t at = 0;
        cr_assert_not_null(parse_hex(bad[i].hex, needle, mask, &at), "%s", bad[i].hex);
        cr_assert_eq(at, bad[i].at, "%s", bad[i].hex);
    }
}

Test(parse, lists_as_people_save_them) {
    static const char *const same[] = {"one\nt wo\n",
                                       "one\r\nt wo\r\n",
                                       "one\rt wo",
                                       "\xEF\xBB\xBFone\nt wo",
                                       "\n\none\n \t\r\n\r\nt wo\n\n",
                                       "\xEF\xBB\xBF\none\n\xEF\xBB\xBFt wo\n"};
    for (size_t i = 0; i < COUNT_OF(same); i++) {
        hay_needle needles[8];
        cr_assert_eq(split_lines((const uint8_t *)same[i], strlen(same[i]), needles), 2, "list %zu",
                     i);
        cr_assert(needles[0].len == 3 && memcmp(needles[0].bytes, "one", 3) == 0);
        cr_assert(needles[1].len == 4 && memcmp(needles[1].bytes, "t wo", 4) == 0);
    }
}

static const char *encoding_of(const char *data, size_t len) {
    const wide_format *format = wide_format_of((const uint8_t *)data, len);
    return format ? format->name : "bytes";
}

Test(parse, wide_encodings) {
    cr_assert_str_eq(encoding_of("\xFF\xFEh\0", 4), "UTF-16LE");
    cr_assert_str_eq(encoding_of("\xFE\xFF\0h", 4), "UTF-16BE");
    cr_assert_str_eq(encoding_of("\xFF\xFE\0\0h\0\0\0", 8), "UTF-32LE");
    cr_assert_str_eq(encoding_of("h\0i\0", 4), "UTF-16LE");
    cr_assert_str_eq(encoding_of("\0h\0i", 4), "UTF-16BE");
    cr_assert_str_eq(encoding_of("\x34\x04\x30\x04", 4), "UTF-16LE");
    cr_assert_str_eq(encoding_of("a\nb\nc\n", 6), "bytes");
    cr_assert_str_eq(encoding_of("\0\0\0\0\0\0", 6), "bytes");
    cr_assert_str_eq(encoding_of("", 0), "bytes");
    cr_assert_str_eq(encoding_of("h\0\0\0i\0\0\0", 8), "UTF-32LE");
    cr_assert_str_eq(encoding_of("\0\0\0h\0\0\0i", 8), "UTF-32BE");
    cr_assert_str_eq(encoding_of("\x2D\x4E\x87\x65\n\0", 6), "UTF-16LE");
    cr_assert_str_eq(encoding_of("\xFF\xFE\x3D\xD8\x00\xDE", 6), "UTF-16LE");
}

Test(parse, binary_is_not_wide_text) {
    cr_assert_str_eq(encoding_of("\1\0\2\0\3\0\4\0", 8), "bytes");
    cr_assert_str_eq(encoding_of("\xFF\xFE\x00\xDC\x41\x00", 6), "bytes");
    cr_assert_str_eq(encoding_of("a C string\n", 12), "bytes");
    cr_assert_str_eq(encoding_of("one\0two\0", 8), "bytes");
    uint16_t readings[256];
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        readings[i] = (uint16_t)(300 + i);
    }
    cr_assert_str_eq(encoding_of((const char *)readings, sizeof readings), "bytes");
}

/* The caller frees the result. */
static char *warnings(const char *needle, const char *text, size_t len, size_t chunk) {
    char *log = NULL;
    size_t log_len = 0;
    mismatch_check check = {.log = open_memstream(&log, &log_len),
                            .program = "test",
                            .text_name = "text",
                            .needles_name = "needle"};
    const hay_needle only = {needle, strlen(needle)};
    cr_assert_eq(mismatch_start(&check, &only, 1), HAY_OK);
    for (size_t at = 0; at < len; at += chunk) {
        mismatch_feed(&check, (const uint8_t *)text + at, chunk < len - at ? chunk : len - at);
    }
    mismatch_finish(&check);
    mismatch_free(&check);
    fclose(check.log);
    return log;
}

#define WITH_LENGTH(literal) literal, sizeof(literal) - 1

Test(parse, warnings_do_not_depend_on_the_chunks) {
    static const struct {
        const char *needle, *text;
        size_t len;
        const char *warning;
    } cases[] = {{"hi", WITH_LENGTH("\xFF\xFE\0\0h\0\0\0i\0\0\0"), "text may be UTF-32LE,"},
                 {"é", WITH_LENGTH("c\0a\0f\0\xE9\0"), "text may be UTF-16LE,"},
                 {"café", WITH_LENGTH("caf\xE9"), "text is not UTF-8"},
                 {"caf\xE9", WITH_LENGTH("café"), "needle is not UTF-8"},
                 {"café", WITH_LENGTH("un cafe\u0301, cafe\u0301"), "at offset 3:"},
                 {"café", WITH_LENGTH("the\u0301\ncafé\n\ncafe\u0301\n"), "at offset 13:"},
                 {"\u1100\u1161", WITH_LENGTH("가"), "at offset 0:"},
                 {"café", WITH_LENGTH("é€😀 the\u0301"), NULL},
                 {"café", WITH_LENGTH("привет\xD0"), NULL},
                 {"café", WITH_LENGTH("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"), NULL},
                 {"caf\xE9", WITH_LENGTH("caf\xE9 cr\xE8me"), NULL}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (size_t chunk = 1; chunk <= cases[i].len; chunk++) {
            char *log = warnings(cases[i].needle, cases[i].text, cases[i].len, chunk);
            const bool one_line = strcspn(log, "\n") + 1 == strlen(log);
            cr_assert(cases[i].warning ? one_line && strstr(log, cases[i].warning) : !*log,
                      "case %zu in chunks of %zu: %s", i, chunk, log);
            free(log);
        }
    }
}

Test(parse, printable_text) {
    static const char *const cases[][2] = {
        {"a\"\\ ю€😀", "a\"\\ ю€😀"},
        {"\n\x7F\xFF", "\\x0a\\x7f\\xff"},
        {"\xC0\x80\xED\xA0\x80\xE2\x82", "\\xc0\\x80\\xed\\xa0\\x80\\xe2\\x82"},
        {"0123456789abcdefg", "0123456789abcdef..."}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = printable((bytes){(const uint8_t *)cases[i][0], strlen(cases[i][0])}, 16);
        cr_assert_str_eq(text, cases[i][1]);
        free(text);
    }
}
