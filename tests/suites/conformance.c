/* Each conformance check on each ISA, as a test of its own. */
#include "conformance/checks.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static void run_check(void (*check)(harness *), hay_isa isa) {
    if (!hay_isa_supported(isa)) {
        cr_skip_test("%s cannot run here", isa_name(isa));
    }
    /* This is for the one-shot calls. It is read once, but each test is a new process. */
    setenv("HAYRAKE_ISA", isa_name(isa), 1);
    const char *effort = getenv("CONFORMANCE_EFFORT");
    harness h = {
        .isa = isa, .effort = effort ? (unsigned)strtoul(effort, NULL, 10) : 100, .random = {isa}};
    check(&h);
    cr_assert_gt(h.problems, 0);
    cr_assert_eq(h.failures, 0);
    cr_assert_str_eq(strrchr(h.kernels[0], '_') + 1, isa_name(isa));
}

#define ON_ISA(suite, isa, name)      \
    Test(suite, name) {               \
        run_check(check_##name, isa); \
    }

#define ON_EVERY_ISA(name)                   \
    ON_ISA(portable, HAY_ISA_PORTABLE, name) \
    ON_ISA(sse2, HAY_ISA_SSE2, name)         \
    ON_ISA(avx2, HAY_ISA_AVX2, name)         \
    ON_ISA(avx512, HAY_ISA_AVX512, name)     \
    ON_ISA(neon, HAY_ISA_NEON, name)

FOR_EACH_CHECK(ON_EVERY_ISA)
