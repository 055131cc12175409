#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "dna/words.hpp"

namespace motifsmith {
/// A word of IUPAC letters. Each is a set of bases, with bit b for base b.
class Pattern {
public:
    /// Throws std::invalid_argument unless there are 1 to 32 letters, none of them empty.
    explicit Pattern(std::span<const std::uint8_t> letters)
        : letters_(letters.begin(), letters.end()) {
        require(!letters.empty() && letters.size() <= max_word_width,
                "a pattern has 1 to 32 letters");
        for (const auto letter : letters) {
            require(letter > 0 && letter < 16, "not an IUPAC letter");
            for (int base = 0; base < 4; ++base) {
                excluded_[base] = excluded_[base] << 2 | (~letter >> base & 1);
            }
        }
    }

    int width() const { return static_cast<int>(letters_.size()); }
    std::span<const std::uint8_t> letters() const { return letters_; }
    bool allows(int column, int base) const { return letters_[column] >> base & 1; }

    /// The number of columns in which the pattern does not allow the word's base.
    int distance(Word word) const {
        const Word low = word, high = word >> 1;
        return std::popcount((~high & ~low & excluded_[0]) | (~high & low & excluded_[1]) |
                             (high & ~low & excluded_[2]) | (high & low & excluded_[3]));
    }

    Pattern reverse_complement() const {
        std::vector<std::uint8_t> letters(letters_.rbegin(), letters_.rend());
        for (auto& set : letters) set = (set & 1) << 3 | (set & 2) << 1 | (set & 4) >> 1 | set >> 3;
        return Pattern(letters);
    }

private:
    std::vector<std::uint8_t> letters_;
    Word excluded_[4] = {};  // per base, the low bit of each column that does not allow it
};
}  // namespace motifsmith
