/* The message of a SQL error. */
#ifndef HAY_SQL_FAULT_H
#define HAY_SQL_FAULT_H

#include <hayrake.h>

#include <stdarg.h>
#include <stdio.h>

typedef struct {
    char message[1024];
} fault;

/* Always returns false, for the caller to pass on. */
__attribute__((format(printf, 2, 3))) static inline bool fail(fault *f, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(f->message, sizeof f->message, format, arguments);
    va_end(arguments);
    return false;
}

static inline bool succeeded(hay_status status, fault *f) {
    return status == HAY_OK || fail(f, "%s", hay_status_message(status));
}

/* How many bytes of a string a message shows, for "%.*s". It ends with a whole character. */
static inline int shown_len(hay_needle string) {
    size_t len = string.len < 200 ? string.len : 200;
    while (len > 0 && len < string.len && (((const uint8_t *)string.bytes)[len] & 0xC0) == 0x80) {
        len--;
    }
    return (int)len;
}

#endif
