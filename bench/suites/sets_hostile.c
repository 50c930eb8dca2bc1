/* The suite `sets-hostile`: sets whose needles nearly match everywhere. */
#include "suites/suites.h"
#include "support/words.h"

typedef enum { COMMON_PREFIX, COMMON_SUFFIX, ONE_ENDING, NESTED, HOSTILE_KINDS } hostile_kind;

enum { HOSTILE_COUNT = 2000, HOSTILE_LEN = 64, FLAW_LEN = 3 };

/* Returns the number of needles. All but "a" are near misses in a text that repeats `unit`. */
static size_t fill_hostile(hay_needle *needles, uint8_t *storage, hostile_kind kind,
                           const char *unit) {
    if (kind == NESTED) {
        fill_periodic(storage, HOSTILE_COUNT, unit);
        storage[HOSTILE_LEN - 1] = 'c';
        needles[0] = (hay_needle){storage, HOSTILE_LEN};
        needles[1] = (hay_needle){"a", 1};
        return 2;
    }
    rng random = {1};
    for (size_t i = 0; i < HOSTILE_COUNT; i++) {
        uint8_t *needle = storage + i * HOSTILE_LEN;
        const size_t len = kind == ONE_ENDING ? 8 + i % (HOSTILE_LEN - 8) : HOSTILE_LEN;
        fill_periodic(needle, len, unit);
        fill_random(needle + (kind == COMMON_SUFFIX ? 0 : len - FLAW_LEN), FLAW_LEN,
                    kind == ONE_ENDING ? "z" : "cdefghijklmnopqrstuvwxyz", &random);
        needles[i] = (hay_needle){needle, len};
    }
    return HOSTILE_COUNT;
}

void run_hostile_sets(const options *o) {
    static const char *const kinds[] = {"prefix", "suffix", "one-ending", "nested"};
    static const char *const units[] = {"a", "ab"};
    table *t = table_open(o, (table_spec){"sets-hostile",
                                          "sets: near misses in a text that repeats a or ab",
                                          HAYRAKE ",hyperscan,aho-corasick,daachorse,read", HAYRAKE,
                                          .method.skips_slow = true});
    const corpus text = corpus_new("periodic", MIB);
    hay_needle *needles = allocate(HOSTILE_COUNT, sizeof *needles);
    uint8_t *storage = allocate(HOSTILE_COUNT, HOSTILE_LEN);
    for (hostile_kind kind = COMMON_PREFIX; kind < HOSTILE_KINDS; kind++) {
        for (size_t i = 0; i < COUNT_OF(units); i++) {
            fill_periodic(text.data, text.len, units[i]);
            query q = corpus_query(text, needles);
            q.op = OP_EACH;
            q.needle_count = fill_hostile(needles, storage, kind, units[i]);
            for (q.mode = HAY_LEFTMOST_FIRST; q.mode <= HAY_OVERLAPPING; q.mode++) {
                cell c = {.text_name = text.name};
                if (table_wants(t, &c, "%s/%s/%s", kinds[kind], units[i], mode_name(q.mode))) {
                    add_query(t, &c, q);
                }
            }
        }
    }
    free(storage);
    free(needles);
    free(text.data);
    table_close(t);
}
