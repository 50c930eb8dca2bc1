/* The oracle for Unicode's case, loose matching, whole words and terms. It decodes the text and the
 * needles, and compares characters. It shares only the tables with the library, and tests/unicode
 * checks those.
 */
#ifndef CONFORMANCE_ORACLE_CHARS_H
#define CONFORMANCE_ORACLE_CHARS_H

#include "conformance/oracle.h"

/* A problem with its needles decoded. The problem must outlive it. */
typedef struct char_oracle char_oracle;

char_oracle *new_char_oracle(const problem *p);
void free_char_oracle(char_oracle *o);

/* As oracle_occurrences, in the problem's text or in any other. */
match_list oracle_char_occurrences(const char_oracle *o, const uint8_t *bytes, size_t len);

/* For loose matching: the same in the problem's text, if a unit starts at the offset `from`. */
match_list oracle_loose_occurrences(const char_oracle *o, size_t from);

/* For loose matching: is the needle valid, and can the oracle tell the right answers for it, or for
 * the problem's text? See has_stray_mark. */
bool oracle_takes_needle(const problem *p, hay_needle needle);
bool oracle_takes_text(const problem *p);

/* For loose matching: may a stream hold back the text from `from` up to `seen`? */
bool oracle_may_hold_back(const char_oracle *o, size_t from, size_t seen);

/* Once `seen` bytes of the problem's text are in, could more bytes still undo this match? A
 * leftmost search resumed at `from`. */
bool oracle_char_is_open(const char_oracle *o, hay_mode mode, hay_match match, size_t from,
                         size_t seen);

/* The least that hay_stream_settled should give then, if no match may start before `from`. */
size_t oracle_settled(const char_oracle *o, size_t from, size_t seen);

/* Is some letter a word character in only some of the cases that match it? */
bool oracle_confuses_words(const char_oracle *o);

/* The most bytes that a match can have, in any text. */
size_t oracle_longest_match(const char_oracle *o);

#endif
