#include "terms.h"

#include "output.h"
#include "reader/lines.h"

/* The set keeps the list, for its text. */
static list_file *read_into(term_set *set, const char *path, const list_format *format) {
    list_file *list = &set->lists[set->list_count++];
    *list = read_list_file(path, format);
    set->has_line_marks |= hay_find(list->text, list->len, "\r", 1) != HAY_NOT_FOUND ||
                           hay_find(list->text, list->len, "\xEF\xBB\xBF", 3) != HAY_NOT_FOUND;
    return list;
}

static void add_terms(term_set *set, const hay_needle *terms, size_t count) {
    set->terms = or_fail(realloc(set->terms, (set->count + count + 1) * sizeof *terms));
    for (size_t i = 0; i < count; i++) {
        set->terms[set->count++] = terms[i];
    }
}

/* Moves the list's terms to the set. */
static void take_terms(term_set *set, list_file *list) {
    if (list->count == 0 && list->len > 0 && !set->has_empty) {
        warn("%s has only blank lines or comments, and so no terms", list->name);
    }
    if (set->terms) {
        add_terms(set, list->lines, list->count);
        free(list->lines);
    } else {
        set->terms = list->lines;
        set->count = list->count;
    }
    list->lines = NULL;
}

/* For -x a blank line is a term too, so that a file matches itself. */
static void add_blank_lines(term_set *set, list_file *list) {
    size_t capacity = list->count;
    for (size_t begin = 0, end = 0; begin < list->len; begin = end + 1) {
        begin += starts_with_utf8_mark(list->text + begin, list->len - begin) ? 3 : 0;
        const uint8_t *line_feed = memchr(list->text + begin, '\n', list->len - begin);
        end = line_feed ? (size_t)(line_feed - list->text) : list->len;
        size_t blanks = begin;
        while (blanks < end && (list->text[blanks] == ' ' || list->text[blanks] == '\t')) {
            blanks++;
        }
        const bool is_blank = blanks == end || (blanks + 1 == end && list->text[blanks] == '\r');
        set->has_empty |= is_blank && blanks == begin;
        if (is_blank && blanks > begin) {
            list->lines = with_room(list->lines, &capacity, list->count + 1, sizeof *list->lines);
            list->lines[list->count++] = (hay_needle){list->text + begin, blanks - begin};
        }
    }
}

static void add_list(term_set *set, const options *o, const term_source *from) {
    const list_format *format = &o->lists;
    list_file *list = read_into(set, from->argument, format);
    const bool takes_lines =
        o->whole_lines && !format->column && !format->trims && !format->skips_comments;
    if (!takes_lines) { /* for -x, whole lines are likely to be meant, whatever they look like */
        make_terms(list, format);
    } else if (from->kind == TERMS_FILE && !o->replacement) {
        add_blank_lines(set, list);
    }
    if (!takes_lines && !o->loose.ignore_spacing) {
        warn_of_no_break_space(list);
    }
    take_terms(set, list);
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

/* Cuts a line of the table down to its term, and returns its replacement. */
static hay_needle split_entry(const list_file *list, hay_needle *line) {
    const size_t tab = hay_find(line->bytes, line->len, "\t", 1);
    size_t len = line->len;
    /* A spreadsheet may add empty columns. */
    while (len - 1 > tab && ((const char *)line->bytes)[len - 1] == '\t') {
        len--;
    }
    const size_t tabs = hay_count(line->bytes, len, "\t", 1);
    if (tabs != 1 || tab == 0) {
        fail("%s: line %zu has %s: it needs a term, one tab, and the term's replacement",
             list->path, line_number_of(list, line->bytes),
             tabs == 0  ? "no tab"
             : tab == 0 ? "an empty term"
                        : "several tabs");
    }
    line->len = tab;
    return (hay_needle){(const char *)line->bytes + tab + 1, len - tab - 1};
}

/* A replacement may be a #, so only a whole line is a comment here. */
static void add_table(term_set *set, const options *o) {
    list_file *list = read_into(set, o->table, &(list_format){.encoding = o->lists.encoding});
    hay_needle *replacements = or_fail(calloc(set->count + list->count + 1, sizeof *replacements));
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        hay_needle line = list->lines[i];
        if (!o->lists.skips_comments || *(const char *)line.bytes != '#') {
            replacements[set->count + kept] = split_entry(list, &line);
            list->lines[kept] = o->lists.trims && trimmed(line).len > 0 ? trimmed(line) : line;
            kept++;
        }
    }
    list->count = kept;
    warn_of_spaces(list);
    take_terms(set, list);
    set->replacements = replacements;
    if (!warn_of_quotes(set, set->terms, "have to match")) {
        warn_of_quotes(set, set->replacements, "are printed");
    }
}

/* Thai, Lao, Myanmar, Khmer, kana and Han. */
static bool is_unspaced(uint32_t code) {
    return (code >= 0x0E00 && code < 0x0F00) || (code >= 0x1000 && code < 0x10A0) ||
           (code >= 0x1780 && code < 0x1800) || (code >= 0x3040 && code < 0xA000);
}

static void warn_of_unspaced_script(const term_set *set) {
    for (const hay_needle *term = set->terms; term < set->terms + set->count; term++) {
        uint32_t code = 0;
        if (utf8_decode(term->bytes, term->len, &code) > 0 && is_unspaced(code)) {
            warn("'%.*s' is in a script without spaces, where -w finds it only between signs: give "
                 "--unsplit-words",
                 (int)(term->len < 60 ? term->len : utf8_length(*(const uint8_t *)term->bytes)),
                 (const char *)term->bytes);
            return;
        }
    }
}

static hay_options options_for(const options *o, const term_set *set) {
    const bool needs_utf8 = is_loose(o->loose) || o->unsplit_words; /* whatever the locale */
    bool utf8 = needs_utf8 || (o->utf8 && (o->ignore_case || o->words));
    for (size_t i = 0; utf8 && !needs_utf8 && i < set->count; i++) {
        const hay_needle term = set->terms[i];
        if (!is_utf8(term.bytes, term.len)) {
            warn("term %zu is not UTF-8, so -i and -w know only ASCII's letters", i + 1);
            utf8 = false;
        }
    }
    hay_options chosen = {.mode = o->mode};
    if (o->ignore_case) {
        chosen.letter_case = utf8 ? HAY_CASE_FOLD_UTF8 : HAY_CASE_FOLD_ASCII;
    }
    if (o->words) {
        chosen.boundary = o->unsplit_words ? HAY_UNSPLIT_WORDS
                          : utf8           ? HAY_WHOLE_WORDS_UTF8
                                           : HAY_WHOLE_WORDS_ASCII;
    }
    for (const char *c = o->word_chars; c && *c; c++) {
        hay_options_set_word_char(&chosen, *c, true);
    }
    for (const char *c = o->non_word_chars; c && *c; c++) {
        hay_options_set_word_char(&chosen, *c, false);
    }
    if (is_loose(o->loose)) {
        hay_options_set_loose(&chosen, &o->loose);
    }
    if (chosen.boundary == HAY_WHOLE_WORDS_UTF8 && !o->whole_lines) {
        warn_of_unspaced_script(set);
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
         own == HAY_ERR_ENCODING ? "is not UTF-8, which loose matching and --unsplit-words need"
         : own == HAY_ERR_EMPTY_NEEDLE ? "has only characters that loose matching skips"
         : is_loose(hay_options_get_loose(&set->options))
             ? "is too long: loose matching takes 4,096 bytes"
             : "takes the list past its limit of 1 GiB");
}

term_set gather_terms(const options *o) {
    term_set set = {.name = o->table ? input_name(o->table) : "a term",
                    .lists = or_fail(calloc(o->source_count + 1, sizeof *set.lists))};
    const term_source *end = o->sources + o->source_count;
    for (const term_source *s = o->sources; s < end; s++) {
        if (s->kind == ALLOWED_FILE) {
            add_list(&set, o, s);
        }
    }
    const size_t allowed_count = set.count;
    const size_t allowed_lists = set.list_count;
    if (o->table) {
        add_table(&set, o);
    }
    for (const term_source *s = o->sources; s < end; s++) {
        if (s->kind == TERMS_ARGUMENT) {
            add_argument(&set, s->argument);
        } else if (s->kind == TERMS_FILE) {
            add_list(&set, o, s);
            set.name = o->source_count == allowed_lists + 1 ? input_name(s->argument) : set.name;
        }
    }
    if (allowed_count > 0) {
        set.allowed = memset(or_fail(calloc(set.count, sizeof *set.allowed)), true, allowed_count);
    }
    set.options = options_for(o, &set);
    return set;
}

void complete_terms(term_set *set, const options *o) {
    const hay_loose loose = hay_options_get_loose(&set->options);
    bool has_line_end = false;
    for (const hay_needle *term = set->terms; term < set->terms + set->count; term++) {
        set->longest = term->len > set->longest ? term->len : set->longest;
        set->has_space = set->has_space || memchr(term->bytes, ' ', term->len);
        /* A list's own line ends are gone, but for those in a cell. */
        has_line_end |= (set->saved || !o->line_end || o->lists.column) &&
                        memchr(term->bytes, o->line_end, term->len);
    }
    set->may_span_lines |= has_line_end || is_loose(loose);
    /* An allowed match across a line end would hide others, and leave no trace. So would a term
     * that takes in a line end, and then fails the word test. */
    set->needs_lines =
        set->has_places ||
        (is_loose(loose) && depends_on_neighbours(set, &loose, (uint8_t)o->line_end)) ||
        (set->allowed && set->may_span_lines);
    if (o->replacement) {
        free(set->replacements);
        set->replacements = or_fail(calloc(set->count + 1, sizeof *set->replacements));
        for (size_t i = 0; i < set->count; i++) {
            set->replacements[i] = (hay_needle){o->replacement, strlen(o->replacement)};
        }
    }
    if (set->replacements && (set->options.mode == HAY_OVERLAPPING || set->has_empty)) {
        fail(set->has_empty ? "an empty term cannot be replaced"
                            : "overlapping matches cannot be replaced: give --merged");
    }
    if (has_line_end && !o->lists.column && (!set->replacements || set->has_places)) {
        warn("%s has a term with a line end, which no line can hold", set->name);
    }
}

hay_term *flagged_terms(const term_set *set) {
    hay_term *terms = set->allowed ? or_fail(calloc(set->count, sizeof *terms)) : NULL;
    for (size_t i = 0; terms && i < set->count; i++) {
        terms[i] = (hay_term){set->terms[i].bytes, set->terms[i].len,
                              .flags = set->allowed[i] ? HAY_TERM_ALLOW : 0};
    }
    return terms;
}

/* Of equal terms the first wins, which may not be what the table's author expects. */
static void warn_of_conflict(const term_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        const hay_needle own = set->replacements[i];
        hay_match match = {.needle = i};
        hay_searcher_find(set->searcher, set->terms[i].bytes, set->terms[i].len, &match);
        const hay_needle other = set->replacements[match.needle];
        if (own.bytes && own.bytes != other.bytes &&
            (own.len != other.len || memcmp(own.bytes, other.bytes, own.len) != 0)) {
            warn("%s has several replacements for '%.*s', and the first counts", set->name,
                 (int)set->terms[i].len, (const char *)set->terms[i].bytes);
            return;
        }
    }
}

void compile_terms(term_set *set) {
    hay_term *terms = flagged_terms(set);
    check_compiled(
        set, terms ? hay_searcher_new_terms(terms, set->count, &set->options, NULL, &set->searcher)
                   : hay_searcher_new_set(set->terms, set->count, &set->options, &set->searcher));
    free(terms);
    if (set->replacements) {
        warn_of_conflict(set);
    }
}
