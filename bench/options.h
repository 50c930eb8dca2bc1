/* The options that the command line gives. */
#ifndef BENCH_OPTIONS_H
#define BENCH_OPTIONS_H

#include <hayrake.h>

typedef enum { FORMAT_TABLE, FORMAT_CSV, FORMAT_JSON } format;

enum { MAX_REPEATS = 1000 };

typedef struct {
    char **suites;
    size_t suite_count;
    const char *file, *needle_hex, *needle_list;
    const char **needles; /* the value of each --needle. The caller frees the array. */
    size_t needle_count;
    bool ignore_case, unicode_case, whole_words, overlapping, lines, contains, count;
    hay_loose loose;
    hay_translation *translation; /* that of `loose`. The caller frees it. */
    const char *engines;          /* names with commas between them, or NULL for all */
    const char *cell;             /* a shell pattern, or NULL for all */
    hay_isa isas[HAY_ISA_NEON];   /* at least one, and never HAY_ISA_BEST */
    size_t isa_count;
    format format;
    size_t repeats, rotation; /* 0 leaves them to the suite */
    bool against;             /* another build is loaded, and ratios are to it */
    const char *perf_folder;  /* set by `compare profile` */
} options;

/* Ends the program after --help or a mistake. If --isa names one ISA, it sets HAYRAKE_ISA. */
options parse_options(int argc, char **argv);

const char *isa_name(hay_isa isa);

/* Is `name` in a list with commas between its items? */
bool is_listed(const char *list, const char *name);

#endif
