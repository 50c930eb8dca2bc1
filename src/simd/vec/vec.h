/* The vector layer: all that a kernel may know of an ISA. Each layer in this folder first defines
 *
 *   ISA             the suffix of its symbols
 *   VEC_BYTES       8, 16, 32 or 64
 *   VEC_SHUFFLES    how many entries its byte shuffle looks up: 16 or 64; 0 if it has none
 *   VEC_MASKS_LOADS 1 if a partial load is as quick as a whole one, else 0
 *   vec             VEC_BYTES bytes
 *   lanes           a truth value for each of them, in whatever form the ISA likes
 *
 * and then includes this file, and defines what it declares. */
#ifndef HAY_SIMD_VEC_VEC_H
#define HAY_SIMD_VEC_VEC_H

#include "plan/byte_class.h"

enum { VECS_PER_QWORD = QWORD_BITS / VEC_BYTES };

HAY_INLINE vec vec_load(const uint8_t *bytes);
/* Reads only `count` bytes, from 1 to VEC_BYTES. The other lanes are zero. */
HAY_INLINE vec vec_load_partial(const uint8_t *bytes, size_t count);
HAY_INLINE void vec_store(uint8_t *bytes, vec value);
HAY_INLINE vec vec_splat(uint8_t byte);
HAY_INLINE vec vec_or(vec a, vec b);
HAY_INLINE lanes vec_equal(vec a, vec b);

HAY_INLINE lanes lanes_and(lanes a, lanes b);
HAY_INLINE lanes lanes_or(lanes a, lanes b);
HAY_INLINE bool lanes_any(lanes a);
/* A bit for each lane, the first lowest. */
HAY_INLINE uint64_t lanes_bits(lanes a);

HAY_INLINE bool vec_is_ascii(vec bytes) {
    return !lanes_any(vec_equal(vec_or(bytes, vec_splat(0x7F)), vec_splat(0xFF)));
}

#if VEC_SHUFFLES
HAY_INLINE vec vec_and(vec a, vec b);
HAY_INLINE lanes vec_nonzero(vec a);

HAY_INLINE vec vec_table(const hay_shuffle_table *table);
/* Each byte's entry, by the byte modulo VEC_SHUFFLES. */
HAY_INLINE vec vec_look_up_low(vec table, vec bytes);
/* Each byte's entry, by its high nibble. The table must repeat every 16 entries. */
HAY_INLINE vec vec_look_up_high(vec table, vec bytes);

/* As vec_look_up_low, but a byte from 0x80 up may give 0. A layer for which that is quicker says
 * so. */
#ifdef VEC_SHUFFLES_ASCII
HAY_INLINE vec vec_look_up_ascii(vec table, vec bytes);
#else
#define VEC_SHUFFLES_ASCII 0
HAY_INLINE vec vec_look_up_ascii(vec table, vec bytes) {
    return vec_look_up_low(table, bytes);
}
#endif

HAY_INLINE vec vec_look_up_nibbles(vec low, vec high, vec bytes) {
    return vec_and(vec_look_up_low(low, bytes), vec_look_up_high(high, bytes));
}
#endif

/* The bits of 64 lanes. A layer that can do better than one vector at a time says so. */
#ifdef VEC_JOINS_LANES
HAY_INLINE uint64_t lanes_qword(const lanes parts[VECS_PER_QWORD]);
#else
HAY_INLINE uint64_t lanes_qword(const lanes parts[VECS_PER_QWORD]) {
    uint64_t qword = 0;
    HAY_UNROLL
    for (size_t i = 0; i < VECS_PER_QWORD; i++) {
        qword |= lanes_bits(parts[i]) << (i * VEC_BYTES);
    }
    return qword;
}
#endif

/* Loads from 1 to 64 bytes, and fills up with zeros. A layer that can do so with fewer branches
 * than one for each vector says so. */
#ifdef VEC_LOADS_QWORDS
HAY_INLINE void vec_load_qword(vec parts[VECS_PER_QWORD], const uint8_t *bytes, size_t count);
#else
#define VEC_LOADS_QWORDS 0
HAY_INLINE void vec_load_qword(vec parts[VECS_PER_QWORD], const uint8_t *bytes, size_t count) {
    HAY_UNROLL
    for (size_t i = 0; i < VECS_PER_QWORD; i++) {
        parts[i] = (i + 1) * VEC_BYTES < count ? vec_load(bytes + i * VEC_BYTES) : vec_splat(0);
    }
    const size_t last = (count - 1) / VEC_BYTES;
    parts[last] = vec_load_partial(bytes + last * VEC_BYTES, count - last * VEC_BYTES);
}
#endif

/* A bit for each of VEC_QWORDS qwords, set if the qword is not zero. A layer that can test several
 * at once says so. */
#ifdef VEC_QWORDS
HAY_INLINE uint64_t nonzero_qwords(const uint64_t *qwords);
#else
#define VEC_QWORDS 1
HAY_INLINE uint64_t nonzero_qwords(const uint64_t *qwords) {
    return *qwords != 0;
}
#endif

/* A bit for each of NEAR_BYTES bytes that equals the splat `value`. Only a layer whose narrower
 * vectors answer sooner has this. */
#ifdef NEAR_BYTES
HAY_INLINE uint64_t near_bits(const uint8_t *bytes, vec value);
#endif

/* A running count of true lanes. Up to TALLY_ADDS vectors may be added before it is summed. A layer
 * that can count in its vectors says so. */
enum { TALLY_ADDS = 255 };
#ifdef VEC_TALLIES
typedef vec tally;
HAY_INLINE tally tally_add(tally sum, lanes a);
HAY_INLINE size_t tally_sum(tally sum);

HAY_INLINE tally tally_zero(void) {
    return vec_splat(0);
}
#else
typedef size_t tally;

HAY_INLINE tally tally_add(tally sum, lanes a) {
    return sum + hay_popcount(lanes_bits(a));
}

HAY_INLINE size_t tally_sum(tally sum) {
    return sum;
}

HAY_INLINE tally tally_zero(void) {
    return 0;
}
#endif

/* KERNEL(find) is hay_find_avx2, and so on, so that a profile explains itself. */
#define KERNEL(name) KERNEL_FOR(name, ISA)
#define KERNEL_FOR(name, isa) KERNEL_PASTE(name, isa)
#define KERNEL_PASTE(name, isa) hay_##name##_##isa

#endif
