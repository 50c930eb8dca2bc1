/* Saving and loading: the statuses, and what a load may take. The conformance checks hold loaded
 * searchers against the oracle. */
#include "saved/mend.h"
#include "suites/helpers.h"
#include "support/saved_bytes.h"

static const hay_term terms[] = {{"abc", .len = 3}, {"a?", 2, "\xFF\0", .max_end = 9}};
static const hay_save_spec small = {.terms = terms, .count = 2, .note = {"note", 4}};

static saved_bytes save(const hay_save_spec *spec) {
    saved_bytes saved = {0};
    cr_assert_eq(hay_save(spec, NULL, append_saved, &saved), HAY_OK);
    return saved;
}

static hay_status status_of(const void *bytes, size_t len, hay_trust trust) {
    hay_loaded loaded = {.count = 7};
    const hay_status status = hay_load(bytes, len, trust, NULL, &loaded);
    cr_assert(status == HAY_OK ? loaded.searcher != NULL : !loaded.searcher && loaded.count == 0);
    hay_searcher_free(loaded.searcher);
    return status;
}

Test(saving, every_cut_and_every_changed_byte_is_noticed) {
    const saved_bytes saved =
        save(&(hay_save_spec){.terms = terms, .count = 1, .note = small.note});
    for (size_t i = 0; i < 2 * saved.len; i++) {
        const size_t at = i / 2;
        uint8_t *cut = memcpy(allocate(at, 1), saved.bytes, at);
        cr_assert_eq(status_of(cut, at, i % 2), HAY_ERR_TRUNCATED, "cut at %zu", at);
        free(cut);
        saved.bytes[at] ^= (uint8_t)(2U << at % 7);
        const hay_status status = status_of(saved.bytes, saved.len, i % 2);
        const bool in_length = at >= HAY_AT_TOTAL_LEN && at < HAY_AT_COUNT;
        cr_assert(status == (at < 8    ? HAY_ERR_NOT_SAVED
                             : at < 12 ? HAY_ERR_TOO_NEW
                                       : HAY_ERR_DAMAGED) ||
                      (in_length && status == HAY_ERR_TRUNCATED),
                  "changed at %zu", at);
        saved.bytes[at] ^= (uint8_t)(2U << at % 7);
    }
    free(saved.bytes);
}

Test(saving, more_bytes_and_misaligned_bytes) {
    saved_bytes saved = save(&small);
    const size_t len = saved.len;
    append_saved((uint8_t[HAY_STRIPE_BYTES]){0}, HAY_STRIPE_BYTES, &saved);
    cr_expect_eq(status_of(saved.bytes, saved.len, HAY_UNTRUSTED), HAY_ERR_DAMAGED);
    memmove(saved.bytes + 4, saved.bytes, len);
    cr_expect_eq(status_of(saved.bytes + 4, len, HAY_TRUSTED), HAY_ERR_ALIGNMENT);
    cr_expect_eq(status_of(saved.bytes + 4, len, HAY_UNTRUSTED), HAY_OK);
    free(saved.bytes);
}

typedef struct {
    size_t left; /* allocations before one fails */
    size_t held, largest;
} ledger;

static void *take(void *context, size_t size) {
    ledger *l = context;
    if (l->left-- == 0) {
        return NULL;
    }
    l->held += size;
    l->largest = hay_max(l->largest, size);
    return memset(allocate(size, 1), (int)l->left, size);
}

static void give_back(void *context, void *block, size_t size) {
    ((ledger *)context)->held -= size;
    free(block);
}

Test(saving, a_field_that_lies_is_refused_before_anything_large_is_allocated) {
    static const struct {
        size_t at;
        uint64_t value;
        size_t size;
    } lies[] = {
        {HAY_AT_VERSION, 0, 4},           {HAY_AT_HAS_CONDITIONS, 2, 4},
        {HAY_AT_COUNT, 1 << 26, 8},       {HAY_AT_COUNT, UINT64_C(1) << 62, 8},
        {HAY_AT_BYTES_LEN, 1 << 30, 8},   {HAY_AT_BYTES_LEN, 8, 8},
        {HAY_AT_NOTE_LEN, UINT64_MAX, 8}, {HAY_AT_OPTIONS, 4, 1},
        {HAY_AT_OPTIONS + 7, 1, 1},       {HAY_HEADER_BYTES, UINT32_MAX, 4},
        {HAY_HEADER_BYTES, 0, 4},         {HAY_HEADER_BYTES + 8, 64, 4},
    };
    for (size_t i = 0; i < COUNT_OF(lies); i++) {
        const saved_bytes saved = save(&small);
        hay_store_little(saved.bytes + lies[i].at, lies[i].value, lies[i].size);
        mend(saved.bytes, saved.len);
        ledger l = {.left = SIZE_MAX};
        cr_expect_eq(hay_load(saved.bytes, saved.len, HAY_UNTRUSTED,
                              &(hay_allocator){take, give_back, &l}, &(hay_loaded){0}),
                     HAY_ERR_DAMAGED, "lie %zu", i);
        cr_expect(l.held == 0 && l.largest < 4096, "lie %zu", i);
        free(saved.bytes);
    }
}

/* The mark is the first 48 bytes of the second part. */
Test(saving, tables_with_another_mark_are_compiled_again) {
    const saved_bytes saved = save(&small);
    hay_loaded loaded;
    for (size_t i = 0; i <= 48; i++) {
        cr_assert_eq(hay_load(saved.bytes, saved.len, HAY_TRUSTED, NULL, &loaded), HAY_OK);
        cr_assert(loaded.in_place == (i == 0) &&
                  hay_searcher_count(loaded.searcher, "axabc", 5) == 2);
        hay_searcher_free(loaded.searcher);
        uint8_t *mark = saved.bytes + loaded.first_part_len;
        mark[i] ^= 1;
        mark[i > 0 ? i - 1 : 0] ^= i > 0;
        mend(saved.bytes, saved.len);
    }
    free(saved.bytes);
}

Test(saving, an_isa_is_kept_if_the_cpu_has_it) {
    const saved_bytes saved = save(&small);
    for (unsigned isa = 0; isa < 8; isa++) {
        hay_loaded loaded;
        saved.bytes[HAY_AT_OPTIONS + 4] = (uint8_t)isa;
        mend(saved.bytes, saved.len);
        cr_assert_eq(hay_load(saved.bytes, saved.len, HAY_TRUSTED, NULL, &loaded), HAY_OK);
        cr_expect_eq(loaded.options.isa, hay_isa_supported((hay_isa)isa) ? isa : HAY_ISA_BEST);
        cr_expect_eq(hay_searcher_count(loaded.searcher, "axabc", 5), 2);
        hay_searcher_free(loaded.searcher);
    }
    free(saved.bytes);
}

/* The allocator's memory is dirty, in another way each time. */
Test(saving, any_allocation_may_fail_and_none_shows_in_the_bytes) {
    const saved_bytes right = save(&small);
    hay_status status = HAY_ERR_MEMORY;
    for (size_t tries = 0; status == HAY_ERR_MEMORY; tries++) {
        ledger l = {.left = tries};
        const hay_allocator allocator = {take, give_back, &l};
        saved_bytes saved = {0};
        hay_loaded compiled = {0};
        hay_loaded in_place = {0};
        status = hay_save(&small, &allocator, append_saved, &saved);
        cr_assert(status == HAY_OK
                      ? saved.len == right.len && memcmp(saved.bytes, right.bytes, saved.len) == 0
                      : saved.len == 0);
        status = status ? status
                        : hay_load(saved.bytes, saved.len, HAY_UNTRUSTED, &allocator, &compiled);
        status =
            status ? status : hay_load(saved.bytes, saved.len, HAY_TRUSTED, &allocator, &in_place);
        hay_searcher_free(compiled.searcher);
        hay_searcher_free(in_place.searcher);
        free(saved.bytes);
        cr_assert(l.held == 0 && (status == HAY_OK ? tries > 10 : status == HAY_ERR_MEMORY));
    }
    free(right.bytes);
}

static HAY_NOINLINE void fill_stack(uint8_t byte) {
    volatile uint8_t frame[32 * 1024];
    for (size_t i = 0; i < sizeof frame; i++) {
        frame[i] = byte;
    }
}

/* The padding of a struct that was built on the stack would differ. */
Test(saving, nothing_of_the_stack_shows_in_the_bytes) {
    static const hay_term list[] = {
        {"kelvin", .len = 6},
        {"\u017Fun", .len = 4},
        {"ababababababababababababababababababab", .len = 38},
        {"start", 5, .flags = HAY_TERM_AT_START | HAY_TERM_MATCH_CASE},
        {"late", 4, .min_start = 1000},
    };
    enum { OPTIONS = 3 * 3 * 2 }; /* each mode and case, with whole words and without */
    for (unsigned kind = 0; kind < COUNT_OF(list) * OPTIONS; kind++) {
        const hay_save_spec spec = {.terms = list,
                                    .count = 1 + kind / OPTIONS,
                                    .options = {kind % 3, kind / 3 % 3, .boundary = kind / 9 % 2}};
        fill_stack(0x00);
        const saved_bytes first = save(&spec);
        fill_stack(0xFF);
        const saved_bytes second = save(&spec);
        cr_expect(first.len == second.len && memcmp(first.bytes, second.bytes, first.len) == 0,
                  "kind %u", kind);
        free(first.bytes);
        free(second.bytes);
    }
}

/* A first searcher is kept, so that the second is built at other addresses. */
Test(saving, no_address_shows_in_the_bytes) {
    const hay_needle needles[] = {text_needle("ssssssssssssssssssssx"), text_needle("s")};
    const hay_save_spec spec = {
        needles, .count = 2,
        .options = {.letter_case = HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII}};
    const saved_bytes first = save(&spec);
    hay_searcher *kept = compile(needles, 2, spec.options);
    const saved_bytes second = save(&spec);
    cr_expect(first.len == second.len && memcmp(first.bytes, second.bytes, first.len) == 0);
    hay_searcher_free(kept);
    free(first.bytes);
    free(second.bytes);
}

static bool fail_in_turn(const void *bytes, size_t len, void *writes_left) {
    (void)bytes, (void)len;
    return --*(long *)writes_left != 0;
}

Test(saving, a_large_set_takes_little_heap_and_its_writer_may_fail) {
    enum { COUNT = 20000, LEN = 16 };
    static uint8_t bytes[COUNT * LEN];
    static hay_needle needles[COUNT];
    fill_random(bytes, sizeof bytes, "abcdefghijklmnop", &(rng){1});
    for (size_t i = 0; i < COUNT; i++) {
        needles[i] = (hay_needle){bytes + i * LEN, LEN};
    }
    const hay_save_spec spec = {needles, .count = COUNT};
    const saved_bytes saved = save(&spec);
    hay_loaded loaded;
    cr_assert_eq(hay_load(saved.bytes, saved.len, HAY_TRUSTED, NULL, &loaded), HAY_OK);
    cr_expect(loaded.in_place && hay_searcher_memory(loaded.searcher) < 4096);
    cr_expect_eq(hay_searcher_count(loaded.searcher, bytes, sizeof bytes), COUNT);
    cr_expect_eq(
        memcmp(hay_saved_term(saved.bytes, COUNT - 1).bytes, needles[COUNT - 1].bytes, LEN), 0);
    hay_searcher_free(loaded.searcher);
    free(saved.bytes);

    long left = 0;
    cr_assert_eq(hay_save(&spec, NULL, fail_in_turn, &left), HAY_OK);
    for (long failing = -left; failing > 0; failing--) {
        left = failing;
        cr_assert(hay_save(&spec, NULL, fail_in_turn, &left) == HAY_ERR_WRITE && left == 0);
    }
}

Test(saving, bad_arguments) {
    const hay_needle empty = {"", 0};
    const hay_save_spec bad[] = {{&empty, terms, .count = 1},
                                 {.count = 1},
                                 {.note = {NULL, 1}},
                                 {.reserved = {0, 1}},
                                 {.options = {.mode = 4}}};
    saved_bytes saved = {0};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        cr_expect_eq(hay_save(&bad[i], NULL, append_saved, &saved), HAY_ERR_ARGUMENT);
    }
    cr_expect_eq(hay_save(&(hay_save_spec){&empty, .count = 1}, NULL, append_saved, &saved),
                 HAY_ERR_EMPTY_NEEDLE);
    cr_expect_eq(hay_save(NULL, NULL, append_saved, &saved), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_save(&small, NULL, NULL, NULL), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_save(&small, &(hay_allocator){0}, append_saved, &saved), HAY_ERR_ARGUMENT);
    cr_expect_eq(saved.len, 0);
    cr_expect_eq(hay_load("", 0, HAY_TRUSTED, NULL, NULL), HAY_ERR_ARGUMENT);
    cr_expect_eq(status_of(NULL, 1, HAY_TRUSTED), HAY_ERR_ARGUMENT);
    cr_expect_eq(status_of("", 0, 2), HAY_ERR_ARGUMENT);
}
