/* The API of loose matching: what it refuses, and what it says then. */
#include "suites/helpers.h"
#include "support/saved_bytes.h"

static hay_options options_with(hay_loose loose) {
    hay_options options = {0};
    cr_assert_eq(hay_options_set_loose(&options, &loose), HAY_OK);
    return options;
}

/* Compiling and hay_check_needles must agree. Returns the index that the latter gives. */
static size_t expect_status(hay_status status, const hay_needle *needles, size_t count,
                            hay_options options) {
    hay_searcher *searcher = NULL;
    size_t index = SIZE_MAX;
    cr_expect_eq(hay_searcher_new_set(needles, count, &options, &searcher), status);
    cr_expect_eq(hay_check_needles(needles, count, &options, &index), status);
    hay_searcher_free(searcher);
    return index;
}

Test(loose, a_bad_needle_is_named) {
    static uint8_t letters[HAY_MAX_LOOSE_NEEDLE_BYTES + 1];
    fill_random(letters, sizeof letters, "abc", &(rng){1});
    const hay_options accents = options_with((hay_loose){.ignore_accents = true});
    const struct {
        hay_needle needle;
        hay_status loose, exact;
    } cases[] = {{text_needle("\u0301"), HAY_ERR_EMPTY_NEEDLE, HAY_OK},
                 {text_needle("\u200D\u0640"), HAY_ERR_EMPTY_NEEDLE, HAY_OK},
                 {text_needle(""), HAY_ERR_EMPTY_NEEDLE, HAY_ERR_EMPTY_NEEDLE},
                 {text_needle("caf\xE9"), HAY_ERR_ENCODING, HAY_OK},
                 {{NULL, 1}, HAY_ERR_ARGUMENT, HAY_ERR_ARGUMENT},
                 {{letters, sizeof letters}, HAY_ERR_LIMIT, HAY_OK},
                 {{letters, sizeof letters - 1}, HAY_OK, HAY_OK}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const hay_needle needles[] = {text_needle("é"), cases[i].needle, text_needle("z")};
        cr_expect_eq(expect_status(cases[i].loose, needles, 3, accents), cases[i].loose ? 1 : 3);
        cr_expect_eq(expect_status(cases[i].exact, needles, 3, (hay_options){0}),
                     cases[i].exact ? 1 : 3);
    }
    cr_expect_eq(hay_check_needles(NULL, 0, NULL, NULL), HAY_ERR_ARGUMENT);
}

Test(loose, a_bad_translation_is_refused) {
    static const hay_translation pairs[][2] = {{{'a', 'b'}, {'a', 'c'}},
                                               {{'a', 'b'}, {0xD800, 'c'}},
                                               {{'a', 0xDFFF}, {'b', 'c'}},
                                               {{0x110000, 'b'}, {'a', 'c'}},
                                               {{HAY_TO_NOTHING, 'b'}, {'a', 'c'}},
                                               {{'a', 'b'}, {'c', 0x110000}},
                                               {{'a', 'b'}, {'a', 'b'}}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const hay_options options = options_with((hay_loose){.translate = pairs[i], 2});
        const hay_status status = i + 1 < COUNT_OF(pairs) ? HAY_ERR_ARGUMENT : HAY_OK;
        cr_expect_eq(expect_status(status, &(hay_needle){"x", 1}, 1, options), 1);
    }
    hay_options options = {0};
    cr_expect_eq(hay_options_set_loose(&options, &(hay_loose){.translate_count = 1}),
                 HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_options_set_loose(&options, &(hay_loose){.reserved = {0, 1}}),
                 HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_options_set_loose(&options, NULL), HAY_ERR_ARGUMENT);
    cr_expect_arr_eq(&options, &(hay_options){0}, sizeof options);
}

Test(loose, no_reserved_word_passes_for_an_option) {
    for (size_t i = 0; i < COUNT_OF(((hay_options *)NULL)->reserved); i++) {
        hay_options options = {0};
        options.reserved[i] = 1;
        expect_status(HAY_ERR_ARGUMENT, &(hay_needle){"x", 1}, 1, options);
    }
}

Test(loose, masks_and_reference_algorithms_are_refused) {
    hay_options options = options_with((hay_loose){.ignore_spacing = true});
    hay_searcher *searcher = NULL;
    cr_expect_eq(hay_searcher_new_masked("ab", "\xFF\x0F", 2, &options, &searcher),
                 HAY_ERR_UNSUPPORTED);
    cr_expect_eq(hay_searcher_new_terms(&(hay_term){"ab", 2, .mask = "\xFF\x0F"}, 1, &options, NULL,
                                        &searcher),
                 HAY_ERR_UNSUPPORTED);
    options.algorithm = HAY_KMP;
    cr_expect_eq(hay_searcher_new("ab", 2, &options, &searcher), HAY_ERR_UNSUPPORTED);
}

/* A table that converts a script has thousands of entries, in hundreds of blocks. */
Test(loose, a_large_translation_is_saved_and_loaded) {
    enum { FIRST = 0x4E00, COUNT = 10000 };
    static hay_translation table[COUNT];
    for (uint32_t i = 0; i < COUNT; i++) {
        table[COUNT - 1 - i] = (hay_translation){FIRST + 2 * i + 1, FIRST + 2 * i};
    }
    const hay_save_spec spec = {&(hay_needle){"\u4E00\u9000", 6}, .count = 1,
                                .options =
                                    options_with((hay_loose){true, .translate = table, COUNT})};
    saved_bytes saved = {0};
    cr_assert_eq(hay_save(&spec, NULL, append_saved, &saved), HAY_OK);
    for (hay_trust trust = HAY_UNTRUSTED; trust <= HAY_TRUSTED; trust++) {
        hay_loaded loaded;
        cr_assert_eq(hay_load(saved.bytes, saved.len, trust, NULL, &loaded), HAY_OK);
        const hay_loose loose = hay_options_get_loose(&loaded.options);
        cr_expect(loose.normalize && !loose.ignore_accents && loose.translate_count == COUNT &&
                  loose.translate[1].from == FIRST + 3 && loose.translate[1].to == FIRST + 2);
        cr_expect_eq(hay_searcher_count(loaded.searcher, "\u4E01\u9001\u4E02\u9001", 12), 1);
        hay_searcher_free(loaded.searcher);
    }
    free(saved.bytes);
}

static bool keep_match(const hay_match *match, void *kept) {
    *(hay_match *)kept = *match;
    return true;
}

/* A stream allocates nothing once it is open, so it can only pass if it forgets the run. */
Test(loose, a_stream_crosses_a_run_of_any_length) {
    enum { CHUNK = 60000, CHUNKS = 200 };
    static const char *const fillers[] = {" ", "_ ", "\n\u0301", "\u200D\u3000\u0640"};
    static uint8_t chunk[CHUNK];
    const hay_options options = options_with((hay_loose){
        false, true, true, &(hay_translation){'_', HAY_TO_NOTHING}, .translate_count = 1});
    hay_searcher *searcher = compile(&(hay_needle){"a b", 3}, 1, options);
    hay_stream *stream = open_stream(searcher);
    for (size_t i = 0; i < COUNT_OF(fillers); i++) {
        hay_match match = {0};
        fill_periodic(chunk, CHUNK, fillers[i]);
        hay_stream_feed(stream, "xxa", 3, keep_match, &match);
        for (size_t k = 0; k < CHUNKS; k++) {
            hay_stream_feed(stream, chunk, CHUNK, keep_match, &match);
        }
        cr_expect_eq(hay_stream_settled(stream), 2);
        hay_stream_feed(stream, "bxx", 3, keep_match, &match);
        cr_expect(match.start == 2 && match.end == 4 + (uint64_t)CHUNK * CHUNKS, "filler %zu", i);
        cr_expect_geq(hay_stream_settled(stream), match.end);
        hay_stream_finish(stream, keep_match, &match);
    }
    hay_stream_free(stream);
    hay_searcher_free(searcher);
}
