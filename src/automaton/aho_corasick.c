/* The automaton counts in symbols, and matches are reported in bytes of the text. So the walk has
 * two places: the head, where it reads, and a tail that follows to each match. The tail only moves
 * forwards, so it costs at most one more pass. Without the rules a symbol is a byte, and the
 * functions here take that as the constant `plain`. */
#include "automaton/aho_corasick.h"

#include "automaton/trie_walk.h"
#include "rules/spelling.h"

/* What a walk has made of the characters, beyond its node. */
typedef struct HAY_MAY_ALIAS {
    size_t symbols;                   /* how many it has taken in, from the tail on */
    uint32_t fed;                     /* how many of those are from the head's character */
    size_t bytes_since_length_change; /* back from there, to a character that folding resizes */
} char_state;

HAY_ASSERT_FITS(char_state, hay_carry);

HAY_INLINE char_state *carry_of(hay_scan *scan) {
    return (char_state *)(void *)&scan->carry;
}

typedef struct {
    const hay_automaton *automaton;
    hay_scan *scan;
    char_state chars;
    size_t tail, head;
    size_t reported; /* the trie has reported the matches that end here or before */
    uint32_t node;
    bool after_word; /* of the head */
} walk;

HAY_INLINE size_t depth_of(const walk *w) {
    return w->automaton->links[w->node].depth;
}

/* Moves the tail to the character that has the symbol `back` symbols before the next to be fed. */
HAY_INLINE size_t catch_up(walk *w, size_t back, bool plain) {
    if (plain) {
        return w->head - back;
    }
    const hay_rules *rules = w->automaton->rules;
    const bool marked = w->automaton->marked;
    const uint8_t *text = w->scan->text;
    bool after_word = marked && hay_word_ends_at(rules, text, w->tail);
    while (w->tail < w->head && w->chars.symbols > back) {
        const hay_char c = hay_rules_read(rules, text + w->tail, w->head - w->tail);
        const hay_spelling spelling = hay_spell(rules, c, marked, after_word);
        if (w->chars.symbols - spelling.count < back) {
            break;
        }
        w->chars.symbols -= spelling.count;
        w->tail += c.len;
        after_word = spelling.word;
    }
    return w->tail;
}

HAY_INLINE bool report(const walk *w, size_t start, size_t end, size_t needle) {
    return hay_scan_report(w->scan, end, end - start, needle);
}

/* Reports a node's failure pops. If it is stopped, scan->pending is how many of them are done, and
 * the node will fail again on the same symbol. */
HAY_INLINE bool report_pops(walk *w, bool plain) {
    const hay_automaton *automaton = w->automaton;
    const uint32_t last = automaton->trie.outputs[w->node];
    const uint32_t total = automaton->outputs[last].total;
    while (w->scan->pending < total) {
        const hay_output *output = &automaton->outputs[last + 1 - total + w->scan->pending++];
        const size_t back = depth_of(w) - output->start;
        const size_t start = catch_up(w, back, plain);
        const size_t symbols = automaton->needles[output->needle].symbols - automaton->marked;
        if (!report(w, start, catch_up(w, back - symbols, plain), output->needle)) {
            return false;
        }
    }
    w->scan->pending = 0;
    return true;
}

/* Where an occurrence starts that ends at the head. */
HAY_INLINE size_t start_of(walk *w, hay_needle_info needle, bool plain) {
    size_t start = w->head - w->chars.bytes_since_length_change;
    if (plain || needle.bytes <= w->chars.bytes_since_length_change) {
        return w->head - needle.bytes;
    }
    if (needle.symbols == depth_of(w)) {
        return catch_up(w, needle.symbols, false);
    }
    for (size_t left = needle.bytes - w->chars.bytes_since_length_change; left > 0;) {
        const hay_char c = hay_utf8_decode_last(w->scan->text, start);
        left -= hay_spell_folded(c).count;
        start -= c.len;
    }
    return start;
}

HAY_INLINE void start_at(walk *w, size_t pos, bool plain) {
    w->tail = w->head = pos;
    w->node = HAY_ROOT;
    w->chars = (char_state){0};
    w->after_word =
        !plain && w->automaton->marked && hay_word_ends_at(w->automaton->rules, w->scan->text, pos);
    w->scan->pending = 0;
}

/* Takes the occurrences that end at the head, from the output scan->pending on. A test of their
 * end has to wait for the next character. */
HAY_INLINE bool take_endings(walk *w, bool plain) {
    const hay_automaton *automaton = w->automaton;
    hay_scan *scan = w->scan;
    const bool tested = !plain && automaton->tested;
    if (!scan->pending || (tested && w->head == scan->len && scan->more)) {
        return true;
    }
    if (w->head <= w->reported ||
        (tested && !hay_may_end_at(automaton->rules, scan->text, scan->len, w->head))) {
        scan->pending = 0;
    } else if (!tested && hay_scan_only_counts(scan)) {
        scan->count += automaton->outputs[scan->pending].total;
        scan->pending = 0;
    }
    for (size_t len = 0, folded = 0; scan->pending;) { /* the last one's two lengths */
        const hay_output *output = &automaton->outputs[scan->pending];
        const hay_needle_info needle = automaton->needles[output->needle];
        len = plain || !folded || needle.bytes <= w->chars.bytes_since_length_change
                  ? w->head - start_of(w, needle, plain)
                  : hay_drop_folded(scan->text + w->head - 1, len, folded - needle.bytes, true);
        folded = needle.bytes;
        if (tested && !hay_may_start_at(automaton->rules, scan->text, scan->len, w->head - len)) {
            scan->pending = needle.shorter;
            continue;
        }
        scan->pending = output->next;
        if (tested && automaton->mode != HAY_OVERLAPPING) { /* no needle lies within another */
            start_at(w, w->head, false);
        }
        if (!report(w, w->head - len, w->head, output->needle)) {
            return false;
        }
    }
    return true;
}

/* Follows the failure links until a node takes the symbol, or the root refuses it. False means
 * stop. */
HAY_INLINE bool take_symbol(walk *w, uint8_t symbol, bool pops, bool plain) {
    const hay_trie *trie = &w->automaton->trie;
    uint32_t child = HAY_ROOT;
    while (!hay_trie_step(trie->cells, w->node, trie->classes[symbol], &child)) {
        if (w->node == HAY_ROOT) {
            return true;
        }
        if (pops && !report_pops(w, plain)) {
            return false;
        }
        w->node = w->automaton->links[w->node].fail;
    }
    w->node = child;
    return true;
}

/* Takes what is left of the symbols for the head's character, or for the end of the text. */
HAY_INLINE bool take_spelling(walk *w, hay_spelling spelling, bool pops) {
    while (w->chars.fed < spelling.count) {
        if (!take_symbol(w, (uint8_t)(spelling.symbols >> 8 * w->chars.fed), pops, false)) {
            return false;
        }
        w->chars.fed++;
        w->chars.symbols++;
        if (!pops && w->automaton->marked) { /* needles end in the mark before a character */
            w->scan->pending = w->automaton->trie.outputs[w->node];
            if (!take_endings(w, false)) {
                return false;
            }
        }
    }
    return true;
}

/* Takes the head's character, and moves the head over it. */
HAY_INLINE bool take_char(walk *w, bool pops, bool plain) {
    const hay_automaton *automaton = w->automaton;
    const uint8_t *text = w->scan->text;
    if (plain) {
        if (!take_symbol(w, text[w->head], pops, true)) {
            return false;
        }
        w->head++;
    } else {
        const hay_char c = hay_rules_read(automaton->rules, text + w->head, w->scan->len - w->head);
        const hay_spelling spelling =
            hay_spell(automaton->rules, c, automaton->marked, w->after_word);
        if (!take_spelling(w, spelling, pops)) {
            return false;
        }
        w->head += c.len;
        w->after_word = spelling.word;
        w->chars.fed = 0;
        w->chars.bytes_since_length_change =
            spelling.resized ? 0 : w->chars.bytes_since_length_change + c.len;
        w->tail = w->node == HAY_ROOT ? w->head : w->tail;
        w->chars.symbols = w->node == HAY_ROOT ? 0 : w->chars.symbols;
    }
    if (!pops && (plain || !automaton->marked)) {
        w->scan->pending = automaton->trie.outputs[w->node];
    }
    return true;
}

/* At the end of the text, reports the matches that no more of it could change. */
HAY_INLINE bool flush(walk *w, bool pops, bool plain) {
    const hay_automaton *automaton = w->automaton;
    const bool more = w->scan->more;
    if (!plain && !more && !take_spelling(w, hay_spell_end(automaton->marked), pops)) {
        return false;
    }
    while (pops && w->node != HAY_ROOT &&
           (!more || automaton->trie.cells[w->node].base == HAY_LEAF_BASE)) {
        if (!report_pops(w, plain)) {
            return false;
        }
        w->node = automaton->links[w->node].fail;
    }
    w->node = more ? w->node : HAY_ROOT;
    return true;
}

HAY_INLINE bool walk_to(walk *w, size_t end, bool pops, bool plain) {
    for (;;) {
        if (!pops && !take_endings(w, plain)) {
            return false;
        }
        if (w->head >= end) {
            return w->head < w->scan->len || flush(w, pops, plain);
        }
        if (!take_char(w, pops, plain)) {
            return false;
        }
    }
}

/* A walk starts at a character, and no match starts at a continuation byte. */
static size_t skip_continuations(const hay_scan *scan) {
    const size_t end = scan->pos + hay_min(scan->len - scan->pos, HAY_LONGEST_CHAR - 1);
    size_t pos = scan->pos;
    while (pos < end && hay_is_continuation(scan->text[pos])) {
        pos++;
    }
    return pos;
}

HAY_INLINE bool run(const hay_automaton *automaton, hay_scan *scan, size_t end, bool pops,
                    bool plain) {
    walk w = {automaton, scan, .tail = scan->pos, .head = scan->pos + scan->known,
              .node = scan->state};
    if (w.node == HAY_ROOT) {
        w.reported = w.head;
        start_at(&w, !plain && automaton->rules->utf8 ? skip_continuations(scan) : scan->pos,
                 plain);
    } else if (!plain) {
        w.chars = *carry_of(scan);
        w.after_word = automaton->marked && hay_word_ends_at(automaton->rules, scan->text, w.head);
    }
    const bool go_on = walk_to(&w, end, pops, plain);
    scan->pos = w.node == HAY_ROOT ? w.head : catch_up(&w, depth_of(&w), plain);
    scan->known = w.head - scan->pos;
    scan->state = w.node;
    if (!plain) {
        *carry_of(scan) = w.chars;
    }
    return go_on;
}

bool hay_automaton_run(const hay_automaton *automaton, hay_scan *scan, size_t end) {
    hay_path_ran_if(HAY_PATH_MARKED_WORDS, automaton->marked);
    hay_path_ran_if(HAY_PATH_TESTED_WORDS, automaton->tested);
    if (automaton->rules) {
        return run(automaton, scan, end, automaton->pops, false);
    }
    return automaton->pops ? run(automaton, scan, end, true, true)
                           : run(automaton, scan, end, false, true);
}

bool hay_automaton_hand_back(const hay_automaton *automaton, hay_scan *scan, size_t most) {
    const size_t known = scan->known;
    if (known > most || scan->pending) {
        return false;
    }
    hay_scan_seek(scan, scan->pos);
    if (automaton->mode == HAY_OVERLAPPING) { /* with marks, the last end is yet to be reported */
        scan->known = hay_sub_sat(known, automaton->marked);
    }
    return true;
}
