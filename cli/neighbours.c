/* Blocks of lines are searched whole, but each line must match as it would alone. With loose
 * matching a few terms cannot keep to that, and this finds them. */
#include "output.h"
#include "reader/utf8.h"
#include "terms.h"

/* Tells whether loose matching joins a character to a line end before it, as it does white space
 * and marks. It asks a searcher for that line end, once for each character. */
typedef struct {
    const hay_loose *loose;
    uint8_t line_end;
    hay_searcher *searcher;
    bool *is_harmless; /* by code point, once that is known */
} join_test;

static bool joins_line_end(const join_test *test, const uint8_t *bytes, size_t len) {
    uint32_t code = 0;
    uint8_t pair[5] = {test->line_end};
    len = utf8_decode(bytes, len, &code);
    if (len == 0 || test->is_harmless[code]) {
        return false;
    }
    memcpy(pair + 1, bytes, len);
    hay_match match;
    bool joins = !hay_searcher_find(test->searcher, pair, 1 + len, &match) || match.end != 1;
    for (size_t i = 0; i < test->loose->translate_count; i++) {
        const uint32_t from = test->loose->translate[i].from;
        joins |= from == code || from == test->line_end;
    }
    test->is_harmless[code] = !joins;
    return joins;
}

bool depends_on_neighbours(const term_set *set, const hay_loose *loose, uint8_t line_end) {
    enum { CODE_POINTS = 0x110000 };
    join_test test = {loose, line_end, .is_harmless = or_fail(calloc(CODE_POINTS, sizeof(bool)))};
    hay_options untranslated = {0};
    hay_options_set_loose(&untranslated, &(hay_loose){loose->normalize, loose->ignore_accents,
                                                      .ignore_spacing = loose->ignore_spacing});
    bool depends = hay_searcher_new(&line_end, 1, &untranslated, &test.searcher) != HAY_OK;
    for (const hay_needle *term = set->terms; !depends && term < set->terms + set->count; term++) {
        const uint8_t *bytes = term->bytes;
        size_t last = term->len - 1;
        while (last > 0 && utf8_is_continuation(bytes[last])) {
            last--;
        }
        depends = joins_line_end(&test, bytes, term->len) ||
                  joins_line_end(&test, bytes + last, term->len - last);
    }
    hay_searcher_free(test.searcher);
    free(test.is_harmless);
    return depends;
}
