#include "scalar/rabin_karp_set.h"

#include "scalar/rolling_hash.h"

typedef struct entry {
    const uint8_t *bytes;
    struct entry *next;            /* in its bucket, with another hash or length */
    const struct entry *duplicate; /* the needle of the next higher index with the same of both */
    uint32_t len, index, hash;
} entry;

typedef struct {
    uint32_t len, drop_factor;
    uint32_t lowest_index; /* of the needles that have it */
} width;

struct hay_rabin_karp_set_plan {
    entry *entries; /* in the order of their bytes */
    const entry *by_index;
    size_t count;
    entry **buckets;
    unsigned bucket_shift;
    width *widths; /* the distinct lengths, shortest first */
    size_t width_count;
    hay_mode mode;
    bool fold, verify;
};
typedef hay_rabin_karp_set_plan set_plan;

/* With four buckets a needle, most windows find theirs empty. */
enum { LOG2_BUCKETS_PER_NEEDLE = 2, LOG2_MIN_BUCKETS = 10 };

/* The link to the first needle with this hash and length. It holds NULL if there is none. */
static entry **link_to(const set_plan *set, uint32_t hash, size_t len) {
    entry **link = &set->buckets[(hash + ((uint64_t)len << 32)) * HAY_MIX_A >> set->bucket_shift];
    while (*link && ((*link)->hash != hash || (*link)->len != len)) {
        link = &(*link)->next;
    }
    return link;
}

/* Orders a needle against the text: by their common length, then the shorter first. */
static int compare(const entry *needle, const uint8_t *text, size_t len, bool fold) {
    for (size_t i = 0; i < needle->len && i < len; i++) {
        const int difference = needle->bytes[i] - hay_fold(text[i], fold);
        if (difference) {
            return difference;
        }
    }
    return (needle->len > len) - (needle->len < len);
}

static bool sorts_before(const entry *a, const entry *b) {
    return compare(a, b->bytes, b->len, false) < 0;
}

/* Moves an entry down a heap of `count`, from the place `at`, until it is above its children. */
static void sift_down(entry *heap, size_t count, size_t at, entry moving) {
    for (size_t child = 0; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && sorts_before(&heap[child], &heap[child + 1]);
        if (!sorts_before(&moving, &heap[child])) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = moving;
}

/* Heapsort, because qsort may call malloc behind the back of the caller's allocator. */
static void sort_by_bytes(entry *entries, size_t count) {
    for (size_t at = count / 2; at-- > 0;) {
        sift_down(entries, count, at, entries[at]);
    }
    while (count-- > 1) {
        const entry last = entries[count];
        entries[count] = entries[0];
        sift_down(entries, count, 0, last);
    }
}

static bool add_width(set_plan *set, size_t len, size_t index) {
    size_t at = 0;
    while (at < set->width_count && set->widths[at].len < len) {
        at++;
    }
    if (at < set->width_count && set->widths[at].len == len) {
        return true;
    }
    if (set->width_count == HAY_MAX_RABIN_KARP_LENGTHS) {
        return false;
    }
    memmove(set->widths + at + 1, set->widths + at, (set->width_count++ - at) * sizeof(width));
    set->widths[at] = (width){(uint32_t)len, hay_hash_drop_factor(len), (uint32_t)index};
    return true;
}

static bool add_entries(set_plan *set, const hay_needle *needles, size_t total, hay_arena *arena) {
    const unsigned bits =
        (unsigned)hay_max(hay_log2_ceil(set->count) + LOG2_BUCKETS_PER_NEEDLE, LOG2_MIN_BUCKETS);
    uint8_t *copy = hay_arena_alloc(arena, total, 1);
    entry *hashed = hay_arena_alloc(arena, set->count, sizeof *hashed);
    set->entries = hay_arena_alloc(arena, set->count, sizeof *set->entries);
    set->buckets = hay_arena_alloc(arena, (size_t)1 << bits, sizeof(entry *));
    set->by_index = hashed;
    set->bucket_shift = QWORD_BITS - bits;
    if (!copy || !hashed || !set->entries || !set->buckets) {
        return false;
    }
    for (size_t i = set->count; i-- > 0; copy += needles[i].len) {
        for (size_t j = 0; j < needles[i].len; j++) {
            copy[j] = hay_fold(((const uint8_t *)needles[i].bytes)[j], set->fold);
        }
        const uint32_t hash = hay_rabin_karp_hash(copy, needles[i].len);
        entry **link = link_to(set, hash, needles[i].len);
        hashed[i] = (entry){
            copy, *link ? (*link)->next : NULL, *link, (uint32_t)needles[i].len, (uint32_t)i, hash};
        *link = &hashed[i];
    }
    memcpy(set->entries, hashed, set->count * sizeof *hashed);
    sort_by_bytes(set->entries, set->count);
    return true;
}

hay_status hay_rabin_karp_set_compile(const hay_needle *needles, size_t count, hay_mode mode,
                                      bool fold, bool verify, hay_arena *arena,
                                      const hay_rabin_karp_set_plan **out) {
    set_plan *set = hay_arena_alloc(arena, 1, sizeof *set);
    width *widths =
        hay_arena_alloc(arena, hay_min(count, HAY_MAX_RABIN_KARP_LENGTHS), sizeof *widths);
    if (!set || !widths) {
        return HAY_ERR_MEMORY;
    }
    *set =
        (set_plan){.count = count, .widths = widths, .mode = mode, .fold = fold, .verify = verify};
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        if (!add_width(set, needles[i].len, i)) {
            return HAY_ERR_LIMIT;
        }
        total += needles[i].len;
    }
    *out = set;
    return add_entries(set, needles, total, arena) ? HAY_OK : HAY_ERR_MEMORY;
}

/* The first of a needle and its duplicates that the window is taken for, or NULL. */
static const entry *next_hit(const set_plan *set, const entry *needle, const uint8_t *window) {
    while (needle && set->verify && compare(needle, window, needle->len, set->fold) != 0) {
        needle = needle->duplicate;
    }
    return needle;
}

static const entry *first_hash_hit(const set_plan *set, const uint8_t *window, size_t len,
                                   uint32_t hash) {
    return next_hit(set, *link_to(set, hash, len), window);
}

/* Reports the needles that end at `end`, longest first, less any that a stopped scan has reported.
 */
static bool report_ending(const set_plan *set, hay_scan *scan, size_t end, const uint32_t *hashes) {
    const uint32_t reported = scan->hash.last_reported;
    const entry *last = reported ? &set->by_index[reported - 1] : NULL;
    const size_t longest = last ? last->len : end - scan->pos;
    for (size_t i = set->width_count; i-- > 0;) {
        const size_t len = set->widths[i].len;
        if (len > longest) {
            continue;
        }
        const uint8_t *window = scan->text + end - len;
        const entry *hit = last && len == longest ? next_hit(set, last->duplicate, window)
                                                  : first_hash_hit(set, window, len, hashes[i]);
        for (; hit; hit = next_hit(set, hit->duplicate, window)) {
            if (!hay_scan_report(scan, end, len, hit->index)) {
                scan->hash.last_reported = hit->index + 1;
                return false;
            }
        }
    }
    scan->hash.last_reported = 0;
    return true;
}

/* The windows end together, which gives the order: by end, then longest first. */
static bool search_overlapping(const set_plan *set, hay_scan *scan, uint32_t *hashes) {
    const uint8_t *text = scan->text;
    const size_t first = scan->pos;
    size_t done = first; /* the matches that end here or sooner are reported */

    memset(hashes, 0, set->width_count * sizeof *hashes);
    for (; done < scan->len; done++) {
        const uint8_t in = hay_fold(text[done], set->fold);
        for (size_t i = 0; i < set->width_count; i++) {
            const size_t len = set->widths[i].len;
            const uint8_t out = done - first >= len ? hay_fold(text[done - len], set->fold) : 0;
            hashes[i] =
                hay_hash_finish(hay_hash_roll(hashes[i], set->widths[i].drop_factor, out, in));
        }
        if (done >= first + scan->hash.hashed && !report_ending(set, scan, done + 1, hashes)) {
            break;
        }
    }
    scan->hash.hashed = hay_min(done - first, set->widths[set->width_count - 1].len - 1);
    scan->pos = done - scan->hash.hashed;
    return done == scan->len;
}

/* Would a longer needle with this index displace `best`, which may be NULL? */
static bool beats(const set_plan *set, uint32_t index, const entry *best) {
    return !best || set->mode == HAY_LEFTMOST_LONGEST || index < best->index;
}

/* Could a needle that is longer than the rest of the text yet match there, and beat `best`? */
static bool length_is_open(const set_plan *set, const uint8_t *rest, size_t len,
                           const entry *best) {
    bool contested = false;
    for (size_t i = 0; i < set->width_count && !contested; i++) {
        contested = set->widths[i].len > len && beats(set, set->widths[i].lowest_index, best);
    }
    if (!contested || !set->verify) { /* unverified, any window might have a needle's hash */
        return contested;
    }
    size_t low = 0;
    for (size_t high = set->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (compare(&set->entries[middle], rest, len, set->fold) <= 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    for (; low < set->count && set->entries[low].len > len; low++) {
        const entry prefix = {.bytes = set->entries[low].bytes, .len = (uint32_t)len};
        if (compare(&prefix, rest, len, set->fold) != 0) {
            break;
        }
        if (beats(set, set->entries[low].index, best)) {
            return true;
        }
    }
    return false;
}

static const entry *best_hit(const set_plan *set, const uint8_t *window, const uint32_t *hashes,
                             size_t fitting) {
    const entry *best = NULL;
    for (size_t i = 0; i < fitting; i++) {
        const entry *hit = first_hash_hit(set, window, set->widths[i].len, hashes[i]);
        if (hit && beats(set, hit->index, best)) {
            best = hit;
        }
    }
    return best;
}

/* The windows start together, and the first `fitting` of them end within the text. */
static bool search_leftmost(const set_plan *set, hay_scan *scan, uint32_t *hashes) {
    const uint8_t *text = scan->text;
    size_t fitting = 0;
    for (size_t done = 0; fitting < set->width_count; done = set->widths[fitting++].len) {
        if (set->widths[fitting].len > scan->len - scan->pos) {
            break;
        }
        hashes[fitting] =
            hay_hash_extend(fitting ? hashes[fitting - 1] : 0, text + scan->pos + done,
                            set->widths[fitting].len - done, set->fold);
    }

    for (size_t start = scan->pos; start < scan->len; start++) {
        const size_t rest = scan->len - start;
        if (start == scan->pos) {
            const entry *best = best_hit(set, text + start, hashes, fitting);
            if (scan->more && fitting < set->width_count &&
                length_is_open(set, text + start, rest, best)) {
                return true;
            }
            scan->pos += best ? best->len : 1;
            if (best && !hay_scan_report(scan, scan->pos, best->len, best->index)) {
                return false;
            }
        }
        fitting -= fitting > 0 && set->widths[fitting - 1].len == rest;
        for (size_t i = 0; i < fitting; i++) {
            hashes[i] = hay_hash_finish(hay_hash_roll(
                hashes[i], set->widths[i].drop_factor, hay_fold(text[start], set->fold),
                hay_fold(text[start + set->widths[i].len], set->fold)));
        }
    }
    return true;
}

bool hay_rabin_karp_set(const void *plan, hay_scan *scan) {
    const set_plan *set = plan;
    uint32_t hashes[HAY_MAX_RABIN_KARP_LENGTHS];
    return set->mode == HAY_OVERLAPPING ? search_overlapping(set, scan, hashes)
                                        : search_leftmost(set, scan, hashes);
}
