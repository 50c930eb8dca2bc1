/* The options that are set by functions. They lie in the reserved words of hay_options, whose size
 * and alignment are part of the ABI. */
#ifndef HAY_CONDITIONS_OPTIONS_H
#define HAY_CONDITIONS_OPTIONS_H

#include "hayrake.h"

/* Is every field known, and are the reserved words zero but for what the functions have written? */
bool hay_options_are_valid(const hay_options *options);

/* Has the caller changed whether this ASCII character is a word character? */
bool hay_options_change_class(const hay_options *options, uint32_t code);

static inline bool hay_options_are_loose(const hay_options *options) {
    const hay_loose loose = hay_options_get_loose(options);
    return loose.normalize || loose.ignore_accents || loose.ignore_spacing ||
           loose.translate_count > 0;
}

static inline bool hay_options_need_utf8(const hay_options *options) {
    return options->letter_case == HAY_CASE_FOLD_UTF8 ||
           options->boundary >= HAY_WHOLE_WORDS_UTF8 || hay_options_are_loose(options);
}

#endif
