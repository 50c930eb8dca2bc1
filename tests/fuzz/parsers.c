/* The readers of users' input, each held to what its result must be like. */
#include "parse.h"
#include "reader/lines.h"
#include "reader/mismatch.h"
#include "support/memory.h"

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

/* What parses must parse to the same again when it is spelt out. */
static void try_hex(const uint8_t *data, size_t size) {
    char *hex = or_exit(strndup((const char *)data, size));
    const size_t room = strlen(hex);
    uint8_t *buffers[4];
    for (size_t i = 0; i < COUNT_OF(buffers); i++) {
        buffers[i] = allocate(room, 1);
    }
    size_t len = 0;
    const char *fault = parse_hex(hex, buffers[0], buffers[1], &len);
    require(len <= room);
    char *spelt = allocate(len + 1, 2);
    for (size_t i = 0; !fault && i < 2 * len; i++) {
        const unsigned shift = i % 2 ? 0 : 4;
        spelt[i] =
            "0123456789abcdef?"[buffers[1][i / 2] >> shift & 15 ? buffers[0][i / 2] >> shift & 15
                                                                : 16];
    }
    size_t again = 0;
    require(fault ||
            (!parse_hex(spelt, buffers[2], buffers[3], &again) && again == len &&
             memcmp(buffers[0], buffers[2], len) == 0 && memcmp(buffers[1], buffers[3], len) == 0));
    for (size_t i = 0; i < COUNT_OF(buffers); i++) {
        free(buffers[i]);
    }
    free(spelt);
    free(hex);
}

static void try_lines(const uint8_t *data, size_t size) {
    const size_t count = split_lines(data, size, NULL);
    hay_needle *needles = allocate(count, sizeof *needles);
    require(split_lines(data, size, needles) == count);
    for (const hay_needle *line = needles; line < needles + count; line++) {
        require(line->len > 0 && !memchr(line->bytes, '\n', line->len) &&
                !memchr(line->bytes, '\r', line->len));
    }
    free(needles);
}

typedef struct {
    source source;
    const uint8_t *data;
    size_t left, step;
} slow_source;

static size_t fill_slowly(source *self, uint8_t *out, size_t capacity) {
    slow_source *s = (slow_source *)self;
    size_t len = s->left < s->step ? s->left : s->step;
    len = len < capacity ? len : capacity;
    memcpy(out, s->data, len);
    s->data += len;
    s->left -= len;
    return len;
}

/* Any bytes, as any wide format, give UTF-8 that does not depend on how they arrive. */
static void try_wide(const uint8_t *data, size_t size) {
    uint8_t *texts[2];
    size_t lens[2];
    for (size_t i = 0; i < 2; i++) {
        static wide_source wide;
        slow_source from = {{.fill = fill_slowly}, data, size, i ? size : 1 + size % 5};
        wide_source_init(&wide, &from.source, &wide_formats[size / 5 % WIDE_FORMATS]);
        texts[i] = or_exit(source_read_all(&wide.source, &lens[i]));
        wide.from = NULL;
    }
    require(is_utf8(texts[0], lens[0]) && lens[0] == lens[1] && (size == 0) == (lens[0] == 0) &&
            memcmp(texts[0], texts[1], lens[0]) == 0);
    free(texts[0]);
    free(texts[1]);
}

static void try_printable(const uint8_t *data, size_t size) {
    char *text = printable((bytes){data, size}, size ? data[0] : 0);
    require(is_utf8((const uint8_t *)text, strlen(text)) && !strpbrk(text, "\t\n\r\x1B"));
    free(text);
}

/* Returns the length of the warnings, which unlike their order does not depend on the chunks. */
static size_t warnings(hay_needle needle, bytes text, size_t chunk) {
    char *log = NULL;
    size_t log_len = 0;
    mismatch_check check = {.log = or_exit(open_memstream(&log, &log_len)),
                            .program = "fuzz",
                            .text_name = "the text",
                            .needles_name = "the needle"};
    require(mismatch_start(&check, &needle, 1) == HAY_OK);
    for (size_t at = 0; at < text.len; at += chunk) {
        mismatch_feed(&check, text.data + at, chunk < text.len - at ? chunk : text.len - at);
    }
    mismatch_finish(&check);
    mismatch_free(&check);
    fclose(check.log);
    free(log);
    return log_len;
}

/* The first byte picks the length of the needle and of the chunks. ASCII without NULs or other
 * low bytes never earns a warning. */
static void try_mismatch(const uint8_t *data, size_t size) {
    if (size == 0) {
        return;
    }
    const hay_needle needle = {data + 1, data[0] % 16U % size};
    const bytes text = {data + 1 + needle.len, size - 1 - needle.len};
    const size_t whole = warnings(needle, text, size);
    require(warnings(needle, text, 1 + data[0] / 16U) == whole);
    bool plain = is_ascii(data + 1, size - 1);
    for (size_t i = 0; i < text.len; i++) {
        plain = plain && text.data[i] >= '\t';
    }
    require(!plain || whole == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    try_hex(data, size);
    try_lines(data, size);
    try_wide(data, size);
    try_printable(data, size);
    try_mismatch(data, size);
    return 0;
}
