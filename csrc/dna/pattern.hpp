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
        for (const auto letter : letters) require(letter > 0 && letter < 16, "not an IUPAC letter");
    }

    int width() const { return static_cast<int>(letters_.size()); }
    std::span<const std::uint8_t> letters() const { return letters_; }
    bool allows(int column, int base) const { return letters_[column] >> base & 1; }

    Pattern reverse_complement() const {
        std::vector<std::uint8_t> letters(letters_.rbegin(), letters_.rend());
        for (auto& set : letters) set = (set & 1) << 3 | (set & 2) << 1 | (set & 4) >> 1 | set >> 3;
        return Pattern(letters);
    }

private:
    std::vector<std::uint8_t> letters_;
};
}  // namespace motifsmith
