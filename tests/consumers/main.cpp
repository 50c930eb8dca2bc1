#include <hayrake.h>

#include <iostream>
#include <memory>

int main() {
    const hay_options options{};
    hay_searcher *raw = nullptr;
    if (hay_searcher_new("col", 3, &options, &raw) != HAY_OK) {
        return 1;
    }
    const std::unique_ptr<hay_searcher, decltype(&hay_searcher_free)> searcher(raw,
                                                                               hay_searcher_free);
    const auto print = [](const hay_match *match, void *) {
        return static_cast<bool>(std::cout << match->start << '\n');
    };
    return hay_searcher_each(searcher.get(), "cocacola", 8, print, nullptr) ? 0 : 1;
}
