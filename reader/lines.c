#include "lines.h"

#include <errno.h>
#include <stdlib.h>

size_t split_lines(const uint8_t *data, size_t len, hay_needle *needles) {
    size_t count = 0;
    for (size_t start = 0, end = 0, line_feed = 0; start < len; start = end + 1) {
        /* Lists that were joined have a byte-order mark at the start of each. */
        start += starts_with_utf8_mark(data + start, len - start) ? 3 : 0;
        if (line_feed <= start) {
            const uint8_t *found = memchr(data + start, '\n', len - start);
            line_feed = found ? (size_t)(found - data) : len;
        }
        const uint8_t *carriage_return = memchr(data + start, '\r', line_feed - start);
        end = carriage_return ? (size_t)(carriage_return - data) : line_feed;
        size_t blanks = start;
        while (blanks < end && (data[blanks] == ' ' || data[blanks] == '\t')) {
            blanks++;
        }
        if (blanks < end && needles) {
            needles[count] = (hay_needle){data + start, end - start};
        }
        count += blanks < end;
    }
    return count;
}

const char *read_list(line_list *list, reader *r, const char *path) {
    const char *fault = NULL;
    size_t len = 0;
    r->name = input_name(path);
    r->is_list = true;
    *list = (line_list){.text = read_whole(r, path, &len, &fault)};
    if (!list->text) {
        return fault;
    }
    const size_t most =
        1 + hay_count(list->text, len, "\n", 1) + hay_count(list->text, len, "\r", 1);
    list->lines = calloc(most, sizeof *list->lines);
    list->count = list->lines ? split_lines(list->text, len, list->lines) : 0;
    return list->lines ? NULL : strerror(ENOMEM);
}

void free_list(line_list *list) {
    free(list->lines);
    free(list->text);
}

bool ends_in_space(hay_needle needle) {
    const char *end = (const char *)needle.bytes + needle.len;
    return end[-1] == ' ' || end[-1] == '\t' ||
           (needle.len >= 2 && memcmp(end - 2, "\xC2\xA0", 2) == 0);
}

void warn_of_trailing_space(const char *program, const hay_needle *needles, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (ends_in_space(needles[i])) {
            const int shown = needles[i].len < 200 ? (int)needles[i].len : 200;
            fprintf(stderr, "%s: '%.*s' in the list ends in white space, which has to match too\n",
                    program, shown, (const char *)needles[i].bytes);
            return;
        }
    }
}
