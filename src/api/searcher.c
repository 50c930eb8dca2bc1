/* Builds and frees searchers. All the arguments are checked here, so that the layers below can
 * trust them. The choice of kernel is left to drivers/pipeline.c. */
#include "api/searcher.h"

#include "unicode/fold.h"

static const hay_options defaults = {0};

/* Reads no needle's bytes, so a set that is too large is refused at once. Sets *index as
 * hay_check_needles does. */
static hay_status check_lengths(const hay_needle *needles, size_t count, size_t *index) {
    *index = count;
    if (!needles && count > 0) {
        return HAY_ERR_ARGUMENT;
    }
    if (count > HAY_MAX_NEEDLES) {
        return HAY_ERR_LIMIT;
    }
    size_t room = HAY_MAX_NEEDLE_BYTES;
    for (*index = 0; *index < count; ++*index) {
        const hay_needle needle = needles[*index];
        if (needle.len == 0) {
            return HAY_ERR_EMPTY_NEEDLE;
        }
        if (!needle.bytes) {
            return HAY_ERR_ARGUMENT;
        }
        if (needle.len > room) {
            return HAY_ERR_LIMIT;
        }
        room -= needle.len;
    }
    return HAY_OK;
}

static hay_status check_characters(const hay_equivalence *how, hay_needle needle) {
    uint8_t folded[HAY_MAX_LOOSE_NEEDLE_BYTES];
    return !hay_utf8_is_valid(needle.bytes, needle.len) ? HAY_ERR_ENCODING
           : how->is_loose ? hay_fold_loosely(how, needle, folded, &(size_t){0})
                           : HAY_OK;
}

hay_status hay_check_needles(const hay_needle *needles, size_t count, const hay_options *options,
                             size_t *index) {
    options = options ? options : &defaults;
    if (!index) {
        return HAY_ERR_ARGUMENT;
    }
    *index = count;
    hay_arena scratch = hay_arena_new(NULL);
    hay_equivalence how = {0};
    hay_status status = hay_options_are_valid(options)
                            ? hay_equivalence_init(&how, options, &scratch)
                            : HAY_ERR_ARGUMENT;
    status = status == HAY_OK ? check_lengths(needles, count, index) : status;
    for (size_t i = 0; status == HAY_OK && hay_options_need_utf8(options) && i < count; i++) {
        status = check_characters(&how, needles[i]);
        *index = status == HAY_OK ? count : i;
    }
    hay_arena_free(scratch);
    return status;
}

/* The inputs of a searcher. If there are terms, the needles are their bytes. */
typedef struct {
    const hay_needle *needles;
    size_t count;
    const uint8_t *mask; /* of the only needle */
    const hay_term *terms;
} needle_source;

/* Has the term a byte with no wildcard? */
static bool has_fixed_byte(const hay_term *term) {
    return !term->mask || memchr(term->mask, 0xFF, term->len);
}

static hay_status check_terms(const hay_term *terms, size_t count, const hay_options *options) {
    uint64_t needles = 0;
    for (const hay_term *term = terms; term < terms + count; term++) {
        if (term->flags >= HAY_TERM_MASKED || term->reserved[0] || term->reserved[1]) {
            return HAY_ERR_ARGUMENT;
        }
        if ((term->mask && hay_options_need_utf8(options)) ||
            (term->flags & HAY_TERM_ALLOW && options->mode != HAY_LEFTMOST_LONGEST)) {
            return HAY_ERR_UNSUPPORTED;
        }
        needles += has_fixed_byte(term) ? 1 : 256;
    }
    return needles > HAY_MAX_NEEDLES ? HAY_ERR_LIMIT : HAY_OK;
}

/* Leaves out the terms if plain needles, or one masked needle, mean the same. */
static needle_source simplified(needle_source from, const hay_matching *matching) {
    uint32_t conditions = 0;
    for (size_t i = 0; from.terms && i < from.count; i++) {
        conditions |= hay_term_conditions(&from.terms[i], matching);
    }
    if (conditions == HAY_TERM_MASKED && from.count == 1 && hay_matches_bytes(matching)) {
        return (needle_source){from.needles, 1, from.terms->mask, NULL};
    }
    from.terms = conditions ? from.terms : NULL;
    return from;
}

/* Sets *allowed to a bit for each term, if any is allowed. False if memory runs out. */
static bool list_allowed(needle_source from, uint64_t **allowed, hay_arena *arena) {
    for (size_t i = 0; from.terms && i < from.count; i++) {
        if (from.terms[i].flags & HAY_TERM_ALLOW) {
            if (!*allowed && !(*allowed = hay_arena_alloc(arena, from.count / QWORD_BITS + 1,
                                                          sizeof **allowed))) {
                return false;
            }
            hay_bit_set(*allowed, i);
        }
    }
    return true;
}

static hay_status add_engines(hay_searcher *searcher, needle_source from,
                              const hay_options *options, hay_arena *arena) {
    hay_matching *matching = &searcher->matching;
    uint64_t *allowed = NULL;
    if (!list_allowed(from, &allowed, arena)) {
        return HAY_ERR_MEMORY;
    }
    from = simplified(from, matching);
    const bool reselects = from.count > 0 && (allowed || options->mode == HAY_MERGED);
    const hay_engine_spec spec = {from.needles,
                                  from.count,
                                  from.mask,
                                  matching,
                                  options->mode == HAY_MERGED ? HAY_LEFTMOST_LONGEST
                                                              : options->mode,
                                  options->algorithm,
                                  hay_tier_for(options->isa)};
    if (!spec.tier || ((from.terms || reselects) && options->algorithm != HAY_AUTO)) {
        return HAY_ERR_UNSUPPORTED;
    }
    const hay_status status =
        hay_pipeline_build(&searcher->pipeline, &spec, matching, from.terms, arena);
    if (status == HAY_OK && reselects) {
        return hay_pipeline_reselect(&searcher->pipeline, allowed, arena) ? HAY_OK : HAY_ERR_MEMORY;
    }
    const bool has_endings = status == HAY_OK && options->algorithm == HAY_AUTO && !from.mask &&
                             !from.terms && hay_matches_bytes(matching);
    return has_endings && !hay_endings_build(&searcher->endings, from.needles, from.count,
                                             matching->ascii_case, arena)
               ? HAY_ERR_MEMORY
               : status;
}

static hay_status compile(hay_searcher *searcher, needle_source from, const hay_options *options,
                          hay_arena *arena) {
    searcher->needle_count = from.count;
    size_t shortest = SIZE_MAX;
    for (size_t i = 0; i < from.count; i++) {
        shortest = hay_min(shortest, from.needles[i].len);
    }
    const bool unicode_case = options->letter_case == HAY_CASE_FOLD_UTF8;
    const bool is_loose = hay_options_are_loose(options);
    searcher->shortest_match = is_loose ? 1 : unicode_case ? shortest / HAY_MOST_GROWTH : shortest;
    if (from.count > 0 && (unicode_case || is_loose || options->boundary != HAY_ANYWHERE) &&
        (from.mask || options->algorithm != HAY_AUTO)) {
        return HAY_ERR_UNSUPPORTED;
    }
    hay_status status = from.terms ? check_terms(from.terms, from.count, options) : HAY_OK;
    if (status == HAY_OK) {
        status = hay_matching_init(&searcher->matching, options, from.needles, from.count, arena);
    }
    return status == HAY_OK ? add_engines(searcher, from, options, arena) : status;
}

/* Makes each needle a term with the whole list's flags. False if memory runs out. */
static bool add_term_flags(needle_source *from, uint32_t flags, hay_arena *scratch) {
    hay_term *terms = hay_arena_alloc(scratch, from->count, sizeof *terms);
    for (size_t i = 0; terms && i < from->count; i++) {
        const hay_needle needle = from->needles[i];
        terms[i] =
            from->terms ? from->terms[i] : (hay_term){needle.bytes, needle.len, .mask = from->mask};
        terms[i].flags |= flags;
    }
    *from = (needle_source){from->needles, from->count, NULL, terms};
    return terms != NULL;
}

static hay_status build(needle_source from, const hay_options *options,
                        const hay_allocator *allocator, hay_searcher **out) {
    if (!out) {
        return HAY_ERR_ARGUMENT;
    }
    *out = NULL;
    options = options ? options : &defaults;
    hay_status status = hay_options_are_valid(options) && hay_allocator_is_valid(allocator)
                            ? check_lengths(from.needles, from.count, &(size_t){0})
                            : HAY_ERR_ARGUMENT;
    if (status != HAY_OK) {
        return status;
    }

    hay_arena arena = hay_arena_new(allocator);
    hay_arena scratch = hay_arena_new(allocator);
    hay_searcher *searcher = hay_arena_alloc(&arena, 1, sizeof *searcher);
    const uint32_t flags = hay_options_get_term_flags(options);
    status = searcher && (!flags || add_term_flags(&from, flags, &scratch))
                 ? compile(searcher, from, options, &arena)
                 : HAY_ERR_MEMORY;
    hay_arena_free(scratch);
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
    return hay_searcher_new_set_with(&(hay_needle){needle, len}, 1, options, NULL, out);
}

hay_status hay_searcher_new_set(const hay_needle *needles, size_t count, const hay_options *options,
                                hay_searcher **out) {
    return hay_searcher_new_set_with(needles, count, options, NULL, out);
}

hay_status hay_searcher_new_set_with(const hay_needle *needles, size_t count,
                                     const hay_options *options, const hay_allocator *allocator,
                                     hay_searcher **out) {
    return build((needle_source){needles, .count = count}, options, allocator, out);
}

hay_status hay_searcher_new_masked(const void *needle, const void *mask, size_t len,
                                   const hay_options *options, hay_searcher **out) {
    return hay_searcher_new_masked_with(needle, mask, len, options, NULL, out);
}

hay_status hay_searcher_new_masked_with(const void *needle, const void *mask, size_t len,
                                        const hay_options *options, const hay_allocator *allocator,
                                        hay_searcher **out) {
    /* A missing mask is as bad an argument as a missing needle. */
    return build((needle_source){&(hay_needle){mask ? needle : NULL, len}, 1, mask, NULL}, options,
                 allocator, out);
}

hay_status hay_searcher_new_terms(const hay_term *terms, size_t count, const hay_options *options,
                                  const hay_allocator *allocator, hay_searcher **out) {
    if (!out) {
        return HAY_ERR_ARGUMENT;
    }
    *out = NULL;
    if ((!terms && count > 0) || !hay_allocator_is_valid(allocator)) {
        return HAY_ERR_ARGUMENT;
    }
    if (count > HAY_MAX_NEEDLES) {
        return HAY_ERR_LIMIT;
    }
    hay_arena scratch = hay_arena_new(allocator);
    hay_needle *needles = hay_arena_alloc(&scratch, count, sizeof *needles);
    for (size_t i = 0; needles && i < count; i++) {
        needles[i] = (hay_needle){terms[i].bytes, terms[i].len};
    }
    const hay_status status =
        needles ? build((needle_source){needles, count, NULL, terms}, options, allocator, out)
                : HAY_ERR_MEMORY;
    hay_arena_free(scratch);
    return status;
}

void hay_searcher_free(hay_searcher *searcher) {
    if (searcher) {
        hay_arena_free(searcher->arena);
    }
}

const char *hay_searcher_describe(const hay_searcher *searcher) {
    return searcher->pipeline.engine.kernel.name;
}

size_t hay_searcher_memory(const hay_searcher *searcher) {
    return searcher->arena.bytes;
}
