#include "walk.h"

#include "output.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <unistd.h>

struct folder {
    char *entries; /* for each its d_type, its name and a NUL */
    size_t len, next;
    size_t path_len; /* with the slash after it */
    dev_t device;
    ino_t inode;
};

/* ---- Long paths ---- */

static void close_folder(int descriptor) {
    const int error = errno;
    if (descriptor >= 0) {
        close(descriptor);
    }
    errno = error;
}

/* Opens folders along the path, until what is left of it is short enough for the system. Returns
 * the last of them, AT_FDCWD if there is none, or -1 on failure. */
static int shorten(const char **path) {
    int at = AT_FDCWD;
    while (at != -1 && strnlen(*path, PATH_MAX) == PATH_MAX) {
        const size_t len = hay_rfind(*path, PATH_MAX - 1, "/", 1);
        if (len == HAY_NOT_FOUND) {
            break;
        }
        char start[PATH_MAX] = "";
        const int outer = at;
        at = openat(outer, memcpy(start, *path, len + 1), O_RDONLY | O_DIRECTORY);
        close_folder(outer);
        *path += len + 1;
    }
    return at;
}

int open_path(const char *path, int flags) {
    const int at = shorten(&path);
    const int descriptor = at == -1 ? -1 : openat(at, path, O_RDONLY | O_NOCTTY | flags);
    close_folder(at);
    return descriptor;
}

/* One of the DT_ constants, or DT_UNKNOWN with errno set. */
static unsigned type_of(const char *path, bool follows_links) {
    const int at = shorten(&path);
    struct stat facts;
    const bool is_known =
        at != -1 && fstatat(at, path, &facts, follows_links ? 0 : AT_SYMLINK_NOFOLLOW) == 0;
    close_folder(at);
    return is_known ? IFTODT(facts.st_mode) : DT_UNKNOWN;
}

/* ---- Which are skipped ---- */

/* A path on the command line also matches by any part of it that follows a slash. */
static bool matches(const char *glob, const char *name) {
    bool found = fnmatch(glob, name, 0) == 0;
    for (const char *slash = name; !found && (slash = strchr(slash, '/')); slash++) {
        found = slash[1] != '/' && fnmatch(glob, slash + 1, 0) == 0;
    }
    return found;
}

/* The last rule that matches decides. If none does, a name is excluded if the first rule includes.
 */
static bool is_excluded(const options *o, const char *name, bool is_folder) {
    bool excluded = false;
    for (size_t i = o->rule_count; i-- > 0;) {
        const name_rule rule = o->rules[i];
        if ((rule.effect == EXCLUDE_FOLDERS) != is_folder) {
            continue;
        }
        if (matches(rule.glob, name)) {
            return rule.effect != INCLUDE_FILES;
        }
        excluded = rule.effect == INCLUDE_FILES;
    }
    return excluded;
}

static bool is_skipped(const options *o, const char *name, unsigned type, bool is_named) {
    if (type == DT_DIR) {
        return o->folders == FOLDERS_SKIP || is_excluded(o, name, true);
    }
    const bool skips_devices =
        o->devices == DEVICES_SKIP || (o->devices == DEVICES_IF_NAMED && !is_named);
    const bool is_device = type != DT_REG && type != DT_UNKNOWN;
    return type == DT_LNK || (is_device && skips_devices) || is_excluded(o, name, false);
}

/* ---- Folders ---- */

static void put_in_path(walk *w, size_t at, const char *string) {
    const size_t size = strlen(string) + 1;
    w->path = with_room(w->path, &w->path_capacity, at + size + 1, 1);
    memcpy(w->path + at, string, size);
}

/* Returns 0, or an errno. It closes the descriptor. */
static int read_entries(folder *f, int descriptor) {
    DIR *listing = fdopendir(descriptor);
    if (!listing) {
        close_folder(descriptor);
        return errno;
    }
    size_t capacity = 0;
    for (const struct dirent *entry = NULL; errno = 0, entry = readdir(listing);) {
        const size_t size = strlen(entry->d_name) + 1;
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            f->entries = with_room(f->entries, &capacity, f->len + 1 + size, 1);
            f->entries[f->len] = (char)entry->d_type;
            memcpy(f->entries + f->len + 1, entry->d_name, size);
            f->len += 1 + size;
        }
    }
    const int error = errno;
    closedir(listing);
    return error;
}

/* Starts on the folder at the walk's path, which is the working folder if that is empty. True if
 * there is something to tell. */
static bool enter_folder(walk *w, found_file *out) {
    const char *path = *w->path ? w->path : ".";
    const int descriptor = open_path(path, O_DIRECTORY);
    struct stat facts = {0};
    out->error = descriptor < 0 || fstat(descriptor, &facts) != 0 ? errno : 0;
    for (size_t i = 0; !out->error && i < w->depth; i++) {
        out->is_loop |= w->folders[i].inode == facts.st_ino && w->folders[i].device == facts.st_dev;
    }
    folder f = {.device = facts.st_dev, .inode = facts.st_ino};
    if (out->error || out->is_loop) {
        close_folder(descriptor);
    } else {
        out->error = read_entries(&f, descriptor);
    }
    out->path = out->error || out->is_loop ? or_fail(strdup(path)) : NULL;
    size_t len = strlen(w->path);
    while (len > 0 && w->path[len - 1] == '/') {
        len--;
    }
    f.path_len = *w->path ? len + 1 : 0;
    w->path[len] = '/';
    w->folders = with_room(w->folders, &w->capacity, w->depth + 1, sizeof f);
    w->folders[w->depth++] = f;
    return out->path != NULL;
}

/* These three return whether they have filled `out`. The first takes the walk's path. */
static bool take_path(walk *w, const char *name, unsigned type, found_file *out) {
    if (!(out->is_named && type == DT_UNKNOWN) &&
        is_skipped(w->options, name, type, out->is_named)) {
        return false;
    }
    if (type == DT_DIR && w->options->folders == FOLDERS_RECURSE) {
        return enter_folder(w, out);
    }
    out->path = or_fail(strdup(w->path));
    out->may_wait = type != DT_REG;
    return true;
}

static bool take_entry(walk *w, found_file *out) {
    folder *f = &w->folders[w->depth - 1];
    if (f->next == f->len) {
        free(f->entries);
        w->depth--;
        return false;
    }
    const unsigned type = (uint8_t)f->entries[f->next];
    const char *name = f->entries + f->next + 1;
    f->next += strlen(name) + 2;
    put_in_path(w, f->path_len, name);
    const bool follows = w->options->follows_links;
    const bool is_unsure = type == DT_UNKNOWN || (type == DT_LNK && follows);
    return take_path(w, name, is_unsure ? type_of(w->path, follows) : type, out);
}

static bool take_operand(walk *w, found_file *out) {
    const options *o = w->options;
    const char *path = o->path_count > 0 ? o->paths[w->next_path] : NULL;
    w->next_path++;
    out->is_named = true;
    if (path ? strcmp(path, "-") == 0 : o->folders != FOLDERS_RECURSE) {
        out->may_wait = true;
        return true;
    }
    put_in_path(w, 0, path ? path : "");
    return path ? take_path(w, path, type_of(path, true), out) : enter_folder(w, out);
}

bool next_file(walk *w, found_file *out) {
    const size_t operands = w->options->path_count > 0 ? w->options->path_count : 1;
    while (w->depth > 0 || w->next_path < operands) {
        *out = (found_file){0};
        if (w->depth > 0 ? take_entry(w, out) : take_operand(w, out)) {
            return true;
        }
    }
    return false;
}
