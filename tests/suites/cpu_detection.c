/* CPU detection, on CPUs that this machine is not. */
#include "dispatch/cpu.h"
#include "suites/helpers.h"

/* Only the bits that matter: an AVX2 CPU, and what Ice Lake adds. */
static const hay_x86_registers avx2 = {0x1C980201, 0x00000128, 0, 0x07};
static const hay_x86_registers ice_lake = {0x3C981201, 0xC0030128, 0x4042, 0xE7};

Test(cpu, each_generation) {
    cr_assert_eq(hay_x86_best_isa((hay_x86_registers){0}), HAY_ISA_SSE2);
    cr_assert_eq(hay_x86_best_isa((hay_x86_registers){avx2.leaf1_ecx, .xcr0 = 0x07}), HAY_ISA_SSE2);
    cr_assert_eq(hay_x86_best_isa(avx2), HAY_ISA_AVX2);
    cr_assert_eq(hay_x86_best_isa(ice_lake), HAY_ISA_AVX512);

    hay_x86_registers skylake = ice_lake;
    skylake.leaf7_ecx = 0;
    cr_assert_eq(hay_x86_best_isa(skylake), HAY_ISA_AVX2);
}

Test(cpu, a_cpu_bit_without_the_os) {
    hay_x86_registers r = {UINT32_MAX, UINT32_MAX, UINT32_MAX, 0x07};
    cr_assert_eq(hay_x86_best_isa(r), HAY_ISA_AVX2);
    r.xcr0 = 0x03;
    cr_assert_eq(hay_x86_best_isa(r), HAY_ISA_SSE2);
    r.xcr0 = 0xE7;
    r.leaf1_ecx &= ~(UINT32_C(1) << 27);
    cr_assert_eq(hay_x86_best_isa(r), HAY_ISA_SSE2);
}

static uint32_t *register_of(hay_x86_registers *r, size_t index) {
    return (uint32_t *[]){&r->leaf1_ecx, &r->leaf7_ebx, &r->leaf7_ecx, &r->xcr0}[index];
}

Test(cpu, every_extension_is_needed) {
    for (size_t bit = 0; bit < 8 * sizeof ice_lake; bit++) {
        hay_x86_registers lacking = ice_lake;
        hay_x86_registers older = avx2;
        const uint32_t mask = UINT32_C(1) << bit % 32;
        uint32_t *value = register_of(&lacking, bit / 32);
        const bool is_always_set = bit == 8 * offsetof(hay_x86_registers, xcr0);
        if (*value & mask && !is_always_set) {
            *value ^= mask;
            cr_assert_eq(hay_x86_best_isa(lacking),
                         *register_of(&older, bit / 32) & mask ? HAY_ISA_SSE2 : HAY_ISA_AVX2,
                         "bit %zu", bit);
        }
    }
}

Test(cpu, a_cap_lowers_and_never_raises) {
    static const struct {
        const char *cap;
        hay_isa best, right;
    } cases[] = {
        {NULL, HAY_ISA_AVX512, HAY_ISA_AVX512},
        {"", HAY_ISA_AVX512, HAY_ISA_AVX512},
        {"mmx", HAY_ISA_AVX512, HAY_ISA_AVX512},
        {"avx512", HAY_ISA_AVX512, HAY_ISA_AVX512},
        {"avx2", HAY_ISA_AVX512, HAY_ISA_AVX2},
        {"AVX2", HAY_ISA_AVX512, HAY_ISA_AVX2},
        {"Portable", HAY_ISA_AVX512, HAY_ISA_PORTABLE},
        {"avx", HAY_ISA_AVX512, HAY_ISA_AVX512},
        {"avx22", HAY_ISA_AVX512, HAY_ISA_AVX512},
        {"sse2", HAY_ISA_AVX512, HAY_ISA_SSE2},
        {"portable", HAY_ISA_AVX512, HAY_ISA_PORTABLE},
        {"avx512", HAY_ISA_AVX2, HAY_ISA_AVX2},
        {"avx2", HAY_ISA_SSE2, HAY_ISA_SSE2},
        {"neon", HAY_ISA_AVX2, HAY_ISA_SSE2},
        {"sse2", HAY_ISA_NEON, HAY_ISA_NEON},
        {"neon", HAY_ISA_NEON, HAY_ISA_NEON},
        {"portable", HAY_ISA_NEON, HAY_ISA_PORTABLE},
        {"neon", HAY_ISA_PORTABLE, HAY_ISA_PORTABLE},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_eq(hay_isa_capped(cases[i].best, cases[i].cap), cases[i].right, "case %zu", i);
    }
}

Test(cpu, the_environment_is_read_once) {
    setenv("HAYRAKE_ISA", "portable", 1);
    cr_assert_eq(hay_find("ab", 2, "b", 1), 1);
    unsetenv("HAYRAKE_ISA");
    hay_searcher *searcher = compile(&(hay_needle){"b", 1}, 1, (hay_options){0});
    cr_assert_str_eq(hay_searcher_describe(searcher), "hay_anchored_portable");
    hay_searcher_free(searcher);
}
