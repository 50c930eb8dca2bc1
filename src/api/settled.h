/* Tells how much of a stream's text no match can start in any more. A kernel keeps a needle's
 * length of any text, since to look closer would slow each feed. So this is worked out only on
 * demand. */
#ifndef HAY_API_SETTLED_H
#define HAY_API_SETTLED_H

#include "api/searcher.h"

/* The first open position of a scan that waits for more text, given that none lies before `from`.
 * See base/open.h. */
size_t hay_first_unsettled(const hay_searcher *searcher, const hay_scan *scan, size_t from);

#endif
