/* The readers of users' input, each held to what its result must be like. */
#include "examples/lines.h"
#include "parse.h"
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
    const char *encoding = wide_encoding(data, size);
    require(!encoding || strncmp(encoding, "UTF-", 4) == 0);
}

static void try_printable(const uint8_t *data, size_t size) {
    char *text = printable((bytes){data, size}, size ? data[0] : 0);
    require(is_utf8((bytes){(const uint8_t *)text, strlen(text)}) && !strpbrk(text, "\t\n\r\x1B"));
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    try_hex(data, size);
    try_lines(data, size);
    try_printable(data, size);
    return 0;
}
