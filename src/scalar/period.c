/* The smallest period without KMP's table, because hay_period can neither allocate nor fail.
 *
 * The needle slides along itself until the two agree to the end. After a mismatch it may move by
 * the period of the prefix that matched, and Two-Way's shift is that period or a bound below it of
 * over half the prefix. A long shift pays for finding it; a short one is used again. So O(m). */
#include "scalar/two_way.h"

size_t hay_period(const void *needle, size_t len) {
    const hay_pattern whole = {.bytes = needle, .len = len};
    hay_pattern prefix = {.bytes = needle};
    hay_two_way_plan plan = {0};
    size_t shift = 1;
    size_t matched = 0;

    while (shift < len) {
        matched = hay_pattern_mismatch(&whole, whole.bytes + shift, matched, len - shift);
        if (shift + matched == len) {
            return shift;
        }
        if (matched == 0) {
            shift++;
            continue;
        }
        /* A prefix's period is also that of every shorter prefix which holds it twice. */
        if (matched > prefix.len || matched / 2 < plan.shift) {
            prefix.len = matched;
            hay_two_way_compile(&plan, &prefix);
        }
        shift += plan.shift;
        matched = plan.periodic ? matched - plan.shift : 0;
    }
    return len;
}
