/* Calls memmem from a signal handler on a stack of its own, for the first time in the process, and
 * prints the most bytes of that stack that a call took. Run it under the preload library. */
#include "support/words.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum { TEXT_LEN = 200000, STACK = 64 * 1024, PAINT = 0xA5 };

static uint8_t text[TEXT_LEN], needle[TEXT_LEN], stack[STACK];
static size_t text_len, needle_len;
static const uint8_t *volatile found, *volatile in_use;

static void handle(int number) {
    (void)number;
    in_use = __builtin_frame_address(0);
    /* NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c): the preloaded one is safe here */
    found = memmem(text, text_len, needle, needle_len);
}

static const uint8_t *find_plainly(void) {
    for (size_t at = 0; at + needle_len <= text_len; at++) {
        if (memcmp(text + at, needle, needle_len) == 0) {
            return text + at;
        }
    }
    return NULL;
}

static size_t search_in_handler(void) {
    memset(stack, PAINT, sizeof stack);
    if (raise(SIGUSR1) != 0 || found != find_plainly()) {
        printf("wrong for %zu bytes in %zu\n", needle_len, text_len);
        exit(EXIT_FAILURE);
    }
    const uint8_t *lowest = stack;
    while (*lowest == PAINT) {
        lowest++;
    }
    return (size_t)(in_use - lowest);
}

static void fill_text(size_t kind, rng *random) {
    static const char *const alphabets[] = {"ab", "ACGT", NULL, "aaaaaaaaaaaaaaab"};
    if (kind < 4) {
        fill_random(text, TEXT_LEN, alphabets[kind], random);
    } else if (kind < 6) {
        fill_periodic(text, TEXT_LEN, kind == 4 ? "a" : "ab");
    } else {
        (kind == 6 ? fill_fibonacci : fill_thue_morse)(text, TEXT_LEN);
    }
}

int main(void) {
    const struct sigaction action = {.sa_handler = handle, .sa_flags = SA_ONSTACK};
    if (sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = STACK}, NULL) != 0 ||
        sigaction(SIGUSR1, &action, NULL) != 0) {
        return EXIT_FAILURE;
    }
    rng random = {1};
    size_t most = 0;
    for (size_t kind = 0; kind < 8; kind++) {
        fill_text(kind, &random);
        for (size_t round = 0; round < 200; round++) {
            text_len = (size_t)TEXT_LEN >> rng_below(&random, 16);
            needle_len = rng_below(&random, (size_t)4 << rng_below(&random, 11));
            memcpy(needle, text + rng_below(&random, TEXT_LEN - needle_len), needle_len);
            needle[rng_below(&random, needle_len + 1)] ^= round % 4 ? 'a' ^ 'b' : 0;
            const size_t used = search_in_handler();
            most = used > most ? used : most;
        }
    }
    printf("%zu\n", most);
    return EXIT_SUCCESS;
}
