/* Builds and frees searchers. All the arguments are checked here, so that the layers below can
 * trust them. The choice of kernel is left to dispatch/engine.c. */
#include "api/searcher.h"

_Static_assert(sizeof(hay_options) == 64 && _Alignof(hay_options) == _Alignof(uint32_t),
               "the options' size and alignment are part of the ABI, on every target");

static bool are_valid(const hay_options *options) {
    return hay_reserved_options_are_valid(options) && (unsigned)options->mode <= HAY_OVERLAPPING &&
           (unsigned)options->letter_case <= HAY_CASE_FOLD_UTF8 &&
           (unsigned)options->boundary <= HAY_UNSPLIT_WORDS &&
           (unsigned)options->algorithm <= HAY_SIMD_FIRST_BYTE &&
           (unsigned)options->isa <= HAY_ISA_NEON;
}

/* Reads no needle's bytes, so a set that is too large is refused at once. */
static hay_status check_needles(const hay_needle *needles, size_t count) {
    if (!needles && count > 0) {
        return HAY_ERR_ARGUMENT;
    }
    if (count > HAY_MAX_NEEDLES) {
        return HAY_ERR_LIMIT;
    }
    size_t room = HAY_MAX_NEEDLE_BYTES;
    for (size_t i = 0; i < count; i++) {
        if (needles[i].len == 0) {
            return HAY_ERR_EMPTY_NEEDLE;
        }
        if (!needles[i].bytes) {
            return HAY_ERR_ARGUMENT;
        }
        if (needles[i].len > room) {
            return HAY_ERR_LIMIT;
        }
        room -= needles[i].len;
    }
    return HAY_OK;
}

static hay_status compile(hay_searcher *searcher, const hay_needle *needles, size_t count,
                          const uint8_t *mask, const hay_options *options, hay_arena *arena) {
    searcher->needle_count = count;
    size_t shortest = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        shortest = hay_min(shortest, needles[i].len);
    }
    searcher->shortest_match =
        options->letter_case == HAY_CASE_FOLD_UTF8 ? shortest / HAY_MOST_GROWTH : shortest;
    if (count > 0 && hay_options_need_rules(options) && (mask || options->algorithm != HAY_AUTO)) {
        return HAY_ERR_UNSUPPORTED;
    }
    const hay_engine_spec spec = {
        needles, count, mask, &searcher->rules, options->mode, options->algorithm, options->isa};
    hay_status status = hay_rules_init(&searcher->rules, options, needles, count);
    status = status == HAY_OK ? hay_engine_build(&searcher->engine, &spec, arena) : status;
    searcher->across_rows = &searcher->engine;
    return status == HAY_OK && searcher->engine.context
               ? hay_engine_without_words(&searcher->across_rows, &searcher->engine, arena)
               : status;
}

static hay_status build(const hay_needle *needles, size_t count, const uint8_t *mask,
                        const hay_options *options, const hay_allocator *allocator,
                        hay_searcher **out) {
    static const hay_options defaults = {0};
    if (!out) {
        return HAY_ERR_ARGUMENT;
    }
    *out = NULL;
    options = options ? options : &defaults;
    hay_status status =
        are_valid(options) && (!allocator || (allocator->allocate && allocator->release))
            ? check_needles(needles, count)
            : HAY_ERR_ARGUMENT;
    if (status != HAY_OK) {
        return status;
    }

    hay_arena arena = {.allocator = allocator ? *allocator : (hay_allocator){0}};
    hay_searcher *searcher = hay_arena_alloc(&arena, 1, sizeof *searcher);
    status = searcher ? compile(searcher, needles, count, mask, options, &arena) : HAY_ERR_MEMORY;
    if (status != HAY_OK) {
        hay_arena_free(arena);
        return status;
    }
    searcher->arena = arena;
    *out = searcher;
    return HAY_OK;
}

hay_status hay_searcher_new(const void *needle, size_t len, const hay_options *options,
                            hay_searcher **out) {
    return build(&(hay_needle){needle, len}, 1, NULL, options, NULL, out);
}

hay_status hay_searcher_new_set(const hay_needle *needles, size_t count, const hay_options *options,
                                hay_searcher **out) {
    return build(needles, count, NULL, options, NULL, out);
}

hay_status hay_searcher_new_set_with(const hay_needle *needles, size_t count,
                                     const hay_options *options, const hay_allocator *allocator,
                                     hay_searcher **out) {
    return build(needles, count, NULL, options, allocator, out);
}

hay_status hay_searcher_new_masked(const void *needle, const void *mask, size_t len,
                                   const hay_options *options, hay_searcher **out) {
    return hay_searcher_new_masked_with(needle, mask, len, options, NULL, out);
}

hay_status hay_searcher_new_masked_with(const void *needle, const void *mask, size_t len,
                                        const hay_options *options, const hay_allocator *allocator,
                                        hay_searcher **out) {
    /* A missing mask is as bad an argument as a missing needle. */
    return build(&(hay_needle){mask ? needle : NULL, len}, 1, mask, options, allocator, out);
}

void hay_searcher_free(hay_searcher *searcher) {
    if (searcher) {
        hay_arena_free(searcher->arena);
    }
}

const char *hay_searcher_describe(const hay_searcher *searcher) {
    return searcher->engine.kernel.name;
}

size_t hay_searcher_memory(const hay_searcher *searcher) {
    return searcher->arena.bytes;
}
