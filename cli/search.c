#include "search.h"

#include <unistd.h>

void complain(const options *o, const char *name, const char *cause) {
    if (!o->hides_file_errors) {
        tell("%s: %s", name, cause);
    }
}

/* As grep has it: enough for the largest offset or line number that the file can have. */
static int number_width(const options *o, const struct stat *facts) {
    uint64_t largest =
        S_ISREG(facts->st_mode) ? (uint64_t)facts->st_size + o->line_numbers : INT64_MAX;
    int width = 1;
    while ((largest /= 10) > 0) {
        width++;
    }
    return width;
}

static void take_selected(search *s) {
    const options *o = s->options;
    const block *b = s->block;
    const bool hides = s->is_binary && shows_lines_or_matches(o->show);
    const uint64_t left = hides || stops_at_first_line(o->show) ? 1 : o->max_count - s->selected;
    const size_t count = s->is_done ? 0 : b->count < left ? b->count : (size_t)left;
    const bool prints = !hides && (shows_lines_or_matches(o->show) || shows_any_bytes(o->show));
    for (size_t i = 0; prints && i < count; i++) {
        print_with_context(s, b->selected[i]);
    }
    if (count > 0) {
        s->selected += count;
        s->selected_to = s->offset + b->selected[count - 1].end + 1;
        s->has_hidden |= hides;
        s->is_done = count == left;
    }
    if (s->is_binary) {
        s->lines_due = 0;
    } else {
        end_context_block(s);
    }
}

static void take_block(search *s, workspace *w, block *b, bool is_first) {
    const options *o = s->options;
    s->block = b;
    if (b->has_nul && o->binary_files == BINARY_SKIPPED) {
        s->selected = s->lines_due = 0;
        s->is_done = true;
        return;
    }
    if (!is_no_encoding(o->encoding) && !w->input.decoder.reader.advice) {
        mismatch_feed(&w->check, b->text, b->len - b->end_is_added);
        give_hints(s, is_first);
    }
    s->is_binary |= b->has_nul;
    if (b->has_nul) {
        select_lines(o, s->set, b);
    }
    if (o->show == SHOW_REPLACED) {
        replace_matches(s);
    } else {
        take_selected(s);
    }
    s->offset += b->len - b->end_is_added;
    s->lines_before += b->line_count;
}

/* As grep does, so that a script can go on reading after the last line that -m has selected. */
static void leave_standard_input(const search *s, const input *in) {
    if (in->start < 0) {
        return;
    }
    if (s->selected == s->options->max_count && !in->is_decoded) {
        const off_t end =
            in->start + (off_t)(s->selected_to < s->offset ? s->selected_to : s->offset);
        lseek(STDIN_FILENO, end, SEEK_SET);
    } else {
        lseek(STDIN_FILENO, 0, SEEK_END);
    }
}

/* Returns what went wrong, or NULL. */
static const char *take_blocks(search *s, workspace *w, int descriptor, const struct stat *facts) {
    const char *doubt = NULL;
    block *b = first_block(&w->blocks, descriptor, facts, s->name);
    for (bool is_first = true;; b = next_block(&w->blocks), is_first = false) {
        if (!s->is_done || s->lines_due > 0) {
            take_block(s, w, b, is_first);
        }
        if (b->doubt && !doubt) {
            warn("%s %s", s->name, doubt = b->doubt);
        }
        if (b->is_last || (s->is_done && s->lines_due == 0)) {
            return b->fault;
        }
        release_before(&w->input.mapping, (uint64_t)w->input.start + s->offset);
        /* Output is held back for speed, but not before a read that may wait. */
        if (s->options->is_line_buffered || may_wait_for(&w->input)) {
            flush_output();
        }
    }
}

bool search_file(search *s, workspace *w, int descriptor, const struct stat *facts, bool is_named) {
    const options *o = s->options;
    s->number_width = o->aligns ? number_width(o, facts) : 0;
    s->is_done = o->max_count == 0;
    s->stream = w->stream;
    w->check.text_name = s->name;
    const char *fault = take_blocks(s, w, descriptor, facts);
    end_blocks(&w->blocks);
    fault = end_input(&w->input) || fault ? fault : "it was cut short while it was searched";
    if (o->show == SHOW_REPLACED) {
        finish_replacing(s);
    }
    free(s->held.bytes);
    mismatch_finish(&w->check);
    if (descriptor == STDIN_FILENO) {
        leave_standard_input(s, &w->input);
    }
    if (fault) {
        complain(o, s->name, fault);
    }
    /* In a tree, an archive is a binary file like any other. */
    const char *advice =
        is_named && o->binary_files != BINARY_SKIPPED ? w->input.decoder.reader.advice : NULL;
    if (advice && !o->hides_file_errors) {
        tell("%s: only its bytes were searched, as %s", s->name, advice);
    }
    print_summary(s);
    return !fault && !advice;
}
