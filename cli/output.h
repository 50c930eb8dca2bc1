/* Standard output, and messages on standard error. A write that fails ends the program, so no
 * caller has to check.
 *
 * The output is made of parts, one for each file, and threads may make several at once. The parts
 * come out in the order of their numbers: one has the turn and writes, and the others collect their
 * bytes until they get it. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <hayrake.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_NONE_SELECTED = 1, EXIT_TROUBLE = 2 };

/* Makes this thread's output that part's. The numbers run from 0, and none is left out. Outside a
 * part, only the main thread may print, and only while no part is under way. */
void begin_part(uint64_t number);

/* `has_group` tells that the part has selected a line. */
void end_part(bool has_group);

/* Waits until all the earlier parts have been printed. */
void take_turn(void);

void put_bytes(const void *bytes, size_t len);
void put_number(uint64_t number);

static inline void put_string(const char *string) {
    put_bytes(string, strlen(string));
}

/* Prints this at the start of the part, if an earlier one has had a group. It must last. */
void put_after_earlier_group(const char *string);

/* Writes what is held back for speed, if this part has the turn. */
void flush_output(void);

/* Has that done at the end of each part. */
void flush_each_part(void);

/* Writes what is left, and ends the program. */
_Noreturn void finish(int status);

/* Each prints a line that starts with the program's name. A warning can be switched off. */
void tell(const char *format, ...) __attribute__((format(printf, 1, 2)));
void warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A warning_printer. */
void print_warning(const char *message);

void switch_off_warnings(void);

/* Returns the result of an allocation, or ends the program if that is NULL. */
void *or_fail(void *memory) __attribute__((returns_nonnull));

/* Makes an array hold at least `needed` items, by doubling. It ends the program if it cannot. */
void *with_room(void *array, size_t *capacity, size_t needed, size_t item_size)
    __attribute__((returns_nonnull));

#endif
