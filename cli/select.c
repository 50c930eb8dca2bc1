/* Usually the block is searched whole, and line ends are sought only round a match. If most lines
 * match, each is searched alone, up to its first match. */
#include "select.h"

#include "output.h"

#include <wctype.h>

/* How many matches are taken from the cursor in one call. */
enum { BATCH = 64 };

typedef struct {
    const options *options;
    const term_set *set;
    block *block;
    uint64_t most; /* lines to select */
} selection;

static line line_from(const selection *s, size_t begin) {
    return line_at(s->options, s->block->text, s->block->len, begin);
}

/* The line that holds a match. `from` is the start of that line or of an earlier one. */
static line line_of(const selection *s, size_t from, hay_match match) {
    const size_t before =
        hay_rfind(s->block->text + from, (size_t)match.start - from, &s->options->line_end, 1);
    return (line){from + before + 1, .end = line_from(s, (size_t)match.end - 1).end};
}

/* The part of a line that a term must fill for -x. */
static line core_of(const options *o, const uint8_t *text, line l) {
    if (o->ignores_line_marks) {
        l.begin += starts_with_utf8_mark(text + l.begin, l.end - l.begin) ? 3 : 0;
        while (l.end > l.begin && text[l.end - 1] == '\r') {
            l.end--;
        }
    }
    return l;
}

/* Is there nothing in [begin, end), or only what loose matching skips? No match starts or ends with
 * that. */
static bool is_nothing(const term_set *set, const uint8_t *text, uint64_t begin, uint64_t end) {
    return begin >= end || (is_loose(hay_options_get_loose(&set->options)) &&
                            hay_check_needles(&(hay_needle){text + begin, (size_t)(end - begin)}, 1,
                                              &set->options, &(size_t){0}) == HAY_ERR_EMPTY_NEEDLE);
}

bool fills_line(const options *o, const term_set *set, const uint8_t *text, line l,
                hay_match match) {
    const line core = core_of(o, text, l);
    return is_nothing(set, text, core.begin, match.start) &&
           is_nothing(set, text, match.end, core.end);
}

/* Given the line's first match. If a term fills the line, that is the leftmost-longest match, so
 * for -x no other needs a test. */
static bool counts(const selection *s, line l, hay_match first) {
    return !s->options->whole_lines || fills_line(s->options, s->set, s->block->text, l, first);
}

static bool is_done(const selection *s) {
    return s->block->count >= s->most;
}

static void select_line(const selection *s, line l) {
    block *b = s->block;
    if (b->count == b->capacity) {
        b->selected = with_room(b->selected, &b->capacity, b->count + 1, sizeof l);
    }
    b->selected[b->count++] = l;
}

/* The lines in [begin, end) have no match, so -v selects them. */
static void select_if_inverted(const selection *s, size_t begin, size_t end) {
    while (s->options->invert && begin < end && !is_done(s)) {
        const line l = line_from(s, begin);
        select_line(s, l);
        begin = l.end + 1;
    }
}

static bool is_word_char(const options *o, uint32_t code) {
    const bool is_ascii_sign = code > 0 && code < 0x80;
    if (is_ascii_sign && o->non_word_chars && strchr(o->non_word_chars, (int)code)) {
        return false;
    }
    return (is_ascii_sign && o->word_chars && strchr(o->word_chars, (int)code)) || code == '_' ||
           ((code < 0x80 || o->utf8) && iswalnum((wint_t)code));
}

/* An empty term matches any line. For -x the line must be empty, and for -w it needs a place with
 * no word character on either side. */
static bool has_empty_match(const selection *s, line l) {
    const options *o = s->options;
    const uint8_t *text = s->block->text;
    if (o->whole_lines) {
        l = core_of(o, text, l);
        return l.begin == l.end;
    }
    if (!o->words || o->unsplit_words) {
        return true;
    }
    bool after_word = false;
    for (size_t at = l.begin; at < l.end;) {
        uint32_t code = text[at];
        const size_t len = o->utf8 ? utf8_decode(text + at, l.end - at, &code) : 1;
        const bool is_word = len > 0 && is_word_char(o, code);
        if (!after_word && !is_word) {
            return true;
        }
        after_word = is_word;
        at += len > 0 ? len : 1;
    }
    return !after_word;
}

/* These three return how many of their bytes lie in lines that have a match. The first takes the
 * lines that start in [begin, end). */
static size_t select_line_by_line(const selection *s, size_t begin, size_t end) {
    size_t matched = 0;
    for (line l; begin < end && !is_done(s); begin = l.end + 1) {
        l = line_from(s, begin);
        hay_match match = {0};
        bool found =
            hay_searcher_find(s->set->searcher, s->block->text + begin, l.end - begin, &match);
        matched += found ? l.end - begin : 0;
        found = found && counts(s, l, (hay_match){begin + match.start, .end = begin + match.end});
        if ((found || (s->set->has_empty && has_empty_match(s, l))) != s->options->invert) {
            select_line(s, l);
        }
    }
    return matched;
}

/* `l` is the lines that the match touches, and the lines before `done` have been dealt with. */
static size_t select_around(const selection *s, hay_match match, line l, size_t done) {
    if (s->set->may_span_lines &&
        (match.start < done || line_from(s, (size_t)match.start).end < match.end)) {
        /* A match across lines does not count, but may hide some within those lines. */
        select_if_inverted(s, done, l.begin);
        return select_line_by_line(s, l.begin, l.end + 1);
    }
    const bool is_match = counts(s, l, match);
    select_if_inverted(s, done, is_match ? l.begin : l.end + 1);
    if (is_match && !s->options->invert) {
        select_line(s, l);
    }
    return l.end - l.begin;
}

static size_t select_by_matches(const selection *s) {
    hay_cursor cursor;
    hay_cursor_init(&cursor, s->set->searcher, s->block->text, s->block->len);
    size_t matched = 0;
    size_t done = 0;
    const size_t capacity = s->most == 1 && !s->options->invert ? 1 : BATCH;
    for (size_t count = capacity; count == capacity && !is_done(s);) {
        hay_match batch[BATCH];
        count = hay_cursor_next(&cursor, batch, capacity);
        for (const hay_match *match = batch; match < batch + count && !is_done(s); match++) {
            if (match->end <= done) {
                continue;
            }
            const line l = line_of(
                s, done, (hay_match){match->start < done ? done : match->start, .end = match->end});
            matched += select_around(s, *match, l, done);
            done = l.end + 1;
        }
    }
    select_if_inverted(s, done, s->block->len);
    return matched;
}

static void count_lines(const options *o, block *b) {
    size_t counted = 0;
    b->line_count = 0;
    for (size_t i = 0; i < b->count; i++) {
        line *l = &b->selected[i];
        b->line_count += l->begin > counted
                             ? hay_count(b->text + counted, l->begin - counted, &o->line_end, 1)
                             : 0;
        l->index = b->line_count++;
        counted = l->end + 1;
    }
    b->line_count += hay_count(b->text + counted, b->len - counted, &o->line_end, 1);
}

/* Three quarters is from the cells words/10000 and words/100000 of `bench/compare command`. Only
 * the search line by line can find an empty term. */
void select_lines(const options *o, const term_set *set, block *b) {
    uint8_t *text = b->text;
    for (size_t at = 0, len = b->has_nul ? b->len : 0; at < len; at++) {
        text[at] = text[at] ? text[at] : '\n';
    }
    const bool needs_one =
        stops_at_first_line(o->show) || (b->has_nul && shows_lines_or_matches(o->show));
    const selection s = {o, set, b, needs_one && o->max_count > 1 ? 1 : o->max_count};
    b->count = 0;
    const size_t matched = set->has_empty || set->needs_lines || b->most_lines_match
                               ? select_line_by_line(&s, 0, b->len)
                               : select_by_matches(&s);
    b->most_lines_match = matched > b->len / 4 * 3;
    if (o->line_numbers || o->show == SHOW_JSON) {
        count_lines(o, b);
    }
}
