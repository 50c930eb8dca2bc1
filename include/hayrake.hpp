/* Hayrake for C++17 and later. It is a thin layer over <hayrake.h>, which defines what each option
 * and operation means and costs. docs/cpp.md has examples.
 *
 *     const hay::searcher animals({"cat", "dog"});
 *     for (const hay::match &match : animals.matches(text)) { ... }
 *
 * A call that can fail throws hay::error, and has a twin whose name starts with try_ and that
 * returns a hay::result. Under -fno-exceptions, use the twins: the others print the error and
 * abort. An object that has been moved from may only be assigned to or destroyed. */
#ifndef HAYRAKE_HPP
#define HAYRAKE_HPP

#include <hayrake.h>
#include <hayrake/save.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>
#ifdef __cpp_lib_ranges
#include <ranges>
#endif

namespace hay {

/* ---- Errors ---- */

class error : public std::runtime_error {
  public:
    explicit error(hay_status status)
        : std::runtime_error(hay_status_message(status)), status_(status) {}

    error(hay_status status, const std::string &message)
        : std::runtime_error(message), status_(status) {}

    error(hay_status status, std::size_t index, std::string_view bytes)
        : std::runtime_error("needle " + std::to_string(index) + ", " + quoted(bytes) + ": " +
                             hay_status_message(status)),
          status_(status), needle_(index) {}

    [[nodiscard]] hay_status status() const noexcept {
        return status_;
    }

    /* The index of the needle that is at fault, if one is. */
    [[nodiscard]] std::optional<std::size_t> needle() const noexcept {
        return needle_;
    }

  private:
    /* A needle may be long or binary, and the message must be safe to print. */
    static std::string quoted(std::string_view bytes) {
        constexpr std::size_t shown = 40;
        constexpr std::string_view digits = "0123456789abcdef";
        std::string text = "\"";
        for (const char c : bytes.substr(0, shown)) {
            const std::size_t byte = static_cast<unsigned char>(c);
            if (c >= ' ' && c <= '~' && c != '"' && c != '\\') {
                text += c;
            } else {
                text += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
            }
        }
        return text + (bytes.size() > shown ? "\"..." : "\"");
    }

    hay_status status_;
    std::optional<std::size_t> needle_{};
};

/* A value, or the error that stands in its place. */
template <class T> class [[nodiscard]] result {
  public:
    result(T made) : held_(std::move(made)) {}

    result(hay::error failure) : held_(std::move(failure)) {}

    explicit operator bool() const noexcept {
        return held_.index() == 0;
    }

    /* Throws the error, if that is what it holds. */
    [[nodiscard]] T &value() & {
        check();
        return std::get<0>(held_);
    }

    [[nodiscard]] const T &value() const & {
        check();
        return std::get<0>(held_);
    }

    [[nodiscard]] T value() && {
        return std::move(value());
    }

    /* Only for a result that is false. */
    [[nodiscard]] const hay::error &error() const {
        return std::get<1>(held_);
    }

  private:
    void check() const {
        if (!*this) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
            throw hay::error(error());
#else
            static_cast<void>(std::fprintf(stderr, "hayrake: %s\n", error().what()));
            std::abort();
#endif
        }
    }

    std::variant<T, hay::error> held_;
};

/* ---- Options and needles ---- */

enum class mode {
    leftmost_first = HAY_LEFTMOST_FIRST,
    leftmost_longest = HAY_LEFTMOST_LONGEST,
    overlapping = HAY_OVERLAPPING,
    merged = HAY_MERGED
};

enum class letter_case {
    exact = HAY_CASE_EXACT,
    fold_ascii = HAY_CASE_FOLD_ASCII,
    fold_utf8 = HAY_CASE_FOLD_UTF8
};

enum class boundary {
    anywhere = HAY_ANYWHERE,
    whole_words_ascii = HAY_WHOLE_WORDS_ASCII,
    whole_words_utf8 = HAY_WHOLE_WORDS_UTF8,
    unsplit_words = HAY_UNSPLIT_WORDS
};

struct options {
    hay::mode mode{};
    hay::letter_case letter_case{};
    hay::boundary boundary{};
    std::string word_chars{};     /* ASCII characters that also count as word characters */
    std::string non_word_chars{}; /* ASCII characters that do not */
    bool at_start = false;        /* every needle must start the text */
    bool at_end = false;          /* every needle must end the text */
    /* Loose matching, as in hay_loose. */
    bool normalize = false;
    bool ignore_accents = false;
    bool ignore_spacing = false;
    std::vector<hay_translation> translate{};
    hay_algorithm algorithm = HAY_AUTO;
    hay_isa isa = HAY_ISA_BEST;
};

/* The bytes [start, end) of the text, and the index of the needle. */
using match = hay_match;

namespace detail {

template <class T> constexpr bool is_text = std::is_convertible_v<const T &, std::string_view>;

/* Whether an argument that binds to T && owns bytes that die with the statement. */
template <class T>
constexpr bool is_temporary_owner =
    std::is_class_v<T> && !std::is_same_v<std::remove_cv_t<T>, std::string_view>;

/* The same for a text in braces, where an lvalue cannot be told from a temporary. */
template <class T> constexpr bool is_braced_owner = is_temporary_owner<T> &&is_text<T>;

template <bool condition> using only_if = std::enable_if_t<condition, int>;

/* An offset into a text in memory fits in size_t. */
template <class Offset> constexpr std::size_t to_size(Offset offset) {
    return static_cast<std::size_t>(offset);
}

} // namespace detail

/* A needle with conditions of its own, as in hay_term: hay::term("US").match_case().at_start(). */
class term {
  public:
    template <class Text, detail::only_if<detail::is_text<Text>> = 0>
    term(const Text &bytes) : bytes_(std::string_view(bytes)) {}

    term &match_case() {
        return with(HAY_TERM_MATCH_CASE);
    }

    term &no_word_start() {
        return with(HAY_TERM_NO_WORD_START);
    }

    term &no_word_end() {
        return with(HAY_TERM_NO_WORD_END);
    }

    term &at_start() {
        return with(HAY_TERM_AT_START);
    }

    term &at_end() {
        return with(HAY_TERM_AT_END);
    }

    term &allow() {
        return with(HAY_TERM_ALLOW);
    }

    /* A max_end of 0 is no limit. */
    term &within(std::uint64_t min_start, std::uint64_t max_end) {
        conditions_.min_start = min_start;
        conditions_.max_end = max_end;
        return *this;
    }

    /* The mask must be as long as the needle. */
    term &mask(std::string_view bits) {
        mask_ = bits;
        return *this;
    }

  private:
    friend class needles;

    term &with(hay_term_flag flag) {
        conditions_.flags |= static_cast<std::uint32_t>(flag);
        return *this;
    }

    std::string bytes_;
    std::optional<std::string> mask_{};
    hay_term conditions_{};
};

/* What a searcher is made of: one string or term, a list of them in braces, or any range of them.
 * Each converts to this, so there is no need to name it. It copies them, because a range may hand
 * out strings that last only for one step. */
class needles {
  public:
    needles(std::initializer_list<term> list) {
        for (const term &one : list) {
            add(one);
        }
    }

    template <class One, detail::only_if<std::is_convertible_v<const One &, term>> = 0>
    needles(const One &one) {
        add(one);
    }

    template <class Range, class Element = decltype(*std::begin(std::declval<Range &>())),
              detail::only_if<std::is_convertible_v<Element, term>> = 0>
    needles(
        Range &&range) { /* NOLINT(bugprone-forwarding-reference-overload): no range is a copy */
        for (const auto &one : range) {
            add(one);
        }
    }

  private:
    friend class searcher;
    friend result<std::string> try_save(const needles &list, const options &chosen);

    template <class Text> void add(const Text &text) {
        const std::string_view bytes(text);
        pool_ += bytes;
        lengths_.push_back(bytes.size());
    }

    void add(const term &one) {
        if (one.mask_ && one.mask_->size() != one.bytes_.size() && !bad_mask_) {
            bad_mask_ = error(HAY_ERR_ARGUMENT, lengths_.size(), one.bytes_);
        }
        add(one.bytes_);
        terms_.push_back(one);
    }

    static hay_status translate(const options &from, hay_options &to) {
        to.mode = static_cast<hay_mode>(from.mode);
        to.letter_case = static_cast<hay_case>(from.letter_case);
        to.boundary = static_cast<hay_boundary>(from.boundary);
        to.algorithm = from.algorithm;
        to.isa = from.isa;
        for (const bool is_word : {true, false}) {
            for (const char c : is_word ? from.word_chars : from.non_word_chars) {
                if (const hay_status status = hay_options_set_word_char(&to, c, is_word)) {
                    return status;
                }
            }
        }
        const std::uint32_t start = HAY_TERM_AT_START;
        const std::uint32_t end = HAY_TERM_AT_END;
        const hay_loose loose{from.normalize,        from.ignore_accents,   from.ignore_spacing,
                              from.translate.data(), from.translate.size(), {}};
        const hay_status status =
            hay_options_set_term_flags(&to, (from.at_start ? start : 0) | (from.at_end ? end : 0));
        return status != HAY_OK ? status : hay_options_set_loose(&to, &loose);
    }

    static bool compiles(const hay_term &one, const hay_options &chosen) {
        hay_searcher *made = nullptr;
        const hay_status status = hay_searcher_new_terms(&one, 1, &chosen, nullptr, &made);
        hay_searcher_free(made);
        return status == HAY_OK;
    }

    /* The first term whose mask or allow() the options refuse, or else the number of needles. */
    static std::size_t first_unsupported(const hay_save_spec &spec) {
        for (std::size_t i = 0; spec.terms != nullptr && i < spec.count; i++) {
            const hay_term &one = spec.terms[i];
            if ((one.mask != nullptr || (one.flags & HAY_TERM_ALLOW) != 0) &&
                !compiles(one, spec.options)) {
                hay_term plain{};
                plain.bytes = one.bytes;
                plain.len = one.len;
                return compiles(plain, spec.options) ? i : spec.count;
            }
        }
        return spec.count;
    }

    /* Hands `use` the needles and options in C's form, and explains the status that it returns. */
    template <class Use> std::optional<error> lend(const options &chosen, Use use) const {
        if (bad_mask_) {
            return bad_mask_;
        }
        hay_save_spec spec{};
        if (const hay_status status = translate(chosen, spec.options)) {
            return error(status);
        }
        std::vector<hay_needle> plain;
        plain.reserve(lengths_.size());
        const char *next = pool_.data();
        for (const std::size_t len : lengths_) {
            plain.push_back({next, len});
            next += len;
        }
        std::vector<hay_term> terms;
        for (const term &one : terms_) {
            hay_term &added = terms.emplace_back(one.conditions_);
            added.bytes = one.bytes_.data();
            added.len = one.bytes_.size();
            added.mask = one.mask_ ? one.mask_->data() : nullptr;
        }
        spec.count = plain.size();
        spec.needles = terms.empty() ? plain.data() : nullptr;
        spec.terms = terms.empty() ? nullptr : terms.data();
        const hay_status status = use(spec);
        if (status == HAY_OK) {
            return std::nullopt;
        }
        std::size_t bad = 0;
        if (hay_check_needles(plain.data(), plain.size(), &spec.options, &bad) != status) {
            bad = status == HAY_ERR_UNSUPPORTED ? first_unsupported(spec) : plain.size();
        }
        if (bad == plain.size()) {
            return error(status);
        }
        return error(status, bad, {static_cast<const char *>(plain[bad].bytes), plain[bad].len});
    }

    std::string pool_{};
    std::vector<std::size_t> lengths_{};
    std::vector<term> terms_{}; /* empty for a range of plain strings */
    std::optional<error> bad_mask_{};
};

/* ---- Searching ---- */

namespace detail {

/* Lets C call a function object. An exception must not pass through C's frames, so it stops the
 * call, and is thrown again afterwards. The function may return nothing, or false to stop. */
template <class Function> class callback {
  public:
    explicit callback(Function &function) : function_(function) {}

    static bool on_match(const match *found, void *self) noexcept {
        return static_cast<callback *>(self)->call(*found);
    }

    static bool on_bytes(const void *bytes, std::size_t len, void *self) noexcept {
        return static_cast<callback *>(self)->call(
            std::string_view(static_cast<const char *>(bytes), len));
    }

    template <class Outcome> Outcome rethrow_or(Outcome outcome) const {
        if (thrown_) {
            std::rethrow_exception(thrown_);
        }
        return outcome;
    }

  private:
    template <class Argument> bool call(const Argument &argument) noexcept {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
        try {
            return goes_on(argument);
        } catch (...) {
            thrown_ = std::current_exception();
            return false;
        }
#else
        return goes_on(argument);
#endif
    }

    template <class Argument> bool goes_on(const Argument &argument) {
        if constexpr (std::is_void_v<decltype(function_(argument))>) {
            function_(argument);
            return true;
        } else {
            return static_cast<bool>(function_(argument));
        }
    }

    Function &function_;
    std::exception_ptr thrown_{};
};

/* C++17 cannot ask an iterator whether its elements are adjacent, so it gets a list. */
template <class Iterator, class Byte = typename std::iterator_traits<Iterator>::value_type>
constexpr bool is_contiguous =
#ifdef __cpp_lib_ranges
    std::contiguous_iterator<Iterator>;
#else
    std::is_pointer_v<Iterator> || std::is_convertible_v<Iterator, std::string::const_iterator> ||
    std::is_convertible_v<Iterator, std::string_view::const_iterator> ||
    std::is_convertible_v<Iterator, typename std::vector<Byte>::const_iterator>;
#endif

struct deleter {
    void operator()(hay_searcher *handle) const noexcept {
        hay_searcher_free(handle);
    }

    void operator()(hay_stream *handle) const noexcept {
        hay_stream_free(handle);
    }
};

} // namespace detail

/* The matches of a text, found as they are needed: an input range, and in C++20 a view. The
 * searcher and the text must outlive it. Each begin() starts afresh, and ends earlier iterators. */
class match_range
#ifdef __cpp_lib_ranges
    : public std::ranges::view_base
#endif
{
  public:
    class iterator {
      public:
        using iterator_category = std::input_iterator_tag;
        using value_type = match;
        using difference_type = std::ptrdiff_t;
        using pointer = const match *;
        using reference = const match &;

        iterator() = default;

        reference operator*() const noexcept {
            return *at_;
        }

        pointer operator->() const noexcept {
            return at_;
        }

        iterator &operator++() noexcept {
            if (++at_ == stop_) {
                *this = range_->next_batch();
            }
            return *this;
        }

        /* Returns a copy of the match, because the step may overwrite the batch. */
        std::optional<match> operator++(int) noexcept { /* NOLINT(cert-dcl21-cpp) */
            const match before = *at_;
            ++*this;
            return before;
        }

        friend bool operator==(const iterator &a, const iterator &b) noexcept {
            return a.at_ == b.at_;
        }

        friend bool operator!=(const iterator &a, const iterator &b) noexcept {
            return a.at_ != b.at_;
        }

      private:
        friend class match_range;

        match_range *range_ = nullptr;
        pointer at_ = nullptr; /* null at the end */
        pointer stop_ = nullptr;
    };

    [[nodiscard]] iterator begin() noexcept {
        hay_cursor_init(&state_.cursor, searcher_, text_.data(), text_.size());
        wanted_ = 1;
        return next_batch();
    }

    [[nodiscard]] static iterator end() noexcept {
        return {};
    }

  private:
    friend class searcher;

    match_range(const hay_searcher *handle, std::string_view text) noexcept
        : searcher_(handle), text_(text) {}

    /* Batches double in size, so a loop that stops early has found at most twice what it used. */
    iterator next_batch() noexcept {
        iterator next;
        const std::size_t count =
            wanted_ > 0 ? hay_cursor_next(&state_.cursor, state_.batch.data(), wanted_) : 0;
        wanted_ = count < wanted_ ? 0 : (std::min)(2 * wanted_, state_.batch.size());
        if (count > 0) {
            next.range_ = this;
            next.at_ = state_.batch.data();
            next.stop_ = next.at_ + count;
        }
        return next;
    }

    /* To clear these kilobytes would cost more than the search of a line. */
    struct uninitialized_state {
        uninitialized_state() noexcept { /* NOLINT */
        }
        /* NOLINTBEGIN(misc-non-private-member-variables-in-classes) */
        union {
            hay_cursor cursor;
        };
        union {
            std::array<match, 64> batch;
        };
        /* NOLINTEND(misc-non-private-member-variables-in-classes) */
    };

    const hay_searcher *searcher_;
    std::string_view text_;
    std::size_t wanted_ = 0; /* the size of the next batch; 0 once the text has ended */
    uninitialized_state state_{};
};

/* Owns a hay_searcher. It can be moved but not copied, and any number of threads may share it. */
class searcher {
  public:
    explicit searcher(const needles &list, const options &chosen = {})
        : searcher(try_make(list, chosen).value()) {}

    explicit searcher(std::initializer_list<term> list, const options &chosen = {})
        : searcher(needles(list), chosen) {}

    static result<searcher> try_make(const needles &list, const options &chosen = {}) {
        hay_searcher *made = nullptr;
        const std::optional<error> failure = list.lend(chosen, [&](const hay_save_spec &s) {
            return s.terms != nullptr
                       ? hay_searcher_new_terms(s.terms, s.count, &s.options, nullptr, &made)
                       : hay_searcher_new_set(s.needles, s.count, &s.options, &made);
        });
        if (failure) {
            return *failure;
        }
        return searcher(adopt{}, made, list.lengths_.size());
    }

    /* Compiles again what hay::save made. It is safe on any bytes, and does not keep them. */
    static result<searcher> try_load(std::string_view saved) {
        return load_as(saved, HAY_UNTRUSTED);
    }

    [[nodiscard]] static searcher load(std::string_view saved) {
        return try_load(saved).value();
    }

    /* Uses the saved tables where they lie, so the bytes must outlive the searcher. They must be
     * aligned and trusted, as HAY_TRUSTED says. */
    static result<searcher> try_load_trusted(std::string_view saved) {
        return load_as(saved, HAY_TRUSTED);
    }

    [[nodiscard]] static searcher load_trusted(std::string_view saved) {
        return try_load_trusted(saved).value();
    }

    template <class Text, detail::only_if<detail::is_temporary_owner<Text>> = 0>
    static void try_load_trusted(Text &&) = delete;
    template <class Text, detail::only_if<detail::is_temporary_owner<Text>> = 0>
    static void load_trusted(Text &&) = delete;
    template <class Text, detail::only_if<detail::is_braced_owner<Text>> = 0>
    static void try_load_trusted(std::initializer_list<Text>) = delete;
    template <class Text, detail::only_if<detail::is_braced_owner<Text>> = 0>
    static void load_trusted(std::initializer_list<Text>) = delete;

    [[nodiscard]] bool contains(std::string_view text) const noexcept {
        return hay_searcher_find(get(), text.data(), text.size(), nullptr);
    }

    [[nodiscard]] std::optional<match> find(std::string_view text) const noexcept {
        std::optional<match> found(std::in_place);
        if (!hay_searcher_find(get(), text.data(), text.size(), &*found)) {
            found.reset();
        }
        return found;
    }

    [[nodiscard]] std::optional<match> rfind(std::string_view text) const noexcept {
        std::optional<match> found(std::in_place);
        if (!hay_searcher_rfind(get(), text.data(), text.size(), &*found)) {
            found.reset();
        }
        return found;
    }

    [[nodiscard]] std::uint64_t count(std::string_view text) const noexcept {
        return hay_searcher_count(get(), text.data(), text.size());
    }

    [[nodiscard]] match_range matches(std::string_view text) const &noexcept {
        return {get(), text};
    }

    /* The range would outlive a temporary searcher or text, so give that a name first. */
    void matches(std::string_view) const && = delete;
    template <class Text, detail::only_if<detail::is_temporary_owner<Text>> = 0>
    void matches(Text &&) const & = delete;
    template <class Text, detail::only_if<detail::is_braced_owner<Text>> = 0>
    void matches(std::initializer_list<Text>) const & = delete;

    /* Calls on_match(const match &), which may return false to stop. False if it did. */
    template <class OnMatch> bool each(std::string_view text, OnMatch &&on_match) const {
        detail::callback bridge(on_match);
        return bridge.rethrow_or(hay_searcher_each(get(), text.data(), text.size(),
                                                   decltype(bridge)::on_match, &bridge));
    }

    /* The text with each match replaced. `with` is one string for all the needles, or an array or
     * vector with a string for each. It fails in mode::overlapping. */
    template <class With = std::vector<std::string_view>>
    result<std::string> try_replace(std::string_view text, const With &with) const {
        /* With no text, C only checks that this searcher can replace. Its own copying would need
         * a string of the final size, and to clear that costs as much as the search. */
        const hay_needle nothing{};
        std::size_t done = 0;
        if (const hay_status status =
                hay_searcher_replace(get(), nullptr, 0, &nothing, 1, nullptr, 0, &done)) {
            return error(status, "overlapping matches cannot be replaced: try mode::merged");
        }
        if constexpr (!detail::is_text<With>) {
            if (std::size(with) != size()) {
                return error(HAY_ERR_ARGUMENT, std::to_string(std::size(with)) +
                                                   " replacements for " + std::to_string(size()) +
                                                   " needles");
            }
        }
        std::string out;
        out.reserve(text.size() + text.size() / 8);
        each(text, [&](const match &found) {
            out.append(text.data() + done, detail::to_size(found.start) - done);
            if constexpr (detail::is_text<With>) {
                out += std::string_view(with);
            } else {
                out += std::string_view(std::data(with)[found.needle]);
            }
            done = detail::to_size(found.end);
        });
        out.append(text.substr(done));
        return {std::move(out)};
    }

    template <class With = std::vector<std::string_view>>
    [[nodiscard]] std::string replace(std::string_view text, const With &with) const {
        return try_replace(text, with).value();
    }

    /* For std::search(first, last, searcher). Bytes that are not adjacent in memory, as in a
     * std::deque, are copied and searched a chunk at a time. */
    template <class Iterator>
    std::pair<Iterator, Iterator> operator()(Iterator first, Iterator last) const {
        using traits = std::iterator_traits<Iterator>;
        static_assert(sizeof(typename traits::value_type) == 1, "Hayrake searches bytes");
        match found{};
        bool is_found = false;
        if constexpr (detail::is_contiguous<Iterator>) {
            is_found = first != last && hay_searcher_find(get(), std::addressof(*first),
                                                          detail::to_size(last - first), &found);
        } else {
            is_found = find_in_chunks(first, last, found);
        }
        if (!is_found) {
            return {last, last};
        }
        return {std::next(first, static_cast<typename traits::difference_type>(found.start)),
                std::next(first, static_cast<typename traits::difference_type>(found.end))};
    }

    /* The number of needles. */
    [[nodiscard]] std::size_t size() const noexcept {
        return size_;
    }

    /* For the rest of the C API, such as columns. */
    [[nodiscard]] const hay_searcher *get() const noexcept {
        return handle_.get();
    }

  private:
    struct adopt {};

    searcher(adopt /* tag */, hay_searcher *handle, std::size_t needle_count) noexcept
        : handle_(handle), size_(needle_count) {}

    /* Chunks start small, so that a loop of searches copies little beyond each match. */
    template <class Iterator>
    bool find_in_chunks(Iterator next, Iterator last, match &found) const {
        hay_stream *opened = nullptr;
        const hay_status status = hay_stream_new(get(), &opened);
        using owner = std::unique_ptr<hay_stream, detail::deleter>;
        const owner chunks = (status == HAY_OK ? result(owner(opened)) : error(status)).value();
        const auto keep = [&](const match &first) {
            found = first;
            return false;
        };
        detail::callback bridge(keep);
        std::array<char, 4096> chunk; /* NOLINT(*-member-init): it is filled before each use */
        for (std::size_t wanted = 64; next != last; wanted = (std::min)(2 * wanted, chunk.size())) {
            std::size_t len = 0;
            for (; len < wanted && next != last; ++next) {
                chunk[len++] = static_cast<char>(*next);
            }
            if (!hay_stream_feed(opened, chunk.data(), len, decltype(bridge)::on_match, &bridge)) {
                return true;
            }
        }
        return !hay_stream_finish(opened, decltype(bridge)::on_match, &bridge);
    }

    static result<searcher> load_as(std::string_view saved, hay_trust trust) {
        hay_loaded out{};
        if (const hay_status status = hay_load(saved.data(), saved.size(), trust, nullptr, &out)) {
            return error(status);
        }
        return searcher(adopt{}, out.searcher, out.count);
    }

    std::unique_ptr<hay_searcher, detail::deleter> handle_;
    std::size_t size_;
};

/* Searches a text that arrives in chunks. The searcher must outlive it, but may be moved. */
class stream {
  public:
    explicit stream(const searcher &source) : stream(try_open(source).value()) {}

    static result<stream> try_open(const searcher &source) {
        hay_stream *made = nullptr;
        if (const hay_status status = hay_stream_new(source.get(), &made)) {
            return error(status);
        }
        return stream(made);
    }

    explicit stream(const searcher &&) = delete;
    static void try_open(const searcher &&) = delete;

    /* on_match is as in searcher::each. If it stops the search or throws, the rest of this text is
     * dropped, up to finish(). */
    template <class OnMatch> bool feed(std::string_view chunk, OnMatch &&on_match) {
        detail::callback bridge(on_match);
        return bridge.rethrow_or(hay_stream_feed(handle_.get(), chunk.data(), chunk.size(),
                                                 decltype(bridge)::on_match, &bridge));
    }

    /* Reports the last matches, and starts a new text. */
    template <class OnMatch> bool finish(OnMatch &&on_match) {
        detail::callback bridge(on_match);
        return bridge.rethrow_or(
            hay_stream_finish(handle_.get(), decltype(bridge)::on_match, &bridge));
    }

    /* No match that is still to be reported starts before this offset. */
    [[nodiscard]] std::uint64_t settled() const noexcept {
        return hay_stream_settled(handle_.get());
    }

  private:
    explicit stream(hay_stream *handle) noexcept : handle_(handle) {}

    std::unique_ptr<hay_stream, detail::deleter> handle_;
};

/* ---- Saving ---- */

/* Compiles the needles into bytes for searcher::load, which C and Python can load too. It takes
 * needles and not a searcher, because a searcher does not keep them. */
inline result<std::string> try_save(const needles &list, const options &chosen) {
    std::string saved;
    const auto append = [&](std::string_view bytes) { saved += bytes; };
    detail::callback bridge(append);
    const std::optional<error> failure = list.lend(chosen, [&](const hay_save_spec &spec) {
        return bridge.rethrow_or(hay_save(&spec, nullptr, decltype(bridge)::on_bytes, &bridge));
    });
    if (failure) {
        return *failure;
    }
    return {std::move(saved)};
}

inline result<std::string> try_save(const needles &list) {
    return try_save(list, {});
}

[[nodiscard]] inline std::string save(const needles &list, const options &chosen = {}) {
    return try_save(list, chosen).value();
}

} // namespace hay

#endif
