// Checks hayrake.hpp. tests/cpp/run builds this with each compiler and standard, and without
// exceptions.
#include <hayrake.hpp>

#include <cstddef>
#include <deque>
#include <iostream>
#include <list>
#include <set>

namespace {

using namespace std::string_literals;
using namespace std::string_view_literals;

int failures = 0;

template <class Expected, class Actual>
void same(const Expected &expected, const Actual &actual, int line = __builtin_LINE()) {
    if (!(expected == actual)) {
        std::cerr << "line " << line << ": expected " << expected << ", got " << actual << '\n';
        failures++;
    }
}

std::string shown(const hay::match &match) {
    return std::to_string(match.start) + '-' + std::to_string(match.end) + ':' +
           std::to_string(match.needle) + ' ';
}

std::string listed(const hay::searcher &searcher, std::string_view text) {
    std::string all;
    for (const hay::match &match : searcher.matches(text)) {
        all += shown(match);
    }
    return all;
}

// What must not compile.
template <class Searcher, class Text, class = void> constexpr bool can_list = false;
template <class Searcher, class Text>
constexpr bool can_list<
    Searcher, Text, std::void_t<decltype(std::declval<Searcher>().matches(std::declval<Text>()))>> =
    true;
template <class Text, class = void> constexpr bool can_list_braced = false;
template <class Text>
constexpr bool can_list_braced<
    Text, std::void_t<decltype(std::declval<hay::searcher &>().matches({std::declval<Text>()}))>> =
    true;
template <class Text, class = void> constexpr bool can_trust = false;
template <class Text>
constexpr bool
    can_trust<Text, std::void_t<decltype(hay::searcher::load_trusted(std::declval<Text>()))>> =
        true;

static_assert(can_list<hay::searcher &, std::string &> && can_list<hay::searcher &, const char *> &&
              can_list<const hay::searcher &, std::string_view>);
static_assert(!can_list<hay::searcher &, std::string> && !can_list<hay::searcher, std::string &> &&
              !can_list<hay::searcher &, const std::string>);
static_assert(can_list_braced<std::string_view> && !can_list_braced<std::string>);
static_assert(can_trust<std::string &> && can_trust<std::string_view> && !can_trust<std::string>);
static_assert(std::is_constructible_v<hay::stream, hay::searcher &> &&
              !std::is_constructible_v<hay::stream, hay::searcher>);
static_assert(std::is_nothrow_move_constructible_v<hay::searcher> &&
              std::is_nothrow_move_assignable_v<hay::stream> &&
              !std::is_copy_constructible_v<hay::searcher>);

void needles_of_every_kind() {
    const std::string_view text = "a dog and a cat";
    same("12-15:0 "s, listed(hay::searcher("cat"), text));
    same("12-15:0 "s, listed(hay::searcher("cat"s), text));
    same("12-15:0 "s, listed(hay::searcher({"cat"}), text));
    same("1-3:0 "s, listed(hay::searcher("\0b"sv), "a\0b"sv));
    const std::string both = "2-5:1 12-15:0 ";
    const std::array<const char *, 2> pointers{"cat", "dog"};
    same(both, listed(hay::searcher({"cat", "dog"}), text));
    same(both, listed(hay::searcher{"cat", "dog"}, text));
    same(both, listed(hay::searcher(pointers), text));
    same(both, listed(hay::searcher(std::vector{"cat"s, "dog"s}), text));
    same(both, listed(hay::searcher(std::set{"dog"sv, "cat"sv}), text));
    same(both, listed(hay::searcher(std::list<hay::term>{"cat", "dog"}), text));
    same(""s, listed(hay::searcher(std::vector<std::string>{}), text));
}

void operations() {
    hay::searcher first({"red", "green"});
    const hay::searcher colours = std::move(first);
    const std::string text = "red, green, red";
    same("0-3:0 "s, shown(colours.find(text).value()));
    same("12-15:0 "s, shown(colours.rfind(text).value()));
    same(false, colours.find("blue") || colours.rfind({}) || colours.contains("re"));
    same(true, colours.contains(text));
    same(3U, colours.count(text));
    same(2U, colours.size());
    same("*, *, *"s, colours.replace(text, "*"));
    same("rot, , rot!"s, colours.replace(text + "!", {"rot", ""}));
    same("R, G, R"s, colours.replace(text, std::array{"R"s, "G"s}));
    same(""s, colours.replace({}, "*"));
    same(HAY_ERR_ARGUMENT, colours.try_replace(text, {"1", "2", "3"}).error().status());
    int seen = 0;
    same(false, colours.each(text, [&](const hay::match &) { return ++seen < 2; }));
    same(2, seen);
}

void options_and_terms() {
    hay::options loose;
    loose.letter_case = hay::letter_case::fold_utf8;
    loose.ignore_accents = loose.ignore_spacing = true;
    loose.translate = {{'_', HAY_TO_NOTHING}, {'1', 'i'}};
    same("1-15:0 "s, listed(hay::searcher("jose silva", loose), " JOS\u00C9\n  S1_lva"));
    hay::options normal;
    normal.normalize = true;
    same("2-5:0 "s, listed(hay::searcher("\u00E9", normal), "e e\u0301"));

    hay::options hosts;
    hosts.boundary = hay::boundary::whole_words_ascii;
    hosts.word_chars = "-";
    hosts.non_word_chars = "_";
    same("6-9:0 "s, listed(hay::searcher("a.b", hosts), "x-a.b_a.b"));
    hosts.at_end = true;
    same("4-7:0 "s, listed(hay::searcher("a.b", hosts), "a.b a.b"));
    hosts.at_start = true;
    same(""s, listed(hay::searcher("a.b", hosts), "a.b a.b"));

    hay::options words;
    words.mode = hay::mode::leftmost_longest;
    same("classic *"s,
         hay::searcher({"ass", hay::term("classic").allow()}, words).replace("classic ass", "*"));
    words.letter_case = hay::letter_case::fold_ascii;
    words.boundary = hay::boundary::whole_words_ascii;
    const hay::searcher terms({hay::term("US").match_case(), hay::term("un").no_word_end(),
                               hay::term("ly").no_word_start(), hay::term("x").at_start(),
                               hay::term("y").at_end(), hay::term("z").within(4, 7),
                               hay::term("1?3").mask("\xFF\0\xFF"sv)},
                              words);
    same("3-5:0 6-8:1 10-12:2 13-16:6 "s, listed(terms, "us US unduly 123"));
    same("0-1:3 4-5:5 12-13:4 "s, listed(terms, "x z z y z x y"));

    hay::options merged;
    merged.mode = hay::mode::merged;
    same("*!"s, hay::searcher({"abc", "cde"}, merged).replace("abcde!", "*"));
    merged.mode = hay::mode::overlapping;
    same(HAY_ERR_UNSUPPORTED, hay::searcher("a", merged).try_replace("a", "").error().status());
}

// Every count of matches up to several batches, so that each batch is once the last.
void ranges() {
    const hay::searcher searcher("ab");
    std::string text;
    std::string expected;
    for (std::uint64_t at = 0; at < 600; at += 2) {
        same(expected, listed(searcher, text));
        text += "ab";
        expected += shown({at, at + 2, 0});
    }
    hay::match_range matches = searcher.matches(text);
    // NOLINTNEXTLINE(readability-static-accessed-through-instance): as a user would write it
    same(300U, std::vector<hay::match>(matches.begin(), matches.end()).size());
    hay::match_range::iterator at = matches.begin();
    same("0-2:0 "s, shown(*at++));
    same(2U, at->start);
#ifdef __cpp_lib_ranges
    static_assert(std::ranges::input_range<hay::match_range> &&
                  std::ranges::view<hay::match_range>);
    same(300, std::ranges::distance(searcher.matches(text)));
#if !defined(__clang__) || __clang_major__ >= 16 // an older one cannot compile libstdc++'s views
    std::string taken;
    const auto is_late = [](const hay::match &match) { return match.start > 200; };
    for (const auto &m :
         searcher.matches(text) | std::views::filter(is_late) | std::views::take(2)) {
        taken += shown(m);
    }
    same("202-204:0 204-206:0 "s, taken);
    const auto numbers =
        std::views::iota(10, 20) | std::views::transform([](int n) { return std::to_string(n); });
    same("1-3:7 "s, listed(hay::searcher(numbers), " 17"));
#endif
#endif
}

template <class Bytes> void standard_search() {
    const hay::searcher searcher("cat");
    const std::string text = std::string(1000, ' ') + "cat!";
    Bytes bytes;
    same(true, std::search(bytes.begin(), bytes.end(), searcher) == bytes.end());
    for (const char c : text) {
        bytes.push_back(static_cast<typename Bytes::value_type>(c));
    }
    const auto [start, end] = searcher(bytes.cbegin(), bytes.cend());
    same(3, std::distance(start, end));
    same(1000, std::distance(bytes.begin(), std::search(bytes.begin(), bytes.end(), searcher)));
    const hay::searcher at_end(hay::term("t!").at_end());
    same(1002, std::distance(bytes.begin(), std::search(bytes.begin(), bytes.end(), at_end)));
    same(true, std::search(bytes.rbegin(), bytes.rend(), searcher) == bytes.rend());
}

void streams() {
    const hay::searcher searcher({"stop", "st"});
    hay::stream opened(searcher);
    hay::stream stream = std::move(opened);
    std::string all;
    const auto note = [&](const hay::match &match) { all += shown(match); };
    stream.feed("a sto", note);
    same(2U, stream.settled());
    stream.feed("p st", note);
    same(true, stream.finish(note));
    same("2-6:0 7-9:1 "s, all);
}

void saving() {
    hay::options options;
    options.ignore_accents = true;
    const std::string saved = hay::save({"cafe", hay::term("tea").at_end()}, options);
    same("4-9:0 10-13:1 "s, listed(hay::searcher::load(saved), "tea caf\u00E9 tea"));
    same("0-4:0 "s, listed(hay::searcher::load_trusted(saved), "cafe"));
    same("x y"s, hay::searcher::load(saved).replace("cafe tea", {"x", "y"}));
    same(HAY_ERR_TRUNCATED, hay::searcher::try_load(saved.substr(0, 200)).error().status());
    same(1U, hay::try_save({"a", ""}).error().needle().value());
}

void errors() {
    hay::options utf8;
    utf8.letter_case = hay::letter_case::fold_utf8;
    const auto invalid = hay::searcher::try_make({"fine", "a\xFF\n"}, utf8);
    same(false, static_cast<bool>(invalid));
    same(R"(needle 1, "a\xff\x0a": )"s + hay_status_message(HAY_ERR_ENCODING),
         invalid.error().what());
    same(0U, hay::searcher::try_make(hay::term("ab").mask("?")).error().needle().value());
    same(1U, hay::searcher::try_make({"a", hay::term("b").allow()}).error().needle().value());
    const auto pair = hay::searcher::try_make({"a", "b"});
    same("3 replacements for 2 needles"s,
         pair.value().try_replace("a", {"x", "y", "z"}).error().what());
    utf8.word_chars = "\u00E9";
    same(false, hay::searcher::try_make("a", utf8).error().needle().has_value());
#ifdef __cpp_exceptions
    std::string caught;
    try {
        const hay::searcher searcher({"a", "b", ""});
    } catch (const hay::error &error) {
        caught = std::to_string(error.needle().value());
    }
    try {
        hay::searcher("a").each("aa", [](const hay::match &) { throw std::logic_error("mine"); });
    } catch (const std::logic_error &error) {
        caught += error.what();
    }
    same("2mine"s, caught);
#endif
}

} // namespace

int main(int argc, char ** /* argv */) { // NOLINT(bugprone-exception-escape)
    if (argc > 1) {
        const hay::searcher fails("");
    }
    needles_of_every_kind();
    operations();
    options_and_terms();
    ranges();
    standard_search<std::string>();
    standard_search<std::vector<std::byte>>();
    standard_search<std::deque<char>>();
    standard_search<std::list<unsigned char>>();
    streams();
    saving();
    errors();
    return failures > 0 ? 1 : 0;
}
