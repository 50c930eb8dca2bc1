/* A memmem that is wrong, to show that the benchmark notices when engines disagree. It finds
 * nothing; or, if WRONG_MEMMEM_LATE is set, it gives each match a byte late. */
#include <stdlib.h>
#include <string.h>

static void *unconst(const void *pointer) {
    void *same = NULL;
    memcpy(&same, &pointer, sizeof same);
    return same;
}

void *memmem(const void *haystack, size_t haystacklen, const void *needle, size_t needlelen) {
    for (size_t at = 0; getenv("WRONG_MEMMEM_LATE") && at + needlelen < haystacklen; at++) {
        if (memcmp((const char *)haystack + at, needle, needlelen) == 0) {
            return unconst((const char *)haystack + at + 1);
        }
    }
    return NULL;
}
