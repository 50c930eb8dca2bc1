#include "terms.h"

#include "gunzip.h"
#include "output.h"
#include "reader/lines.h"

/* The terms point into the list's text, which is kept. */
static line_list read_lines(const char *path) {
    static reader r = {"hayrake", .gunzip = gunzip};
    line_list list;
    const char *fault = read_list(&list, &r, path);
    if (fault) {
        fail("%s: %s", path, fault);
    }
    if (list.count == 0) {
        if (list.text && list.text[0]) {
            warn("%s has only blank lines, and so no terms", input_name(path));
        }
        free(list.text); /* no term points into it */
        list.text = NULL;
    }
    return list;
}

static void add_terms(term_set *set, const hay_needle *terms, size_t count) {
    set->terms = or_fail(realloc(set->terms, (set->count + count + 1) * sizeof *terms));
    for (size_t i = 0; i < count; i++) {
        set->terms[set->count++] = terms[i];
    }
}

static void add_list(term_set *set, const char *path) {
    const line_list list = read_lines(path);
    warn_of_trailing_space("hayrake", list.lines, list.count);
    if (set->terms) {
        add_terms(set, list.lines, list.count);
        free(list.lines);
    } else {
        set->terms = list.lines;
        set->count = list.count;
    }
}

static void add_argument(term_set *set, const char *argument) {
    for (bool more = true; more;) {
        const size_t len = strcspn(argument, "\n");
        set->has_empty |= len == 0;
        add_terms(set, &(hay_needle){argument, len}, len > 0);
        more = argument[len] != '\0';
        argument += len + 1;
    }
}

static size_t line_number(const line_list *list, hay_needle line) {
    const size_t offset = (size_t)((const uint8_t *)line.bytes - list->text);
    return 1 + hay_count(list->text, offset, "\n", 1) + hay_count(list->text, offset, "\r", 1) -
           hay_count(list->text, offset, "\r\n", 2);
}

/* A spreadsheet puts quotes round a cell that has a comma or a quote. Returns whether it warned. */
static bool warn_of_quotes(const term_set *set, const hay_needle *cells, const char *effect) {
    for (const hay_needle *cell = cells; cell < cells + set->count; cell++) {
        const char *bytes = cell->bytes;
        if (cell->len > 2 && bytes[0] == '"' && bytes[cell->len - 1] == '"') {
            warn("%.*s in %s is in quotes, which %s too", (int)cell->len, bytes, set->name, effect);
            return true;
        }
    }
    return false;
}

static void add_table(term_set *set, const char *path) {
    const line_list list = read_lines(path);
    set->terms = list.lines;
    set->count = list.count;
    set->replacements = or_fail(calloc(list.count + 1, sizeof *set->replacements));
    for (size_t i = 0; i < list.count; i++) {
        hay_needle line = list.lines[i];
        const size_t tab = hay_find(line.bytes, line.len, "\t", 1);
        /* A spreadsheet may add empty columns. */
        while (line.len - 1 > tab && ((const char *)line.bytes)[line.len - 1] == '\t') {
            line.len--;
        }
        const size_t tabs = hay_count(line.bytes, line.len, "\t", 1);
        if (tabs != 1 || tab == 0) {
            fail("%s: line %zu has %s: it needs a term, one tab, and the term's replacement", path,
                 line_number(&list, line),
                 tabs == 0  ? "no tab"
                 : tab == 0 ? "an empty term"
                            : "several tabs");
        }
        set->terms[i].len = tab;
        set->replacements[i] = (hay_needle){(const char *)line.bytes + tab + 1, line.len - tab - 1};
    }
    warn_of_trailing_space("hayrake", set->terms, set->count);
    if (!warn_of_quotes(set, set->terms, "have to match")) {
        warn_of_quotes(set, set->replacements, "are printed");
    }
}

static hay_options options_for(const options *o, const term_set *set) {
    const bool loose = is_loose(o->loose); /* which needs UTF-8, whatever the locale */
    bool utf8 = loose || (o->utf8 && (o->ignore_case || o->words));
    for (size_t i = 0; utf8 && !loose && i < set->count; i++) {
        const hay_needle term = set->terms[i];
        if (!is_utf8(term.bytes, term.len)) {
            warn("term %zu is not UTF-8, so -i and -w know only ASCII's letters", i + 1);
            utf8 = false;
        }
    }
    hay_options chosen = {.mode = HAY_LEFTMOST_LONGEST};
    if (o->ignore_case) {
        chosen.letter_case = utf8 ? HAY_CASE_FOLD_UTF8 : HAY_CASE_FOLD_ASCII;
    }
    if (o->words) {
        chosen.boundary = utf8 ? HAY_WHOLE_WORDS_UTF8 : HAY_WHOLE_WORDS_ASCII;
    }
    if (loose) {
        hay_options_set_loose(&chosen, &o->loose);
    }
    return chosen;
}

void check_compiled(const term_set *set, hay_status status) {
    size_t index = 0;
    if (status == HAY_OK) {
        return;
    }
    const hay_status own = hay_check_needles(set->terms, set->count, &set->options, &index);
    if (index == set->count) {
        fail("cannot compile %zu terms: %s", set->count, hay_status_message(status));
    }
    const hay_needle term = set->terms[index];
    fail("term %zu, '%.*s', %s", index + 1, term.len < 60 ? (int)term.len : 60,
         (const char *)term.bytes,
         own == HAY_ERR_ENCODING       ? "is not UTF-8, which loose matching needs"
         : own == HAY_ERR_EMPTY_NEEDLE ? "has only characters that loose matching skips"
         : is_loose(hay_options_get_loose(&set->options))
             ? "is too long: loose matching takes 4,096 bytes"
             : "takes the list past its limit of 1 GiB");
}

term_set gather_terms(const options *o) {
    term_set set = {.name = o->table ? input_name(o->table) : "a term"};
    if (o->table) {
        add_table(&set, o->table);
    }
    for (const term_source *s = o->sources; s < o->sources + o->source_count; s++) {
        if (s->is_file) {
            add_list(&set, s->argument);
        } else {
            add_argument(&set, s->argument);
        }
    }
    if (o->source_count == 1 && o->sources->is_file) {
        set.name = input_name(o->sources->argument);
    }
    set.options = options_for(o, &set);
    return set;
}

/* Of equal terms the first wins, which may not be what the table's author expects. */
static void warn_of_conflict(const term_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        const hay_needle own = set->replacements[i];
        hay_match match = {.needle = i};
        hay_searcher_find(set->searcher, set->terms[i].bytes, set->terms[i].len, &match);
        const hay_needle other = set->replacements[match.needle];
        if (own.len != other.len || memcmp(own.bytes, other.bytes, own.len) != 0) {
            warn("%s has several replacements for '%.*s', and the first counts", set->name,
                 (int)set->terms[i].len, (const char *)set->terms[i].bytes);
            return;
        }
    }
}

void compile_terms(term_set *set) {
    check_compiled(set,
                   hay_searcher_new_set(set->terms, set->count, &set->options, &set->searcher));
    if (set->replacements) {
        warn_of_conflict(set);
    }
}
