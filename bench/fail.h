/* Warnings and errors, each as one line on standard error. */
#ifndef BENCH_FAIL_H
#define BENCH_FAIL_H

void warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Also exits with status 2. Status 1 is for engines that disagree. */
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
