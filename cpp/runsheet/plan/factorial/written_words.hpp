#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runsheet/algebra/finite_field.hpp"
#include "runsheet/core/message.hpp"
#include "runsheet/model/term_name.hpp"

namespace runsheet {

/// A product of factors as the user wrote it.
struct WrittenWord {
  std::vector<int> powers;  ///< One for each name; 0 where it is absent.
  int sign = 1;
  bool after_equals = false;  ///< It follows "=", and so equals the word before it.
  int line = 0;               ///< How many semicolons and line ends come before it, less those with no word between.
  std::string text;
};

/// Reads "D=AB, E=-AC", "AB2C; ABC²" or "heat*time". Commas, semicolons, line ends and bare spaces separate words.
/// `letters` may stand for `names`, and I is the empty word. `what` names the field in a refusal.
std::vector<WrittenWord> read_words(std::string_view source, const std::vector<std::string>& names,
                                    const std::vector<std::string>& letters, const Message& what);

/// One term in any form that the page writes: as `read_term` takes it, or AB where each of its factors is one letter.
std::vector<Atom> read_term_or_word(std::string_view typed, const std::vector<std::string>& names);

/// "AB²C", or "heat:time²" when some name is longer than a letter.
std::string powers_text(const std::vector<int>& powers, const std::vector<std::string>& names);

/// Every product of powers of independent words, each scaled so that its first power is 1. Shortest first.
std::vector<std::vector<int>> generalized_interactions(const FiniteField& field,
                                                       const std::vector<std::vector<int>>& words);

}  // namespace runsheet
