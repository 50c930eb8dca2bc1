/* Counts or lists all the matches in a text. */
#include "api/searcher.h"

uint64_t hay_searcher_count(const hay_searcher *searcher, const void *text, size_t len) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, searcher->engine.overlap);
    hay_engine_run(&searcher->engine, &scan);
    return scan.count;
}

bool hay_searcher_each(const hay_searcher *searcher, const void *text, size_t len,
                       hay_on_match on_match, void *context) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, searcher->engine.overlap);
    hay_scan_to_callback(&scan, on_match, context);
    return hay_engine_run(&searcher->engine, &scan);
}
