/* Standard output, through a buffer, and messages on standard error. A write that fails ends the
 * program, so no caller has to check. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <hayrake.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_NONE_SELECTED = 1, EXIT_TROUBLE = 2 };

void put_bytes(const void *bytes, size_t len);
void put_number(uint64_t number);

/* In quotes. A byte that is not UTF-8 becomes U+FFFD. */
void put_json_string(const void *bytes, size_t len);

static inline void put_string(const char *string) {
    put_bytes(string, strlen(string));
}

void flush_output(void);

/* Writes what is left, and ends the program. */
_Noreturn void finish(int status);

/* Each prints a line that starts with the program's name. */
void warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Returns the result of an allocation, or ends the program if that is NULL. */
void *or_fail(void *memory) __attribute__((returns_nonnull));

#endif
