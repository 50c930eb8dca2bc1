#include "flags.h"

#include <stdbool.h>
#include <string.h>

const char short_options[] = ":0123456789A:B:C:D:FHILRTUVZabcd:e:f:hij:lm:noqrsvwxz";

/* The options of release 0.3.0. Any start of a name that picked one of them then still does. */
static const struct option released_options[] = {
    {"regexp", required_argument, NULL, 'e'},
    {"file", required_argument, NULL, 'f'},
    {"ignore-case", no_argument, NULL, 'i'},
    {"word-regexp", no_argument, NULL, 'w'},
    {"line-regexp", no_argument, NULL, 'x'},
    {"fixed-strings", no_argument, NULL, 'F'},
    {"invert-match", no_argument, NULL, 'v'},
    {"max-count", required_argument, NULL, 'm'},
    {"only-matching", no_argument, NULL, 'o'},
    {"count", no_argument, NULL, 'c'},
    {"files-with-matches", no_argument, NULL, 'l'},
    {"files-without-match", no_argument, NULL, 'L'},
    {"quiet", no_argument, NULL, 'q'},
    {"silent", no_argument, NULL, 'q'},
    {"line-number", no_argument, NULL, 'n'},
    {"byte-offset", no_argument, NULL, 'b'},
    {"with-filename", no_argument, NULL, 'H'},
    {"no-filename", no_argument, NULL, 'h'},
    {"recursive", no_argument, NULL, 'r'},
    {"text", no_argument, NULL, 'a'},
    {"version", no_argument, NULL, 'V'},
    {"color", optional_argument, NULL, COLOR},
    {"colour", optional_argument, NULL, COLOR},
    {"json", no_argument, NULL, JSON},
    {"replace", required_argument, NULL, REPLACE},
    {"save", required_argument, NULL, SAVE},
    {"load", required_argument, NULL, LOAD},
    {"trust", no_argument, NULL, TRUST},
    {"help", no_argument, NULL, HELP},
};

static const struct option later_options[] = {
    {"after-context", required_argument, NULL, 'A'},
    {"allow", required_argument, NULL, ALLOW},
    {"before-context", required_argument, NULL, 'B'},
    {"binary", no_argument, NULL, 'U'},
    {"binary-files", required_argument, NULL, BINARY_FILES},
    {"column", required_argument, NULL, COLUMN},
    {"context", required_argument, NULL, 'C'},
    {"count-terms", no_argument, NULL, COUNT_TERMS},
    {"crlf", no_argument, NULL, CRLF},
    {"delimiter", required_argument, NULL, DELIMITER},
    {"dereference-recursive", no_argument, NULL, 'R'},
    {"devices", required_argument, NULL, 'D'},
    {"directories", required_argument, NULL, 'd'},
    {"encoding", required_argument, NULL, ENCODING},
    {"exclude", required_argument, NULL, EXCLUDE},
    {"exclude-dir", required_argument, NULL, EXCLUDE_DIR},
    {"exclude-from", required_argument, NULL, EXCLUDE_FROM},
    {"group-separator", required_argument, NULL, GROUP_SEPARATOR},
    {"ignore-accents", no_argument, NULL, IGNORE_ACCENTS},
    {"ignore-spacing", no_argument, NULL, IGNORE_SPACING},
    {"include", required_argument, NULL, INCLUDE},
    {"initial-tab", no_argument, NULL, 'T'},
    {"label", required_argument, NULL, LABEL},
    {"line-buffered", no_argument, NULL, LINE_BUFFERED},
    {"list-encoding", required_argument, NULL, LIST_ENCODING},
    {"merged", no_argument, NULL, MERGED},
    {"no-group-separator", no_argument, NULL, NO_GROUP_SEPARATOR},
    {"no-ignore-case", no_argument, NULL, NO_IGNORE_CASE},
    {"no-messages", no_argument, NULL, 's'},
    {"no-warnings", no_argument, NULL, NO_WARNINGS},
    {"non-word-chars", required_argument, NULL, NON_WORD_CHARS},
    {"normalize", no_argument, NULL, NORMALIZE},
    {"null", no_argument, NULL, 'Z'},
    {"null-data", no_argument, NULL, 'z'},
    {"overlapping", no_argument, NULL, OVERLAPPING},
    {"replace-with", required_argument, NULL, REPLACE_WITH},
    {"skip-comments", no_argument, NULL, SKIP_COMMENTS},
    {"threads", required_argument, NULL, 'j'},
    {"translate", required_argument, NULL, TRANSLATE},
    {"trim", no_argument, NULL, TRIM},
    {"unsplit-words", no_argument, NULL, UNSPLIT_WORDS},
    {"word-chars", required_argument, NULL, WORD_CHARS},
};

enum {
    RELEASED_COUNT = sizeof released_options / sizeof *released_options,
    LATER_COUNT = sizeof later_options / sizeof *later_options,
    LONGEST_RELEASED_NAME = sizeof "files-without-match"
};

static bool picks_one_released(const struct option *option, size_t len) {
    bool picks = true;
    for (const struct option *o = released_options; o < released_options + RELEASED_COUNT; o++) {
        picks &= o->val == option->val || strncmp(o->name, option->name, len) != 0;
    }
    return picks;
}

/* The table has an entry for each of those starts that a later option would make ambiguous.
 */
const struct option *long_options(void) {
    enum { MOST_STARTS = RELEASED_COUNT * LONGEST_RELEASED_NAME };
    static struct option all[RELEASED_COUNT + LATER_COUNT + MOST_STARTS + 1];
    static char names[MOST_STARTS][LONGEST_RELEASED_NAME];
    memcpy(all, released_options, sizeof released_options);
    memcpy(all + RELEASED_COUNT, later_options, sizeof later_options);
    size_t count = 0;
    for (const struct option *o = released_options; o < released_options + RELEASED_COUNT; o++) {
        for (size_t len = strlen(o->name) - 1; len > 0 && picks_one_released(o, len); len--) {
            const char *name = memcpy(names[count], o->name, len);
            all[RELEASED_COUNT + LATER_COUNT + count++] =
                (struct option){name, o->has_arg, NULL, o->val};
        }
    }
    return all;
}
