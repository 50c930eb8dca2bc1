#include "drivers/zones.h"

#include "unicode/fold.h"

/* If a short text has to be read whole anyway, it is searched once, for all the terms. Placed terms
 * of fewer bytes than this give many false candidates. With those a line is still short, but a
 * packet is not: see `terms packets/noise/3000+magic`. */
enum { SHORTEST_RARE_TERM = 4 };

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

void hay_zones_choose(hay_zones_plan *plan, const hay_term_list *list) {
    const size_t growth = list->matching->folds ? HAY_MOST_GROWTH : 1;
    plan->short_text = HAY_THRESHOLD(HAY_PACKET_BYTES);
    for (size_t i = 0; i < list->count; i++) {
        const hay_listed_term *term = &list->terms[i];
        if (term->conditions & HAY_TERM_PLACED && term->len < SHORTEST_RARE_TERM) {
            plan->short_text = HAY_THRESHOLD(HAY_LINE_BYTES);
        }
        hay_bounds bounds = list->bounds ? list->bounds[i] : (hay_bounds){0, UINT64_MAX};
        if (term->conditions & HAY_TERM_AT_START) {
            bounds = (hay_bounds){0, (uint64_t)growth * term->len};
        } else if (term->conditions & HAY_TERM_AT_END || !(term->conditions & HAY_TERM_BOUNDED)) {
            plan->has_zone_at_end |= (term->conditions & HAY_TERM_AT_END) != 0;
            continue;
        }
        const size_t group = bounds.max_end == UINT64_MAX
                                 ? HAY_MOST_ZONES - 1
                                 : hay_highest_bit((bounds.max_end - 1) | 1) / 4;
        hay_bounds *zone = &plan->zones[group];
        zone->min_start =
            zone->max_end ? least(zone->min_start, bounds.min_start) : bounds.min_start;
        zone->max_end = zone->max_end > bounds.max_end ? zone->max_end : bounds.max_end;
    }
}

typedef struct {
    size_t start, end;
} text_range;

/* Of the bounds' zones that end after the scan's position, the one that starts first. If the text
 * has none, the range is empty and lies at its end. */
static text_range next_zone(const hay_zones_plan *plan, const hay_scan *scan) {
    text_range next = {scan->len, scan->len};
    for (const hay_bounds *zone = plan->zones; zone < plan->zones + HAY_MOST_ZONES; zone++) {
        const size_t start = hay_scan_place_of(scan, zone->min_start);
        if (zone->max_end > scan->origin + scan->pos && zone->min_start < zone->max_end &&
            start < next.start) {
            next = (text_range){start, hay_scan_place_of(scan, zone->max_end)};
        }
    }
    return next;
}

/* An engine leaves the scan up to `longest` bytes before the end of the text that it is given. So a
 * zone's engine is given that much more, and takes over that much earlier. */
static HAY_NOINLINE bool search_zones(const hay_zones_plan *plan, hay_scan *scan) {
    const size_t len = scan->len;
    const size_t last_zone = plan->has_zone_at_end ? hay_sub_sat(len, plan->longest) : len;
    for (;;) {
        text_range zone = next_zone(plan, scan);
        if (!plan->between && zone.start == len && (scan->more || last_zone == len)) {
            /* A stream may yet end here, so its last bytes are kept. */
            hay_scan_seek(scan, hay_max(last_zone, scan->pos));
            return true;
        }
        zone = last_zone < zone.start ? (text_range){last_zone, len} : zone;
        bool is_inside = zone.start < len && hay_sub_sat(zone.start, scan->pos) <= plan->longest;
        if (hay_path_ran_if(HAY_PATH_BETWEEN_ZONES, !is_inside) && !plan->between) {
            hay_scan_seek(scan, zone.start);
            is_inside = true;
        }
        const size_t end =
            is_inside ? zone.end + hay_min(plan->longest, len - zone.end) : zone.start;
        const hay_engine *engine = is_inside ? plan->inside : plan->between;
        if (end == len) {
            return hay_engine_run(engine, scan);
        }
        if (!hay_engine_run_to(engine, scan, end)) {
            return false;
        }
        HAY_ASSERT(scan->pos + plan->longest >= end);
    }
}

bool hay_zones(const void *zones_plan, hay_scan *scan) {
    const hay_zones_plan *plan = zones_plan;
    return plan->between && scan->len - scan->pos <= plan->short_text
               ? hay_engine_run(plan->inside, scan)
               : search_zones(plan, scan);
}
