#include "scalar/naive.h"

#include "base/pattern.h"

bool hay_naive(const void *plan, hay_scan *scan) {
    const hay_pattern needle = *(const hay_pattern *)plan;
    const uint8_t *text = scan->text;
    const size_t starts = hay_scan_starts(scan, needle.len);
    size_t start = scan->pos;
    bool go_on = true;

    while (go_on && start < starts) {
        size_t matched = 0;
        while (matched < needle.len &&
               hay_pattern_accepts(&needle, matched, text[start + matched])) {
            matched++;
        }
        if (matched < needle.len) {
            start++;
        } else {
            go_on = hay_scan_report(scan, start + needle.len, needle.len, 0);
            start += hay_scan_step(scan, needle.len);
        }
    }
    scan->pos = start;
    return go_on;
}
