/* Prints the selected lines, or their matches, as grep does. */
#include "output.h"
#include "reader/utf8.h"
#include "search.h"

/* grep's default colours, as a terminal's escape sequences. */
#define COLOR(code) "\33[" code "m\33[K"
#define MATCH_COLOR COLOR("01;31")
#define NAME_COLOR COLOR("35")
#define NUMBER_COLOR COLOR("32")
#define SEPARATOR_COLOR COLOR("36")

static void set_color(const search *s, const char *color) {
    if (s->options->color) {
        put_string(color);
    }
}

static void put_colored(const search *s, const char *color, const void *bytes, size_t len) {
    set_color(s, color);
    put_bytes(bytes, len);
    set_color(s, COLOR(""));
}

static void put_name(const search *s) {
    if (s->shows_name) {
        put_colored(s, NAME_COLOR, s->name, strlen(s->name));
        put_colored(s, SEPARATOR_COLOR, ":", 1);
    }
}

static void put_field(const search *s, uint64_t number) {
    set_color(s, NUMBER_COLOR);
    put_number(number);
    set_color(s, COLOR(""));
    put_colored(s, SEPARATOR_COLOR, ":", 1);
}

uint64_t line_number_at(search *s, size_t at) {
    s->lines_before += hay_count(s->text + s->counted, at - s->counted, "\n", 1);
    s->counted = at;
    return s->lines_before + 1;
}

/* Starts a line of output for the bytes in [begin, end). False if they are hidden as binary. */
static bool put_prefix(search *s, size_t begin, size_t end) {
    const options *o = s->options;
    if (o->utf8 && !o->binary_as_text && !is_utf8(s->text + begin, end - begin)) {
        s->has_hidden = true;
        return false;
    }
    put_name(s);
    if (o->line_numbers) {
        put_field(s, line_number_at(s, begin));
    }
    if (o->byte_offsets) {
        put_field(s, s->offset + begin);
    }
    return true;
}

typedef struct {
    search *search;
    size_t begin; /* of the line in the block */
} json_line;

static bool put_json(const hay_match *in_line, void *context) {
    const json_line *l = context;
    search *s = l->search;
    const hay_match match = {l->begin + in_line->start, l->begin + in_line->end, in_line->needle};
    const hay_needle term = s->set->terms[match.needle];
    put_string("{\"file\":");
    put_json_string(s->name, strlen(s->name));
    put_string(",\"line\":");
    put_number(line_number_at(s, (size_t)match.start));
    put_string(",\"start\":");
    put_number(s->offset + match.start);
    put_string(",\"end\":");
    put_number(s->offset + match.end);
    put_string(",\"term\":");
    put_json_string(term.bytes, term.len);
    put_string(",\"match\":");
    put_json_string(s->text + match.start, (size_t)(match.end - match.start));
    put_string("}\n");
    return true;
}

/* Goes through a line's matches, from the first on. */
typedef struct {
    const term_set *set;
    const uint8_t *text;
    line line;
    hay_match match;
    hay_cursor cursor; /* only if the set needs lines */
} line_matches;

static void start_matches(line_matches *m, const search *s, line l, hay_match first) {
    m->set = s->set;
    m->text = s->text;
    m->line = l;
    m->match = first;
    if (s->set->needs_lines) {
        hay_cursor_init(&m->cursor, s->set->searcher, s->text + l.begin, l.end - l.begin);
        hay_cursor_next(&m->cursor, &first, 1);
    }
}

/* grep searches as if the line began at the end of the last match, which matters for -w. */
static bool next_match(line_matches *m) {
    const size_t from = m->set->needs_lines ? m->line.begin : (size_t)m->match.end;
    const bool found = m->set->needs_lines ? hay_cursor_next(&m->cursor, &m->match, 1) == 1
                                           : hay_searcher_find(m->set->searcher, m->text + from,
                                                               m->line.end - from, &m->match);
    m->match.start += from;
    m->match.end += from;
    return found;
}

static void put_match(const search *s, hay_match match) {
    put_colored(s, MATCH_COLOR, s->text + match.start, (size_t)(match.end - match.start));
}

static void put_each_match(search *s, line l, hay_match first) {
    line_matches m;
    start_matches(&m, s, l, first);
    for (bool found = true; found && put_prefix(s, (size_t)m.match.start, (size_t)m.match.end);
         found = next_match(&m)) {
        put_match(s, m.match);
        put_bytes("\n", 1);
    }
}

static void put_whole_line(const search *s, line l, const hay_match *first) {
    size_t printed = l.begin;
    if (first && s->options->color) {
        line_matches m;
        start_matches(&m, s, l, *first);
        do {
            const size_t start =
                m.match.start > printed ? (size_t)m.match.start : printed; /* they may overlap */
            put_bytes(s->text + printed, start - printed);
            put_match(s, (hay_match){start, .end = m.match.end});
            printed = (size_t)m.match.end;
        } while (next_match(&m));
    }
    put_bytes(s->text + printed, l.end + 1 - printed);
}

void print_line(search *s, line l, const hay_match *first) {
    const output_kind show = s->options->show;
    if (show == SHOW_JSON) {
        hay_searcher_each(s->set->searcher, s->text + l.begin, l.end - l.begin, put_json,
                          &(json_line){s, l.begin});
    } else if (show == SHOW_MATCHES && first) {
        put_each_match(s, l, *first);
    } else if (show == SHOW_LINES && put_prefix(s, l.begin, l.end)) {
        put_whole_line(s, l, first);
    }
}

void print_summary(const search *s) {
    const output_kind show = s->options->show;
    if (show == SHOW_COUNT) {
        put_name(s);
        put_number(s->selected);
        put_string("\n");
    } else if (show == (s->selected > 0 ? SHOW_FILES_WITH : SHOW_FILES_WITHOUT)) {
        put_colored(s, NAME_COLOR, s->name, strlen(s->name));
        put_string("\n");
    } else if (s->has_hidden) {
        warn("%s: binary file matches", s->name);
    }
}
