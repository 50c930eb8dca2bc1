/* The suite `loose`: all the options of loose matching at once, in seven languages. No peer takes a
 * list, so lists are held against Hayrake's exact search for the same needles. */
#include "suites/suites.h"

#define LANGUAGES TEXTS(ENGLISH, FRENCH, GERMAN, VIETNAMESE, RUSSIAN, JAPANESE, KOREAN)

static const hay_translation fillers[] = {{'_', HAY_TO_NOTHING}, {'1', 'i'}};

static workload with_all_options(workload w) {
    w.unicode_case = true;
    w.loose = (hay_loose){true, true, true, fillers, .translate_count = COUNT_OF(fillers)};
    return w;
}

static void race_lists(const options *o) {
    const workload phrases = with_all_options((workload){"phrases", .word_pairs = true});
    workload words = phrases;
    words.boundary = HAY_WHOLE_WORDS_UTF8;
    const size_t *counts = NUMBERS(1000, 30000, 1000000);
    table *t =
        open_against_engine(o, "loose", "loose: lists, against the exact search", "auto-exact");
    add_series(
        t,
        (series){"list/{text}/{count}", "one call", whole(2), OP_EACH, LANGUAGES, .counts = counts},
        &phrases, 1);
    add_series(t,
               (series){"words/{text}/{count}", "whole words", whole(2), OP_EACH, LANGUAGES,
                        .counts = NUMBERS(30000)},
               &words, 1);
    add_series(t,
               (series){"lines/{text}/{count}", "lines", usual_lines(MIB), OP_EACH, LANGUAGES,
                        .counts = NUMBERS(30000)},
               &phrases, 1);
    table_close(t);

    t = table_open(o, (table_spec){"loose", "loose: building a list", HAYRAKE ",auto-exact",
                                   .baseline = "auto-exact", .method.repeats = 3,
                                   .method.repeats_builds = true});
    add_series(t,
               (series){"build/{text}/{count}", "building", whole(1), OP_EACH, LANGUAGES, counts,
                        .after = record_build_costs},
               &phrases, 1);
    table_close(t);
}

void run_loose(const options *o) {
    static const workload single[] = {
        {"", ENGLISH, "government|horse|New York|mistake", .alone = true},
        {"", FRENCH, "système|clavier|mot de passe|Montréal", .alone = true},
        {"", GERMAN, "Tastatur|größe|Datei anlegen|München", .alone = true},
        {"", VIETNAMESE, "bàn phím|mật khẩu|hệ thống|Nguyễn", .alone = true},
        {"", RUSSIAN, "Москва|счастье|потому что|Пушкин", .alone = true},
        {"", JAPANESE, "パスワード|環境変数|ディレクトリ|東京", .alone = true},
        {"", KOREAN, "키보드|운영 체제|파티션|서울", .alone = true},
    };
    const slicing how = {WHOLE, .text_len = GRID_TEXT_BYTES};
    race_lists(o);
    table *t = open_against_peers(o, "loose", "loose: one needle", HAYRAKE ",icu,stringzilla",
                                  LAYOUT_GB_PER_S);
    for (size_t i = 0; i < COUNT_OF(single); i++) {
        workload w = with_all_options(single[i]);
        add_series(t, (series){"one/all/{text}", "all options", how, .op = OP_EACH}, &w, 1);
        w.loose = (hay_loose){.normalize = true};
        add_series(t, (series){"one/case/{text}", "full case folding", how, .op = OP_EACH}, &w, 1);
    }
    table_close(t);
}
