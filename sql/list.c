#include "list.h"

#include <hayrake/save.h>

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int shown_path_len(const char *path) {
    return shown_len((hay_needle){path, strlen(path)});
}

static bool read_path(const column *record, size_t row, request *out, fault *f) {
    char name[FIELD_NAME_SIZE];
    column_field_name(record, 0, name);
    const column paths = column_field(record, 0);
    if (column_field_count(record) != 1 || strcmp(name, "saved") != 0 ||
        paths.type != DUCKDB_TYPE_VARCHAR || column_is_null(&paths, row)) {
        return fail(f, "name a saved searcher as {saved: 'path'}");
    }
    const hay_needle path = column_string(&paths, row);
    out->path = strndup(path.bytes, path.len);
    if (!out->path) {
        return succeeded(HAY_ERR_MEMORY, f);
    }
    /* A pipe must not block the query. The first read refuses it, and a folder too. */
    out->file = open(out->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const bool is_file = out->file >= 0 && pread(out->file, &(char){0}, 1, 0) >= 0;
    const off_t size = is_file ? lseek(out->file, 0, SEEK_END) : -1;
    const off_t last = size > (off_t)sizeof(uint64_t) ? size - (off_t)sizeof(uint64_t) : 0;
    if (size < 0 || pread(out->file, &out->version.checksum, sizeof(uint64_t), last) < 0) {
        return fail(f, "%.*s: %s", shown_path_len(out->path), out->path, strerror(errno));
    }
    out->version.size = (uint64_t)size;
    return true;
}

bool request_read(const column *needles, const column *options, size_t row, request *out,
                  fault *f) {
    *out = (request){0};
    if (needles->type == DUCKDB_TYPE_STRUCT) {
        return options ? fail(f, "a saved searcher has its own options, and takes no others")
                       : read_path(needles, row, out, f);
    }
    if (needles->type != DUCKDB_TYPE_LIST) {
        return fail(f, "the needles must be a list of strings, such as ['a', 'b'], or a saved "
                       "searcher, as {saved: 'path'}");
    }
    out->strings = column_elements(needles);
    out->rows = column_list(needles, row);
    for (size_t i = 0; out->strings.validity && i < out->rows.length; i++) {
        if (column_is_null(&out->strings, out->rows.offset + i)) {
            return fail(f, "needle %zu is NULL", i + 1);
        }
    }
    if (out->rows.length > 0 && out->strings.type != DUCKDB_TYPE_VARCHAR) {
        return fail(f, "the needles must be strings; cast the list to VARCHAR[]");
    }
    return !options || options_read(options, row, &out->options, f);
}

void request_free(request *r) {
    free(r->options.translate);
    if (r->path && r->file >= 0) {
        close(r->file);
    }
    free(r->path);
}

static hay_needle needle_of(const request *r, size_t index) {
    return column_string(&r->strings, r->rows.offset + index);
}

static bool compile_strings(const request *r, list *l, fault *f) {
    l->count = r->rows.length;
    for (size_t i = 0; i < l->count; i++) {
        l->memory += needle_of(r, i).len;
    }
    l->bytes = malloc(l->memory + 1);
    l->needles = calloc(l->count + 1, sizeof *l->needles);
    if (!l->bytes || !l->needles) {
        return succeeded(HAY_ERR_MEMORY, f);
    }
    for (size_t i = 0, at = 0; i < l->count; at += l->needles[i++].len) {
        const hay_needle needle = needle_of(r, i);
        l->needles[i] = (hay_needle){memcpy(l->bytes + at, needle.bytes, needle.len), needle.len};
    }
    const hay_options options = options_for_library(&l->options);
    const hay_status status = hay_searcher_new_set(l->needles, l->count, &options, &l->searcher);
    size_t bad = 0;
    if (status != HAY_OK && hay_check_needles(l->needles, l->count, &options, &bad) == status &&
        bad < l->count) {
        return fail(f, "needle %zu, '%.*s': %s", bad + 1, shown_len(l->needles[bad]),
                    (const char *)l->needles[bad].bytes, hay_status_message(status));
    }
    return succeeded(status, f);
}

static bool read_file(const request *r, list *l, fault *f) {
    const size_t size = (size_t)r->version.size;
    l->bytes = malloc(size + 1);
    if (!l->bytes) {
        return succeeded(HAY_ERR_MEMORY, f);
    }
    for (ssize_t got = 1; got > 0 && l->memory < size; l->memory += (size_t)got) {
        got = pread(r->file, l->bytes + l->memory, size - l->memory, (off_t)l->memory);
        if (got < 0) {
            return fail(f, "%.*s: %s", shown_path_len(r->path), r->path, strerror(errno));
        }
    }
    return true;
}

/* A query may name any file, so its tables are not trusted. And a match must not split a character,
 * or hay_replace would make a string that is not UTF-8. */
static bool load_saved(const request *r, list *l, fault *f) {
    if (!read_file(r, l, f)) {
        return false;
    }
    hay_loaded loaded;
    const hay_status status = hay_load(l->bytes, l->memory, HAY_UNTRUSTED, NULL, &loaded);
    if (status != HAY_OK) {
        return fail(f, "%.*s: %s", shown_path_len(r->path), r->path, hay_status_message(status));
    }
    l->searcher = loaded.searcher;
    l->count = loaded.count;
    l->needles = calloc(l->count + 1, sizeof *l->needles);
    if (!l->needles) {
        return succeeded(HAY_ERR_MEMORY, f);
    }
    const hay_options utf8 = {.boundary = HAY_WHOLE_WORDS_UTF8};
    for (size_t i = 0, bad = 0; i < l->count; i++) {
        const hay_term term = hay_saved_term(l->bytes, i);
        l->needles[i] = (hay_needle){term.bytes, term.len};
        if (term.mask || loaded.options.algorithm == HAY_RABIN_KARP_UNVERIFIED ||
            hay_check_needles(&l->needles[i], 1, &utf8, &bad) == HAY_ERR_ENCODING) {
            return fail(f, "%.*s: needle %zu could match part of a character",
                        shown_path_len(r->path), r->path, i + 1);
        }
    }
    return true;
}

bool list_compile(request *r, list *out, fault *f) {
    *out = (list){.options = r->options, .is_saved = r->path != NULL, .version = r->version};
    r->options.translate = NULL;
    if (!(r->path ? load_saved(r, out, f) : compile_strings(r, out, f))) {
        list_free(out);
        return false;
    }
    out->memory += out->count * sizeof *out->needles + hay_searcher_memory(out->searcher);
    return true;
}

bool list_serves(const list *l, const request *r, size_t most_needles) {
    if (l->is_saved || r->path) {
        return l->is_saved && r->path && l->version.size == r->version.size &&
               l->version.checksum == r->version.checksum;
    }
    if (l->count != r->rows.length || !options_equal(&l->options, &r->options)) {
        return false;
    }
    for (size_t i = 0; i < l->count && i < most_needles; i++) {
        const hay_needle needle = needle_of(r, i);
        if (needle.len != l->needles[i].len ||
            memcmp(needle.bytes, l->needles[i].bytes, needle.len) != 0) {
            return false;
        }
    }
    return true;
}

void list_free(list *l) {
    hay_searcher_free(l->searcher);
    free(l->needles);
    free(l->bytes);
    free(l->options.translate);
}
