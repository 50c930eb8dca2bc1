/* What the library says about itself: its version, and the message for each status. */
#include "hayrake.h"

#define VERSION_OF(major, minor, patch) SPELL(major) "." SPELL(minor) "." SPELL(patch)
#define SPELL(number) #number

const char *hay_version(void) {
    return VERSION_OF(HAY_VERSION_MAJOR, HAY_VERSION_MINOR, HAY_VERSION_PATCH);
}

const char *hay_status_message(hay_status status) {
    switch (status) {
    case HAY_OK:
        return "success";
    case HAY_ERR_ARGUMENT:
        return "invalid argument";
    case HAY_ERR_EMPTY_NEEDLE:
        return "a needle is empty, or folds to nothing";
    case HAY_ERR_LIMIT:
        return "the needles are too many or too long, or the result is too long";
    case HAY_ERR_MEMORY:
        return "out of memory";
    case HAY_ERR_UNSUPPORTED:
        return "the options cannot go with these needles or this call, or this CPU lacks the ISA";
    case HAY_ERR_ENCODING:
        return "a needle is not valid UTF-8";
    case HAY_ERR_SPACE:
        return "the result does not fit in the buffer";
    case HAY_ERR_WRITE:
        return "the output could not be written";
    case HAY_ERR_NOT_SAVED:
        return "it is not a saved searcher";
    case HAY_ERR_TOO_NEW:
        return "the saved searcher's format is too new: upgrade Hayrake";
    case HAY_ERR_TRUNCATED:
        return "the saved searcher is truncated";
    case HAY_ERR_DAMAGED:
        return "the saved searcher is damaged";
    case HAY_ERR_ALIGNMENT:
        return "the saved searcher is misaligned in memory";
    }
    return "unknown status";
}
