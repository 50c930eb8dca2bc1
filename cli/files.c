/* Has threads take the files in turn, and search each into its own part of the output. */
#include "search.h"
#include "walk.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* Files are listed ahead, so that no thread has to wait while another reads a folder. That gains a
 * fifth in the cell tree/hayrake/n/all of `bench/compare command`. */
enum { LISTED_AT_ONCE = 256, QUEUE_SIZE = 2 * LISTED_AT_ONCE };

typedef struct {
    const options *options;
    const term_set *set;
    mismatch_check check; /* each thread copies it */
    atomic_uint_least64_t *term_counts;
    struct stat output; /* the file that must not be searched, or all zeros */
    atomic_bool any_selected, any_trouble;

    walk walk; /* belongs to the thread that has set `is_listing` */

    pthread_mutex_t mutex; /* guards the rest */
    pthread_cond_t has_listed;
    bool is_listing, is_all_listed;
    uint64_t listed, taken;       /* how many files */
    found_file queue[QUEUE_SIZE]; /* by their number, modulo that */
} run;

static void lock_check(bool take) {
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    (take ? pthread_mutex_lock : pthread_mutex_unlock)(&mutex);
}

/* What may wait is opened only in its turn, as it would be by one thread. In a tree, a file could
 * become a link or a pipe after it was listed. */
static int open_file(const options *o, const found_file *file) {
    if (file->may_wait) {
        take_turn();
        flush_output();
    }
    const bool is_plain_entry = !file->is_named && !file->may_wait;
    return file->path ? open_path(file->path, !is_plain_entry    ? 0
                                              : o->follows_links ? O_NONBLOCK
                                                                 : O_NONBLOCK | O_NOFOLLOW)
                      : STDIN_FILENO;
}

/* Returns whether a line was selected. */
static bool take_file(run *r, workspace *w, const found_file *file) {
    const options *o = r->options;
    const bool is_one_of_several = o->path_count > 1 || !file->is_named;
    search s = {o, r->set, r->term_counts, file->path ? file->path : o->label,
                .shows_name =
                    o->names == NAMES_IF_SEVERAL ? is_one_of_several : o->names == NAMES_ALWAYS};
    if (file->is_loop) {
        complain(o, s.name, "warning: recursive directory loop");
        return false;
    }
    const int descriptor = file->error ? -1 : open_file(o, file);
    struct stat facts;
    bool is_whole = false;
    if (descriptor < 0 || fstat(descriptor, &facts) != 0) {
        complain(o, s.name, strerror(file->error ? file->error : errno));
    } else if (S_ISREG(r->output.st_mode) && facts.st_ino == r->output.st_ino &&
               facts.st_dev == r->output.st_dev) {
        complain(o, s.name, "input file is also the output");
    } else {
        is_whole = search_file(&s, w, descriptor, &facts, file->is_named);
    }
    if (file->path && descriptor >= 0) {
        close(descriptor);
    }
    if (!is_whole) {
        r->any_trouble = true;
    }
    return s.selected > 0;
}

/* It needs the mutex, and lets go of it meanwhile. It writes only to entries that have been taken.
 * The first lists are short, so that the search starts soon. */
static void list_files(run *r) {
    const uint64_t first = r->listed;
    r->is_listing = true;
    pthread_mutex_unlock(&r->mutex);
    size_t count = 0;
    while (count < LISTED_AT_ONCE && count <= first &&
           next_file(&r->walk, &r->queue[(first + count) % QUEUE_SIZE])) {
        count++;
    }
    pthread_mutex_lock(&r->mutex);
    r->listed += count;
    r->is_listing = false;
    r->is_all_listed = count == 0;
    pthread_cond_broadcast(&r->has_listed);
}

/* False once all have been taken. */
static bool take_next(run *r, found_file *file, uint64_t *number) {
    pthread_mutex_lock(&r->mutex);
    do {
        if (!r->is_listing && !r->is_all_listed && r->listed - r->taken < LISTED_AT_ONCE) {
            list_files(r);
        } else if (r->is_listing && r->taken == r->listed) {
            pthread_cond_wait(&r->has_listed, &r->mutex);
        }
    } while (r->taken == r->listed && !r->is_all_listed);
    const bool has_file = r->taken < r->listed;
    if (has_file) {
        *number = r->taken++;
        *file = r->queue[*number % QUEUE_SIZE];
    }
    pthread_mutex_unlock(&r->mutex);
    return has_file;
}

static void *take_files(void *context) {
    run *r = context;
    workspace *w = or_fail(calloc(1, sizeof *w));
    w->input.options = r->options;
    w->blocks.set = r->set;
    w->blocks.input = &w->input;
    w->check = r->check;
    if (r->options->show == SHOW_REPLACED &&
        hay_stream_new(r->set->searcher, &w->stream) != HAY_OK) {
        or_fail(NULL);
    }
    found_file file;
    for (uint64_t number = 0; take_next(r, &file, &number);) {
        begin_part(number);
        const bool has_selected = take_file(r, w, &file);
        free(file.path);
        if (has_selected && r->options->show == SHOW_NOTHING) {
            take_turn(); /* for the messages about earlier files */
            _exit(EXIT_SUCCESS);
        }
        if (has_selected) {
            r->any_selected = true;
        }
        end_part(has_selected);
    }
    hay_stream_free(w->stream);
    free_block_queue(&w->blocks);
    free(w);
    thread_rests();
    return NULL;
}

static void take_files_in_threads(run *r) {
    const options *o = r->options;
    const size_t most = o->folders == FOLDERS_RECURSE ? MOST_THREADS : o->path_count;
    pthread_t threads[MOST_THREADS];
    size_t count = 0;
    while (count + 1 < most && count < MOST_THREADS &&
           start_spare_thread(&threads[count], take_files, r)) {
        count++;
    }
    take_files(r);
    while (count > 0) {
        pthread_join(threads[--count], NULL);
    }
}

int search_files(const options *o, const term_set *set) {
    static run r = {.mutex = PTHREAD_MUTEX_INITIALIZER, .has_listed = PTHREAD_COND_INITIALIZER};
    r.options = r.walk.options = o;
    r.set = set;
    r.check = (mismatch_check){
        .needles_name = set->name,
        .options = set->options,
        .needles =
            set->options.mode == HAY_LEFTMOST_LONGEST && !set->allowed ? set->searcher : NULL,
        .normalize_flag = "--normalize",
        .encoding_flag = "--encoding=",
        .needles_encoding_flag = set->list_count > 0 ? "--list-encoding=" : NULL,
        .print = print_warning,
        .lock = lock_check};
    if (mismatch_start(&r.check, set->terms, set->count) != HAY_OK) {
        fail("out of memory");
    }
    /* A search that prints what it reads would never end if it read its own output. */
    if ((shows_lines_or_matches(o->show) || shows_any_bytes(o->show)) && o->max_count > 1) {
        fstat(STDOUT_FILENO, &r.output);
    }
    if (o->show == SHOW_TERM_COUNTS) {
        r.term_counts = or_fail(calloc(set->count + 1, sizeof *r.term_counts));
    }
    if (o->is_line_buffered) {
        flush_each_part();
    }
    prepare_printing(o);
    allow_threads(o->threads);
    take_files_in_threads(&r);
    if (r.term_counts) {
        print_term_counts(set, r.term_counts);
    }
    return r.any_trouble ? EXIT_TROUBLE : r.any_selected ? EXIT_SUCCESS : EXIT_NONE_SELECTED;
}
