/* Goes through the files and folders, and reads each file a block of whole lines at a time. */
#include "gunzip.h"
#include "output.h"
#include "reader/mismatch.h"
#include "reader/reader.h"
#include "search.h"

#include <dirent.h>

/* A block stays in the cache while it is searched. It is as long as GNU grep's, so that both find a
 * NUL in a file's first block before they print anything. Twice the length gains only 3% in the
 * cell words/1/plain of `bench/compare command`, and mmap gains nothing. */
enum { READ_BYTES = 96 * 1024 };

/* The kernel copies fastest to the start of a cache line. That is a tenth of the same cell. */
enum { READ_ALIGNMENT = 64 };

typedef struct {
    const options *options;
    const term_set *set;
    reader reader;
    mismatch_check check;
    uint8_t *buffer; /* grows only for a line that is longer than a read */
    size_t capacity;
    struct stat output; /* the file that must not be searched, or all zeros */
    bool output_is_terminal;
    bool any_selected, any_trouble;
} run;

static void complain(run *r, const char *name, const char *cause) {
    warn("%s: %s", name, cause);
    r->any_trouble = true;
}

/* With -q, the first selected line settles the exit status. */
static bool is_over(const run *r) {
    return r->any_selected && r->options->show == SHOW_NOTHING;
}

/* Output is held back for speed, but not from a terminal, nor before a read that may wait. */
static void show_output(const run *r, bool may_wait) {
    if (may_wait || r->output_is_terminal) {
        flush_output();
    }
}

/* As in grep, a NUL makes the rest of a file binary, and each NUL counts as a line end. */
static void look_for_binary(search *s, uint8_t *bytes, size_t len) {
    if (s->options->binary_as_text || shows_any_bytes(s->options->show)) {
        return;
    }
    const size_t first = hay_find(bytes, len, "", 1);
    s->is_binary |= first != HAY_NOT_FOUND;
    for (size_t at = first; at < len; at++) {
        bytes[at] = bytes[at] ? bytes[at] : '\n';
    }
}

/* A CR and a byte-order mark are part of a line, as in grep. Few who give -x expect that. */
static void warn_of_line_marks(const search *s) {
    const size_t end = hay_find(s->text, s->len, "\n", 1);
    if (end > 0 && s->text[end - 1] == '\r') {
        warn("%s has CRLF line ends, and for -x the CR is part of the line: remove it with tr -d "
             "'\\r'",
             s->name);
    } else if (starts_with_utf8_mark(s->text, end)) {
        warn("%s starts with a byte-order mark, which for -x is part of the first line", s->name);
    }
}

static void search_block(search *s, const uint8_t *text, size_t len) {
    const options *o = s->options;
    s->text = text;
    s->len = len;
    s->counted = 0;
    if (o->whole_lines && s->offset == 0) {
        warn_of_line_marks(s);
    }
    if (o->show == SHOW_REPLACED) {
        replace_matches(s);
    } else {
        select_lines(s);
    }
    if (o->line_numbers || o->show == SHOW_JSON) {
        line_number_at(s, len); /* counts the rest of the block's lines */
    }
    s->offset += len - s->end_is_added;
}

/* Makes room for a read after the `kept` bytes at offset `from` in the buffer. Returns their new
 * place, or NULL if memory runs out. */
static uint8_t *make_room(run *r, size_t from, size_t kept) {
    const size_t needed = READ_ALIGNMENT + kept + READ_BYTES;
    if (r->capacity < needed) {
        uint8_t *grown = needed <= SIZE_MAX / 2 ? realloc(r->buffer, 2 * needed) : NULL;
        if (!grown) {
            return NULL;
        }
        r->buffer = grown;
        r->capacity = 2 * needed;
    }
    /* A line that is at the front stays there, or a long one would be moved for each read. */
    if (from < READ_ALIGNMENT && kept > 0) {
        return r->buffer + from;
    }
    const size_t padding = -((uintptr_t)r->buffer + kept) % READ_ALIGNMENT;
    return memmove(r->buffer + padding, r->buffer + from, kept);
}

/* Returns what went wrong, or NULL. */
static const char *search_blocks(run *r, search *s) {
    size_t from = 0; /* where the unfinished line starts in the buffer */
    size_t kept = 0; /* its length so far */
    while (!s->is_done) {
        uint8_t *block = make_room(r, from, kept);
        if (!block) {
            return "a line is too long for the memory";
        }
        show_output(r, !r->reader.top->never_waits);
        uint8_t *fresh = block + kept;
        const size_t len = reader_read(&r->reader, fresh, READ_BYTES);
        if (len == 0) {
            *fresh = '\n';
            s->end_is_added = true;
            if (kept > 0) {
                search_block(s, block, kept + 1);
            }
            break;
        }
        mismatch_feed(&r->check, fresh, len);
        look_for_binary(s, fresh, len);
        const size_t last = hay_rfind(fresh, len, "\n", 1);
        const size_t block_len = last == HAY_NOT_FOUND ? 0 : kept + last + 1;
        if (block_len > 0) {
            search_block(s, block, block_len);
        }
        from = (size_t)(block - r->buffer) + block_len;
        kept = kept + len - block_len;
    }
    return reader_fault(&r->reader);
}

static void search_file(run *r, int descriptor, const char *name, bool is_one_of_several) {
    const options *o = r->options;
    search s = {o, r->set, name,
                .shows_name =
                    o->names == NAMES_IF_SEVERAL ? is_one_of_several : o->names == NAMES_ALWAYS,
                .is_done = o->max_count == 0};
    r->reader.name = r->check.text_name = name;
    reader_start(&r->reader, descriptor);
    const char *fault = search_blocks(r, &s);
    if (o->show == SHOW_REPLACED) {
        finish_replacing(&s);
    }
    mismatch_finish(&r->check);
    if (fault) {
        complain(r, name, fault);
    }
    print_summary(&s);
    r->any_selected |= s.selected > 0;
}

static void search_opened(run *r, int descriptor, const char *name, bool is_one_of_several);

/* In a folder, links and devices are passed over. An empty `name` is the working folder. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the folders are */
static void search_entry(run *r, int folder, const char *name, const char *entry) {
    size_t len = strlen(name);
    while (len > 0 && name[len - 1] == '/') {
        len--;
    }
    const size_t size = len + strlen(entry) + 2;
    char *path = or_fail(malloc(size));
    snprintf(path, size, "%.*s%s%s", (int)len, name, *name ? "/" : "", entry);
    struct stat facts;
    if (fstatat(folder, entry, &facts, AT_SYMLINK_NOFOLLOW) != 0) {
        complain(r, path, strerror(errno));
    } else if (S_ISREG(facts.st_mode) || S_ISDIR(facts.st_mode)) {
        search_opened(r, openat(folder, entry, O_RDONLY | O_NOFOLLOW | O_NONBLOCK), path, true);
    }
    free(path);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void search_folder(run *r, int descriptor, const char *name) {
    DIR *folder = fdopendir(descriptor);
    while (folder && !is_over(r)) {
        errno = 0;
        const struct dirent *entry = readdir(folder);
        if (!entry) {
            break;
        }
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            search_entry(r, descriptor, name, entry->d_name);
        }
    }
    if (errno != 0 && !is_over(r)) {
        complain(r, *name ? name : ".", strerror(errno));
    }
    if (folder) {
        closedir(folder);
    } else {
        close(descriptor);
    }
}

/* Searches a file or folder, and closes it. If the descriptor is negative, errno says why. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void search_opened(run *r, int descriptor, const char *name, bool is_one_of_several) {
    struct stat facts;
    if (descriptor < 0 || fstat(descriptor, &facts) != 0) {
        complain(r, name, strerror(errno));
    } else if (S_ISDIR(facts.st_mode) && r->options->recursive && descriptor != STDIN_FILENO) {
        search_folder(r, descriptor, name);
        return;
    } else if (S_ISREG(r->output.st_mode) && facts.st_ino == r->output.st_ino &&
               facts.st_dev == r->output.st_dev) {
        complain(r, name, "input file is also the output");
    } else {
        show_output(r, !S_ISREG(facts.st_mode));
        search_file(r, descriptor, name, is_one_of_several);
        show_output(r, false);
    }
    close_input(descriptor);
}

static void search_path(run *r, const char *path) {
    const char *name = strcmp(path, "-") == 0 ? "(standard input)" : path;
    search_opened(r, open_input(path), name, r->options->path_count > 1);
}

int search_files(const options *o, const term_set *set) {
    static run r;
    r = (run){o, set, .reader = {"hayrake", .gunzip = gunzip},
              .check = {stderr, "hayrake", .needles_name = set->name, .options = set->options,
                        .needles = set->searcher, .normalize_flag = "--normalize"},
              .output_is_terminal = isatty(STDOUT_FILENO)};
    if (mismatch_start(&r.check, set->terms, set->count) != HAY_OK) {
        fail("out of memory");
    }
    /* A search that prints what it reads would never end if it read its own output. */
    if ((shows_lines_or_matches(o->show) || shows_any_bytes(o->show)) && o->max_count > 1) {
        fstat(STDOUT_FILENO, &r.output);
    }
    if (o->path_count == 0 && o->recursive) {
        search_opened(&r, open(".", O_RDONLY), "", false);
    } else if (o->path_count == 0) {
        search_path(&r, "-");
    }
    for (size_t i = 0; i < o->path_count && !is_over(&r); i++) {
        search_path(&r, o->paths[i]);
    }
    if (r.any_trouble && !is_over(&r)) {
        return EXIT_TROUBLE;
    }
    return r.any_selected ? EXIT_SUCCESS : EXIT_NONE_SELECTED;
}
