/* --save. It writes a new file and renames it. A failure then leaves the old file whole, and a
 * process that has mapped it is not disturbed. */
#include "output.h"
#include "terms.h"

#include <hayrake/save.h>

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <unistd.h>

/* The tag, the offset of each replacement and of their end, and then their bytes. The caller frees
 * it. */
static uint8_t *note_with_table(const term_set *set, size_t *len) {
    size_t end = TABLE_OFFSET_BYTES * (set->count + 1);
    size_t total = end;
    for (size_t i = 0; i < set->count; i++) {
        total += set->replacements[i].len;
    }
    uint8_t *note = or_fail(malloc(sizeof TABLE_TAG + total));
    uint8_t *table = (uint8_t *)stpcpy((char *)note, TABLE_TAG);
    for (size_t i = 0; i <= set->count; i++) {
        for (size_t byte = 0; byte < TABLE_OFFSET_BYTES; byte++) {
            table[TABLE_OFFSET_BYTES * i + byte] = (uint8_t)((uint64_t)end >> 8 * byte);
        }
        if (i < set->count && set->replacements[i].len > 0) {
            memcpy(table + end, set->replacements[i].bytes, set->replacements[i].len);
            end += set->replacements[i].len;
        }
    }
    *len = sizeof TABLE_TAG - 1 + total;
    return note;
}

static bool write_to(const void *bytes, size_t len, void *file) {
    return fwrite(bytes, 1, len, file) == len;
}

/* Returns what went wrong, or NULL. */
static const char *write_terms(const term_set *set, FILE *file) {
    hay_term *terms = flagged_terms(set);
    hay_save_spec spec = {terms ? NULL : set->terms, terms, set->count, set->options,
                          .note = {LIST_TAG, sizeof LIST_TAG - 1}};
    uint8_t *note = set->replacements ? note_with_table(set, &spec.note.len) : NULL;
    spec.note.bytes = note ? note : spec.note.bytes;
    const hay_status status = hay_save(&spec, NULL, write_to, file);
    const int error = status == HAY_OK && fflush(file) == 0 ? 0 : errno;
    free(note);
    free(terms);
    return status != HAY_OK && status != HAY_ERR_WRITE ? hay_status_message(status)
           : error                                     ? strerror(error)
                                                       : NULL;
}

/* ---- The file that is not whole yet ---- */

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};

static char partial[PATH_MAX + 32];

static void remove_partial(int signal_number) {
    unlink(partial);
    raise(signal_number); /* which is fatal once this returns */
}

/* Makes it in a folder. A signal that ends the program then removes it. Returns its descriptor, or
 * -1. */
static int make_partial(const char *folder) {
    sigset_t held;
    sigset_t before;
    sigfillset(&held);
    sigprocmask(SIG_BLOCK, &held, &before);
    snprintf(partial, sizeof partial, "%s/.hayrake-XXXXXX", folder);
    const int descriptor = mkstemp(partial);
    const int error = errno;
    for (size_t i = 0; descriptor >= 0 && i < sizeof fatal_signals / sizeof *fatal_signals; i++) {
        struct sigaction action;
        if (sigaction(fatal_signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            action = (struct sigaction){
                .sa_handler = remove_partial, .sa_mask = held, .sa_flags = (int)SA_RESETHAND};
            sigaction(fatal_signals[i], &action, NULL);
        }
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return descriptor;
}

/* Only root may give a file away, but others may keep its group. */
static bool copy_owner(int descriptor, const struct stat *old) {
    return fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
           fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
}

/* Returns what went wrong, or NULL. It closes the descriptor. `old` is NULL if there is no file
 * yet. */
static const char *write_partial(const term_set *set, int descriptor, const struct stat *old) {
    if (old) {
        copy_owner(descriptor, old);
    }
    const mode_t mode = old ? old->st_mode & 0777 : 0666 & ~umask(0);
    FILE *file = fchmod(descriptor, mode) == 0 ? fdopen(descriptor, "wb") : NULL;
    const char *fault = file ? write_terms(set, file) : strerror(errno);
    return fault || (fsync(descriptor) == 0 && fclose(file) == 0) ? fault : strerror(errno);
}

/* ---- The target ---- */

/* The folder that a path lies in. */
static void folder_of(const char *path, char folder[PATH_MAX]) {
    const char *slash = strrchr(path, '/');
    snprintf(folder, PATH_MAX, "%.*s", slash ? (int)(slash - path + 1) : 1, slash ? path : ".");
}

/* Follows links, even one to a file that does not exist yet. False, with errno set, on failure. */
static bool resolve(const char *path, char target[PATH_MAX]) {
    enum { MOST_LINKS = 40 };
    int len = snprintf(target, PATH_MAX, "%s", path);
    for (size_t links = 0; links < MOST_LINKS && len < PATH_MAX; links++) {
        char folder[PATH_MAX];
        char link[PATH_MAX] = "";
        if (readlink(target, link, sizeof link - 1) < 0) {
            return true;
        }
        folder_of(target, folder);
        len = snprintf(target, PATH_MAX, "%s%s%s", *link == '/' ? "" : folder,
                       *link == '/' ? "" : "/", link);
    }
    errno = len < PATH_MAX ? ELOOP : ENAMETOOLONG;
    return false;
}

/* Some folders cannot be read, and some file systems cannot sync one. */
static bool sync_folder(const char *folder) {
    const int descriptor = open(folder, O_RDONLY);
    const bool is_done =
        descriptor < 0 || fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP;
    return is_done && (descriptor < 0 || close(descriptor) == 0);
}

static void refuse_if_input(const term_set *set, const char *path, const struct stat *target) {
    for (const list_file *list = set->lists; list < set->lists + set->list_count; list++) {
        if (S_ISREG(target->st_mode) && list->facts.st_ino == target->st_ino &&
            list->facts.st_dev == target->st_dev) {
            fail("%s: it is also an input, which --save would destroy", path);
        }
    }
}

/* Returns what went wrong, or NULL. */
static const char *save_to_file(const term_set *set, const char *path) {
    char target[PATH_MAX];
    char folder[PATH_MAX];
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        return "not a regular file";
    }
    if (exists) {
        refuse_if_input(set, path, &old);
    }
    if (!resolve(path, target)) {
        return strerror(errno);
    }
    folder_of(target, folder);
    const int descriptor = make_partial(folder);
    if (descriptor < 0) {
        return strerror(errno);
    }
    const char *fault = write_partial(set, descriptor, exists ? &old : NULL);
    fault = fault || rename(partial, target) == 0 ? fault : strerror(errno);
    if (fault) {
        unlink(partial);
    }
    return fault || sync_folder(folder) ? fault : strerror(errno);
}

static const char *save_to_output(const term_set *set) {
    struct stat facts;
    if (fstat(STDOUT_FILENO, &facts) == 0) {
        refuse_if_input(set, "standard output", &facts);
    }
    return isatty(STDOUT_FILENO) ? "it is a terminal, and a saved list is binary"
                                 : write_terms(set, stdout);
}

void save_terms(const term_set *set, const char *path) {
    if (set->has_empty) {
        fail("an empty term cannot be saved");
    }
    check_compiled(set, hay_check_needles(set->terms, set->count, &set->options, &(size_t){0}));
    const bool is_output = strcmp(path, "-") == 0;
    const char *fault = is_output ? save_to_output(set) : save_to_file(set, path);
    if (fault) {
        fail("%s: %s", is_output ? "standard output" : path, fault);
    }
}
