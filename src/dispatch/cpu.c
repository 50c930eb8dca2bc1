#include "dispatch/cpu.h"

#include "base/compiler.h"

#include <stddef.h>

#define BIT(index) (UINT32_C(1) << (index))
#define OSXSAVE BIT(27)

/* Every extension that a tier's compiler flags imply, not only those that its source names. */
static const hay_x86_registers avx2_needs = {
    /* SSE3, SSSE3, SSE4.1, SSE4.2, POPCNT, XSAVE, OSXSAVE, AVX */
    .leaf1_ecx = BIT(0) | BIT(9) | BIT(19) | BIT(20) | BIT(23) | BIT(26) | OSXSAVE | BIT(28),
    .leaf7_ebx = BIT(3) | BIT(5) | BIT(8), /* BMI1, AVX2, BMI2 */
    .xcr0 = 0x06,                          /* XMM, YMM */
};

/* Asking for Ice Lake's set leaves out the older parts, which slow their clock for AVX-512. */
static const hay_x86_registers avx512_also_needs = {
    .leaf1_ecx = BIT(12) | BIT(29),                     /* FMA, F16C */
    .leaf7_ebx = BIT(16) | BIT(17) | BIT(30) | BIT(31), /* F, DQ, BW, VL */
    .leaf7_ecx = BIT(1) | BIT(6) | BIT(14),             /* VBMI, VBMI2, VPOPCNTDQ */
    .xcr0 = 0xE6,                                       /* also the masks, and all of ZMM */
};

static bool has_all(hay_x86_registers have, hay_x86_registers need) {
    return !(need.leaf1_ecx & ~have.leaf1_ecx) && !(need.leaf7_ebx & ~have.leaf7_ebx) &&
           !(need.leaf7_ecx & ~have.leaf7_ecx) && !(need.xcr0 & ~have.xcr0);
}

hay_isa hay_x86_best_isa(hay_x86_registers registers) {
    if (!has_all(registers, avx2_needs)) {
        return HAY_ISA_SSE2;
    }
    return has_all(registers, avx512_also_needs) ? HAY_ISA_AVX512 : HAY_ISA_AVX2;
}

hay_isa hay_cpu_best_isa(void) {
#if defined(HAY_X86_TIERS)
    const uint32_t leaf1_ecx = hay_cpuid(1).ecx;
    const hay_cpuid_leaf leaf7 = hay_cpuid(7);
    return hay_x86_best_isa(
        (hay_x86_registers){leaf1_ecx, leaf7.ebx, leaf7.ecx, leaf1_ecx & OSXSAVE ? hay_xcr0() : 0});
#elif defined(HAY_NEON_TIER)
    return HAY_ISA_NEON;
#else
    return HAY_ISA_PORTABLE;
#endif
}

bool hay_isa_includes(hay_isa best, hay_isa isa) {
    const bool on_x86 = best != HAY_ISA_NEON;
    return isa == HAY_ISA_BEST || isa == HAY_ISA_PORTABLE || isa == best ||
           (on_x86 && isa >= HAY_ISA_SSE2 && isa < best);
}

/* Compares in either letter case. tolower() would depend on the locale. */
static bool is_spelling_of(const char *name, const char *lower) {
    for (; *lower; name++, lower++) {
        if (*name != *lower && !(*lower >= 'a' && *name == *lower - 'a' + 'A')) {
            return false;
        }
    }
    return *name == '\0';
}

hay_isa hay_isa_capped(hay_isa best, const char *name) {
    static const struct {
        char name[9];
        hay_isa x86_cap;
    } caps[] = {{"portable", HAY_ISA_PORTABLE},
                {"sse2", HAY_ISA_SSE2},
                {"neon", HAY_ISA_SSE2},
                {"avx2", HAY_ISA_AVX2}};
    for (size_t i = 0; name && i < sizeof caps / sizeof *caps; i++) {
        if (is_spelling_of(name, caps[i].name) && hay_isa_includes(best, caps[i].x86_cap)) {
            return caps[i].x86_cap;
        }
    }
    return best;
}
