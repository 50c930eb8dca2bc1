/* For ThreadSanitizer: many threads make their first call at once, and then share searchers. */
#define SAMPLE_KIB 16 /* that tool is slow where threads read the same memory */

#include "path_control.h"
#include "sample_searches.h"
#include "support/memory.h"

#include <pthread.h>

enum { THREADS = 8 };

static uint8_t text[SAMPLE_LEN];
static hay_searcher *searchers[SAMPLE_KINDS];
static pthread_barrier_t together;

typedef struct {
    size_t index;
    uint64_t sum;
} worker;

static uint64_t search_all(void) {
    uint64_t sum = 0;
    for (size_t kind = 0; kind < SAMPLE_KINDS; kind++) {
        hay_stream *stream = NULL;
        hay_stream_new(searchers[kind], &stream);
        sum += run_every_operation(searchers[kind], or_exit(stream), text);
        hay_stream_free(stream);
    }
    return sum;
}

static void build_share(size_t index) {
    for (size_t kind = index; kind < SAMPLE_KINDS; kind += THREADS) {
        sample_searcher(kind, HAY_ISA_BEST, text, NULL, &searchers[kind]);
    }
}

static void *work(void *argument) {
    worker *w = argument;
    pthread_barrier_wait(&together);
    if (w->index % 2) { /* half come in through each part of the API */
        build_share(w->index);
    }
    w->sum = run_one_shot_calls(text);
    if (w->index % 2 == 0) {
        build_share(w->index);
    }
    pthread_barrier_wait(&together);
    w->sum += search_all();
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    worker workers[THREADS];
    sample_text(text);
    pthread_barrier_init(&together, NULL, THREADS);
    for (size_t i = 0; i < THREADS; i++) {
        workers[i].index = i;
        if (pthread_create(&threads[i], NULL, work, &workers[i]) != 0) {
            fputs("cannot start a thread\n", stderr);
            return EXIT_FAILURE;
        }
    }
    for (size_t i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
    }

    /* TSan sees only what runs. Its build cannot count paths, so the other builds check that these
     * do. */
    static const hay_path shared[] = {
        HAY_PATH_BYTE_SET,       HAY_PATH_SET_SHORT,    HAY_PATH_KEYS,
        HAY_PATH_SIDE_BY_SIDE,   HAY_PATH_DEFERRED,     HAY_PATH_NEAR,
        HAY_PATH_FOLDED_SEGMENT, HAY_PATH_REJECTED,     HAY_PATH_BEYOND_SEGMENT,
        HAY_PATH_TINY_CHUNK,     HAY_PATH_RECHECK_ROWS, HAY_PATH_VIEW_RUN,
        HAY_PATH_WORDS};
    size_t missed = 0;
    for (size_t i = 0; i < COUNT_OF(shared); i++) {
        if (!path_ran(shared[i])) {
            printf("no thread took the path %s\n", path_name(shared[i]));
            missed++;
        }
    }

    const uint64_t alone = run_one_shot_calls(text) + search_all();
    size_t failed = 0;
    for (size_t i = 0; i < THREADS; i++) {
        failed += workers[i].sum != alone;
    }
    printf("kernels:");
    for (size_t kind = 0; kind < SAMPLE_KINDS; kind++) {
        printf(" %s", hay_searcher_describe(searchers[kind]));
        hay_searcher_free(searchers[kind]);
    }
    printf("\nthreads: %zu passed, %zu failed\n", THREADS - failed, failed);
    return failed || missed ? EXIT_FAILURE : EXIT_SUCCESS;
}
