#include "output.h"

#include "reader/utf8.h"

#include <errno.h>
#include <stdarg.h>
#include <unistd.h>

/* As much as a pipe holds. */
static char buffer[64 * 1024];
static size_t used;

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
    write_all(buffer, used);
    used = 0;
}

void finish(int status) {
    flush_output();
    /* NFS may report a full disk only now. A closed output is no fault if nothing was written. */
    if (close(STDOUT_FILENO) != 0 && errno != EBADF) {
        fail_to_write();
    }
    exit(status);
}

void put_bytes(const void *bytes, size_t len) {
    if (len > sizeof buffer - used) {
        flush_output();
    }
    if (len > sizeof buffer) {
        write_all(bytes, len);
        return;
    }
    memcpy(buffer + used, bytes, len);
    used += len;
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

void put_json_string(const void *bytes, size_t len) {
    const uint8_t *text = bytes;
    size_t copied = 0;
    put_string("\"");
    for (size_t at = 0; at < len;) {
        uint32_t code = 0;
        const size_t step = utf8_decode(text + at, len - at, &code);
        if (step > 0 && code >= ' ' && code != '"' && code != '\\') {
            at += step;
            continue;
        }
        char escape[sizeof "\\ufffd"] = "\\ufffd";
        if (step > 0) {
            snprintf(escape, sizeof escape, code < ' ' ? "\\u%04x" : "\\%c", text[at]);
        }
        put_bytes(text + copied, at - copied);
        put_string(escape);
        copied = ++at;
    }
    put_bytes(text + copied, len - copied);
    put_string("\"");
}

/* The output so far comes first, so that the two keep their order on a terminal. */
static __attribute__((format(printf, 1, 0))) void say(const char *format, va_list arguments) {
    flush_output();
    fputs("hayrake: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

void fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    _exit(EXIT_TROUBLE);
}

void *or_fail(void *memory) {
    if (!memory) {
        fail("out of memory");
    }
    return memory;
}
