/* Copies a text's lines or windows, each followed by a NUL. */
#include "workloads/slices.h"

#include "support/memory.h"
#include "support/random.h"

#include <string.h>

static void add_slice(sliced_text *text, const uint8_t *from, size_t len) {
    const size_t count = text->count++;
    uint8_t *to =
        count ? slice_data(*text, count - 1) + text->slices[count - 1].len + 1 : text->data;
    text->slices = with_room(text->slices, count, sizeof *text->slices);
    text->slices[count] = (bytes){memcpy(to, from, len), len};
}

/* A line's NUL takes the place of its LF. Each cut adds a byte, at most once in `cut_every`. */
static sliced_text make_room(bytes text, size_t cut_every) {
    return (sliced_text){allocate(text.len + text.len / cut_every + 1, 1),
                         allocate(1, sizeof(bytes)), 0};
}

sliced_text slice_into_lines(bytes text, size_t shortest, size_t longest) {
    sliced_text lines = make_room(text, longest);
    for (size_t start = 0; start < text.len;) {
        const size_t most = text.len - start < longest ? text.len - start : longest;
        const uint8_t *line_end = memchr(text.data + start, '\n', most);
        const size_t len = line_end ? (size_t)(line_end - text.data) - start : most;
        if (len >= shortest) {
            add_slice(&lines, text.data + start, len);
        }
        start += len + (line_end != NULL);
    }
    return lines;
}

sliced_text slice_into_windows(bytes text, size_t shortest, size_t longest) {
    sliced_text windows = make_room(text, shortest);
    rng random = {longest};
    for (size_t start = 0, len = 0; start + longest <= text.len; start += len) {
        len = rng_between(&random, shortest, longest);
        add_slice(&windows, text.data + start, len);
    }
    return windows;
}

void free_slices(sliced_text text) {
    free(text.data);
    free(text.slices);
}
