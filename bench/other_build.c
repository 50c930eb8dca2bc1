/* The other build has the same symbols as ours, so it gets a namespace of its own from glibc's
 * dlmopen. A second copy of Hayrake's adapters is loaded there too, and so calls into it. */
#include "other_build.h"

#include "base/paths.h"
#include "fail.h"
#include "support/memory.h"

#include <dlfcn.h>
#include <string.h>

static void *adapters;
static hay_path_control *paths;

void other_build_load(const char *library) {
#ifdef LM_ID_NEWLM
    void *other = dlmopen(LM_ID_NEWLM, library, RTLD_NOW);
    Lmid_t space = 0;
    if (!other || dlinfo(other, RTLD_DI_LMID, &space) != 0 ||
        !(adapters = dlmopen(space, BENCH_ADAPTERS, RTLD_LAZY))) {
        fail("cannot load the other build: %s", dlerror());
    }
    if (!dlsym(other, "hay_searcher_new")) {
        fail("%s is not a build of Hayrake", library);
    }
    paths = dlsym(other, "hay_paths");
#else
    fail("loading %s needs glibc", library);
#endif
}

void other_build_set_path(const char *setting) {
    if (!paths) {
        fail("--path needs --against, with a build that has HAYRAKE_PATH_CONTROL");
    }
    const size_t len = strcspn(setting, "=");
    const bool on = strcmp(setting + len, "=on") == 0;
    char names[1024] = "";
    for (hay_path_control *path = paths; path->name; path++) {
        if (strlen(path->name) == len && memcmp(path->name, setting, len) == 0 &&
            (on || strcmp(setting + len, "=off") == 0)) {
            path->setting = on ? HAY_PATH_FORCED : HAY_PATH_OFF;
            return;
        }
        snprintf(names + strlen(names), sizeof names - strlen(names), " %s", path->name);
    }
    fail("'%s' is not PATH=on or PATH=off. The paths are:%s", setting, names);
}

engine other_build_twin(engine ours) {
    static const struct {
        const adapter *ours;
        const char *symbol;
    } twins[] = {{&searcher_adapter, "searcher_adapter"},
                 {&cursor_adapter, "cursor_adapter"},
                 {&single_cursor_adapter, "single_cursor_adapter"},
                 {&one_shot_adapter, "one_shot_adapter"}};
    engine twin = ours;
    twin.name = "other";
    twin.role = ROLE_CONTROL;
    twin.adapter = NULL;
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        if (twins[i].ours == ours.adapter) {
            twin.adapter = dlsym(adapters, twins[i].symbol);
        }
    }
    return twin;
}

void other_build_print_runs(FILE *out) {
    if (paths) {
        fputs("\nRuns of each path, in the other build:\n", out);
    }
    for (const hay_path_control *path = paths; path && path->name; path++) {
        if (path->runs) {
            fprintf(out, "%-26s %14llu\n", path->name, (unsigned long long)path->runs);
        }
    }
}
