/* Warnings and errors, each as one line on standard error. */
#include "fail.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static void say(const char *format, va_list arguments) {
    char line[8192];
    vsnprintf(line, sizeof line, format, arguments);
    for (char *c = line; *c; c++) { /* a file's name may hold a line break */
        if ((unsigned char)*c < ' ') {
            *c = '?';
        }
    }
    fflush(stdout);
    fprintf(stderr, "compare: %s\n", line);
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
    exit(2);
}
