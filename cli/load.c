/* --load, of a file that the command, Python or a C program has saved. */
#include "output.h"
#include "reader/reader.h"
#include "terms.h"

#include <hayrake/save.h>

#include <errno.h>
#include <sys/mman.h>

/* A file that is not trusted is copied, as it could change while it is checked. */
static hay_needle contents_of(const char *path, bool trusted) {
    const int descriptor = open_input(path);
    if (descriptor < 0) {
        fail("%s: %s", path, strerror(errno));
    }
    static file_source file;
    file_source_init(&file, descriptor);
    if (!source_starts_with(&file.source, "\x89HAYRAKE", 8) && !file.source.fault) {
        /* The start is enough for hay_load to refuse it, and the rest may be endless. */
        return (hay_needle){file.source.head, file.source.head_len};
    }
    struct stat facts;
    if (trusted && fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode)) {
        const void *mapped =
            mmap(NULL, (size_t)facts.st_size, PROT_READ, MAP_SHARED, descriptor, 0);
        if (mapped != MAP_FAILED) {
            return (hay_needle){mapped, (size_t)facts.st_size};
        }
    }
    hay_needle contents = {NULL, 0};
    if (!(contents.bytes = source_read_all(&file.source, &contents.len))) {
        fail("%s: %s", path, file.source.fault);
    }
    return contents;
}

static uint64_t offset_at(const uint8_t *table, size_t index) {
    uint64_t offset = 0;
    for (size_t byte = TABLE_OFFSET_BYTES; byte-- > 0;) {
        offset = offset << 8 | table[TABLE_OFFSET_BYTES * index + byte];
    }
    return offset;
}

static bool read_table(term_set *set, const uint8_t *table, size_t len) {
    set->replacements = or_fail(calloc(set->count + 1, sizeof *set->replacements));
    bool valid = len / TABLE_OFFSET_BYTES > set->count;
    for (size_t i = 0; valid && i < set->count; i++) {
        const uint64_t begin = offset_at(table, i);
        const uint64_t end = offset_at(table, i + 1);
        valid = begin <= end && end <= len;
        set->replacements[i] = (hay_needle){table + (valid ? begin : 0), (size_t)(end - begin)};
    }
    return valid;
}

static bool starts_with(hay_needle note, const char *tag) {
    return note.len >= strlen(tag) && memcmp(note.bytes, tag, strlen(tag)) == 0;
}

/* Where the note's table of replacements starts, or 0 if it has none. */
static size_t table_start(hay_needle note) {
    static const char python_tag[] = "hayrake.py 1\n";
    if (!starts_with(note, python_tag)) {
        return starts_with(note, TABLE_TAG) ? strlen(TABLE_TAG) : 0;
    }
    const size_t at = strlen(python_tag);
    const size_t line_len = hay_find((const char *)note.bytes + at, note.len - at, "\n", 1);
    return line_len != HAY_NOT_FOUND && at + line_len + 1 < note.len ? at + line_len + 1 : 0;
}

/* False if its replacements are damaged. */
static bool read_terms(term_set *set, hay_needle note) {
    set->terms = or_fail(calloc(set->count + 1, sizeof *set->terms));
    set->has_places = hay_options_get_term_flags(&set->options) != 0;
    set->may_span_lines = set->options.algorithm == HAY_RABIN_KARP_UNVERIFIED;
    for (size_t i = 0; i < set->count; i++) {
        const hay_term term = hay_saved_term(set->saved, i);
        set->terms[i] = (hay_needle){term.bytes, term.len};
        set->has_places |=
            term.flags & (HAY_TERM_AT_START | HAY_TERM_AT_END) || term.min_start || term.max_end;
        set->may_span_lines |= term.mask != NULL;
        if (term.flags & HAY_TERM_ALLOW) {
            set->allowed =
                set->allowed ? set->allowed : or_fail(calloc(set->count, sizeof *set->allowed));
            set->allowed[i] = true;
        }
    }
    const size_t table = table_start(note);
    return table == 0 || read_table(set, (const uint8_t *)note.bytes + table, note.len - table);
}

term_set load_terms(const options *o) {
    const char *path = o->load_path;
    const hay_needle saved = contents_of(path, o->trusted);
    hay_loaded loaded;
    const hay_status status =
        hay_load(saved.bytes, saved.len, o->trusted ? HAY_TRUSTED : HAY_UNTRUSTED, NULL, &loaded);
    if (status != HAY_OK) {
        fail("%s: %s", path, hay_status_message(status));
    }
    term_set set = {.count = loaded.count,
                    .options = loaded.options,
                    .searcher = loaded.searcher,
                    .name = input_name(path),
                    .saved = saved.bytes};
    if (!read_terms(&set, loaded.note)) {
        fail("%s: %s", path, hay_status_message(HAY_ERR_DAMAGED));
    }
    if (o->whole_lines && set.options.mode != HAY_LEFTMOST_LONGEST) {
        fail("%s: -x needs a list that was saved in the mode leftmost-longest", path);
    }
    if ((o->ignore_case && !set.options.letter_case) || (o->words && !set.options.boundary)) {
        fail("%s: it was saved without -i or -w, which must be given with --save", path);
    }
    if (is_loose(o->loose) || o->word_chars || o->non_word_chars ||
        (o->unsplit_words && set.options.boundary != HAY_UNSPLIT_WORDS) ||
        (o->mode != HAY_LEFTMOST_LONGEST && o->mode != set.options.mode)) {
        fail("%s: the flags for how terms match must be given with --save, which keeps them", path);
    }
    if (o->trusted && !loaded.in_place) {
        warn("%s was saved by another release or on another kind of CPU, and has been compiled "
             "again: save it anew to skip that",
             path);
    }
    return set;
}
