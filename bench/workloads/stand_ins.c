/* A stand-in is random letters, or random words, of its kind. It has the alphabet of the real text
 * and little else, so it shows that a suite works, and not how fast an engine is. */
#include "workloads/stand_ins.h"

#include "support/memory.h"
#include "support/words.h"

const char common_words[] =
    "the of and to a in that is was it for with as on be at by this had not are but from or "
    "have an they which one were all there when we their been has will more if no out so what "
    "up about into than them can only other new some could time these two may then first any "
    "now such like over even most made after also many before must through back years where "
    "much way well down should because each just those people how little good very make world "
    "still own see work long here between both life being under never day same another know "
    "while last might great old year come since against right used take three house again "
    "around however small found thought water during without place morning harvest meadow "
    "question village journey weather kitchen evening remember quickly beginning important "
    "different country together experience needle ";

static const struct {
    const char *name;
    const char *vocabulary; /* words, each followed by a space */
    const char *alphabet;   /* if there is no vocabulary; NULL for all bytes */
} stand_ins[TEXT_KINDS] = {
    [ENGLISH] = {"prose", .vocabulary = common_words},
    [CODE] = {"made-up-code", .vocabulary = "const return __x); { }\n typename template<class if "
                                            "(size_t std::move #include noexcept\n TODO "},
    [RUSSIAN] = {"made-up-russian",
                 .vocabulary = "и не что на то человек потому любовь\n счастье "},
    [CHINESE] = {"made-up-chinese", .vocabulary = "的 不 人 文件 系统 可以 命令\n 天下 明月 "},
    [DNA] = {"random-dna", .alphabet = "ACGT"},
    [PROTEIN] = {"random-protein", .alphabet = "ACDEFGHIKLMNPQRSTVWY"},
    [BINARY] = {.name = "random-bytes"},
    [JSON] = {"made-up-json", .vocabulary = "\"name\": { },\n \"code\": \"Aruba\", \"533\" [ ]\n "},
    [LOGS] = {"made-up-logs", .vocabulary = "Feb 25 14:34:10 sshd[31602]: user from 192.0.2.1 port "
                                            "error failed root\n authentication failure denied\n "},
    [MARKUP] = {"made-up-markup", .vocabulary = "<td> </td> <a href=\"#top\"> </a> the package "
                                                "<p>\n </p> &amp; <code class=\"literal\"> "},
    [JAPANESE] = {"made-up-japanese",
                  .vocabulary = "の を は する ファイル 指定 場合 関数 ます。\n "},
    [GREEK] = {"made-up-greek", .vocabulary = "και το για σύστημα Αρχείο δίκτυο\n πυρήνας "},
    [SAYINGS] = {"made-up-sayings", .vocabulary = common_words},
    [FRENCH] = {"made-up-french", .vocabulary = "le de et à système été clavier\n l’écran où "},
    [GERMAN] = {"made-up-german", .vocabulary = "der und für Datei können Tastatur\n Größe "},
    [VIETNAMESE] = {"made-up-vietnamese", .vocabulary = "của và hệ thống cài đặt bàn phím\n được "},
    [KOREAN] = {"made-up-korean", .vocabulary = "이 수 설치 있습니다.\n 시스템 파티션 키보드 "},
    [HEX] = {"hex", .alphabet = "0123456789abcdef"},
    [LETTERS] = {"letters", .alphabet = "abcdefghijklmnopqrstuvwxyz"},
    [NOISE] = {.name = "noise"},
};

const char *stand_in_name(text_kind kind) {
    return stand_ins[kind].name;
}

corpus random_text(const char *name, const char *alphabet, size_t len, rng random) {
    const corpus text = corpus_new(name, len);
    fill_random(text.data, len, alphabet, &random);
    return text;
}

static corpus random_words(const char *name, const char *vocabulary, size_t len) {
    enum { LONGEST_WORD = 32 };
    const char *words[sizeof common_words / 2] = {vocabulary};
    size_t count = 0;
    for (const char *word = vocabulary; *word; word = strchr(word, ' ') + 1) {
        words[count++] = word;
    }
    corpus text = {name, allocate(len + LONGEST_WORD, 1), len};
    rng random = {1};
    for (size_t at = 0; at < len;) {
        /* Two draws favour the first words, as a language does. */
        const char *word = words[rng_below(&random, 1 + rng_below(&random, count))];
        while (*word != ' ') {
            text.data[at++] = (uint8_t)*word++;
        }
        if (rng_below(&random, 8) == 0) {
            text.data[at++] = rng_below(&random, 2) ? ',' : '.';
        }
        text.data[at++] = ' ';
    }
    text.data[len] = 0;
    return text;
}

corpus generated_prose(size_t len) {
    return stand_in(ENGLISH, len);
}

corpus stand_in(text_kind kind, size_t len) {
    if (stand_ins[kind].vocabulary) {
        return random_words(stand_ins[kind].name, stand_ins[kind].vocabulary, len);
    }
    return random_text(stand_ins[kind].name, stand_ins[kind].alphabet, len, (rng){2});
}
