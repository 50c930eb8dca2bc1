#include "lists.h"

#include "cells.h"
#include "decode.h"
#include "output.h"
#include "reader/lines.h"

#include <errno.h>

/* ---- Reading ---- */

/* A list's file may hold all that a searcher can, with a CR and a line feed for each term. The
 * limits hold for all the lists together. */
#define MOST_BYTES (HAY_MAX_NEEDLE_BYTES + 2 * HAY_MAX_NEEDLES)

enum { READ_BYTES = 1024 * 1024 };

/* Returns at least the number of lines that it has. */
static size_t read_text(list_file *list, source *from) {
    static size_t bytes_so_far;
    static size_t lines_so_far;
    size_t ends[2] = {0}; /* line feeds and CRs */
    for (size_t capacity = 0, added = 1; added > 0; list->len += added) {
        if (capacity - list->len <= MIN_READ_BYTES) {
            capacity += capacity / 4 + READ_BYTES;
            list->text = or_fail(realloc(list->text, capacity));
        }
        uint8_t *fresh = list->text + list->len;
        added = source_read(from, fresh,
                            capacity - list->len < READ_BYTES ? capacity - list->len : READ_BYTES);
        ends[0] += hay_count(fresh, added, "\n", 1);
        ends[1] += hay_count(fresh, added, "\r", 1);
        bytes_so_far += added;
        if (bytes_so_far > MOST_BYTES || lines_so_far + ends[ends[1] > ends[0]] > HAY_MAX_NEEDLES) {
            fail("%s: a list may have at most %zu lines, and 1 GiB of terms", list->path,
                 HAY_MAX_NEEDLES);
        }
    }
    lines_so_far += ends[ends[1] > ends[0]];
    return ends[0] + ends[1] + 1;
}

/* Text that was copied from a web page may have no-break spaces. */
hay_needle trimmed(hay_needle term) {
    const uint8_t *begin = term.bytes;
    const uint8_t *end = begin + term.len;
    for (size_t len = 1; len > 0; begin += len) {
        len = end - begin > 1 && memcmp(begin, "\xC2\xA0", 2) == 0
                  ? 2
                  : begin < end && is_blank(*begin);
    }
    for (size_t len = 1; len > 0; end -= len) {
        len = end - begin > 1 && memcmp(end - 2, "\xC2\xA0", 2) == 0
                  ? 2
                  : begin < end && is_blank(end[-1]);
    }
    return (hay_needle){begin, (size_t)(end - begin)};
}

/* Makes each of the list's lines a whole row. */
static void join_rows(list_file *list, const list_format *format) {
    const uint8_t *done = list->text;
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        if ((const uint8_t *)list->lines[i].bytes >= done) {
            const hay_needle row = row_from(list->lines[i], list->text + list->len, format);
            done = (const uint8_t *)row.bytes + row.len;
            list->lines[count++] = row;
        }
    }
    list->count = count;
}

static void change_each(list_file *list, hay_needle (*change)(hay_needle)) {
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        list->lines[kept] = change(list->lines[i]);
        kept += list->lines[kept].len > 0;
    }
    list->count = kept;
}

list_file read_list_file(const char *path, const list_format *format) {
    static decoder d;
    list_file list = {path, .name = input_name(path)};
    const int descriptor = open_input(path);
    if (descriptor < 0 || fstat(descriptor, &list.facts) != 0) {
        fail("%s: %s", path, strerror(errno));
    }
    source *from = start_decoding(&d, descriptor, list.name, format->encoding, true);
    if (source_starts_with(from, "\x89HAYRAKE", 8)) {
        fail("%s: it was made by --save, and is no list: give it to --load", path);
    }
    const size_t most_lines = read_text(&list, from);
    const char *fault = reader_finish(&d.reader);
    if (fault) {
        fail("%s: %s", path, fault);
    }
    end_decoding(&d);
    close_input(descriptor);
    list.lines = or_fail(calloc(most_lines, sizeof *list.lines));
    list.count = split_lines(list.text, list.len, list.lines);
    if (format->column && format->delimiter != ' ') {
        join_rows(&list, format);
    }
    if (format->skips_comments) {
        change_each(&list, without_comment);
    }
    return list;
}

size_t line_number_of(const list_file *list, const void *bytes) {
    const size_t offset = (size_t)((const uint8_t *)bytes - list->text);
    return 1 + hay_count(list->text, offset, "\n", 1) + hay_count(list->text, offset, "\r", 1) -
           hay_count(list->text, offset, "\r\n", 2);
}

/* ---- What a list looks like ---- */

/* So many lines, from all over the list, tell its look. */
enum { SAMPLE_LINES = 1000 };

typedef bool line_test(hay_needle line, char sign);

static size_t percent_that(const list_file *list, line_test *test, char sign) {
    size_t tried = 0;
    size_t passed = 0;
    for (size_t i = 0; i < list->count; i += list->count / SAMPLE_LINES + 1) {
        if (without_comment(list->lines[i]).len > 0) {
            tried++;
            passed += test(list->lines[i], sign);
        }
    }
    return tried > 0 ? 100 * passed / tried : 0;
}

static bool has_unquoted(hay_needle line, char sign) {
    size_t at = 0;
    while (at < line.len && ((const char *)line.bytes)[at] != sign) {
        at = next_unquoted(line, at);
    }
    return at < line.len;
}

static bool is_one_quoted_cell(hay_needle line, char unused) {
    (void)unused;
    return line.len > 2 && next_unquoted(line, 0) == line.len;
}

/* A spreadsheet puts quotes round every cell, or else only round those that need them. */
static bool is_sheet_of_one_column(const list_file *list) {
    for (const hay_needle *line = list->lines; line < list->lines + list->count; line++) {
        for (const char *sign = ",;\"\n"; is_one_quoted_cell(*line, 0) && *sign; sign++) {
            if (memchr((const char *)line->bytes + 1, *sign, line->len - 2)) {
                return true;
            }
        }
    }
    return percent_that(list, is_one_quoted_cell, 0) >= 50;
}

/* In prose a space follows a comma. In a table the next cell does, or the line's end. */
static bool has_cells(hay_needle line, char sign) {
    line = without_comment(line);
    const size_t at = hay_find(line.bytes, line.len, &sign, 1);
    return at != HAY_NOT_FOUND &&
           (at + 1 == line.len || sign == '\t' || ((const char *)line.bytes)[at + 1] != ' ');
}

static bool is_of_hosts_file(hay_needle line, char unused) {
    static const char *const addresses[] = {"0.0.0.0", "127.0.0.1", "::"};
    (void)unused;
    for (size_t i = 0; i < sizeof addresses / sizeof *addresses; i++) {
        const size_t len = strlen(addresses[i]);
        if (line.len > len && memcmp(line.bytes, addresses[i], len) == 0 &&
            is_blank(((const uint8_t *)line.bytes)[len])) {
            return true;
        }
    }
    return false;
}

/* A space stands for any run of spaces and tabs. */
static uint8_t delimiter_of(const list_file *list) {
    if (percent_that(list, is_of_hosts_file, 0) >= 50) {
        return ' ';
    }
    const char *best = is_sheet_of_one_column(list) ? "," : " ";
    size_t most = 49;
    for (const char *sign = "\t;,"; *sign && *best != '\t'; sign++) {
        const size_t percent = percent_that(list, has_unquoted, *sign);
        best = percent > most ? sign : best;
        most = percent > most ? percent : most;
    }
    return (uint8_t)*best;
}

static int shown_len(hay_needle term) {
    return term.len < 60 ? (int)term.len : 60;
}

/* A hashtag is no comment. */
static void warn_of_comments(const list_file *list) {
    for (const hay_needle *line = list->lines; line < list->lines + list->count; line++) {
        const uint8_t *bytes = line->bytes;
        if (*bytes == '#' &&
            (line->len == 1 ? list->count > 1 : is_blank(bytes[1]) || bytes[1] == '#')) {
            warn("line %zu of %s looks like a comment, but is a term: to skip comments, give "
                 "--skip-comments",
                 line_number_of(list, bytes), list->name);
            return;
        }
    }
}

/* Returns whether it has warned. */
static bool warn_of_columns(const list_file *list) {
    const bool is_hosts = percent_that(list, is_of_hosts_file, 0) >= 50;
    bool has_columns = is_hosts;
    for (const char *sign = "\t;,"; *sign; sign++) {
        has_columns |= percent_that(list, has_cells, *sign) >= 80;
    }
    if (has_columns) {
        warn("%s looks as if it has columns, but each whole line is a term: to pick one, give "
             "--column=%d",
             list->name, is_hosts ? 2 : 1);
    }
    return has_columns;
}

/* Such a space may be meant, so it stays. It cannot be seen, so it gets a warning. */
bool warn_of_spaces(const list_file *list) {
    for (const hay_needle *term = list->lines; term < list->lines + list->count; term++) {
        const char *bytes = term->bytes;
        if (trimmed(*term).len < term->len) {
            warn("'%.*s' in the list %s in white space, which has to match too: to take it off, "
                 "give --trim",
                 shown_len(*term), bytes, ends_in_space(*term) ? "ends" : "starts");
            return true;
        }
    }
    return false;
}

void warn_of_no_break_space(const list_file *list) {
    const size_t count =
        hay_find(list->text, list->len, "\xC2\xA0", 2) == HAY_NOT_FOUND ? 0 : list->count;
    for (const hay_needle *term = list->lines; term < list->lines + count; term++) {
        const hay_needle inner = trimmed(*term);
        if (hay_find(inner.bytes, inner.len, "\xC2\xA0", 2) != HAY_NOT_FOUND) {
            warn("'%.*s' in the list has a no-break space, which matches no other space: give "
                 "--ignore-spacing",
                 shown_len(*term), (const char *)term->bytes);
            return;
        }
    }
}

/* A spreadsheet puts quotes round a cell that has a comma. */
static void warn_of_quoted_cell(const list_file *list) {
    for (const hay_needle *term = list->lines; term < list->lines + list->count; term++) {
        const char *bytes = term->bytes;
        if (is_one_quoted_cell(*term, 0) && memchr(bytes, ',', term->len)) {
            warn("%.*s in the list is in quotes, which have to match too: for a spreadsheet's, "
                 "give --column=1",
                 shown_len(*term), bytes);
            return;
        }
    }
}

/* ---- Columns ---- */

static bool has_line_break(hay_needle text) {
    return memchr(text.bytes, '\n', text.len) || memchr(text.bytes, '\r', text.len);
}

/* Stray quotes in two lines look like one cell, which would hide the rows between them. That is
 * likely if a term has a line break, or if the quotes hold a tab that parts cells. */
static bool may_hide_rows(hay_needle cell, bool is_term, uint8_t delimiter) {
    return has_line_break(cell) &&
           (is_term || (delimiter == '\t' && memchr(cell.bytes, '\t', cell.len)));
}

static void pick_column(list_file *list, const list_format *format) {
    const uint8_t delimiter = format->delimiter ? format->delimiter : delimiter_of(list);
    const void *lacking = NULL;
    bool has_warned = false;
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        const hay_needle line = list->lines[i];
        uint8_t *at = list->text + ((const uint8_t *)line.bytes - list->text);
        hay_needle term = {NULL, 0};
        const bool is_checked = !has_warned && has_line_break(line);
        for (size_t column = 1; at && (column <= format->column || is_checked); column++) {
            const hay_needle cell =
                take_cell(&at, (const uint8_t *)line.bytes + line.len, delimiter);
            term = column == format->column ? cell : term;
            if (is_checked && !has_warned &&
                may_hide_rows(cell, column == format->column, delimiter)) {
                warn("a cell in quotes in line %zu of %s goes on in the next line: if that is not "
                     "meant, take the quotes out",
                     line_number_of(list, line.bytes), list->name);
                has_warned = true;
            }
        }
        lacking = lacking || term.bytes ? lacking : line.bytes;
        list->lines[kept] = term;
        kept += term.len > 0;
    }
    list->count = kept;
    if (lacking && kept == 0) {
        fail("%s: no line has a column %zu: --delimiter says what parts them", list->path,
             format->column);
    } else if (lacking) {
        warn("line %zu of %s has no column %zu, and all such lines are skipped",
             line_number_of(list, lacking), list->name, format->column);
    }
}

void make_terms(list_file *list, const list_format *format) {
    warn_of_comments(list);
    if (format->column) {
        pick_column(list, format);
    }
    if (format->trims) {
        change_each(list, trimmed);
    }
    if ((format->column || !warn_of_columns(list)) && !warn_of_spaces(list) && !format->column) {
        warn_of_quoted_cell(list);
    }
}
