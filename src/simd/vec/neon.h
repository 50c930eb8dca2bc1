/* The vector layer for NEON on little-endian AArch64. */
#ifndef HAY_SIMD_VEC_NEON_H
#define HAY_SIMD_VEC_NEON_H

#include <simde/arm/neon.h>

#define ISA neon
#define VEC_BYTES 16
#define VEC_SHUFFLES 16
#define VEC_MASKS_LOADS 0
#define VEC_JOINS_LANES
#define VEC_TALLIES
typedef simde_uint8x16_t vec;
typedef simde_uint8x16_t lanes;

#include "simd/vec/vec.h"

HAY_INLINE vec vec_load(const uint8_t *bytes) {
    return simde_vld1q_u8(bytes);
}

HAY_INLINE vec vec_load_partial(const uint8_t *bytes, size_t count) {
    const bool two_qwords = count > QWORD_BYTES;
    const uint64_t low = two_qwords ? qword_load(bytes) : qword_load_partial(bytes, count);
    const uint64_t high = two_qwords ? qword_load_second(bytes, count) : 0;
    return simde_vcombine_u8(simde_vcreate_u8(low), simde_vcreate_u8(high));
}

HAY_INLINE void vec_store(uint8_t *bytes, vec value) {
    simde_vst1q_u8(bytes, value);
}

HAY_INLINE vec vec_splat(uint8_t byte) {
    return simde_vdupq_n_u8(byte);
}

HAY_INLINE vec vec_or(vec a, vec b) {
    return simde_vorrq_u8(a, b);
}

HAY_INLINE lanes vec_equal(vec a, vec b) {
    return simde_vceqq_u8(a, b);
}

HAY_INLINE lanes lanes_and(lanes a, lanes b) {
    return simde_vandq_u8(a, b);
}

HAY_INLINE lanes lanes_or(lanes a, lanes b) {
    return simde_vorrq_u8(a, b);
}

/* NEON has no movemask. A narrowing shift leaves four bits a lane, in one instruction. */
HAY_INLINE uint64_t lanes_nibbles(lanes a) {
    const simde_uint8x8_t narrowed = simde_vshrn_n_u16(simde_vreinterpretq_u16_u8(a), 4);
    return simde_vget_lane_u64(simde_vreinterpret_u64_u8(narrowed), 0);
}

HAY_INLINE bool lanes_any(lanes a) {
    return lanes_nibbles(a) != 0;
}

/* Gives each lane its bit's weight, then sums neighbours until eight lanes share a byte. */
HAY_INLINE uint64_t lanes_qword(const lanes parts[VECS_PER_QWORD]) {
    const vec weights = simde_vreinterpretq_u8_u64(simde_vdupq_n_u64(0x8040201008040201U));
    const vec low = simde_vpaddq_u8(vec_and(parts[0], weights), vec_and(parts[1], weights));
    const vec high = simde_vpaddq_u8(vec_and(parts[2], weights), vec_and(parts[3], weights));
    const vec fours = simde_vpaddq_u8(low, high);
    return simde_vgetq_lane_u64(simde_vreinterpretq_u64_u8(simde_vpaddq_u8(fours, fours)), 0);
}

HAY_INLINE uint64_t lanes_bits(lanes a) {
    const lanes parts[VECS_PER_QWORD] = {a, a, a, a};
    return (uint16_t)lanes_qword(parts);
}

HAY_INLINE vec vec_and(vec a, vec b) {
    return simde_vandq_u8(a, b);
}

HAY_INLINE lanes vec_nonzero(vec a) {
    return simde_vtstq_u8(a, a);
}

HAY_INLINE vec vec_table(const hay_shuffle_table *table) {
    return vec_load(table->entries);
}

HAY_INLINE vec vec_look_up_low(vec table, vec bytes) {
    return simde_vqtbl1q_u8(table, vec_and(bytes, vec_splat(0x0F)));
}

HAY_INLINE vec vec_look_up_high(vec table, vec bytes) {
    return simde_vqtbl1q_u8(table, simde_vshrq_n_u8(bytes, 4));
}

HAY_INLINE tally tally_add(tally sum, lanes a) {
    return simde_vsubq_u8(sum, a);
}

HAY_INLINE size_t tally_sum(tally sum) {
    return simde_vaddlvq_u8(sum);
}

#endif
