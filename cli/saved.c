/* --save and --load. docs/format.md describes the note, which holds any replacements. */
#include "output.h"
#include "reader/reader.h"
#include "terms.h"

#include <hayrake/save.h>

#include <sys/mman.h>

static const char list_tag[] = "hayrake 1\n\n";
static const char table_tag[] = "hayrake 1\nr\n";

enum { OFFSET_BYTES = 8 };

/* The tag, the offset of each replacement and of their end, and then their bytes. The caller frees
 * it. */
static uint8_t *note_with_table(const term_set *set, size_t *len) {
    size_t end = OFFSET_BYTES * (set->count + 1);
    size_t total = end;
    for (size_t i = 0; i < set->count; i++) {
        total += set->replacements[i].len;
    }
    uint8_t *note = or_fail(malloc(sizeof table_tag + total));
    uint8_t *table = (uint8_t *)stpcpy((char *)note, table_tag);
    for (size_t i = 0; i <= set->count; i++) {
        for (size_t byte = 0; byte < OFFSET_BYTES; byte++) {
            table[OFFSET_BYTES * i + byte] = (uint8_t)((uint64_t)end >> 8 * byte);
        }
        if (i < set->count) {
            memcpy(table + end, set->replacements[i].bytes, set->replacements[i].len);
            end += set->replacements[i].len;
        }
    }
    *len = sizeof table_tag - 1 + total;
    return note;
}

static bool write_to(const void *bytes, size_t len, void *file) {
    return fwrite(bytes, 1, len, file) == len;
}

/* Returns what went wrong, or NULL. It closes the descriptor. */
static const char *write_terms(const term_set *set, int descriptor, mode_t mode) {
    FILE *file = fchmod(descriptor, mode) == 0 ? fdopen(descriptor, "wb") : NULL;
    if (!file) {
        return strerror(errno);
    }
    hay_save_spec spec = {set->terms, .count = set->count, .options = set->options,
                          .note = {list_tag, sizeof list_tag - 1}};
    uint8_t *note = set->replacements ? note_with_table(set, &spec.note.len) : NULL;
    spec.note.bytes = note ? note : spec.note.bytes;
    const hay_status status = hay_save(&spec, NULL, write_to, file);
    const int error = errno;
    free(note);
    if (status != HAY_OK) {
        return status == HAY_ERR_WRITE ? strerror(error) : hay_status_message(status);
    }
    return fflush(file) == 0 && fsync(descriptor) == 0 && fclose(file) == 0 ? NULL
                                                                            : strerror(errno);
}

/* Writes a new file and renames it. A failure then leaves the old file whole, and a process that
 * has mapped it is not disturbed. */
void save_terms(const term_set *set, const char *path) {
    if (set->has_empty) {
        fail("an empty term cannot be saved");
    }
    check_compiled(set, hay_check_needles(set->terms, set->count, &set->options, &(size_t){0}));
    char *resolved = realpath(path, NULL);
    const char *target = resolved ? resolved : path;
    const mode_t forbidden = umask(0);
    struct stat old = {.st_mode = S_IFREG | (0666 & ~forbidden)};
    if (stat(target, &old) == 0 && !S_ISREG(old.st_mode)) {
        fail("%s: not a regular file", path);
    }
    char *partial = or_fail(malloc(strlen(target) + sizeof ".XXXXXX"));
    stpcpy(stpcpy(partial, target), ".XXXXXX");
    const int descriptor = mkstemp(partial);
    if (descriptor < 0) {
        fail("%s: %s", path, strerror(errno));
    }
    const char *fault = write_terms(set, descriptor, old.st_mode & 0777);
    if (!fault && rename(partial, target) != 0) {
        fault = strerror(errno);
    }
    if (fault) {
        unlink(partial);
        fail("%s: %s", path, fault);
    }
    free(partial);
    free(resolved);
}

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
    for (size_t byte = OFFSET_BYTES; byte-- > 0;) {
        offset = offset << 8 | table[OFFSET_BYTES * index + byte];
    }
    return offset;
}

static bool read_table(term_set *set, const uint8_t *table, size_t len) {
    set->replacements = or_fail(calloc(set->count + 1, sizeof *set->replacements));
    bool valid = len / OFFSET_BYTES > set->count;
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
        return starts_with(note, table_tag) ? strlen(table_tag) : 0;
    }
    const size_t at = strlen(python_tag);
    const size_t line_len = hay_find((const char *)note.bytes + at, note.len - at, "\n", 1);
    return line_len != HAY_NOT_FOUND && at + line_len + 1 < note.len ? at + line_len + 1 : 0;
}

/* False if its replacements are damaged. */
static bool read_terms(term_set *set, hay_needle note) {
    const hay_options *o = &set->options;
    bool has_line_end = false;
    set->terms = or_fail(calloc(set->count + 1, sizeof *set->terms));
    set->has_places = hay_options_get_anchors(o) != 0;
    for (size_t i = 0; i < set->count; i++) {
        const hay_term term = hay_saved_term(set->saved, i);
        set->terms[i] = (hay_needle){term.bytes, term.len};
        set->has_places |=
            term.flags & (HAY_TERM_AT_START | HAY_TERM_AT_END) || term.min_start || term.max_end;
        set->needs_lines |= term.flags & HAY_TERM_ALLOW || term.mask;
        has_line_end |= memchr(term.bytes, '\n', term.len) != NULL;
    }
    set->needs_lines |= set->has_places || has_line_end || o->mode == HAY_OVERLAPPING ||
                        o->algorithm == HAY_RABIN_KARP_UNVERIFIED;
    const size_t table = table_start(note);
    if (has_line_end && (table == 0 || set->has_places)) {
        warn("%s has a term with a line end, which no line can hold", set->name);
    }
    return table == 0 || (o->mode != HAY_OVERLAPPING &&
                          read_table(set, (const uint8_t *)note.bytes + table, note.len - table));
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
    if (is_loose(o->loose)) {
        fail("%s: the flags for loose matching must be given with --save, which keeps them", path);
    }
    if (o->trusted && !loaded.in_place) {
        warn("%s was saved by another release or on another kind of CPU, and has been compiled "
             "again: save it anew to skip that",
             path);
    }
    return set;
}
