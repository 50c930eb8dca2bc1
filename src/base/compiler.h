/* All that Hayrake asks of a compiler beyond C11, with a plain C11 stand-in for each item. */
#ifndef HAY_BASE_COMPILER_H
#define HAY_BASE_COMPILER_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __has_feature
#define HAY_HAS_FEATURE(feature) __has_feature(feature)
#else
#define HAY_HAS_FEATURE(feature) 0
#endif

/* Kernels are specialised by inlining and unrolling with constant arguments, so neither is left to
 * the compiler's taste. But without the optimiser the copies would share no stack, and a frame
 * would take 150 KiB; and under ASan they would take minutes to compile. HAY_SMALL_CODE is
 * for kernels whose speed does not matter. */
#if !defined(__GNUC__) || defined(HAY_NO_BUILTINS) || defined(HAY_SMALL_CODE) || \
    !defined(__OPTIMIZE__) || defined(__SANITIZE_ADDRESS__) || HAY_HAS_FEATURE(address_sanitizer)
#define HAY_INLINE static inline
#define HAY_UNROLL
#define HAY_UNROLL_TWICE
#define HAY_NO_UNROLL
#else
#define HAY_INLINE static inline __attribute__((always_inline))
#define HAY_UNROLL_TWICE _Pragma("GCC unroll 2")
#define HAY_NO_UNROLL _Pragma("GCC unroll 1")
#ifdef __clang__ /* it would take gcc's bound for a count, and unroll too early */
#define HAY_UNROLL _Pragma("clang loop unroll(full)")
#pragma clang diagnostic ignored "-Wpass-failed"
#else
#define HAY_UNROLL _Pragma("GCC unroll 32")
#endif
#endif

/* For a function that is passed by pointer to a HAY_INLINE one, and is meant to be inlined there.
 * gcc fails on a forced inlining that it cannot do, and at -Og it does not follow the pointer. So
 * it only gets the hint, which is enough for a small function. tests/platforms checks that. */
#ifdef __clang__
#define HAY_CALLBACK HAY_INLINE
#else
#define HAY_CALLBACK static inline
#endif

/* Marks a struct that lies in storage of another type. Other compilers do not optimise by type. */
#ifdef __GNUC__
#define HAY_MAY_ALIAS __attribute__((may_alias))
#else
#define HAY_MAY_ALIAS
#endif

/* Only debug and fuzz builds check invariants, as a release build must never abort. It does not go
 * by NDEBUG, which a parent project may well leave out. */
#ifdef HAY_CHECK_INVARIANTS
#undef NDEBUG
#include <assert.h>
#define HAY_ASSERT(condition) assert(condition)
#else
#define HAY_ASSERT(condition) ((void)sizeof(condition))
#endif

#if defined(__GNUC__) && !defined(HAY_NO_BUILTINS)

#ifdef __clang__
#define HAY_NOINLINE __attribute__((noinline))
#else /* a clone would show in a profile with a suffix, such as .isra.0 */
#define HAY_NOINLINE __attribute__((noinline, noclone))
#endif
#define HAY_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define HAY_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define HAY_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

/* The lowest and the highest bit are defined only where some bit is set. */
HAY_INLINE unsigned hay_lowest_bit(uint64_t bits) {
    return (unsigned)__builtin_ctzll(bits);
}

HAY_INLINE unsigned hay_highest_bit(uint64_t bits) {
    return 63U ^ (unsigned)__builtin_clzll(bits);
}

/* Takes an integer, because the address may lie outside any object. */
HAY_INLINE void hay_prefetch(uintptr_t address) {
    __builtin_prefetch((const void *)address); /* NOLINT(performance-no-int-to-ptr) */
}

/* The same, but only into the second cache, which can wait for more lines at once. */
HAY_INLINE void hay_prefetch_far(uintptr_t address) {
    __builtin_prefetch((const void *)address, 0, 2); /* NOLINT(performance-no-int-to-ptr) */
}

#else

#define HAY_NOINLINE
#define HAY_LIKELY(condition) (condition)
#define HAY_UNLIKELY(condition) (condition)
#define HAY_LITTLE_ENDIAN 0 /* not known to be */

HAY_INLINE unsigned hay_highest_bit(uint64_t bits) {
    unsigned index = 0;
    for (unsigned half = 32; half > 0; half /= 2) {
        index += bits >> (index + half) ? half : 0;
    }
    return index;
}

HAY_INLINE unsigned hay_lowest_bit(uint64_t bits) {
    return hay_highest_bit(bits & (0 - bits));
}

HAY_INLINE void hay_prefetch(uintptr_t address) {
    (void)address;
}

HAY_INLINE void hay_prefetch_far(uintptr_t address) {
    (void)address;
}

#endif

/* A file that turns on the AVX2 tier's instructions by a pragma defines HAY_TARGET_AVX2, because
 * clang then sets no macro of its own. */

/* As hay_lowest_bit, but 0 is allowed and gives any number up to 64. */
HAY_INLINE unsigned hay_lowest_bit_or_any(uint64_t bits) {
#if defined(__GNUC__) && defined(__x86_64__) && (defined(__BMI__) || defined(HAY_TARGET_AVX2))
    return (unsigned)__builtin_ia32_tzcnt_u64(bits);
#else
    return hay_lowest_bit(bits | UINT64_C(1) << 63);
#endif
}

HAY_INLINE unsigned hay_popcount(uint64_t bits) {
#if defined(__GNUC__) && (defined(__POPCNT__) || defined(HAY_TARGET_AVX2) || defined(__aarch64__))
    return (unsigned)__builtin_popcountll(bits);
#else /* without the instruction, the builtin is a library call */
    bits -= (bits >> 1) & 0x5555555555555555U;
    bits = (bits & 0x3333333333333333U) + ((bits >> 2) & 0x3333333333333333U);
    return (unsigned)((((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U) >> 56);
#endif
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <cpuid.h>

typedef struct {
    unsigned eax, ebx, ecx, edx;
} hay_cpuid_leaf;

/* All zeros for a leaf that the CPU lacks. */
static inline hay_cpuid_leaf hay_cpuid(unsigned number) {
    hay_cpuid_leaf leaf = {0};
    (void)__get_cpuid_count(number, 0, &leaf.eax, &leaf.ebx, &leaf.ecx, &leaf.edx);
    return leaf;
}

/* Faults unless CPUID shows OSXSAVE. */
static inline uint32_t hay_xcr0(void) {
    uint32_t low = 0;
    __asm__ volatile("xgetbv" : "=a"(low) : "c"(0) : "edx");
    return low;
}
#endif

#endif
