#include "warning.h"

#include <stdarg.h>

void warn_through(warner to, const char *format, ...) {
    char message[16 * 1024]; /* for two paths */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (to.print) {
        to.print(message);
    } else {
        fprintf(to.log, "%s: %s\n", to.program, message);
    }
}
