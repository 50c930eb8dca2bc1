/* Warnings about a file that name the flag which would find more. Most look at one block only, and
 * so cost next to nothing. */
#include "search.h"

/* A longer list would take too long to compile again for a warning. */
enum { MOST_TERMS_FOR_SPACING = 20000 };

static const char no_break_space[] = "\xC2\xA0";

/* A CR and a byte-order mark are part of a line, as in grep. Few who give -x expect that. */
static void hint_at_line_marks(const search *s) {
    const uint8_t *text = s->block->text;
    const size_t end = hay_find(text, s->block->len, &s->options->line_end, 1);
    const bool is_one_line =
        s->block->len > 0 && end == s->block->len - 1 && s->options->line_end == '\n';
    if (is_one_line && end > 0 && hay_find(text, end - 1, "\r", 1) != HAY_NOT_FOUND) {
        warn("%s has CR line ends, so for -x it is one line: convert it with tr '\\r' '\\n'",
             s->name);
    } else if (s->options->ignores_line_marks) {
        return;
    } else if (end > 0 && end < s->block->len && text[end - 1] == '\r') {
        warn("%s has CRLF line ends, and for -x the CR is part of the line: give --crlf", s->name);
    } else if (starts_with_utf8_mark(text, s->block->len)) {
        warn(
            "%s starts with a byte-order mark, which for -x is part of the first line: give --crlf",
            s->name);
    }
}

/* The terms that have a space, with spacing ignored. NULL if there are none. */
static hay_searcher *compile_phrases(const term_set *set) {
    hay_options loosened = set->options;
    hay_loose loose = hay_options_get_loose(&loosened);
    loose.ignore_spacing = true;
    hay_options_set_loose(&loosened, &loose);
    hay_needle *phrases = or_fail(calloc(set->count + 1, sizeof *phrases));
    size_t count = 0;
    for (size_t i = 0; i < set->count; i++) {
        phrases[count] = set->terms[i];
        count += memchr(set->terms[i].bytes, ' ', set->terms[i].len) &&
                 !(set->allowed && set->allowed[i]);
    }
    hay_searcher *searcher = NULL;
    if (count > 0) {
        hay_searcher_new_set(phrases, count, &loosened, &searcher);
    }
    free(phrases);
    return searcher;
}

static const hay_searcher *phrases_of(const term_set *set) {
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    static bool is_compiled;
    static hay_searcher *phrases;
    pthread_mutex_lock(&mutex);
    phrases = is_compiled ? phrases : compile_phrases(set);
    is_compiled = true;
    const hay_searcher *result = phrases;
    pthread_mutex_unlock(&mutex);
    return result;
}

static bool warn_unless_found(const hay_match *match, void *context) {
    const search *s = *(const search **)context;
    const uint8_t *found = s->block->text + match->start;
    const size_t len = (size_t)(match->end - match->start);
    if (hay_find(found, len, no_break_space, 2) == HAY_NOT_FOUND || memchr(found, '\n', len) ||
        hay_searcher_find(s->set->searcher, found, len, NULL)) {
        return true;
    }
    warn("%s has a no-break space, which hides a match at offset %zu: give --ignore-spacing",
         s->name, (size_t)match->start);
    return false;
}

static void hint_at_spacing(const search *s) {
    const hay_loose loose = hay_options_get_loose(&s->set->options);
    if (s->set->has_space && s->set->count <= MOST_TERMS_FOR_SPACING && !loose.ignore_spacing &&
        hay_find(s->block->text, s->block->len, no_break_space, 2) != HAY_NOT_FOUND &&
        phrases_of(s->set)) {
        hay_searcher_each(phrases_of(s->set), s->block->text, s->block->len, warn_unless_found,
                          (void *)&s);
    }
}

/* Windows PowerShell appends UTF-16 to a file of any encoding. That starts with the line of the
 * first NUL. At the file's start, a mismatch_check sees it. */
static void hint_at_later_wide_text(const search *s, size_t nul) {
    enum { FEWEST_UNITS = 4, FEW_BYTES = 48 };
    const block *b = s->block;
    const size_t begin = hay_rfind(b->text, nul, "\n", 1) + 1; /* 0 if there is none */
    const size_t rest = b->len - b->end_is_added - begin;
    const size_t len = rest < WIDE_SAMPLE_BYTES ? rest : WIDE_SAMPLE_BYTES;
    const wide_format *wide = s->offset + begin > 0 ? wide_format_of(b->text + begin, len) : NULL;
    /* A few bytes at the end are too few to be plainly wide, so it is enough that they read as
     * text. */
    if (wide && (is_plainly_wide(b->text + begin, len, wide) ||
                 (len >= FEWEST_UNITS * wide->width && len <= FEW_BYTES))) {
        warn("%s goes on in %s after its start, and that part is searched as bytes", s->name,
             wide->name);
    }
}

void give_hints(search *s, bool is_first_block) {
    const block *b = s->block;
    if (!s->has_had_nul && s->options->line_end && (b->has_nul || !looks_for_nul(s->options))) {
        const size_t nul = hay_find(b->text, b->len, "", 1);
        if ((s->has_had_nul = nul != HAY_NOT_FOUND)) {
            hint_at_later_wide_text(s, nul);
        }
    }
    if (is_first_block && !s->block->has_nul) {
        if (s->options->whole_lines) {
            hint_at_line_marks(s);
        }
        hint_at_spacing(s);
    }
}
