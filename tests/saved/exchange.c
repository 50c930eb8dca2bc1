/* Saves a few searchers, or loads them and checks their answers. So a file can go from one machine,
 * or one release, to another.
 *
 * usage: exchange save FOLDER | exchange load FOLDER in-place|compiled [VERSION]
 * The third word says what a trusted load must turn out to do. VERSION takes only the cases of
 * one format. The files in format-1/ and format-2/ were written by this program, and are never
 * rewritten. So none of its cases may change. */
#include "support/saved_bytes.h"

static const hay_needle words[] = {{"new", 3}, {"new york", 8}, {"\xD0\xB6\xD1\x83\xD0\xBA", 6}};
static const hay_needle binary[] = {{"\0\xFF", 2}, {"\xFF", 1}};
static const hay_term terms[] = {
    {"MZ", 2, .flags = HAY_TERM_AT_START | HAY_TERM_MATCH_CASE},
    {"pe", 2, .min_start = 3, .max_end = UINT64_C(0x10000000002)},
    {"H\x8B\0@", 4, .mask = "\xFF\xFF\0\xF0"},
    {".org", 4, .flags = HAY_TERM_AT_END | HAY_TERM_NO_WORD_START},
};

static const hay_term spared[] = {{"ass", .len = 3}, {"assam", 5, .flags = HAY_TERM_ALLOW}};

static const struct {
    const char *name;
    hay_save_spec spec;
    hay_needle text;
    const char *matches; /* start-end:needle */
} cases[] = {
    {"words",
     {words, .count = 3, .note = {"labels", 6},
      .options = {HAY_LEFTMOST_LONGEST, HAY_CASE_FOLD_UTF8, .boundary = HAY_UNSPLIT_WORDS}},
     {"\xD0\x96\xD0\xA3\xD0\x9A New York news re-new new_", 32},
     " 0-6:2 7-15:1 28-31:0"},
    {"one", {words + 1, .count = 1}, {"in new york", 11}, " 3-11:0"},
    {"none", {.count = 0}, {"text", 4}, ""},
    {"hashed",
     {binary, .count = 2, .options = {HAY_OVERLAPPING, .algorithm = HAY_RABIN_KARP}},
     {"\0\xFF", 2},
     " 0-2:0 1-2:1"},
    {"terms",
     {.terms = terms, .count = 4, .options = {HAY_OVERLAPPING, .letter_case = HAY_CASE_FOLD_ASCII}},
     {"MZpePEh\x8B\7La.org", 15},
     " 0-2:0 4-6:1 6-10:2 11-15:3"},
    {"loose",
     {words, .count = 3, .note = {"labels", 6},
      .options = {HAY_LEFTMOST_LONGEST, .letter_case = HAY_CASE_FOLD_UTF8}},
     {"N_\xC3\x89W\r\n y0rk", 12},
     " 0-12:1"},
    {"merged",
     {words, .count = 3, .note = {"labels", 6}, .options = {.mode = HAY_MERGED}},
     {"new yorknew", 11},
     " 0-8:1 8-11:0"},
    {"allowed", /* every term must start the text */
     {.terms = spared, .count = 2, .options = {.mode = HAY_LEFTMOST_LONGEST}},
     {"assam ass", 9},
     ""},
};

static bool is_named(size_t i, const char *name) {
    return strcmp(cases[i].name, name) == 0;
}

static int version_of(size_t i) {
    return is_named(i, "loose") || is_named(i, "merged") || is_named(i, "allowed") ? 2 : 1;
}

static bool write_file(const void *bytes, size_t len, void *file) {
    return fwrite(bytes, 1, len, file) == len;
}

static bool save(size_t i, FILE *file) {
    hay_save_spec spec = cases[i].spec;
    if (spec.options.boundary != HAY_ANYWHERE) {
        hay_options_set_word_char(&spec.options, '-', true);
        hay_options_set_word_char(&spec.options, '_', false);
    }
    static const hay_translation pairs[] = {{'_', HAY_TO_NOTHING}, {'0', 'o'}};
    hay_options_set_term_flags(&spec.options, is_named(i, "allowed") ? HAY_TERM_AT_START : 0);
    if (is_named(i, "loose")) {
        hay_options_set_loose(&spec.options,
                              &(hay_loose){false, true, true, pairs, .translate_count = 2});
    }
    return hay_save(&spec, NULL, write_file, file) == HAY_OK;
}

static bool describe(const hay_match *match, void *line) {
    snprintf((char *)line + strlen(line), 20, " %u-%u:%u", (unsigned)match->start,
             (unsigned)match->end, (unsigned)match->needle);
    return strlen(line) < 200;
}

static bool load(size_t i, FILE *file, bool in_place) {
    saved_bytes saved = {0};
    uint8_t chunk[4096];
    for (size_t len = 0; (len = fread(chunk, 1, sizeof chunk, file)) > 0;) {
        append_saved(chunk, len, &saved);
    }
    const hay_save_spec *spec = &cases[i].spec;
    bool right = true;
    for (hay_trust trust = HAY_UNTRUSTED; right && trust <= HAY_TRUSTED; trust++) {
        hay_loaded loaded;
        char matches[256] = "";
        right = hay_load(saved.bytes, saved.len, trust, NULL, &loaded) == HAY_OK &&
                hay_searcher_each(loaded.searcher, cases[i].text.bytes, cases[i].text.len, describe,
                                  matches) &&
                strcmp(matches, cases[i].matches) == 0 && loaded.count == spec->count &&
                loaded.note.len == spec->note.len &&
                memcmp(loaded.note.bytes, "labels", loaded.note.len) == 0 &&
                loaded.in_place == (in_place && trust && spec->options.algorithm == HAY_AUTO);
        hay_searcher_free(loaded.searcher);
    }
    free(saved.bytes);
    return right;
}

int main(int argc, char **argv) {
    const bool saving = argc == 3 && strcmp(argv[1], "save") == 0;
    if (!saving && (argc < 4 || strcmp(argv[1], "load") != 0)) {
        fputs("usage: exchange save FOLDER | exchange load FOLDER in-place|compiled [VERSION]\n",
              stderr);
        return 2;
    }
    size_t tried = 0;
    size_t failed = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (argc > 4 && *argv[4] != '0' + version_of(i)) {
            continue;
        }
        tried++;
        char path[4096];
        snprintf(path, sizeof path, "%s/%s.hay", argv[2], cases[i].name);
        FILE *file = fopen(path, saving ? "wb" : "rb");
        const bool done =
            file && (saving ? save(i, file) : load(i, file, strcmp(argv[3], "in-place") == 0));
        if (!file || fclose(file) != 0 || !done) {
            printf("failed: %s\n", path);
            failed++;
        }
    }
    printf("%s: %zu passed, %zu failed\n", argv[1], tried - failed, failed);
    return failed || !tried ? EXIT_FAILURE : EXIT_SUCCESS;
}
