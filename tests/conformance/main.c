/* The conformance checks without Criterion, which forks and so fits badly with emulators.
 *
 * usage: conformance [TARGET [EFFORT]]
 * Checks the best ISA. TARGET, such as avx2/64-bit/little-endian, is what the run must turn out to
 * be; it may be empty. EFFORT is in percent. */
#include "conformance/checks.h"
#include "support/memory.h"

#include <inttypes.h>
#include <string.h>

#define LIST_CHECK(name) {#name, check_##name},
static const struct {
    const char *name;
    void (*run)(harness *);
} checks[] = {FOR_EACH_CHECK(LIST_CHECK)};

static void describe_target(char *out, size_t size) {
    const uint16_t one = 1;
    hay_searcher *searcher = NULL;
    hay_searcher_new("a", 1, NULL, &searcher);
    snprintf(out, size, "%s/%zu-bit/%s-endian",
             strrchr(hay_searcher_describe(or_exit(searcher)), '_') + 1, 8 * sizeof(void *),
             *(const uint8_t *)&one ? "little" : "big");
    hay_searcher_free(searcher);
}

int main(int argc, char **argv) {
    char target[64];
    describe_target(target, sizeof target);
    printf("target: %s\n", target);
    if (argc > 1 && *argv[1] && strcmp(argv[1], target) != 0) {
        printf("but it was meant to be %s\n", argv[1]);
        return EXIT_FAILURE;
    }

    harness h = {.effort = argc > 2 ? (unsigned)strtoul(argv[2], NULL, 10) : 100};
    size_t failed = 0;
    for (size_t i = 0; i < COUNT_OF(checks); i++) {
        h.random = (rng){i}; /* so that a change to one check leaves the others as they are */
        h.auto_only = false;
        h.side = GUARD_AFTER;
        h.failures = 0;
        forget_paths();
        checks[i].run(&h);
        if (h.failures) {
            printf("failed: %s\n", checks[i].name);
            failed++;
        }
    }
    printf("%zu problems, on the kernels", h.problems);
    for (const char **kernel = h.kernels; *kernel; kernel++) {
        printf(" %s", *kernel);
    }
    printf("\nsaved searchers: %016" PRIx64, h.saved_digest);
    printf("\nconformance: %zu passed, %zu failed\n", COUNT_OF(checks) - failed, failed);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
