/* A fixed table of byte frequencies. Anchors, keys and rare bytes are chosen before any text is
 * seen, and this is the guess that they go by. */
#ifndef HAY_PLAN_COMMONNESS_H
#define HAY_PLAN_COMMONNESS_H

#include <stdint.h>

/* Roughly how many of 1,000 bytes have each value, in the kind of text where it is commonest:
 * prose, source code, UTF-8 or machine code. A wrong guess costs little, as a scan corrects it. */
extern const uint8_t hay_commonness[256];

#endif
