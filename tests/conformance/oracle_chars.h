/* The oracle for Unicode's case, whole words and terms. It decodes the text and each needle whole,
 * and compares characters. It shares only the tables with the library: tests/unicode checks those.
 */
#ifndef CONFORMANCE_ORACLE_CHARS_H
#define CONFORMANCE_ORACLE_CHARS_H

#include "conformance/oracle.h"

/* As oracle_occurrences. */
match_list oracle_char_occurrences(const problem *p);

/* Once `seen` bytes of the text are in, could more bytes still undo this match? A leftmost search
 * resumed at `from`. */
bool oracle_char_is_open(const problem *p, hay_mode mode, hay_match match, size_t from,
                         size_t seen);

/* The least that hay_stream_settled should give then, if no match may start before `from`. */
size_t oracle_settled(const problem *p, size_t from, size_t seen);

/* Is some letter a word character in only some of the cases that match it? */
bool oracle_confuses_words(const problem *p);

#endif
