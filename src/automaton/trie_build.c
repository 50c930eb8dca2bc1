/* Builds the trie from the top down, as a radix sort would: the needles that share a node are split
 * by their next byte. It goes depth first, so that a needle's own cells lie close together. */
#include "automaton/double_array.h"

/* Up to this many needles, insertion sort beats clearing and summing a count for each class. */
enum { INSERTION_SORT_MAX = 24 };

/* Most walks fail within this many bytes, and cells let them do so side by side. */
enum { FIRST_CHAIN_DEPTH = 3 };

/* Room is reserved for at most this many needles, as a larger list may be mostly duplicates. */
enum { MOST_EXPECTED = 1 << 20 };

typedef struct {
    uint32_t needle;
    uint32_t byte_class; /* of its byte at the depth being split */
} member;

/* A node that is yet to be built. Its cell already holds the output from above. */
typedef struct {
    uint32_t node, depth;
    uint32_t begin, end; /* its members, in rising order of needle */
    bool is_deferred;    /* no walk comes here */
} branch;

typedef struct {
    hay_trie *trie;
    const hay_needle *needles;
    hay_trie_options options;
    uint32_t *record_of;
    hay_double_array array;
    size_t records_used, records_capacity;
    size_t expected; /* needles to make room for at once: each move of an array raises the peak */
    member *members, *spare;
    branch *pending; /* a stack of disjoint runs of members, so no deeper than there are needles */
    size_t pending_count;
} trie_builder;

/* Returns the class of the bytes in no needle. */
static unsigned assign_classes(uint8_t classes[HAY_MOST_CLASSES], const hay_needle *needles,
                               size_t count, bool fold) {
    bool seen[HAY_MOST_CLASSES] = {0};
    for (size_t i = 0; i < count; i++) {
        const uint8_t *bytes = needles[i].bytes;
        for (size_t at = 0; at < needles[i].len; at++) {
            seen[bytes[at]] = true;
        }
    }
    for (size_t letter = 'A'; fold && letter <= 'Z'; letter++) {
        seen[letter | HAY_CASE_BIT] |= seen[letter];
        seen[letter] = false;
    }
    unsigned used = 0;
    for (unsigned byte = 0; byte < HAY_MOST_CLASSES; byte++) {
        used += seen[byte];
    }
    memset(classes, (uint8_t)used, HAY_MOST_CLASSES);
    for (unsigned byte = 0, next = 0; next < used; byte++) {
        classes[byte] = seen[byte] ? (uint8_t)next : classes[byte];
        next += seen[byte];
    }
    if (fold) {
        memcpy(&classes['A'], &classes['a'], 'z' - 'a' + 1);
    }
    return used;
}

static uint8_t class_at(const trie_builder *b, hay_needle needle, size_t depth) {
    return b->trie->classes[hay_byte_at_depth(b->trie, needle, depth)];
}

/* Adds a record, with the needle's bytes from `depth` up to record.len as its chain. Returns its
 * offset, or 0 if memory runs out. */
static uint32_t add_record(trie_builder *b, hay_record record, hay_needle needle, size_t depth) {
    const size_t chain = record.len - depth;
    const size_t padded = (chain + HAY_OUTPUT_KIND_MASK) & ~(size_t)HAY_OUTPUT_KIND_MASK;
    const size_t used = b->records_used + sizeof record + padded;
    if (used > b->records_capacity) {
        b->records_capacity = hay_max(used + used / 2, b->expected * (sizeof record + QWORD_BYTES));
        b->trie->records =
            hay_arena_resize(b->array.arena, b->trie->records, b->records_capacity, 1);
        if (!b->trie->records) {
            return 0;
        }
    }
    const bool backward = b->options.backward;
    const size_t offset = b->records_used + (backward ? 0 : padded);
    uint8_t *to = b->trie->records + (backward ? offset + sizeof record : offset - chain);
    const uint8_t *from =
        (const uint8_t *)needle.bytes + (backward ? needle.len - record.len : depth);
    memcpy(b->trie->records + offset, &record, sizeof record);
    memcpy(to, from, chain);
    if (b->options.fold) {
        for (size_t i = 0; i < chain; i++) {
            to[i] = hay_fold(to[i], true);
        }
    }
    b->records_used = used;
    return (uint32_t)offset;
}

static unsigned conditions_of(const trie_builder *b, uint32_t index) {
    return b->options.conditions ? b->options.conditions[index] : 0;
}

typedef enum { PASSES, FAILS, DEPENDS_ON_TEXT } verdict;

/* Wherever a needle occurs, so do its first `depth` bytes. Do the tests let those end? */
static verdict test_within(const trie_builder *b, hay_needle needle, size_t depth) {
    const hay_matching *words = b->options.words;
    const bool backward = b->options.backward;
    if (!(words || b->options.has_units) || depth == needle.len) {
        return PASSES;
    }
    if (!words || words->folding_affects_words) {
        return DEPENDS_ON_TEXT;
    }
    return hay_is_word_border(words, needle.bytes, needle.len,
                              backward ? needle.len - depth : depth, backward)
               ? PASSES
               : FAILS;
}

/* A new record's `fallback`, given the offset of the record that follows it. */
static uint32_t fallback_for(const trie_builder *b, uint32_t index, uint32_t next) {
    const hay_needle needle = b->needles[index];
    const hay_record *after = hay_trie_record(b->trie->records, next);
    const bool fails_too =
        next && !(after->fallback & HAY_HAS_CONDITIONS) &&
        (after->len == needle.len || test_within(b, needle, after->len) == FAILS);
    const uint32_t fallback = fails_too ? hay_record_fallback(after) : next;
    const hay_record *rival = hay_trie_record(b->trie->records, fallback);
    const bool may_lose =
        b->options.mode == HAY_LEFTMOST_FIRST &&
        ((fallback && rival->needle < index) || (after->fallback | rival->fallback) & HAY_MAY_LOSE);
    return fallback | (may_lose ? HAY_MAY_LOSE : 0) |
           (conditions_of(b, index) ? HAY_HAS_CONDITIONS : 0);
}

/* Makes a needle the node's output, ahead of the one that it had. */
static bool add_needle(trie_builder *b, branch at, uint32_t index) {
    const hay_needle needle = b->needles[index];
    uint32_t *output = &b->array.outputs[at.node];
    const hay_record record = {
        {index}, (uint32_t)needle.len, *output, fallback_for(b, index, *output)};
    const uint32_t offset = add_record(b, record, needle, at.depth);
    *output = offset + (needle.len > at.depth ? HAY_OUTPUT_TAIL : HAY_OUTPUT_NEEDLE);
    b->trie->depth = hay_max(b->trie->depth, at.is_deferred ? 0 : needle.len);
    if (b->record_of) {
        b->record_of[index] = offset;
    }
    return offset != 0;
}

/* Given an earlier needle without conditions that ends at this depth: does that win wherever this
 * needle occurs? */
static bool always_loses(const trie_builder *b, uint32_t index, size_t depth) {
    const hay_needle needle = b->needles[index];
    const bool is_duplicate = needle.len == depth;
    const unsigned excuses = HAY_TERM_NO_WORD_START | (is_duplicate ? HAY_TERM_NO_WORD_END : 0);
    return (b->options.mode == HAY_LEFTMOST_FIRST ||
            (b->options.mode == HAY_LEFTMOST_LONGEST && is_duplicate)) &&
           !(conditions_of(b, index) & excuses) && test_within(b, needle, depth) == PASSES;
}

/* Hands the node the needles that end at it, and leaves those that go on as its members. */
static bool take_ending(trie_builder *b, branch *at) {
    size_t ending = 0;
    bool has_plain = false; /* one of those has no conditions */
    uint32_t going_on = at->begin;
    for (size_t i = at->begin; i < at->end; i++) {
        const uint32_t index = b->members[i].needle;
        const hay_needle needle = b->needles[index];
        if (has_plain && always_loses(b, index, at->depth)) {
            continue;
        }
        if (needle.len > at->depth) {
            b->members[going_on++] = (member){index, class_at(b, needle, at->depth)};
        } else {
            b->spare[ending++].needle = index;
            has_plain |= !conditions_of(b, index);
        }
    }
    at->end = going_on;
    while (ending > 0) { /* from the last, so that duplicates are linked in rising order */
        if (!add_needle(b, *at, b->spare[--ending].needle)) {
            return false;
        }
    }
    return true;
}

/* The depth to which all the members agree. It tries ever longer stretches, so that two long
 * needles are not compared to their ends again for each short one that parts from them. */
static size_t shared_depth(const trie_builder *b, branch at) {
    const hay_needle first = b->needles[b->members[at.begin].needle];
    size_t shared = at.depth;
    for (size_t stretch = QWORD_BYTES;; stretch *= 2) {
        const size_t goal = shared + stretch;
        size_t reached = hay_min(goal, first.len);
        for (size_t i = at.begin + 1; i < at.end && reached > shared; i++) {
            const hay_needle other = b->needles[b->members[i].needle];
            const size_t limit = hay_min(reached, other.len);
            for (reached = shared;
                 reached < limit && class_at(b, other, reached) == class_at(b, first, reached);) {
                reached++;
            }
        }
        if (reached < goal) {
            return reached;
        }
        shared = goal;
    }
}

/* The nodes after a chain that `defers` are built all the same, for their needles' records. */
static bool add_chain(trie_builder *b, branch at, size_t depth, bool defers) {
    const uint32_t first = b->members[at.begin].needle;
    /* Any base will do for a node with no children, if it leads to no cell out of bounds. */
    b->array.cells[at.node].base = at.depth < HAY_MOST_CLASSES ? at.depth : 0;
    if (at.end - at.begin == 1 && !defers) {
        return add_needle(b, at, first);
    }
    const uint32_t next = hay_double_array_place(&b->array, &(uint8_t){0}, 1, HAY_NO_NODE);
    if (!next) {
        return false;
    }
    uint32_t *outputs = b->array.outputs;
    const hay_record record = {{next}, (uint32_t)depth, .next = outputs[at.node]};
    const uint32_t offset = add_record(b, record, b->needles[first], at.depth);
    outputs[next] = record.next;
    outputs[at.node] = offset + (defers ? HAY_OUTPUT_DEFERRED : HAY_OUTPUT_CHAIN);
    b->trie->depth = hay_max(b->trie->depth, defers ? depth : 0);
    b->pending[b->pending_count++] =
        (branch){next, (uint32_t)depth, at.begin, at.end, at.is_deferred || defers};
    return offset != 0;
}

/* Stable, so that each class keeps its needles in order. */
static void sort_by_class(member *members, size_t count, member *spare) {
    if (count <= INSERTION_SORT_MAX) {
        for (size_t i = 1; i < count; i++) {
            const member moving = members[i];
            size_t j = i;
            for (; j > 0 && members[j - 1].byte_class > moving.byte_class; j--) {
                members[j] = members[j - 1];
            }
            members[j] = moving;
        }
        return;
    }
    uint32_t next[HAY_MOST_CLASSES + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        next[members[i].byte_class + 1]++;
    }
    for (size_t i = 1; i < HAY_MOST_CLASSES; i++) {
        next[i] += next[i - 1];
    }
    for (size_t i = 0; i < count; i++) {
        spare[next[members[i].byte_class]++] = members[i];
    }
    memcpy(members, spare, count * sizeof *members);
}

static bool add_children(trie_builder *b, branch at) {
    member *members = b->members + at.begin;
    const size_t count = at.end - at.begin;
    sort_by_class(members, count, b->spare);

    uint8_t classes[HAY_MOST_CLASSES];
    branch *children = b->pending + b->pending_count;
    size_t child_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i == 0 || members[i].byte_class != members[i - 1].byte_class) {
            classes[child_count] = (uint8_t)members[i].byte_class;
            children[child_count++].begin = at.begin + i;
        }
        children[child_count - 1].end = at.begin + i + 1;
    }
    const uint32_t base = hay_double_array_place(&b->array, classes, child_count, at.node);
    if (!base) {
        return false;
    }
    uint32_t *outputs = b->array.outputs;
    b->array.cells[at.node].base = base;
    for (size_t i = 0; i < child_count; i++) {
        children[i].node = base + classes[i];
        children[i].depth = at.depth + 1;
        children[i].is_deferred = at.is_deferred;
        outputs[children[i].node] = outputs[at.node];
    }
    b->pending_count += child_count;
    return true;
}

static bool are_all_deferred(const trie_builder *b, branch at) {
    while (at.begin < at.end && b->options.deferred[b->members[at.begin].needle]) {
        at.begin++;
    }
    return at.begin == at.end;
}

static bool build_node(trie_builder *b, branch at) {
    if (!take_ending(b, &at)) {
        return false;
    }
    if (at.begin == at.end) {
        return true;
    }
    if (at.depth >= FIRST_CHAIN_DEPTH && b->options.shortest_chain != SIZE_MAX) {
        const size_t depth = at.end - at.begin == 1 ? b->needles[b->members[at.begin].needle].len
                                                    : shared_depth(b, at);
        if (b->options.deferred && !at.is_deferred && are_all_deferred(b, at)) {
            return add_chain(b, at, hay_max(hay_min(depth, b->options.deferring_depth), at.depth),
                             true);
        }
        if (depth - at.depth >= b->options.shortest_chain) {
            return add_chain(b, at, depth, false);
        }
    }
    return add_children(b, at);
}

static bool build_all(trie_builder *b, size_t count, hay_arena *arena, hay_arena *scratch) {
    b->members = hay_arena_alloc(scratch, 2 * count, sizeof *b->members);
    b->pending = hay_arena_alloc(scratch, count + 1, sizeof *b->pending);
    b->records_used = b->records_capacity = sizeof(hay_record); /* offset 0 is an empty one */
    b->trie->records = hay_arena_alloc(arena, 1, sizeof(hay_record));
    if (!b->members || !b->pending || !b->trie->records ||
        !hay_double_array_init(&b->array, 2 * b->expected, arena, scratch)) {
        return false;
    }
    b->spare = b->members + count;
    branch root = {.node = HAY_ROOT};
    for (uint32_t i = 0; i < count; i++) {
        b->members[root.end].needle = i;
        root.end += b->needles[i].len > 0;
    }
    b->pending[b->pending_count++] = root;
    while (b->pending_count > 0) {
        if (!build_node(b, b->pending[--b->pending_count])) {
            return false;
        }
    }
    b->trie->records = hay_arena_resize(arena, b->trie->records, b->records_used, 1);
    return b->trie->records && hay_double_array_finish(&b->array, b->trie);
}

bool hay_trie_build(hay_trie *trie, const hay_needle *needles, size_t count,
                    hay_trie_options options, uint32_t *record_of, hay_arena *arena) {
    trie_builder b = {.trie = trie, .needles = needles, .options = options};
    hay_arena scratch = hay_arena_scratch(arena);
    b.record_of = record_of;
    b.expected = hay_min(count, MOST_EXPECTED);
    trie->depth = 0;
    trie->fold = options.fold;
    trie->backward = options.backward;
    trie->unused_class = assign_classes(trie->classes, needles, count, options.fold);
    const bool built = build_all(&b, count, arena, &scratch);
    hay_arena_free(scratch);
    return built;
}
