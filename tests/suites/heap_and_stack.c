/* Heap and stack. The linker sends every call of malloc and its kin here, with --wrap. */
#include "sample_searches.h"
#include "suites/helpers.h"

#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t allocations;        /* asked for so far */
static size_t failing = SIZE_MAX; /* the one that fails */
static long live;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker picks these names */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size), *__wrap_realloc(void *old, size_t size);
void __real_free(void *block), __wrap_free(void *block);

void *__wrap_malloc(size_t size) {
    return allocations++ == failing ? NULL : (live++, __real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return allocations++ == failing ? NULL : (live++, __real_calloc(count, size));
}

void *__wrap_realloc(void *old, size_t size) {
    return allocations++ == failing ? NULL : (live += !old, __real_realloc(old, size));
}

void __wrap_free(void *block) {
    live -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static uint8_t text[SAMPLE_LEN];

static void fail_each_allocation(hay_isa isa) {
    for (size_t kind = 0; kind < SAMPLE_KINDS; kind++) {
        hay_status status = HAY_ERR_MEMORY;
        size_t tries = 0;
        for (; status == HAY_ERR_MEMORY; tries++) {
            hay_searcher *searcher = NULL;
            hay_stream *stream = NULL;
            const long live_before = live;
            failing = allocations + tries;
            status = sample_searcher(kind, isa, text, NULL, &searcher);
            const bool searcher_fits_status = (status == HAY_OK) == (searcher != NULL);
            status = status == HAY_OK ? hay_stream_new(searcher, &stream) : status;
            const bool failed = allocations > failing;
            failing = SIZE_MAX;
            cr_assert(searcher_fits_status && !stream == failed);
            cr_assert_eq(status, failed ? HAY_ERR_MEMORY : HAY_OK, "kind %zu, allocation %zu", kind,
                         tries);
            hay_stream_free(stream);
            hay_searcher_free(searcher);
            cr_assert_eq(live, live_before, "kind %zu leaks when allocation %zu fails", kind,
                         tries);
        }
        cr_assert_gt(tries, 4, "the wrappers are not being called");
    }
}

/* A set's tables differ with the ISA. */
Test(resources, every_allocation_may_fail) {
    sample_text(text);
    fail_each_allocation(HAY_ISA_PORTABLE);
    fail_each_allocation(HAY_ISA_BEST);
    assert_path(HAY_PATH_AUTOMATON);
}

/* An allocator that counts calls and bytes, checks sizes, and fills its blocks with junk. */
typedef struct {
    size_t allocations, failing, bytes;
    bool wrong_size;
} ledger;

static void *take(void *context, size_t size) {
    ledger *l = context;
    max_align_t *block =
        l->allocations++ == l->failing ? NULL : __real_malloc(sizeof *block + size);
    if (!block) {
        return NULL;
    }
    l->bytes += size;
    memcpy(block, &size, sizeof size);
    return memset(block + 1, 0xA5, size);
}

static void give_back(void *context, void *block, size_t size) {
    ledger *l = context;
    max_align_t *start = (max_align_t *)block - 1;
    l->wrong_size |= size == 0 || memcmp(start, &size, sizeof size) != 0;
    l->bytes -= size;
    __real_free(start);
}

/* Returns false if the allocation that was to fail was never asked for. */
static bool build_with_ledger(size_t kind, size_t failing_one, uint64_t right_count) {
    ledger l = {.failing = failing_one};
    hay_allocator allocator = {take, give_back, &l};
    hay_searcher *searcher = NULL;
    hay_stream *stream = NULL;
    const size_t from_libc = allocations;
    hay_status status = sample_searcher(kind, HAY_ISA_BEST, text, &allocator, &searcher);
    allocator = (hay_allocator){0}; /* it has been copied */
    const bool accounted = l.bytes == (searcher ? hay_searcher_memory(searcher) : 0);
    status = status == HAY_OK ? hay_stream_new(searcher, &stream) : status;
    const bool right = !stream || hay_searcher_count(searcher, text, SAMPLE_LEN) == right_count;
    hay_stream_free(stream);
    hay_searcher_free(searcher);
    const bool failed = l.allocations > l.failing;
    const bool libc_was_called = allocations != from_libc;
    cr_assert(accounted && right && !libc_was_called && l.bytes == 0 && !l.wrong_size,
              "kind %zu, allocation %zu", kind, failing_one);
    cr_assert_eq(status, failed ? HAY_ERR_MEMORY : HAY_OK);
    return failed;
}

Test(resources, the_callers_allocator_gives_all_the_memory) {
    sample_text(text);
    for (size_t kind = 0; kind < SAMPLE_KINDS; kind++) {
        hay_searcher *searcher = NULL;
        cr_assert_eq(sample_searcher(kind, HAY_ISA_BEST, text, NULL, &searcher), HAY_OK);
        const uint64_t count = hay_searcher_count(searcher, text, SAMPLE_LEN);
        hay_searcher_free(searcher);
        size_t tries = 0;
        while (build_with_ledger(kind, tries, count)) {
            tries++;
        }
        cr_assert_gt(tries, 3, "the allocator is not being called");
    }
}

Test(resources, an_allocator_needs_both_functions) {
    const hay_allocator halves[] = {{take, NULL, NULL}, {NULL, give_back, NULL}, {0}};
    for (size_t i = 0; i < COUNT_OF(halves); i++) {
        hay_searcher *searcher = NULL;
        cr_expect_eq(hay_searcher_new_set_with(NULL, 0, NULL, &halves[i], &searcher),
                     HAY_ERR_ARGUMENT);
    }
}

typedef struct {
    const hay_searcher *searcher;
    hay_stream *stream;
    const uint8_t *stack_in_use; /* before the searches */
    size_t allocations;
    uint64_t sum;
} job;

static void *search(void *argument) {
    job *j = argument;
    const size_t before = allocations;
    j->stack_in_use = __builtin_frame_address(0);
    j->sum = run_every_operation(j->searcher, j->stream, text) + run_one_shot_calls(text);
    j->allocations = allocations - before;
    return NULL;
}

/* Runs the job on a stack with an unreadable page below it. The stack is filled with one byte
 * first, so what was overwritten shows how much it used. Returns that. */
static size_t search_on_small_stack(job *j) {
    enum { STACK = 256 * 1024, PAINT = 0xA5 };
    const size_t least = (size_t)sysconf(_SC_THREAD_STACK_MIN);
    const size_t size = SANITIZED ? (size_t)4 * STACK : (least > STACK ? least : STACK);
    uint8_t *mapping =
        mmap(NULL, STACK + size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    cr_assert(mapping != MAP_FAILED && mprotect(mapping, STACK, PROT_NONE) == 0);
    uint8_t *stack = memset(mapping + STACK, PAINT, size);

    pthread_attr_t attributes;
    pthread_t thread;
    cr_assert(pthread_attr_init(&attributes) == 0 &&
              pthread_attr_setstack(&attributes, stack, size) == 0 &&
              pthread_create(&thread, &attributes, search, j) == 0 &&
              pthread_join(thread, NULL) == 0);
    pthread_attr_destroy(&attributes);
    const uint8_t *lowest = stack;
    while (*lowest == PAINT) {
        lowest++;
    }
    const size_t used = (size_t)(j->stack_in_use - lowest);
    munmap(mapping, STACK + size);
    return used;
}

/* The samples must take every path, or its stack would go unmeasured. */
static void assert_every_path(hay_isa isa) {
    const bool has_teddy = isa != HAY_ISA_PORTABLE && isa != HAY_ISA_SSE2;
    for (hay_path path = 0; path < HAY_PATH_COUNT; path++) {
        const bool needs_teddy = path == HAY_PATH_TEDDY || path == HAY_PATH_QUICK_KEYS ||
                                 path == HAY_PATH_SET_SHORT_IN_PLACE;
        /* These only cut another path short, or repeat it, and call nothing of their own. */
        const bool is_an_exit = path == HAY_PATH_LOOK_AHEAD_CUT || path == HAY_PATH_RFIND_TIES ||
                                path == HAY_PATH_OPEN_UNTRIED || path == HAY_PATH_ROWS_UNMARKED;
        cr_expect(path_ran(path) || is_an_exit || (needs_teddy && !has_teddy),
                  "on ISA %d, no sample takes the path %s", isa, path_name(path));
    }
}

Test(resources, no_search_allocates_or_needs_much_stack) {
    sample_text(text);
    for (hay_isa isa = next_isa(0); isa; isa = next_isa(isa)) {
        forget_paths();
        for (size_t kind = 0; kind < SAMPLE_KINDS; kind++) {
            hay_searcher *searcher = NULL;
            cr_assert_eq(sample_searcher(kind, isa, text, NULL, &searcher), HAY_OK);
            job here = {searcher, .stream = open_stream(searcher)};
            job there = here;
            search(&here); /* first, so that the dynamic linker's own stack does not count */
            const size_t stack = search_on_small_stack(&there);
            cr_assert(here.allocations == 0 && there.allocations == 0 && there.sum == here.sum);
            const size_t kib = !samples[kind].is_loose          ? 24
                               : samples[kind].needles == WORDS ? 128
                                                                : 32;
            const size_t more = samples[kind].options.mode == HAY_MERGED ? 2 : 0;
            cr_assert(SANITIZED || stack < (kib + more) * 1024, "kind %zu on ISA %d used %zu", kind,
                      isa, stack);
            hay_stream_free(here.stream);
            hay_searcher_free(searcher);
        }
        assert_every_path(isa);
    }
}
