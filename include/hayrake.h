/* Hayrake: exact substring search. This header is the reference manual.
 *
 * Compile needles into an immutable searcher, then run any operation with it; or, for a needle
 * that is used once, make a one-shot call.
 *
 * These hold for every function:
 * - Texts and needles are bytes: any value, NUL too, at any alignment. (NULL, 0) is empty. No byte
 *   outside a buffer is read.
 * - Any thread may make any call at any time, with no initialisation, and any number of threads may
 *   share a searcher. A stream or a cursor belongs to one thread at a time.
 * - Only the functions that make a searcher or a stream allocate, and hay_check_needles, hay_save
 *   and hay_load. A search takes no lock.
 * - The library never prints, aborts or exits.
 *
 * In the costs, n is the length of the text, m that of the needle (in a set, the longest), and z
 * the number of matches. "One pass" is the time to search the text once, which is O(n + z) for
 * plain needles. docs/limits.md has that time for each kind of searcher, the bounds on memory and
 * stack, and what a signal handler may call. */
#ifndef HAYRAKE_H
#define HAYRAKE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HAY_VERSION_MAJOR 0
#define HAY_VERSION_MINOR 4
#define HAY_VERSION_PATCH 0

#if defined(HAY_BUILDING_SHARED) && defined(_WIN32)
#define HAY_API __declspec(dllexport)
#elif defined(HAY_BUILDING_SHARED) && defined(__GNUC__)
#define HAY_API __attribute__((visibility("default")))
#else
#define HAY_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- One-shot calls: no set-up, no allocation, no failure. Each takes O(n + m). ---- */

#define HAY_NOT_FOUND SIZE_MAX

/* The offset of the first occurrence, or HAY_NOT_FOUND. An empty needle gives 0. */
HAY_API size_t hay_find(const void *text, size_t text_len, const void *needle, size_t needle_len);

/* The offset of the last occurrence, or HAY_NOT_FOUND. An empty needle gives text_len. */
HAY_API size_t hay_rfind(const void *text, size_t text_len, const void *needle, size_t needle_len);

/* How many occurrences there are, without overlaps. An empty needle gives text_len + 1. */
HAY_API size_t hay_count(const void *text, size_t text_len, const void *needle, size_t needle_len);

/* As memmem: a pointer to the first occurrence, or NULL. An empty needle gives text. */
HAY_API void *hay_memmem(const void *text, size_t text_len, const void *needle, size_t needle_len);

/* ---- Statuses and options. Zero is always the default. ---- */

typedef enum hay_status {
    HAY_OK,
    HAY_ERR_ARGUMENT,     /* a NULL that is not allowed, an unknown option, bad column offsets */
    HAY_ERR_EMPTY_NEEDLE, /* a needle is empty, or folds to nothing */
    HAY_ERR_LIMIT,        /* past one of the HAY_MAX_* limits, or a length past SIZE_MAX */
    HAY_ERR_MEMORY,       /* an allocation failed; nothing is leaked */
    HAY_ERR_UNSUPPORTED,  /* this CPU lacks the ISA, or such needles and options cannot be served */
    HAY_ERR_ENCODING,     /* an option needs UTF-8, and a needle is not valid UTF-8 */
    HAY_ERR_SPACE,        /* the result is longer than the buffer */
    /* These are for <hayrake/save.h>. */
    HAY_ERR_WRITE,     /* the caller's writer has failed */
    HAY_ERR_NOT_SAVED, /* the bytes are no saved searcher */
    HAY_ERR_TOO_NEW,   /* they are in the format of a later release */
    HAY_ERR_TRUNCATED, /* their end is missing */
    HAY_ERR_DAMAGED,   /* they fail their checksum, or make no sense */
    HAY_ERR_ALIGNMENT  /* they are not aligned for use in place */
} hay_status;

typedef enum hay_mode {
    /* Left to right, without overlaps. Of the needles at one start, the lowest index wins. */
    HAY_LEFTMOST_FIRST,
    /* The same, but the longest needle wins, then the lowest index. */
    HAY_LEFTMOST_LONGEST,
    /* Every occurrence of every needle, duplicates too, by end, then start, then index. */
    HAY_OVERLAPPING,
    /* Each longest run of occurrences that overlap is one match, so to replace the matches leaves
     * no byte of any occurrence. Those that only touch stay apart. A match's needle is the one that
     * HAY_LEFTMOST_LONGEST picks at its start. A run may have any length. It needs HAY_AUTO. */
    HAY_MERGED
} hay_mode;

/* Each option that reads UTF-8 says so, here and below. With one, needles must be valid UTF-8, but
 * the text may be anything: an invalid byte matches nothing, is no word character, and hides no
 * match beside it. */
typedef enum hay_case {
    HAY_CASE_EXACT,
    /* A-Z equal a-z, whatever the locale. All other bytes, 0x80 and up too, match exactly. */
    HAY_CASE_FOLD_ASCII,
    /* Characters are equal if Unicode 18.0's simple case folding (statuses C and S) makes them so.
     * Offsets refer to the text as it is, so a match may be longer or shorter than its needle, and
     * "longest" means the match that ends last. One character never equals two, as in "ss" for the
     * sharp s, unless loose matching normalises. There is no Turkish rule for i.
     *
     * It reads UTF-8, needs HAY_AUTO, and takes no mask. */
    HAY_CASE_FOLD_UTF8
} hay_case;

/* With whole words, an occurrence counts only if no word character stands directly before or after
 * it, as in grep -w. That test comes before the mode chooses among occurrences. The ends of a text,
 * of a stream and of a column's row are boundaries. A chunk's end and a cursor's place are not.
 *
 * Any but HAY_ANYWHERE needs HAY_AUTO. Only HAY_WHOLE_WORDS_ASCII goes with a mask, and only in a
 * hay_term. */
typedef enum hay_boundary {
    HAY_ANYWHERE,
    HAY_WHOLE_WORDS_ASCII, /* the word characters are A-Z, a-z, 0-9 and _ */
    /* The word characters are Unicode 18.0's \w (UTS #18, annex C), less U+FE0E, U+FE0F and U+20E3,
     * which end an emoji. It reads UTF-8. */
    HAY_WHOLE_WORDS_UTF8,
    /* A looser test: an occurrence counts unless one of its ends falls between two word characters.
     * Those are as in HAY_WHOLE_WORDS_UTF8, less the scripts that put no space between words: the
     * characters whose Script_Extensions all lie among Han, Hiragana, Katakana, Bopomofo, Hangul,
     * Thai, Lao, Khmer and Myanmar. It reads UTF-8. */
    HAY_UNSPLIT_WORDS
} hay_boundary;

/* HAY_AUTO is the one to use; the others are references to learn from and to measure against. All
 * take one needle, exact or with ASCII case folded. The bounds are for one pass. */
typedef enum hay_algorithm {
    HAY_AUTO,       /* O(n + z); O(n m) with a mask. Takes sets and masks. */
    HAY_NAIVE,      /* O(n m). Takes masks. */
    HAY_KMP,        /* O(n). */
    HAY_RABIN_KARP, /* O(n) for each distinct needle length, O(m) a hash hit. Takes sets. */
    /* The one algorithm whose answers differ: it reports every window whose hash equals a needle's,
     * without comparing bytes. Ignoring case, it hashes letters in lower case. Takes sets. */
    HAY_RABIN_KARP_UNVERIFIED,
    HAY_SIMD_NAIVE,     /* O(n m). Takes masks. */
    HAY_SIMD_FIRST_BYTE /* O(n m). Takes masks. */
} hay_algorithm;

typedef enum hay_isa {
    /* The best that the CPU has. The environment variable HAYRAKE_ISA (portable, sse2, avx2, avx512
     * or neon, in either letter case), read once, caps this and the one-shot calls. Other values
     * are ignored. */
    HAY_ISA_BEST,
    HAY_ISA_PORTABLE,
    HAY_ISA_SSE2,
    HAY_ISA_AVX2,   /* with BMI1, BMI2 and POPCNT */
    HAY_ISA_AVX512, /* Ice Lake's set: F, BW, DQ, VL, VBMI, VBMI2 and VPOPCNTDQ */
    HAY_ISA_NEON
} hay_isa;

/* Start from all zeros: `hay_options options = {.mode = HAY_OVERLAPPING};`. */
typedef struct hay_options {
    hay_mode mode;
    hay_case letter_case;
    hay_algorithm algorithm;
    hay_isa isa;
    hay_boundary boundary;
    uint32_t reserved[11]; /* must be zero, but for what hay_options_set_* write */
} hay_options;

/* Makes one ASCII character a word character, or none, for any boundary but HAY_ANYWHERE. A
 * letter's other case stays as it is. HAY_ERR_ARGUMENT, with nothing changed, if it is not ASCII.
 * O(1). */
HAY_API hay_status hay_options_set_word_char(hay_options *options, char ascii, bool is_word);

/* ---- Loose matching ----
 *
 * Needles and text are folded alike, by these steps in turn:
 * 1. `translate` maps each character to another, or to nothing.
 * 2. The text is cut into units. A unit is one character. With `normalize` it also takes up to 30
 *    that follow, if each is a Default_Ignorable_Code_Point, or its NFKD starts with a character
 *    that has a combining class or NFC_Quick_Check=Maybe.
 * 3. With `normalize` a unit becomes its NFKD, less the default ignorables, and HAY_CASE_FOLD_UTF8
 *    means full case folding (D146 of the Unicode Standard). Else case is as hay_case says.
 * 4. `ignore_accents` drops the accents of Latin, Greek, Cyrillic, Hebrew and Arabic, and respells
 *    a few letters and quotes. docs/guide.md lists them.
 * 5. `ignore_spacing` makes each White_Space character a space, and joins the units that are only a
 *    space, with any between them that fold to nothing.
 *
 * A match is a run of whole units whose folded forms spell a folded needle. Its offsets are those
 * of the text as it is, and it neither starts nor ends with a unit that folds to nothing. A mark
 * that starts a unit, after a tatweel or 30 other marks, does not make one letter with the unit
 * before.
 *
 * Each of the four options reads UTF-8, needs HAY_AUTO, and takes no mask. Words and terms are
 * tested on the text as it is. A term with HAY_TERM_MATCH_CASE must also fold as the text does with
 * case left alone.
 *
 * A needle that folds to nothing gives HAY_ERR_EMPTY_NEEDLE, and one that folds to more than
 * HAY_MAX_LOOSE_NEEDLE_BYTES gives HAY_ERR_LIMIT. hay_check_needles tells which needle it is. */

#define HAY_TO_NOTHING UINT32_MAX
#define HAY_MAX_LOOSE_NEEDLE_BYTES ((size_t)4096)

typedef struct hay_translation {
    uint32_t from, to; /* code points, but no surrogates; `to` may be HAY_TO_NOTHING */
} hay_translation;

/* Start from all zeros, which is exact matching. */
typedef struct hay_loose {
    bool normalize;
    bool ignore_accents; /* implies `normalize` */
    bool ignore_spacing;
    /* In any order. A bad code point, or two values for one character, gives HAY_ERR_ARGUMENT when
     * a searcher is made. */
    const hay_translation *translate;
    size_t translate_count;
    uint64_t reserved[2]; /* must be zero */
} hay_loose;

/* Sets all four options. The translation is not copied yet, and must stay for as long as the
 * options are used to make or save searchers. HAY_ERR_ARGUMENT changes nothing. O(1). */
HAY_API hay_status hay_options_set_loose(hay_options *options, const hay_loose *loose);

/* What was set, such as in the options of a searcher that has been loaded. O(1). */
HAY_API hay_loose hay_options_get_loose(const hay_options *options);

/* ---- Searchers ---- */

/* The most needles in a set; the most bytes in all of a searcher's needles together; and the most
 * distinct needle lengths in a set that Rabin-Karp searches. */
#define HAY_MAX_NEEDLES ((size_t)1 << 26)
#define HAY_MAX_NEEDLE_BYTES ((size_t)1 << 30)
#define HAY_MAX_RABIN_KARP_LENGTHS ((size_t)4096)

typedef struct hay_searcher hay_searcher;

typedef struct hay_needle {
    const void *bytes;
    size_t len;
} hay_needle;

typedef struct hay_match {
    uint64_t start, end; /* the bytes [start, end) */
    size_t needle;       /* the index in the set; 0 for a single needle */
} hay_match;

/* Receives each match, which is valid during the call. Returns false to stop the search. */
typedef bool (*hay_on_match)(const hay_match *match, void *context);

/* Compiles one needle, in O(m) time and memory. It copies what it needs, takes NULL options as the
 * defaults, and on failure sets *out to NULL. */
HAY_API hay_status hay_searcher_new(const void *needle, size_t len, const hay_options *options,
                                    hay_searcher **out);

/* Compiles `count` needles, in time and memory linear in their total size (Rabin-Karp also sorts
 * them). Duplicates and nested needles are fine. A set of one takes any algorithm, as a single
 * needle does. So does a set of none, which matches nothing and always runs the set kernel.
 *
 * A large list of hashes, URLs or words takes 1.5 to 7 bytes for each of its bytes. It copies what
 * it needs, takes NULL options as the defaults, and on failure sets *out to NULL. */
HAY_API hay_status hay_searcher_new_set(const hay_needle *needles, size_t count,
                                        const hay_options *options, hay_searcher **out);

/* Compiles, in O(m), a needle that matches where (text[i] & mask[i]) == (needle[i] & mask[i]) for
 * every i. HAY_CASE_FOLD_ASCII applies to the letters whose mask is 0xFF. A search takes O(n m) at
 * worst, when nearly every position nearly matches; a vector of bytes is compared at a time.
 * Options and failure are as in hay_searcher_new. */
HAY_API hay_status hay_searcher_new_masked(const void *needle, const void *mask, size_t len,
                                           const hay_options *options, hay_searcher **out);

/* The caller's allocator. Both functions are needed. They are called only within the calls that
 * make, save, load or free a searcher or its streams, on those calls' threads. */
typedef struct hay_allocator {
    /* `size` bytes, which is never 0, aligned as malloc's are; or NULL, for HAY_ERR_MEMORY. */
    void *(*allocate)(void *context, size_t size);
    /* Takes back a block, which is never NULL, and the size that it was asked for with. */
    void (*release)(void *context, void *block, size_t size);
    void *context;
} hay_allocator;

/* As hay_searcher_new_set and hay_searcher_new_masked, but all the memory of the searcher, of
 * building it and of its streams comes from `allocator`, which is copied. NULL is libc's. For one
 * needle, pass a set of one. Once it is built, the searcher holds hay_searcher_memory bytes. */
HAY_API hay_status hay_searcher_new_set_with(const hay_needle *needles, size_t count,
                                             const hay_options *options,
                                             const hay_allocator *allocator, hay_searcher **out);
HAY_API hay_status hay_searcher_new_masked_with(const void *needle, const void *mask, size_t len,
                                                const hay_options *options,
                                                const hay_allocator *allocator, hay_searcher **out);

typedef enum hay_term_flag {
    HAY_TERM_MATCH_CASE = 1,    /* the searcher's letter_case does not apply to it */
    HAY_TERM_NO_WORD_START = 2, /* nor the searcher's boundary to its start */
    HAY_TERM_NO_WORD_END = 4,   /* nor that to its end */
    HAY_TERM_AT_START = 8,      /* it must start where the text does */
    HAY_TERM_AT_END = 16,       /* it must end where the text does */
    /* It competes like any other term, but where it wins nothing is reported or replaced. So an
     * allowed "classic" spares the "ass" in it. It needs HAY_LEFTMOST_LONGEST and HAY_AUTO. */
    HAY_TERM_ALLOW = 32
} hay_term_flag;

/* Gives every needle of a list these flags, as if it were a term. They are any of
 * HAY_TERM_AT_START and HAY_TERM_AT_END, ORed; others give HAY_ERR_ARGUMENT. Setting and getting
 * take O(1). */
HAY_API hay_status hay_options_set_term_flags(hay_options *options, uint32_t flags);
HAY_API uint32_t hay_options_get_term_flags(const hay_options *options);

/* A needle with conditions of its own. Start from all zeros, which is no condition. The start, the
 * end and the offsets are those of the text, the stream or the column's row, in bytes. A cursor's
 * seek does not move them. A term that does not fit between its offsets never matches. */
typedef struct hay_term {
    const void *bytes;
    size_t len;
    const void *mask;     /* NULL, or len bytes, as in hay_searcher_new_masked */
    uint32_t flags;       /* any of hay_term_flag, ORed */
    uint64_t min_start;   /* an occurrence starts here or later */
    uint64_t max_end;     /* and ends here or earlier; 0 for no limit */
    uint64_t reserved[2]; /* must be zero */
} hay_term;

/* As hay_searcher_new_set_with, for terms. Every condition is tested before the mode chooses, so a
 * rejected occurrence hides nothing. An unknown flag gives HAY_ERR_ARGUMENT. A mask with a UTF-8
 * option, or a condition with an algorithm other than HAY_AUTO, gives HAY_ERR_UNSUPPORTED.
 *
 * If no term has a condition that matters under the options, the result is an ordinary set. Else a
 * pass also pays for the occurrences that its tests reject. */
HAY_API hay_status hay_searcher_new_terms(const hay_term *terms, size_t count,
                                          const hay_options *options,
                                          const hay_allocator *allocator, hay_searcher **out);

/* Tells which needle made a searcher fail. It returns the status that a bad needle gives with these
 * options, and sets *index to it: it is NULL, empty, too long, or not valid UTF-8. All the lengths
 * are checked before any content. If no one needle is bad, *index is `count`, and the status is
 * HAY_OK unless an option is invalid or the needles are too many. It does not check that the
 * algorithm can serve them. It allocates a copy of the translation, from libc. */
HAY_API hay_status hay_check_needles(const hay_needle *needles, size_t count,
                                     const hay_options *options, size_t *index);

/* Frees a searcher, which nothing may use any more, its streams included. NULL is ignored. */
HAY_API void hay_searcher_free(hay_searcher *searcher);

/* Finds the first match that hay_searcher_each would report, in one pass that ends soon after it.
 * `out` may be NULL, and is left alone when the result is false. */
HAY_API bool hay_searcher_find(const hay_searcher *searcher, const void *text, size_t len,
                               hay_match *out);

/* Finds the occurrence that starts last. Ties go to the longest needle in HAY_LEFTMOST_LONGEST,
 * then to the lowest index. It works from the end, at the cost of one pass; sets, Unicode case,
 * whole words and the reference algorithms add O(m log n). `out` is as in hay_searcher_find.
 *
 * In HAY_MERGED or with allowed terms, it finds the last match of hay_searcher_each, and reads all
 * of the text. */
HAY_API bool hay_searcher_rfind(const hay_searcher *searcher, const void *text, size_t len,
                                hay_match *out);

/* Counts the matches that hay_searcher_each would report, in one pass. */
HAY_API uint64_t hay_searcher_count(const hay_searcher *searcher, const void *text, size_t len);

/* Reports every match, in the mode's order and in one pass. False if the callback stopped it. */
HAY_API bool hay_searcher_each(const hay_searcher *searcher, const void *text, size_t len,
                               hay_on_match on_match, void *context);

/* For each needle i that hay_searcher_each would report, sets bit i % 8 of seen[i / 8], in one
 * pass. Returns how many of those bits were not yet set. It clears none, so `seen` can gather the
 * needles of many texts. `seen` needs a bit for each needle. */
HAY_API size_t hay_searcher_which(const hay_searcher *searcher, const void *text, size_t len,
                                  uint8_t *seen);

/* Copies the text to `out` with each match replaced, in one pass; a replacement is not searched
 * again. `replacement_count` is 1, for all the needles, or the number of needles. A replacement may
 * be empty. `out` may overlap neither the text nor a replacement.
 *
 * *out_len receives the result's full length. If that is above `capacity`, the status is
 * HAY_ERR_SPACE, and `out` holds as much as fits. So a capacity of 0 only measures, and `out` may
 * then be NULL. Nothing is written past the result or the capacity, and no NUL is added.
 *
 * Any other failure sets *out_len to 0: HAY_ERR_UNSUPPORTED for a searcher in HAY_OVERLAPPING;
 * HAY_ERR_ARGUMENT for another count, a NULL (in a replacement, only once that is used), or an
 * `out` that overlaps the text; and HAY_ERR_LIMIT for a result longer than SIZE_MAX. */
HAY_API hay_status hay_searcher_replace(const hay_searcher *searcher, const void *text, size_t len,
                                        const hay_needle *replacements, size_t replacement_count,
                                        void *out, size_t capacity, size_t *out_len);

/* The kernel and its ISA as a profile names them, such as "hay_anchored_avx2". The string is
 * static; which kernel serves which needle may change between releases. O(1). */
HAY_API const char *hay_searcher_describe(const hay_searcher *searcher);

/* The bytes of heap that the searcher holds. O(1). */
HAY_API size_t hay_searcher_memory(const hay_searcher *searcher);

/* ---- Cursors: matches on demand ---- */

/* A search that is under way. It lives wherever the caller puts it, with no allocation and nothing
 * to free, and belongs to one thread at a time. A copy, made by assignment or memcpy, is a cursor
 * of its own that goes on from the same place. */
typedef struct hay_cursor {
    uint64_t opaque[320];
} hay_cursor;

/* Starts a search, in O(1). The searcher and the text must stay, unchanged, while it is in use. */
HAY_API void hay_cursor_init(hay_cursor *cursor, const hay_searcher *searcher, const void *text,
                             size_t len);

/* Writes the next matches to `out`, in hay_searcher_each's order, and returns how many. That is
 * less than `capacity` only at the end of the text, and 0 from then on. No other entry of `out` is
 * touched. A capacity of 0 returns 0 and changes nothing; `out` may then be NULL.
 *
 * All the calls between two seeks cost one pass, at any capacity, and each adds O(1). With loose
 * matching, masked terms or a Rabin-Karp set, each may add O(m). */
HAY_API size_t hay_cursor_next(hay_cursor *cursor, hay_match *out, size_t capacity);

/* Goes on with the matches that start at `offset` or later: those of a new search of the text from
 * there, with their offsets still counted from the text's start, and with the text before it still
 * counting for whole words. The offset may lie behind the cursor, even after it has reached the
 * end. An offset past the text's end leaves no matches. With loose matching, the offset starts a
 * unit. O(1), but the few matches that the cursor had found ahead may be found again. */
HAY_API void hay_cursor_seek(hay_cursor *cursor, size_t offset);

/* ---- Streams: text that arrives in pieces ---- */

typedef struct hay_stream hay_stream;

/* Opens a stream, with all the memory that it will need: O(m). The searcher must outlive it, and
 * may serve any number of streams. On failure *out is NULL. */
HAY_API hay_status hay_stream_new(const hay_searcher *searcher, hay_stream **out);

/* Searches the next chunk; it may be overwritten once the call returns. However the text is cut,
 * the matches are those of hay_searcher_each on the whole, with offsets from the start of the
 * stream.
 *
 * A match is reported once no later byte could change it. So it may wait for the rest of a
 * character or of a unit, for the character after it, for a needle that could displace it or join
 * its run, or for hay_stream_finish. docs/limits.md lists the few cases in which it waits longer.
 *
 * All the calls together cost one pass, and each adds O(1). With loose matching, terms or a
 * Rabin-Karp set, each may add O(m), so those want long chunks.
 *
 * Returns false if the callback stopped the search. The rest of that text is then dropped: further
 * calls report nothing and return false, up to and including hay_stream_finish. */
HAY_API bool hay_stream_feed(hay_stream *stream, const void *chunk, size_t len,
                             hay_on_match on_match, void *context);

/* No match that is still to be reported starts before this offset, so a program that passes the
 * text on while it arrives may let go of the bytes before it. Call it between feeds, not from the
 * callback. It never decreases until hay_stream_finish, which sets it to 0.
 *
 * It holds back the last bytes fed if they are the start of a needle, a match that is waiting, or
 * part of a character or of a unit. Where the exact answer would be costly it may hold back more,
 * but never more than the longest match and two characters or units. A call takes O(m log k) for k
 * needles, and does not try again the bytes that an earlier one has settled. */
HAY_API uint64_t hay_stream_settled(const hay_stream *stream);

/* Ends the text: reports the matches that more text could still have changed, then starts anew at
 * offset 0. False if the callback stopped the search, now or earlier. It costs as a search of m
 * bytes does. */
HAY_API bool hay_stream_finish(hay_stream *stream, hay_on_match on_match, void *context);

/* Frees a stream, without reporting anything. NULL is ignored. */
HAY_API void hay_stream_free(hay_stream *stream);

/* ---- String columns. <hayrake/arrow.h> takes whole Arrow arrays. ---- */

/* Row i is data[offsets[i]] up to data[offsets[i + 1]]. Sets bit i % 8 of bitmap[i / 8] if the row
 * contains a needle, and clears it if not; the spare bits of the last of the (rows + 7) / 8 bytes
 * are cleared. No match spans two rows. With no rows, `offsets` and `bitmap` may be NULL.
 *
 * Offsets that are negative, decrease or pass data_len give HAY_ERR_ARGUMENT, with the data unread
 * and the bitmap unchanged. Costs O(rows) and one pass. */
HAY_API hay_status hay_column_contains32(const hay_searcher *searcher, const void *data,
                                         size_t data_len, const int32_t *offsets, size_t rows,
                                         uint8_t *bitmap);

/* The same for Arrow's large strings. */
HAY_API hay_status hay_column_contains64(const hay_searcher *searcher, const void *data,
                                         size_t data_len, const int64_t *offsets, size_t rows,
                                         uint8_t *bitmap);

/* ---- The classic algorithms' building blocks. Each takes O(len). ---- */

/* Fills KMP's table of `len` entries: table[i] is the length of the longest proper prefix of
 * needle[0..i] that is also its suffix. */
HAY_API void hay_prefix_table(const void *needle, size_t len, size_t *table);

/* The needle's smallest period, which equals len - table[len - 1]; 0 if it is empty. */
HAY_API size_t hay_period(const void *needle, size_t len);

/* The bytes as a number in base 256, modulo 10^9 + 7. */
HAY_API uint32_t hay_rabin_karp_hash(const void *bytes, size_t len);

/* ---- About the library. Each takes O(1), and the strings are static. ---- */

/* Whether this build, CPU and operating system can run the ISA, whatever HAYRAKE_ISA says. */
HAY_API bool hay_isa_supported(hay_isa isa);

/* A few words on a status, for an error message. Never NULL. */
HAY_API const char *hay_status_message(hay_status status);

/* The version of the library that is running, such as "0.4.0". */
HAY_API const char *hay_version(void);

#ifdef __cplusplus
}
#endif

#endif
