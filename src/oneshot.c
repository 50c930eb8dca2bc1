#include "dispatch/tiers.h"

size_t hay_find(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    return hay_best_tier()->find(text, text_len, needle, needle_len);
}

size_t hay_rfind(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    return hay_best_tier()->rfind(text, text_len, needle, needle_len);
}

size_t hay_count(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    if (needle_len == 0 || needle_len > text_len) {
        return needle_len == 0 ? text_len + 1 : 0;
    }
    const hay_needle_plan plan = hay_needle_plan_sketch(needle, needle_len);
    hay_scan scan = {.text = text, .len = text_len};
    hay_best_tier()->anchored.run(&plan, &scan);
    return (size_t)scan.count;
}

void *hay_memmem(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    const size_t start = hay_best_tier()->find(text, text_len, needle, needle_len);
    /* Like memmem, this hands back the caller's own pointer without its const. */
    const union {
        const void *given;
        uint8_t *returned;
    } pointer = {text};
    return start == HAY_NOT_FOUND || !text ? NULL : pointer.returned + start;
}
