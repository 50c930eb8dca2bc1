// Measures what hayrake.hpp costs over the C API, beside the standard library's searches.
// usage: cpp TEXT_FILE
#include <hayrake.hpp>

#include <chrono>
#include <cmath>
#include <fstream>
#include <functional>
#include <sstream>

namespace {

using texts = std::vector<std::string_view>;

// Each returns a sum over its answers, on which all the engines of a cell must agree.
using engine = std::function<std::uint64_t()>;

template <class Search> engine over(const texts &all, Search search) {
    return [&all, search] {
        std::uint64_t sum = 0;
        for (const std::string_view text : all) {
            sum += search(text);
        }
        return sum;
    };
}

// The engines take turns, and each keeps its median, because the machine's speed drifts.
std::vector<double> seconds_of(const std::vector<engine> &engines) {
    constexpr std::size_t rounds = 41;
    const std::uint64_t expected = engines[0]();
    std::vector<std::vector<double>> times(engines.size());
    for (std::size_t turn = 0; turn < rounds * engines.size(); turn++) {
        const engine &run = engines[turn % engines.size()];
        const bool agrees = run() == expected; // this also warms the caches
        const auto start = std::chrono::steady_clock::now();
        if (!agrees || run() != expected) {
            throw std::runtime_error("the engines disagree");
        }
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        times[turn % engines.size()].push_back(taken.count());
    }
    std::vector<double> medians;
    for (std::vector<double> &own : times) {
        std::sort(own.begin(), own.end());
        medians.push_back(own[rounds / 2]);
    }
    return medians;
}

// The first engine is the C++ header, and the second C. Returns the log of their ratio in time.
double race(const std::string &cell, const std::vector<engine> &engines) {
    const std::vector<double> seconds = seconds_of(engines);
    std::printf("%-34s %9.3f", cell.c_str(), seconds[0] * 1e3);
    for (std::size_t i = 1; i < seconds.size(); i++) {
        std::printf(" %9.2f", seconds[i] / seconds[0]);
    }
    std::printf("\n");
    return std::log(seconds[0] / seconds[1]);
}

// `find` gives the offset of the first match in a text, or npos.
template <class Find> engine listing(const texts &all, std::size_t needle_len, Find find) {
    return over(all, [=](std::string_view text) {
        std::uint64_t sum = 0;
        for (std::size_t at = 0, skipped = 0;
             (skipped = find(text.substr(at))) != std::string_view::npos;) {
            at += skipped + needle_len;
            sum += at;
        }
        return sum;
    });
}

template <class Searcher> auto by_search(const Searcher &searcher) {
    return [&searcher](std::string_view text) {
        const auto *const found = std::search(text.begin(), text.end(), searcher);
        return found == text.end() ? std::string_view::npos
                                   : static_cast<std::size_t>(found - text.begin());
    };
}

std::uint64_t by_cursor(const hay_searcher *searcher, std::string_view text) {
    hay_cursor cursor;
    std::array<hay_match, 64> batch; // NOLINT: the cursor fills it
    hay_cursor_init(&cursor, searcher, text.data(), text.size());
    std::uint64_t sum = 0;
    for (std::size_t count = batch.size(); count == batch.size();) {
        count = hay_cursor_next(&cursor, batch.data(), batch.size());
        for (std::size_t i = 0; i < count; i++) {
            sum += batch[i].end;
        }
    }
    return sum;
}

std::uint64_t by_replace(const hay_searcher *searcher, std::string_view text) {
    const hay_needle star{"*", 1};
    void *out = std::malloc(text.size() + 1);
    std::size_t len = 0;
    hay_searcher_replace(searcher, text.data(), text.size(), &star, 1, out, text.size(), &len);
    std::free(out);
    return len;
}

std::vector<double> race_needle(const std::string &name, const texts &all,
                                std::string_view needle) {
    const hay::searcher searcher(needle);
    const hay_searcher *c = searcher.get();
    const std::boyer_moore_horspool_searcher horspool(needle.begin(), needle.end());
    const std::size_t len = needle.size();
    const engine by_c = listing(all, len, [c](std::string_view text) {
        hay_match match;
        return hay_searcher_find(c, text.data(), text.size(), &match) ? match.start
                                                                      : std::string_view::npos;
    });
    const engine by_view = listing(all, len, [needle](auto text) { return text.find(needle); });
    const engine by_horspool = listing(all, len, by_search(horspool));
    const engine by_find = listing(all, len, [&](std::string_view text) {
        const std::optional<hay::match> match = searcher.find(text);
        return match ? match->start : std::string_view::npos;
    });
    const engine by_range = over(all, [&](std::string_view text) {
        std::uint64_t sum = 0;
        for (const hay::match &match : searcher.matches(text)) {
            sum += match.end;
        }
        return sum;
    });
    const engine by_c_cursor = over(all, [c](auto text) { return by_cursor(c, text); });
    const engine by_standard = listing(all, len, by_search(searcher));
    return {race(name + "/find", {by_find, by_c, by_view, by_horspool}),
            race(name + "/std::search", {by_standard, by_c, by_view, by_horspool}),
            race(name + "/matches", {by_range, by_c_cursor, by_view, by_horspool}),
            race(name + "/replace",
                 {over(all, [&](auto text) { return searcher.replace(text, "*").size(); }),
                  over(all, [c](auto text) { return by_replace(c, text); })})};
}

void run(const char *path) {
    std::ostringstream bytes;
    if (!(bytes << std::ifstream(path, std::ios::binary).rdbuf())) {
        throw std::runtime_error(std::string("cannot read ") + path);
    }
    const std::string text = bytes.str().substr(0, 1 << 20);
    const texts whole{text};
    texts lines;
    for (std::size_t at = 0; at < text.size(); at += lines.back().size() + 1) {
        lines.push_back(std::string_view(text).substr(at, text.find('\n', at) - at));
    }
    std::printf("%-34s %9s %9s %9s %9s\n", "the header's speed over that of", "ms", "C", "sv::find",
                "Horspool");
    std::vector<double> logs;
    for (const std::string needle : {"the", "little", "no such phrase"}) {
        for (const bool by_line : {false, true}) {
            const std::vector<double> more = race_needle(needle + (by_line ? "/lines" : "/whole"),
                                                         by_line ? lines : whole, needle);
            logs.insert(logs.end(), more.begin(), more.end());
        }
    }
    double sum = 0;
    for (const double log : logs) {
        sum += log;
    }
    std::printf("time over C's: geometric mean %.3f, worst %.3f\n",
                std::exp(sum / static_cast<double>(logs.size())),
                std::exp(*std::max_element(logs.begin(), logs.end())));
}

} // namespace

int main(int argc, char **argv) {
    try {
        run(argc == 2 ? argv[1] : throw std::runtime_error("usage: cpp TEXT_FILE"));
    } catch (const std::exception &error) {
        std::fprintf(stderr, "cpp: %s\n", error.what());
        return 2;
    }
}
