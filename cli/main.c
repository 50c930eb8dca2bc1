/* hayrake: grep -F for long lists. It uses only the library's public headers. */
#include "search.h"

#include <fcntl.h>
#include <unistd.h>

/* If no line can be selected, grep reads no file and prints no count. */
static bool can_select_nothing(const options *o, const term_set *set) {
    const bool matches_all = set->has_empty && set->count == 0 && !o->words && !o->whole_lines;
    const bool matches_none = !set->has_empty && set->count == 0;
    return o->max_count == 0 || (o->invert ? matches_all : matches_none);
}

/* If standard input is closed, the next file that is opened would be taken for it. A descriptor
 * that cannot be read keeps its place. */
static void reserve_standard_input(void) {
    if (fcntl(STDIN_FILENO, F_GETFD) < 0) {
        open("/dev/null", O_WRONLY);
    }
}

int main(int argc, char **argv) {
    /* These are never freed. Being static, they do not count as leaks. */
    static options o;
    static term_set set;
    reserve_standard_input();
    o = read_options(argc, argv);
    set = o.load_path ? load_terms(&o) : gather_terms(&o);
    complete_terms(&set, &o);
    o.ignores_line_marks |= set.has_line_marks;
    o.is_line_buffered |= isatty(STDOUT_FILENO);
    if (set.replacements) {
        check_options_for_replacing(&o);
        o.show = SHOW_REPLACED;
    }
    if (o.save_path) {
        if (o.table) {
            compile_terms(&set); /* for its warning of conflicts, which a load does not look for */
        }
        save_terms(&set, o.save_path);
        finish(EXIT_SUCCESS);
    }
    if (can_select_nothing(&o, &set) && o.show != SHOW_FILES_WITHOUT && o.show < SHOW_TERM_COUNTS) {
        return EXIT_NONE_SELECTED;
    }
    if (!set.searcher) {
        compile_terms(&set);
    }
    finish(search_files(&o, &set));
}
