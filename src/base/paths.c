#include "base/paths.h"

#ifdef HAY_PATH_CONTROL
hay_path_control hay_paths[HAY_PATH_COUNT + 1] = {
#define HAY_PATH(id, label) {.name = (label)},
#include "base/path_list.h"
};
#endif
