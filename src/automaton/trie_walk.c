#include "automaton/trie_walk.h"

#include "rules/spelling.h"

/* The last character of `len` bytes, or the first. */
HAY_INLINE hay_char char_at_end(const uint8_t *bytes, size_t len, bool last) {
    return last ? hay_utf8_decode_last(bytes, len) : hay_utf8_decode(bytes, len);
}

/* A few characters at a time are folded into a buffer, and the walk by bytes reads that. */
hay_walk hay_trie_walk_chars(const hay_trie *trie, hay_walk walk, const uint8_t *at,
                             size_t available) {
    const bool backward = trie->backward;
    do {
        uint8_t buffer[WORD_BYTES + HAY_LONGEST_CHAR] = {0};
        size_t count = 0;
        while (count < WORD_BYTES && walk.read < available) {
            const hay_char c = char_at_end(backward ? at + 1 - available : at + walk.read,
                                           available - walk.read, backward);
            const hay_spelling folded = hay_spell_folded(c);
            hay_spelling_write(buffer + (backward ? sizeof buffer - count - folded.count : count),
                               folded);
            count += folded.count;
            walk.read += c.len;
        }
        walk.folded += count;
        walk.steps += count;
        walk = hay_trie_walk(trie, walk, backward ? &buffer[sizeof buffer - 1] : buffer, count,
                             backward);
    } while (walk.open && walk.read < available);
    return walk;
}

size_t hay_drop_folded(const uint8_t *at, size_t len, size_t dropped, bool backward) {
    while (dropped > 0 && len > 0) {
        const hay_char c = char_at_end(backward ? at + 1 - len : at, len, !backward);
        dropped = hay_sub_sat(dropped, hay_spell_folded(c).count);
        len -= c.len;
    }
    return len;
}
