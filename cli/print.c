/* Prints lines or their matches as grep does, and the outputs that grep lacks. */
#include "search.h"

#include <inttypes.h>

/* grep's default colours, as a terminal's escape sequences. */
#define COLOR(code) "\33[" code "m\33[K"
#define MATCH_COLOR COLOR("01;31")
#define NAME_COLOR COLOR("35")
#define NUMBER_COLOR COLOR("32")
#define SEPARATOR_COLOR COLOR("36")

static char *separator_line;

void prepare_printing(const options *o) {
    if (o->group_separator && asprintf(&separator_line, "%s%s%s\n", o->color ? SEPARATOR_COLOR : "",
                                       o->group_separator, o->color ? COLOR("") : "") < 0) {
        fail("out of memory");
    }
}

void print_group_separator(bool is_first_in_file) {
    (is_first_in_file ? put_after_earlier_group : put_string)(separator_line);
}

/* ---- A line's matches ---- */

/* With -w, grep searches as if the line began at the end of the last match. Each such search may
 * read a term's length again, so it is done only while that is short. */
enum { LONGEST_FOR_RESTARTS = 256 };

typedef struct {
    const search *search;
    placed_line line;
    hay_match match; /* with offsets in the line; at first it ends at 0 */
    bool restarts;
    hay_cursor cursor; /* unless it restarts */
} line_matches;

static void start_matches(line_matches *m, const search *s, placed_line l) {
    const term_set *set = s->set;
    m->search = s;
    m->line = l;
    m->match.end = 0;
    m->restarts = shows_lines_or_matches(s->options->show) &&
                  set->options.boundary != HAY_ANYWHERE &&
                  set->options.mode == HAY_LEFTMOST_LONGEST && !set->allowed && !set->has_places &&
                  set->longest <= LONGEST_FOR_RESTARTS;
    if (!m->restarts) {
        hay_cursor_init(&m->cursor, set->searcher, l.bytes, l.len);
    }
}

static bool next_match(line_matches *m) {
    const options *o = m->search->options;
    const size_t from = (size_t)m->match.end;
    if (o->whole_lines && from > 0) {
        return false;
    }
    bool found = false;
    if (m->restarts) {
        found = hay_searcher_find(m->search->set->searcher, m->line.bytes + from,
                                  m->line.len - from, &m->match);
        m->match.start += from;
        m->match.end += from;
    } else {
        found = hay_cursor_next(&m->cursor, &m->match, 1) == 1;
    }
    return found && (!o->whole_lines || fills_line(o, m->search->set, m->line.bytes,
                                                   (line){.end = m->line.len}, m->match));
}

/* ---- As grep ---- */

static void put_colored(const search *s, const char *color, const void *bytes, size_t len) {
    if (s->options->color) {
        put_string(color);
    }
    put_bytes(bytes, len);
    if (s->options->color) {
        put_string(COLOR(""));
    }
}

static void put_name(const search *s, char separator) {
    if (s->shows_name) {
        put_colored(s, NAME_COLOR, s->name, strlen(s->name));
        if (s->options->ends_names_with_nul) {
            put_bytes("", 1);
        } else {
            put_colored(s, SEPARATOR_COLOR, &separator, 1);
        }
    }
}

static void put_field(const search *s, uint64_t number, char separator) {
    if (s->options->color || s->number_width > 0) {
        char digits[24];
        const int len = snprintf(digits, sizeof digits, "%*" PRIu64, s->number_width, number);
        put_colored(s, NUMBER_COLOR, digits, (size_t)len);
    } else {
        put_number(number);
    }
    put_colored(s, SEPARATOR_COLOR, &separator, 1);
}

/* Starts a line of output for a line, or a part of one. False if that is hidden as binary. */
static bool put_prefix(search *s, placed_line l, char separator) {
    const options *o = s->options;
    if (o->utf8 && o->binary_files != BINARY_AS_TEXT && !is_utf8(l.bytes, l.len)) {
        s->has_hidden = true;
        return false;
    }
    put_name(s, separator);
    if (o->line_numbers) {
        put_field(s, l.number, separator);
    }
    if (o->byte_offsets) {
        put_field(s, l.offset, separator);
    }
    if (o->aligns && l.len > 0 && (s->shows_name || o->line_numbers || o->byte_offsets)) {
        put_bytes("\t", 1);
    }
    return true;
}

static void put_each_match(search *s, placed_line l, char separator) {
    line_matches m;
    for (start_matches(&m, s, l); next_match(&m);) {
        const placed_line part = {l.bytes + m.match.start, (size_t)(m.match.end - m.match.start),
                                  l.number, l.offset + m.match.start};
        if (!put_prefix(s, part, separator)) {
            break;
        }
        put_colored(s, MATCH_COLOR, part.bytes, part.len);
        put_bytes(&s->options->line_end, 1);
    }
}

/* Returns how much of the line it has printed. */
static size_t put_highlighted(const search *s, placed_line l) {
    size_t printed = 0;
    line_matches m;
    for (start_matches(&m, s, l); next_match(&m); printed = (size_t)m.match.end) {
        const size_t start =
            m.match.start > printed ? (size_t)m.match.start : printed; /* they may overlap */
        put_bytes(l.bytes + printed, start - printed);
        put_colored(s, MATCH_COLOR, l.bytes + start, (size_t)m.match.end - start);
    }
    return printed;
}

/* ---- Beyond grep ---- */

/* In quotes. A byte that is not UTF-8 becomes U+FFFD. */
static void put_json_string(const void *bytes, size_t len) {
    const uint8_t *text = bytes;
    size_t copied = 0;
    put_string("\"");
    for (size_t at = 0; at < len;) {
        uint32_t code = 0;
        const size_t step = utf8_decode(text + at, len - at, &code);
        if (step > 0 && code >= ' ' && code != '"' && code != '\\') {
            at += step;
            continue;
        }
        char escape[sizeof "\\ufffd"] = "\\ufffd";
        if (step > 0) {
            snprintf(escape, sizeof escape, code < ' ' ? "\\u%04x" : "\\%c", text[at]);
        }
        put_bytes(text + copied, at - copied);
        put_string(escape);
        copied = ++at;
    }
    put_bytes(text + copied, len - copied);
    put_string("\"");
}

static void put_json(const search *s, placed_line l, hay_match match) {
    const hay_needle term = s->set->terms[match.needle];
    put_string("{\"file\":");
    put_json_string(s->name, strlen(s->name));
    put_string(",\"line\":");
    put_number(l.number);
    put_string(",\"start\":");
    put_number(l.offset + match.start);
    put_string(",\"end\":");
    put_number(l.offset + match.end);
    put_string(",\"term\":");
    put_json_string(term.bytes, term.len);
    put_string(",\"match\":");
    put_json_string(l.bytes + match.start, (size_t)(match.end - match.start));
    put_string("}\n");
}

static void list_or_count_matches(const search *s, placed_line l) {
    line_matches m;
    for (start_matches(&m, s, l); next_match(&m);) {
        if (s->term_counts) {
            atomic_fetch_add_explicit(&s->term_counts[m.match.needle], 1, memory_order_relaxed);
        } else {
            put_json(s, l, m.match);
        }
    }
}

void print_term_counts(const term_set *set, const atomic_uint_least64_t *counts) {
    for (size_t i = 0; i < set->count; i++) {
        if (!set->allowed || !set->allowed[i]) {
            put_number(counts[i]);
            put_string("\t");
            put_bytes(set->terms[i].bytes, set->terms[i].len);
            put_string("\n");
        }
    }
}

/* With -v, it is the lines of context that have matches. */
void print_line(search *s, placed_line l, bool is_selected) {
    const options *o = s->options;
    const bool has_matches = is_selected != o->invert;
    const char separator = is_selected ? ':' : '-';
    if (shows_any_bytes(o->show)) {
        list_or_count_matches(s, l);
    } else if (o->show == SHOW_MATCHES && has_matches) {
        put_each_match(s, l, separator);
    } else if (o->show == SHOW_LINES && put_prefix(s, l, separator)) {
        const size_t printed = o->color && has_matches ? put_highlighted(s, l) : 0;
        put_bytes(l.bytes + printed, l.len + 1 - printed);
    }
}

void print_summary(const search *s) {
    const options *o = s->options;
    if (o->show == SHOW_COUNT) {
        put_name(s, ':');
        put_number(s->selected);
        put_string("\n");
    } else if (o->show == (s->selected > 0 ? SHOW_FILES_WITH : SHOW_FILES_WITHOUT)) {
        put_colored(s, NAME_COLOR, s->name, strlen(s->name));
        put_bytes(o->ends_names_with_nul ? "" : "\n", 1);
    } else if (s->has_hidden && o->binary_files == BINARY_REPORTED) {
        tell("%s: binary file matches", s->name);
    }
}
