#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/factorial/two_level.hpp"

namespace runsheet {

/// A treatment formula as its two-level words, and its other terms as written.
class ChosenTerms {
 public:
  ChosenTerms(const TwoLevelDesign& design, const std::string& treatments);

  const std::vector<Word>& words() const { return words_; }
  void clear() { words_.clear(); }
  void append(const Word& word) { words_.push_back(word); }

  bool aliased(const Word& a, const Word& b) const;

  bool holds(const Word& word) const;

  /// With its margins.
  void put_in(const Word& word);

  /// Of each alias string only the first word stays, so that no alias keeps a contrast in.
  void take_out(const Word& word);

  std::string formula() const;

 private:
  const TwoLevelDesign* design_;
  std::vector<Word> words_;
  std::vector<std::string> others_;
  std::vector<SignedColumn> columns_;
};

}  // namespace runsheet
