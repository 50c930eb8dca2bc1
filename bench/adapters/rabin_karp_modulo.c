/* Rabin-Karp with % in place of the library's reduction by multiplication. A compiler turns % by a
 * constant into a multiplication of its own, so a real division needs a modulus that it
 * cannot see. */
#include "engines.h"

#include <string.h>

enum { PRIME = 1000000007, BASE = 256 };

static inline __attribute__((always_inline)) answer count_modulo(const query *q, uint64_t prime) {
    const uint8_t *text = q->text.data;
    const hay_needle needle = q->needles[0];
    const uint64_t wanted = hay_rabin_karp_hash(needle.bytes, needle.len);
    uint64_t power = 1;
    for (size_t i = 0; i < needle.len; i++) {
        power = power * BASE % prime;
    }
    uint64_t count = 0;
    uint64_t hash = 0;
    for (size_t start = 0, end = 0; end < q->text.len; end++) {
        const uint64_t out = end - start == needle.len ? text[start++] : 0;
        hash = (hash * BASE + (out * (prime - power) + text[end])) % prime;
        if (hash == wanted && end + 1 - start == needle.len &&
            !memcmp(text + start, needle.bytes, needle.len)) {
            count++;
            start = end + 1;
            hash = 0;
        }
    }
    return (answer){.matches = count};
}

static bool prepare(const engine *self, const query *q, prepared *out) {
    out->kernel = self->name;
    return is_one_exact_needle(q) && q->op == OP_COUNT && q->mode != HAY_OVERLAPPING;
}

static answer count_by_division(void *unused, const query *q) {
    static volatile uint64_t hidden = PRIME;
    (void)unused;
    return count_modulo(q, hidden);
}

static answer count_by_constant(void *unused, const query *q) {
    (void)unused;
    return count_modulo(q, PRIME);
}

const adapter division_adapter = {prepare, count_by_division, NULL};
const adapter constant_modulus_adapter = {prepare, count_by_constant, NULL};
