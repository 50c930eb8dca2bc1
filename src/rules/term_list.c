#include "rules/term_list.h"

bool hay_has_case(hay_needle needle, const hay_rules *rules) {
    const uint8_t *bytes = needle.bytes;
    for (size_t i = 0; rules->fold && i < needle.len; i++) {
        if (hay_is_letter(bytes[i]) || (rules->unicode && bytes[i] >= 0x80)) {
            return true;
        }
    }
    return false;
}

uint32_t hay_term_conditions(const hay_term *term, const hay_rules *rules) {
    uint32_t conditions = term->flags;
    if (conditions & HAY_TERM_MATCH_CASE &&
        !hay_has_case((hay_needle){term->bytes, term->len}, rules)) {
        conditions &= ~(uint32_t)HAY_TERM_MATCH_CASE;
    }
    if (rules->boundary == HAY_ANYWHERE) {
        conditions &= ~(uint32_t)HAY_TERM_NO_WORDS;
    }
    conditions |= hay_has_wildcards(term->mask, term->len) ? HAY_TERM_MASKED : 0;
    return conditions | (term->min_start || term->max_end ? HAY_TERM_WINDOWED : 0);
}

static bool add_windows(hay_term_list *list, const hay_term *terms, hay_arena *arena) {
    hay_window *windows = hay_arena_alloc(arena, list->count, sizeof *windows);
    for (size_t i = 0; windows && i < list->count; i++) {
        windows[i] =
            (hay_window){terms[i].min_start, terms[i].max_end ? terms[i].max_end : UINT64_MAX};
    }
    list->windows = windows;
    return windows != NULL;
}

bool hay_term_list_build(hay_term_list *list, const hay_needle *needles, const hay_term *terms,
                         size_t count, const hay_rules *rules, hay_arena *arena) {
    hay_listed_term *listed = hay_arena_alloc(arena, count, sizeof *listed);
    const uint32_t implied = rules->boundary == HAY_ANYWHERE ? HAY_TERM_NO_WORDS : 0;
    uint32_t any = 0;
    size_t total = 0;
    for (size_t i = 0; listed && i < count; i++) {
        const uint32_t conditions = implied | (terms ? hay_term_conditions(&terms[i], rules) : 0);
        listed[i] = (hay_listed_term){(uint32_t)total, (uint32_t)needles[i].len, conditions};
        total += needles[i].len * (conditions & HAY_TERM_MASKED ? 2 : 1);
        any |= conditions;
    }
    uint8_t *pool = listed ? hay_arena_alloc(arena, total, 1) : NULL;
    for (size_t i = 0; pool && i < count; i++) {
        if (terms && listed[i].conditions & HAY_TERM_MASKED) {
            hay_pattern_write(pool + listed[i].offset, needles[i].bytes, terms[i].mask,
                              needles[i].len,
                              rules->fold && !(listed[i].conditions & HAY_TERM_MATCH_CASE));
        } else {
            memcpy(pool + listed[i].offset, needles[i].bytes, needles[i].len);
        }
    }
    *list = (hay_term_list){listed, NULL, pool, rules, count};
    return pool && (!terms || !(any & HAY_TERM_WINDOWED) || add_windows(list, terms, arena));
}
