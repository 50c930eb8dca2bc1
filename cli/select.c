/* Picks the lines of a block. Usually the block is searched whole, and line ends are sought only
 * round a match. If most lines match, each is searched alone, up to its first match. */
#include "output.h"
#include "reader/utf8.h"
#include "search.h"

#include <wctype.h>

/* How many matches are taken from the cursor in one call. */
enum { BATCH = 64 };

static size_t line_end(const search *s, size_t at) {
    return at + hay_find(s->text + at, s->len - at, "\n", 1);
}

/* The line that holds a match. `from` is the start of that line or of an earlier one. */
static line line_of(const search *s, size_t from, hay_match match) {
    const size_t before = hay_rfind(s->text + from, (size_t)match.start - from, "\n", 1);
    return (line){before == HAY_NOT_FOUND ? from : from + before + 1,
                  line_end(s, (size_t)match.end - 1)};
}

/* For -x. If a term fills the line, it is the leftmost-longest match, so no other needs a test. */
static bool fills_line(const search *s, hay_match match) {
    return (match.start == 0 || s->text[match.start - 1] == '\n') && s->text[match.end] == '\n';
}

static void select_line(search *s, line l, const hay_match *first) {
    const output_kind show = s->options->show;
    s->selected++;
    if (shows_lines_or_matches(show) && s->is_binary) {
        s->has_hidden = s->is_done = true;
    } else if (shows_lines_or_matches(show) || (show == SHOW_JSON && first)) {
        print_line(s, l, first);
    }
    s->is_done |= s->selected == s->options->max_count || stops_at_first_line(show);
}

/* The lines in [begin, end) have no match, so -v selects them. */
static void select_if_inverted(search *s, size_t begin, size_t end) {
    while (s->options->invert && begin < end && !s->is_done) {
        const line l = {begin, line_end(s, begin)};
        select_line(s, l, NULL);
        begin = l.end + 1;
    }
}

/* An empty term matches any line. For -x the line must be empty, and for -w it needs a place with
 * no word character on either side. */
static bool has_empty_match(const search *s, line l) {
    if (s->options->whole_lines) {
        return l.begin == l.end;
    }
    if (!s->options->words) {
        return true;
    }
    bool after_word = false;
    for (size_t at = l.begin; at < l.end;) {
        uint32_t code = s->text[at];
        const size_t len = s->options->utf8 ? utf8_decode(s->text + at, l.end - at, &code) : 1;
        const bool is_word =
            len > 0 && (code < 0x80 || s->options->utf8) && (code == '_' || iswalnum((wint_t)code));
        if (!after_word && !is_word) {
            return true;
        }
        after_word = is_word;
        at += len > 0 ? len : 1;
    }
    return !after_word;
}

/* These two return how many of their bytes lie in lines that have a match. The first takes the
 * lines that start in [begin, end). */
static size_t select_line_by_line(search *s, size_t begin, size_t end) {
    size_t matched = 0;
    for (line l = {begin, 0}; l.begin < end && !s->is_done; l.begin = l.end + 1) {
        l.end = line_end(s, l.begin);
        hay_match match = {0};
        bool found =
            hay_searcher_find(s->set->searcher, s->text + l.begin, l.end - l.begin, &match);
        match = (hay_match){l.begin + match.start, l.begin + match.end, match.needle};
        matched += found ? l.end - l.begin : 0;
        found = found && (!s->options->whole_lines || fills_line(s, match));
        if ((found || (s->set->has_empty && has_empty_match(s, l))) != s->options->invert) {
            select_line(s, l, found ? &match : NULL);
        }
    }
    return matched;
}

static size_t select_by_matches(search *s) {
    const options *o = s->options;
    hay_cursor cursor;
    hay_cursor_init(&cursor, s->set->searcher, s->text, s->len);
    size_t matched = 0;
    size_t done = 0;
    const bool may_span = may_span_lines(s->set);
    for (size_t count = BATCH; count == BATCH && !s->is_done;) {
        hay_match batch[BATCH];
        count = hay_cursor_next(&cursor, batch, BATCH);
        for (const hay_match *match = batch; match < batch + count && !s->is_done; match++) {
            if (match->end <= done) {
                continue;
            }
            if (may_span &&
                (match->start < done || line_end(s, (size_t)match->start) < match->end)) {
                /* It is no match, but may hide some in the lines that it touches. */
                const size_t begin = match->start < done ? done : line_of(s, done, *match).begin;
                select_if_inverted(s, done, begin);
                done = line_end(s, (size_t)match->end - 1) + 1;
                matched += select_line_by_line(s, begin, done);
                continue;
            }
            const line l = line_of(s, done, *match);
            const bool counts = !o->whole_lines || fills_line(s, *match);
            select_if_inverted(s, done, counts ? l.begin : l.end + 1);
            if (counts && !o->invert) {
                select_line(s, l, match);
            }
            matched += l.end - l.begin;
            done = l.end + 1;
        }
    }
    select_if_inverted(s, done, s->len);
    return matched;
}

/* Three quarters is from the cells words/10000 and words/100000 of `bench/compare command`. Only
 * the search line by line can find an empty term. */
void select_lines(search *s) {
    const size_t matched = s->set->has_empty || s->set->needs_lines || s->most_lines_match
                               ? select_line_by_line(s, 0, s->len)
                               : select_by_matches(s);
    s->most_lines_match = matched > s->len / 4 * 3;
}
