/* Where the reader's warnings go. */
#ifndef READER_WARNING_H
#define READER_WARNING_H

#include <stdio.h>

/* Takes a message, which has neither the program's name nor a line end. */
typedef void warning_printer(const char *message);

typedef struct {
    FILE *log;
    const char *program;
    warning_printer *print; /* if it is not NULL, it takes the place of the other two */
} warner;

#ifdef __MINGW32__
#define PRINTF_FORMAT __MINGW_PRINTF_FORMAT
#else
#define PRINTF_FORMAT printf
#endif

void warn_through(warner to, const char *format, ...) __attribute__((format(PRINTF_FORMAT, 2, 3)));

#endif
