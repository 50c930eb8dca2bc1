/* The options that say what counts as an occurrence of a needle, in the form in which a searcher
 * keeps them: letter case, loose matching and word boundaries. */
#ifndef HAY_CONDITIONS_MATCHING_H
#define HAY_CONDITIONS_MATCHING_H

#include "base/arena.h"
#include "base/ascii_case.h"
#include "conditions/options.h"
#include "fold/unit.h"

typedef struct {
    bool ascii_case; /* is ignored */
    bool folds;      /* the text takes the folding step. It is spared where that changes nothing. */
    bool utf8;       /* the text is read as UTF-8; else each byte is a character */
    hay_boundary boundary;
    /* A needle's bytes cannot tell whether the word test passes inside it. That is so with loose
     * matching, and if a letter is a word character in only some of its cases. With ASCII words k
     * is such a letter: the Kelvin sign folds to it, and is not ASCII. */
    bool folding_affects_words;
    bool word_bytes[256]; /* ASCII's word characters; none if matches may lie anywhere */
    hay_equivalence equivalence;
} hay_matching;

/* Fills a zeroed struct from valid options, with a sorted copy of their translation. */
hay_status hay_equivalence_init(hay_equivalence *how, const hay_options *options, hay_arena *arena);

/* Fills a zeroed struct. HAY_ERR_ENCODING if the options need UTF-8, and a needle is not that. */
hay_status hay_matching_init(hay_matching *matching, const hay_options *options,
                             const hay_needle *needles, size_t count, hay_arena *arena);

/* Is the text folded for its case alone? Then a match is at most three times its needle's length.
 */
HAY_INLINE bool hay_folds_only_case(const hay_matching *matching) {
    return matching->folds && !matching->equivalence.is_loose;
}

/* Is every occurrence of a needle's bytes a match, with no folding and no word test? */
HAY_INLINE bool hay_matches_bytes(const hay_matching *matching) {
    return !matching->folds && matching->boundary == HAY_ANYWHERE;
}

/* How much of a stream's text so far counts as fed: not a last character that is cut short. */
HAY_INLINE size_t hay_whole_len(const hay_matching *matching, const uint8_t *text, size_t len) {
    return matching->utf8 && len > 0 ? hay_utf8_whole_len(text, len) : len;
}

#endif
