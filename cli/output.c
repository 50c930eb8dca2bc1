#include "output.h"

#include "threads.h"

#include <errno.h>
#include <stdarg.h>
#include <unistd.h>

/* These bound the memory when the reader is slow. A part that would pass one waits for its turn. */
enum { MOST_PART_BYTES = 4 << 20, MOST_ENDED_BYTES = 16 << 20, MOST_PARTS_AHEAD = 4096 };

typedef struct {
    char *bytes;
    size_t len, capacity;
    const char *after_group; /* see put_after_earlier_group; or NULL */
    bool has_ended, has_group;
} part;

static struct {
    pthread_mutex_t mutex;
    pthread_cond_t turn_has_moved;
    uint64_t turn;
    part ended[MOST_PARTS_AHEAD]; /* by their numbers, modulo that */
    size_t ended_bytes;
} order = {PTHREAD_MUTEX_INITIALIZER, .turn_has_moved = PTHREAD_COND_INITIALIZER};

/* These belong to the thread that has the turn. The buffer is as large as a pipe's. */
static char buffer[64 * 1024];
static size_t used;
static bool has_had_group;

static bool flushes_each_part, is_without_warnings; /* set before any thread starts */

static _Thread_local struct {
    uint64_t number;
    bool collects; /* as it does not have the turn */
    part part;
} own;

/* A closed pipe is not reported. It gets this far only if SIGPIPE is ignored. */
static _Noreturn void fail_to_write(void) {
    if (errno != EPIPE) {
        fprintf(stderr, "hayrake: write error: %s\n", strerror(errno));
    }
    _exit(EXIT_TROUBLE);
}

static void write_all(const char *bytes, size_t len) {
    while (len > 0) {
        const ssize_t written = write(STDOUT_FILENO, bytes, len);
        if (written >= 0) {
            bytes += written;
            len -= (size_t)written;
        } else if (errno != EINTR) {
            fail_to_write();
        }
    }
}

void flush_output(void) {
    if (!own.collects) {
        write_all(buffer, used);
        used = 0;
    }
}

static void write_buffered(const void *bytes, size_t len) {
    if (len > sizeof buffer - used) {
        flush_output();
    }
    if (len > sizeof buffer) {
        write_all(bytes, len);
    } else if (len > 0) {
        memcpy(buffer + used, bytes, len);
        used += len;
    }
}

/* ---- Turns ---- */

static void write_part(part p) {
    if (p.after_group && has_had_group) {
        write_buffered(p.after_group, strlen(p.after_group));
    }
    write_buffered(p.bytes, p.len);
    has_had_group |= p.has_group;
    free(p.bytes);
}

/* It needs the mutex. */
static void wait_for_turn(uint64_t turn) {
    if (order.turn < turn) {
        thread_rests();
        while (order.turn < turn) {
            pthread_cond_wait(&order.turn_has_moved, &order.mutex);
        }
        thread_resumes();
    }
}

void begin_part(uint64_t number) {
    pthread_mutex_lock(&order.mutex);
    wait_for_turn(number < MOST_PARTS_AHEAD ? 0 : number - MOST_PARTS_AHEAD + 1);
    own.number = number;
    own.collects = order.turn != number;
    pthread_mutex_unlock(&order.mutex);
}

void take_turn(void) {
    if (own.collects) {
        pthread_mutex_lock(&order.mutex);
        wait_for_turn(own.number);
        pthread_mutex_unlock(&order.mutex);
        own.collects = false;
        write_part(own.part);
        own.part = (part){0};
    }
}

/* Leaves the part for the thread that has the turn, unless that is due to this one or too much has
 * been left. */
static bool leave_part(void) {
    pthread_mutex_lock(&order.mutex);
    const bool leaves =
        order.turn != own.number && order.ended_bytes + own.part.capacity <= MOST_ENDED_BYTES;
    if (leaves) {
        own.part.has_ended = true;
        order.ended[own.number % MOST_PARTS_AHEAD] = own.part;
        order.ended_bytes += own.part.capacity;
        own.part = (part){0};
    }
    pthread_mutex_unlock(&order.mutex);
    return leaves;
}

/* Moves the turn on. If the next part has ended already, takes that, and so keeps the turn. */
static part pass_turn(void) {
    pthread_mutex_lock(&order.mutex);
    part *slot = &order.ended[++order.turn % MOST_PARTS_AHEAD];
    const part next = *slot;
    *slot = (part){0};
    order.ended_bytes -= next.capacity;
    pthread_cond_broadcast(&order.turn_has_moved);
    pthread_mutex_unlock(&order.mutex);
    return next;
}

void end_part(bool has_group) {
    own.part.has_group = has_group;
    if (own.collects && leave_part()) {
        own.collects = false;
        return;
    }
    take_turn();
    part next = {.has_ended = true, .has_group = has_group};
    own.part = (part){0};
    for (; next.has_ended; next = pass_turn()) {
        write_part(next);
        if (flushes_each_part) {
            flush_output();
        }
    }
}

void flush_each_part(void) {
    flushes_each_part = true;
}

/* ---- Printing ---- */

void put_bytes(const void *bytes, size_t len) {
    if (own.collects && len > MOST_PART_BYTES - own.part.len) {
        take_turn();
    }
    if (!own.collects) {
        write_buffered(bytes, len);
    } else if (len > 0) {
        own.part.bytes = with_room(own.part.bytes, &own.part.capacity, own.part.len + len, 1);
        memcpy(own.part.bytes + own.part.len, bytes, len);
        own.part.len += len;
    }
}

void put_number(uint64_t number) {
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    put_bytes(digits + first, sizeof digits - first);
}

void put_after_earlier_group(const char *string) {
    if (own.collects) {
        own.part.after_group = string;
    } else if (has_had_group) {
        put_string(string);
    }
}

void finish(int status) {
    take_turn();
    flush_output();
    /* NFS may report a full disk only now. A closed output is no fault if nothing was written. */
    if (close(STDOUT_FILENO) != 0 && errno != EBADF) {
        fail_to_write();
    }
    exit(status);
}

/* ---- Messages ---- */

/* The output so far comes first, so that the two keep their order on a terminal. */
static __attribute__((format(printf, 1, 0))) void say(const char *format, va_list arguments) {
    take_turn();
    flush_output();
    fputs("hayrake: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void tell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

void warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!is_without_warnings) {
        say(format, arguments);
    }
    va_end(arguments);
}

void print_warning(const char *message) {
    warn("%s", message);
}

void switch_off_warnings(void) {
    is_without_warnings = true;
}

void fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    _exit(EXIT_TROUBLE);
}

/* Any thread may get here, and some have no part, so it does not wait for a turn. */
void *or_fail(void *memory) {
    if (!memory) {
        fputs("hayrake: out of memory\n", stderr);
        _exit(EXIT_TROUBLE);
    }
    return memory;
}

void *with_room(void *array, size_t *capacity, size_t needed, size_t item_size) {
    if (array && needed <= *capacity) {
        return array;
    }
    *capacity = needed > 2 * *capacity ? needed + 64 : 2 * *capacity + 64;
    return or_fail(*capacity <= SIZE_MAX / 2 / item_size ? realloc(array, *capacity * item_size)
                                                         : NULL);
}
