/* A byte class is a set of byte values. This compiles one into the cheapest form that vectors can
 * test exactly. The forms that look up both nibbles (halves) of a byte are those that Hyperscan
 * calls "shufti" and "truffle". */
#ifndef HAY_PLAN_BYTE_CLASS_H
#define HAY_PLAN_BYTE_CLASS_H

#include "base/qword.h"

/* A table for a vector shuffle, which looks up the low 4 bits of each byte, or on AVX-512 the low
 * 6. How many entries an ISA's shuffle has is its `shuffle_entries`: 16, 64, or 0 for none. */
typedef struct {
    uint8_t entries[64];
} hay_shuffle_table;

typedef enum {
    HAY_CLASS_ASCII,   /* as the next, and no byte from 0x80 up is in it, which saves AVX2 a step */
    HAY_CLASS_LOOK_UP, /* the byte equals its own entry in low[0] */
    HAY_CLASS_NIBBLES, /* its entries in low[0] and, by its high nibble, in high[0] share a bit */
    HAY_CLASS_WIDE,    /* that, or the same in low[1] and high[1] */
    HAY_CLASS_FEW,     /* it equals one of `few` */
    HAY_CLASS_SCALAR   /* only `has` serves */
} hay_class_form;

typedef struct {
    hay_class_form form;
    size_t count; /* of its bytes */
    uint8_t few[3];
    hay_shuffle_table low[2], high[2];
    bool has[256];
} hay_byte_class;

/* Fills in the rest from `has`. */
void hay_byte_class_compile(hay_byte_class *bytes, size_t shuffle_entries);

/* Fills only the tables, with a bit for each high nibble that occurs. Returns how many those are.
 * Up to 8 make HAY_CLASS_NIBBLES. */
size_t hay_byte_class_fill_nibbles(hay_byte_class *bytes);

#endif
