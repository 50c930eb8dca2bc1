/* The suite `typed`: one needle as people type it, with every match located. A cell takes a few
 * needles of one kind in turn. An absent needle is nowhere in the fetched text, a rare one occurs
 * less than once in 4 KiB, and a common one more often. */
#include "suites/suites.h"

static const workload workloads[] = {
    {"absent-word", LOGS, .typed = "OOM|segfault|panic|NullPointerException|deadlock"},
    {"absent-phrase", LOGS,
     .typed = "timed out|No space left on device|Out of memory: Killed process|"
              "upstream prematurely closed connection while reading header"},
    {"rare-word", LOGS, .typed = "ERROR|wp-login|Googlebot|refused|WARNING"},
    {"rare-phrase", LOGS,
     .typed = "Failed password|Invalid user|POSSIBLE BREAK-IN ATTEMPT|"
              "client denied by server configuration"},
    {"common", LOGS, .typed = "@|sshd|user|error|authentication failure"},

    {"absent-word", CODE, .typed = "strdup|printk|kmalloc|getElementById|QString"},
    {"absent-phrase", CODE,
     .typed = "fn main|public static void|#include <windows.h>|"
              "for (int i = 0; i < argc; i++) { process(argv[i]); }"},
    {"rare-word", CODE, .typed = "TODO|FIXME|mutex|nullptr|reinterpret_cast"},
    {"rare-phrase", CODE,
     .typed = "unsigned long|return false;|#pragma GCC system_header|GNU General Public License"},
    {"common", CODE, .typed = "{|if|const|return|template<typename"},

    {"absent-word", ENGLISH, .typed = "Sherlock|email|laptop|smartphone|Wednesdays"},
    {"absent-phrase", ENGLISH,
     .typed = "John Watson|climate change|the quick brown fox|"
              "It was the best of times, it was the worst of times"},
    {"rare-word", ENGLISH, .typed = "Q|horse|London|Milton|government"},
    {"rare-phrase", ENGLISH,
     .typed = "New York|United States|in the form of|The quality or state of being"},
    {"common", ENGLISH, .typed = "of|the|and|which|of the"},

    {"absent-word", RUSSIAN, .typed = "смартфон|блокчейн|Хабаровск|ипотека"},
    {"absent-phrase", RUSSIAN,
     .typed = "Джон Ватсон|изменение климата|съешь ещё этих мягких булок"},
    {"rare-word", RUSSIAN, .typed = "Москва|Пушкин|счастье|деньги"},
    {"rare-phrase", RUSSIAN, .typed = "потому что|на самом деле|Оскар Уайльд"},
    {"common", RUSSIAN, .typed = "я|не|что|как|человек"},

    {"absent-word", CHINESE, .typed = "熊猫|区块链|福尔摩斯|咖啡馆"},
    {"absent-phrase", CHINESE,
     .typed = "全球气候变化|今天的天气怎么样|请输入您的用户名和密码然后点击登录"},
    {"rare-word", CHINESE, .typed = "月|春风|明月|天下|作者"},
    {"rare-phrase", CHINESE, .typed = "配置文件|软件包管理|自由软件"},
    {"common", CHINESE, .typed = "的|不|文件|系统|软件包"},
};

/* The best and the worst case for one byte. */
static const workload absent_byte = {"absent-byte", ENGLISH, .typed = "\t|\r|\x1b|\x7f"};
static const workload space = {"space", ENGLISH, .typed = " "};

static const workload awkward[] = {
    {"every-700-bytes/word", ENGLISH, .typed = "all|for|The|ble|tion"},
    {"every-700-bytes/name", ENGLISH, "Sherlock", .planted = 10},
    {"letters-apart/rare-pairs", ENGLISH, .typed = "tnh|oae|ieo|eoe"},
    {"letters-apart/common-pairs", ENGLISH, .typed = "tss|trt|rss|eee"},
    {"hash/in-logs", LOGS, .generate = random_short_hash, .count = 4, .lookalikes = true},
    {"hash/in-digits", HEX, .generate = random_short_hash, .count = 4},
    {"hash/in-list", .generate = random_short_hash, .count = 6, .lookalikes = true, .bare = true},
};

/* These are searched by a loop of finds, in text that has long runs of a byte of the needle. */
static const workload runs[] = {
    {"byte", .typed = "-", .generate = random_rule, .lookalikes = true, .bare = true},
    {"inside", .typed = "--|----|----------------", .generate = random_rule, .lookalikes = true,
     .bare = true},
    {"at-the-ends", .typed = "---+|+-------|-----------------------+", .generate = random_rule,
     .lookalikes = true, .bare = true},
    {"indents", CODE, .typed = "    |        |      return"},
};

static const workload replaced[] = {
    {"rare", ENGLISH, .typed = "horse|London|government|New York"},
    {"common", ENGLISH, .typed = "the|and|which"},
    {"logs", LOGS, .typed = "root|password|authentication failure"},
};

/* Unicode folds the long s, which takes two bytes, to s. */
static const workload old_print[] = {
    {"mistake", ENGLISH, "mistake", .old_print = true, .unicode_case = true},
    {"person", ENGLISH, "person", .old_print = true, .unicode_case = true},
    {"possess", ENGLISH, "possess", .old_print = true, .unicode_case = true},
    {"10-words", ENGLISH, .list = WORDS, .count = 10, .old_print = true, .unicode_case = true},
    {"1000-words", ENGLISH, .list = WORDS, .count = 1000, .old_print = true, .unicode_case = true},
};

static void add_awkward(table *t, const char *prefix, const workload *w, size_t kib, operation op) {
    cell c = {.group = AWKWARD};
    if (table_wants(t, &c, AWKWARD "/%s%s", prefix, w->name)) {
        add_windows(t, &c, w, kib * KIB, op);
    }
}

static void add_cell(table *t, const workload *w, size_t kib, operation op) {
    cell c = {.group = op == OP_EACH ? ORDINARY : NULL};
    if (table_wants(t, &c, "%s/%s/%zuK", kind_name(w->text), w->name, kib)) {
        add_windows(t, &c, w, kib * KIB, op);
    }
}

static void run_replace_and_old_print(const options *o) {
    table *t = open_against_peers(o, "typed", "typed: one needle, with every match replaced",
                                  HAYRAKE ",memchr,memchr-new,aho-corasick,regex", LAYOUT_GB_PER_S);
    for (size_t i = 0; i < COUNT_OF(replaced); i++) {
        add_awkward(t, "replace/", &replaced[i], 512, OP_REPLACE);
    }
    table_close(t);

    t = open_against_peers(o, "typed", "typed: Unicode case, in print that has the long s",
                           HAYRAKE_LISTING "," CASE_PEERS, LAYOUT_GB_PER_S);
    for (const workload *w = old_print; w < old_print + COUNT_OF(old_print); w++) {
        cell c = {.needle_name = w->typed, .group = AWKWARD};
        if (table_wants(t, &c, AWKWARD "/old-print/%s", w->name)) {
            add_set(t, &c, w, MIB, OP_EACH, HAY_LEFTMOST_FIRST);
        }
    }
    table_close(t);
}

void run_typed(const options *o) {
    static const size_t sizes_in_kib[] = {16, 512, 4096};
    table *t = open_against_peers(o, "typed", "typed: one needle, with every match located",
                                  HAYRAKE_LISTING "," PEERS ",libc-memchr,read", LAYOUT_GB_PER_S);
    for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
        for (size_t i = 0; i < COUNT_OF(sizes_in_kib); i++) {
            add_cell(t, w, sizes_in_kib[i], OP_EACH);
        }
    }
    add_cell(t, &absent_byte, 10, OP_EACH);
    add_cell(t, &space, 512, OP_EACH);
    for (size_t i = 0; i < COUNT_OF(awkward); i++) {
        add_awkward(t, "", &awkward[i], 600, OP_EACH);
        add_awkward(t, "16K/", &awkward[i], 16, OP_EACH);
    }
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        add_awkward(t, "runs/", &runs[i], 600, OP_FORWARD);
    }
    table_close(t);
    run_replace_and_old_print(o);

    t = open_against_peers(o, "typed-count", "typed: the matches only counted",
                           HAYRAKE "," PEERS ",libc-memchr,read", LAYOUT_GB_PER_S);
    for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
        if (w->text == LOGS || w->text == ENGLISH) {
            add_cell(t, w, 512, OP_COUNT);
        }
    }
    add_cell(t, &absent_byte, 10, OP_COUNT);
    add_cell(t, &space, 512, OP_COUNT);
    table_close(t);
}
