/* The search as the preloaded memmem has it: built with HAY_SMALL_STACK, so with tiny blocks. */
#include "conformance/checks.h"
#include "suites/helpers.h"
#include "support/random.h"

/* The basic blocks that the library has run, as in work_meter.c. */
static uint64_t work;

/* NOLINTBEGIN(bugprone-reserved-identifier): the compiler picks this name */
void __sanitizer_cov_trace_pc(void);
void __sanitizer_cov_trace_pc(void) {
    work++;
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Nearly every start passes any anchors, and then matches for most of the needle. */
static void check_linear(void) {
    enum { LEN = 1 << 18, NEEDLE_LEN = 1 << 14, BLOCKS_PER_BYTE = 32 };
    static uint8_t text[LEN];
    static uint8_t needle[NEEDLE_LEN];
    fill_runs(text, LEN, NEEDLE_LEN - 1);
    memset(needle, 'a', NEEDLE_LEN);
    work = 0;
    cr_assert_null(hay_memmem(text, LEN, needle, NEEDLE_LEN));
    cr_assert(work > 0 && work < (uint64_t)BLOCKS_PER_BYTE * LEN);
    assert_path(HAY_PATH_TWO_WAY);
}

/* The text is a heap block of its exact size, so that the sanitizers see a stray read. */
static void check_round(size_t round, rng *random) {
    static const char *const alphabets[] = {"ab", "aaaaaaaaaaaaaaab", "ACGT", "etaoin shrdlu",
                                            NULL};
    const size_t len = rng_between(random, 1, (size_t)64 << round % 11);
    const size_t needle_len = rng_below(random, 1 + (len >> rng_below(random, 12)));
    uint8_t *text = allocate(len, 1);
    uint8_t *needle = allocate(needle_len, 1);
    if (round % 7 == 5) {
        fill_fibonacci(text, len);
    } else {
        fill_random(text, len, alphabets[round % 7 % COUNT_OF(alphabets)], random);
    }
    text[rng_below(random, len)] = 'c';
    memcpy(needle, text + (round % 3 ? rng_below(random, len - needle_len + 1) : len - needle_len),
           needle_len);
    if (needle_len > 0 && round % 2) {
        needle[rng_below(random, needle_len)] ^= 'a' ^ 'b';
    }
    cr_assert_eq(hay_memmem(text, len, needle, needle_len), memmem(text, len, needle, needle_len),
                 "round %zu", round);
    free(text);
    free(needle);
}

static void check_isa(hay_isa isa) {
    if (!hay_isa_supported(isa)) {
        cr_skip_test("this CPU lacks %s", isa_name(isa));
    }
    setenv("HAYRAKE_ISA", isa_name(isa), 1); /* each test is a new process */
    check_linear();
    rng random = {1};
    for (size_t round = 0; round < 6000; round++) {
        check_round(round, &random);
    }
    assert_path(HAY_PATH_SCANNER);
    assert_path(HAY_PATH_PREFILTER);
    assert_path(HAY_PATH_LEARNING);
    cr_assert(path_was_idle(HAY_PATH_SAMPLING), "there is no room for its table");
}

#define AGREES_WITH_LIBC(name, isa) \
    Test(preload, name) {           \
        check_isa(isa);             \
    }

AGREES_WITH_LIBC(portable, HAY_ISA_PORTABLE)
AGREES_WITH_LIBC(sse2, HAY_ISA_SSE2)
AGREES_WITH_LIBC(avx2, HAY_ISA_AVX2)
AGREES_WITH_LIBC(avx512, HAY_ISA_AVX512)
AGREES_WITH_LIBC(neon, HAY_ISA_NEON)
