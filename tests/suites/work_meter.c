#include "suites/work_meter.h"

uint64_t work;
uint64_t blocks_per_byte = BLOCKS_PER_BYTE;
uint64_t blocks_per_chunk = BLOCKS_PER_CALL;
size_t most_chunks = TEXT_LEN;
uint8_t text[TEXT_LEN];

/* NOLINTBEGIN(bugprone-reserved-identifier): the compiler and the linker pick these names */
void __sanitizer_cov_trace_pc(void);
void *__real_memcpy(void *to, const void *from, size_t len),
    *__wrap_memcpy(void *to, const void *from, size_t len);
void *__real_memmove(void *to, const void *from, size_t len),
    *__wrap_memmove(void *to, const void *from, size_t len);

void __sanitizer_cov_trace_pc(void) {
    work++;
}

void *__wrap_memcpy(void *to, const void *from, size_t len) {
    work += len / 8;
    return __real_memcpy(to, from, len);
}

void *__wrap_memmove(void *to, const void *from, size_t len) {
    work += len / 8;
    return __real_memmove(to, from, len);
}
/* NOLINTEND(bugprone-reserved-identifier) */

void expect_linear(const char *what, uint64_t calls, unsigned input, hay_options options) {
    cr_assert_gt(work, 0, "the hook is not being called");
    cr_expect_leq(work, blocks_per_byte * TEXT_LEN + calls * BLOCKS_PER_CALL,
                  "%s of input %u, mode %d, ISA %d: %.0f blocks a byte", what, input, options.mode,
                  options.isa, (double)work / TEXT_LEN);
    work = 0;
}

uint64_t pull_one_by_one(const hay_searcher *searcher, size_t len) {
    hay_cursor cursor;
    hay_match match;
    uint64_t count = 0;
    hay_cursor_init(&cursor, searcher, text, len);
    while (hay_cursor_next(&cursor, &match, 1)) {
        count++;
    }
    return count;
}

void meter_every_operation(const hay_searcher *searcher, unsigned input, hay_options options) {
    hay_stream *stream = open_stream(searcher);
    size_t matches = 0;
    work = 0;
    hay_searcher_count(searcher, text, TEXT_LEN);
    expect_linear("count", 0, input, options);
    hay_searcher_each(searcher, text, TEXT_LEN, count_match, &matches);
    expect_linear("each", 0, input, options);
    cr_expect_eq(pull_one_by_one(searcher, TEXT_LEN), matches);
    expect_linear("cursor", matches * BLOCKS_PER_PULL / BLOCKS_PER_CALL, input, options);
    hay_searcher_find(searcher, text, TEXT_LEN, NULL);
    expect_linear("find", 0, input, options);
    hay_searcher_rfind(searcher, text, TEXT_LEN, &(hay_match){0});
    expect_linear("rfind", 0, input, options);

    static const size_t chunks[] = {1, 4, 1024};
    for (size_t i = 0; i < COUNT_OF(chunks); i++) {
        const size_t chunk = chunks[i];
        const size_t count = TEXT_LEN / chunk < most_chunks ? TEXT_LEN / chunk : most_chunks;
        for (size_t at = 0; at < count * chunk; at += chunk) {
            hay_stream_feed(stream, text + at, chunk, count_match, &matches);
        }
        hay_stream_finish(stream, count_match, &matches);
        expect_linear("stream", count * blocks_per_chunk / BLOCKS_PER_CALL, input, options);
    }

    enum { ROW = 16, ROWS = TEXT_LEN / ROW };
    static int32_t offsets[ROWS + 1];
    static uint8_t bitmap[ROWS / 8];
    for (int32_t row = 0; row <= ROWS; row++) {
        offsets[row] = row * ROW;
    }
    hay_column_contains32(searcher, text, TEXT_LEN, offsets, ROWS, bitmap);
    expect_linear("column", ROWS, input, options);
    hay_stream_free(stream);
}

void search_every_way(const hay_needle *needles, size_t count, unsigned input,
                      hay_options options) {
    work = 0;
    hay_searcher *searcher = compile(needles, count, options);
    expect_linear("build", (uint64_t)count * NEEDLE_LEN, input, options);
    meter_every_operation(searcher, input, options);
    hay_searcher_free(searcher);
}
