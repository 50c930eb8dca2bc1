/* libhayrake-preload.so: stands in for libc's memmem under LD_PRELOAD. */
#include "hayrake.h"

HAY_API void *memmem(const void *text, size_t text_len, const void *needle, size_t needle_len);

void *memmem(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    return hay_memmem(text, text_len, needle, needle_len);
}
