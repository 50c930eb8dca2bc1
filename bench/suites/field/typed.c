/* The suites `typed`, `byte-frequency` and `cursor`: one needle as people type it. A cell takes a
 * few needles of one kind in turn. An absent needle is nowhere in the fetched text, a rare one
 * occurs less than once in 4 KiB, and a common one more often. */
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
    {"every-2-KB/name", ENGLISH, "Sherlock Holmes", .planted = 3},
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

static const workload caseless_names[] = {
    {"english", ENGLISH, "Sherlock Holmes", .planted = 3, .unicode_case = true},
    {"russian", RUSSIAN, "Шерлок Холмс", .planted = 3, .unicode_case = true},
};

/* The whole is too much for a branch predictor to learn. */
static slicing windows_of(size_t kib) {
    return (slicing){WINDOWS, (size_t)4 * MIB, kib * KIB, kib * KIB};
}

static void add_extremes(table *t, series s) {
    s.sizes = NUMBERS((size_t)10 * KIB);
    add_series(t, s, &absent_byte, 1);
    s.sizes = NUMBERS((size_t)512 * KIB);
    add_series(t, s, &space, 1);
}

static void add_awkward(table *t) {
    add_series(t, (series){AWKWARD "/{name}", AWKWARD, windows_of(600), .op = OP_EACH},
               EACH_OF(awkward));
    add_series(t, (series){AWKWARD "/16K/{name}", AWKWARD, windows_of(16), .op = OP_EACH},
               EACH_OF(awkward));
    add_series(t, (series){AWKWARD "/runs/{name}", AWKWARD, windows_of(600), .op = OP_FORWARD},
               EACH_OF(runs));
    /* As with a list of rules, each searcher has left the nearest caches when its turn comes. */
    add_series(t,
               (series){AWKWARD "/{count}-searchers/{size}",
                        AWKWARD,
                        {WINDOWS, .text_len = 16000},
                        OP_EACH,
                        .sizes = NUMBERS(100, 1000)},
               &(workload){.text = ENGLISH, .list = WORDS, .count = 5000}, 1);
}

void run_typed(const options *o) {
    series s = {"{text}/{name}/{kib}K", ORDINARY, windows_of(0), OP_EACH,
                .sizes = NUMBERS((size_t)16 * KIB, (size_t)512 * KIB, (size_t)4 * MIB)};
    table *t = open_against_peers(o, "typed", "typed: one needle, with every match located",
                                  HAYRAKE_LISTING "," PEERS ",libc-memchr,read", LAYOUT_GB_PER_S);
    add_series(t, s, EACH_OF(workloads));
    add_extremes(t, s);
    add_awkward(t);
    table_close(t);

    t = open_against_peers(o, "typed", "typed: one needle, with every match replaced",
                           HAYRAKE ",memchr,memchr-new,aho-corasick,regex", LAYOUT_GB_PER_S);
    add_series(t, (series){AWKWARD "/replace/{name}", AWKWARD, windows_of(512), .op = OP_REPLACE},
               EACH_OF(replaced));
    table_close(t);

    t = open_against_peers(o, "typed", "typed: Unicode case", HAYRAKE_LISTING "," CASE_PEERS,
                           LAYOUT_GB_PER_S);
    add_series(t, (series){AWKWARD "/old-print/{name}", AWKWARD, whole(1), .op = OP_EACH},
               EACH_OF(old_print));
    add_series(
        t, (series){AWKWARD "/every-2-KB/case/{name}", AWKWARD, windows_of(1024), .op = OP_EACH},
        EACH_OF(caseless_names));
    table_close(t);

    t = open_against_peers(o, "typed-count", "typed: the matches only counted",
                           HAYRAKE "," PEERS ",libc-memchr,read", LAYOUT_GB_PER_S);
    s = (series){s.name, NULL, s.how, OP_COUNT, .sizes = NUMBERS((size_t)512 * KIB)};
    for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
        add_series(t, s, w, w->text == LOGS || w->text == ENGLISH);
    }
    add_extremes(t, s);
    table_close(t);
}

void run_byte_frequency(const options *o) {
    static const workload single_bytes[] = {
        {"absent", ENGLISH, .typed = "\t|\r|\x1b"}, {"rare", ENGLISH, .typed = "Q|Z|!"},
        {"line-end", LOGS, .typed = "\n"},          {"comma", ENGLISH, .typed = ","},
        {"space", ENGLISH, .typed = " "},
    };
    static const series operations[] = {
        {"find/{name}/{kib}K", "find", .op = OP_FORWARD},
        {"rfind/{name}/{kib}K", "rfind", .op = OP_BACKWARD},
        {"listed/{name}/{kib}K", "listed", .op = OP_EACH},
        {"counted/{name}/{kib}K", "counted", .op = OP_COUNT},
    };
    table *t = open_against_peers(o, "byte-frequency", "byte-frequency: one byte, with a searcher",
                                  HAYRAKE "," BYTE_PEERS ",read", LAYOUT_GB_PER_S);
    for (const series *s = operations; s < operations + COUNT_OF(operations); s++) {
        add_series(t,
                   (series){s->name, s->group, windows_of(0), s->op,
                            .sizes = NUMBERS((size_t)10 * KIB, (size_t)512 * KIB)},
                   EACH_OF(single_bytes));
    }
    table_close(t);
}

/* With 64 matches a call, a cursor is held against hay_searcher_each. With one a call, it is held
 * against memchr's iterator. */
void run_cursor(const options *o) {
    static const workload one_needle[] = {
        {"space", ENGLISH, .typed = " "},
        {"line-end", LOGS, .typed = "\n"},
        {"the", ENGLISH, .typed = "the"},
        {"which", ENGLISH, .typed = "which"},
        {"phrase", LOGS, .typed = "authentication failure"},
        {"rare-word", ENGLISH, .typed = "London"},
        {"absent-word", ENGLISH, .typed = "Sherlock"},
    };

    static const workload sets[] = {
        {"markup-bytes", MARKUP, .single_bytes = "<>&\"'=/"},
        {"errors", LOGS, .typed = "error|failed|denied|refused|invalid|timeout"},
        {"common-100", ENGLISH, .commonest = 100},
        {"1000-words", ENGLISH, .list = WORDS, .count = 1000},
        {"all-words", ENGLISH, .list = DICTIONARY},
    };

    series s = {"one/{name}", "one", whole(1), OP_EACH, .modes = MODES(HAY_LEFTMOST_LONGEST)};
    table *t = table_open(o, (table_spec){"cursor-1",
                                          "cursor: one match a call, against memchr's iterator",
                                          "cursor-1,memchr,memchr-new", .layout = LAYOUT_GB_PER_S});
    add_series(t, s, EACH_OF(one_needle));
    table_close(t);

    t = table_open(o, (table_spec){"cursor", "cursor: 64 matches a call, against each",
                                   "cursor,auto", .baseline = "auto"});
    add_series(t, s, EACH_OF(one_needle));
    s.name = "set/{name}";
    s.group = "set";
    add_series(t, s, EACH_OF(sets));
    table_close(t);
}
