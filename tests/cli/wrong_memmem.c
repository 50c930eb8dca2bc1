/* A memmem that finds nothing, to show that the benchmark notices when engines disagree. */
#include <stddef.h>

void *memmem(const void *text, size_t text_len, const void *needle, size_t needle_len);

void *memmem(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    (void)text;
    (void)text_len;
    (void)needle;
    (void)needle_len;
    return NULL;
}
