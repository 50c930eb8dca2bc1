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

/* Starts a line of output for the bytes in [begin, end). False if they would garble a terminal. */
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
    size_t at;
} line_start;

static bool put_json(const hay_match *in_line, void *context) {
    search *s = ((line_start *)context)->search;
    const size_t base = ((line_start *)context)->at;
    const hay_match match = {base + in_line->start, base + in_line->end, in_line->needle};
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

/* Prints a match of -o or of --color. The line before `copied` has been printed. False means stop.
 */
static bool put_match(search *s, size_t copied, size_t start, size_t end) {
    const bool shows_line = s->options->show == SHOW_LINES;
    if (!shows_line && !put_prefix(s, start, end)) {
        return false;
    }
    put_bytes(s->text + copied, shows_line ? start - copied : 0);
    put_colored(s, MATCH_COLOR, s->text + start, end - start);
    put_bytes("\n", !shows_line);
    return true;
}

void print_line(search *s, line l, const hay_match *first) {
    const output_kind show = s->options->show;
    if (show == SHOW_JSON) {
        hay_searcher_each(s->set->searcher, s->text + l.begin, l.end - l.begin, put_json,
                          &(line_start){s, l.begin});
        return;
    }
    if (show == SHOW_LINES && !put_prefix(s, l.begin, l.end)) {
        return;
    }
    /* grep seeks each further match as if the line began after the last, which for -w matters. */
    size_t done = l.begin;
    hay_match match =
        first ? (hay_match){first->start - done, first->end - done, 0} : (hay_match){0};
    bool found = first && (show == SHOW_MATCHES || s->options->color);
    while (found && put_match(s, done, done + (size_t)match.start, done + (size_t)match.end)) {
        done += (size_t)match.end;
        found = hay_searcher_find(s->set->searcher, s->text + done, l.end - done, &match);
    }
    put_bytes(s->text + done, show == SHOW_LINES ? l.end + 1 - done : 0);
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
