/* Offsets here count from the start of the stream, in the folded text if there is one. The
 * automaton's node stands for the `depth` bytes before its head. */
#include "automaton/aho_corasick.h"

#include "fold/segment.h"

/* The byte at an offset, or -1 past the text's end. */
HAY_INLINE int byte_at(const hay_scan *scan, uint64_t offset) {
    const uint64_t place = offset - scan->origin;
    if (HAY_LIKELY(place < scan->len)) {
        return scan->text[place];
    }
    return hay_reads_beyond(scan) ? hay_segment_read(scan->segment, (ptrdiff_t)place) : -1;
}

/* The longest needle that starts at an offset. Sets *open if more text could change that. */
static uint32_t longest_from(const hay_automaton *automaton, hay_scan *scan, uint64_t start,
                             bool *open) {
    const hay_link *links = automaton->links;
    hay_automaton_progress at = scan->automaton;
    if (start >= at.head || start < at.head - links[at.node].depth ||
        (!hay_reads_beyond(scan) && at.head > scan->origin + scan->len)) {
        at = (hay_automaton_progress){start, HAY_ROOT};
    }
    const uint64_t known = at.head - start;
    while (links[at.node].depth > known && links[links[at.node].fail].depth >= known) {
        at.node = links[at.node].fail;
    }
    if (links[at.node].depth > known) { /* a walk from the start would fail before the head */
        scan->automaton = at;
        return automaton->inner[links[at.node].offset + (links[at.node].depth - known)];
    }
    int byte = 0;
    for (uint32_t child = HAY_ROOT;
         (byte = byte_at(scan, at.head)) >= 0 &&
         (child = hay_trie_child(&automaton->trie, at.node, (uint8_t)byte));) {
        at = (hay_automaton_progress){at.head + 1, child};
    }
    scan->automaton = at;
    *open = byte < 0 && automaton->trie.cells[at.node].base != HAY_LEAF_BASE;
    return automaton->trie.outputs[at.node];
}

/* The longest needle that ends at an offset. The automaton reads only as much of the text since its
 * last answer as a needle could cover. */
static uint32_t longest_to(const hay_automaton *automaton, hay_scan *scan, uint64_t end) {
    const uint64_t floor = hay_reads_beyond(scan) ? scan->fold.floor : scan->origin + scan->pos;
    const uint64_t first =
        end - floor > automaton->trie.depth ? end - automaton->trie.depth : floor;
    hay_automaton_progress at = scan->automaton;
    if (at.head <= first || at.head > end) {
        at = (hay_automaton_progress){first, HAY_ROOT};
    }
    for (; at.head < end; at.head++) {
        const uint8_t byte = (uint8_t)byte_at(scan, at.head);
        uint32_t child = HAY_ROOT;
        while (!(child = hay_trie_child(&automaton->trie, at.node, byte)) && at.node != HAY_ROOT) {
            at.node = automaton->links[at.node].fail;
        }
        at.node = child;
    }
    scan->automaton = at;
    return automaton->trie.outputs[at.node];
}

/* Is the word test sure to fail at this offset? If that lies well inside the bytes that the node
 * stands for, the pool can tell. That spares mapping the offset to a text that was folded. */
static bool is_inside_word(const hay_automaton *automaton, const hay_matching *words,
                           hay_automaton_progress at, uint64_t offset, bool is_start) {
    const hay_link link = automaton->links[at.node];
    const size_t place = (size_t)(offset - (at.head - link.depth));
    HAY_ASSERT(place <= link.depth);
    return (is_start ? place : link.depth - place) >= HAY_LONGEST_CHAR &&
           !hay_is_word_border(words, automaton->pool + link.offset, link.depth, place, is_start);
}

hay_answer hay_automaton_answer(const hay_automaton *automaton, const hay_trie *first,
                                const hay_matching *words, hay_scan *scan, size_t at,
                                uint32_t walked) {
    hay_path_ran(HAY_PATH_DEFERRED);
    const bool backward = first->backward;
    const uint64_t near = scan->origin + at + backward;
    bool open = false;
    const uint32_t found =
        backward ? longest_to(automaton, scan, near) : longest_from(automaton, scan, near, &open);
    const hay_record *record = hay_trie_record(first->records, found);
    HAY_ASSERT(!found || record->len >= hay_trie_record(first->records, walked)->len);
    const bool fails = found && words && automaton->pool &&
                       !(record->fallback & HAY_HAS_CONDITIONS) &&
                       is_inside_word(automaton, words, scan->automaton,
                                      backward ? near - record->len : near + record->len, backward);
    return (hay_answer){fails ? hay_record_fallback(record) : found ? found : walked, open};
}
