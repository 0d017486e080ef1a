#include "runsheet/infer/factorial/chosen_terms.hpp"

#include <algorithm>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {

ChosenTerms::ChosenTerms(const TwoLevelDesign& design, const std::string& treatments) : design_(&design) {
  const Formula formula = parse_formula(treatments);
  for (const std::vector<int>& term : formula.terms) {
    Word word;
    for (const int atom : term) {
      const auto place = std::ranges::find(design.names, formula.atoms[atom].column);
      if (place == design.names.end() || formula.atoms[atom].power > 1) continue;
      word.factors.push_back(static_cast<int>(place - design.names.begin()));
    }
    std::ranges::sort(word.factors);
    if (word.factors.size() == term.size()) {
      words_.push_back(word);
    } else {
      others_.push_back(runsheet::term_formula(formula, term));
    }
  }
  if (design.relation.regular) columns_ = signed_columns(design.relation);
}

bool ChosenTerms::aliased(const Word& a, const Word& b) const {
  return columns_.empty() ? a.factors == b.factors : column_of(a, columns_).column == column_of(b, columns_).column;
}

bool ChosenTerms::holds(const Word& word) const {
  return std::ranges::any_of(words_, [&](const Word& own) { return aliased(own, word); });
}

void ChosenTerms::put_in(const Word& word) {
  if (holds(word)) return;
  // A long word has thousands of margins, so the columns that are held are marked once for them all.
  std::vector<bool> is_held;
  const auto column_held = [&](const Word& own) {
    const auto column = static_cast<std::size_t>(column_of(own, columns_).column);
    if (column >= is_held.size()) is_held.resize(column + 1);
    return is_held[column];
  };
  for (std::size_t i = 0; i < words_.size() && !columns_.empty(); ++i) column_held(words_[i]) = true;
  const auto put = [&](const auto& again, const Word& own) -> void {
    if (columns_.empty() ? holds(own) : column_held(own)) return;
    for (int i = 0; i < own.length() && own.length() > 1; ++i) again(again, own * Word{{own.factors[i]}});
    words_.push_back(own);
    if (!columns_.empty()) column_held(own) = true;
  };
  put(put, word);
}

void ChosenTerms::take_out(const Word& word) {
  std::vector<Word> gone;
  std::set<int> seen;
  std::erase_if(words_, [&](const Word& own) {
    if (aliased(own, word)) gone.push_back(own);
    return !columns_.empty() && !seen.insert(column_of(own, columns_).column).second;
  });
  std::erase_if(words_, [&](const Word& own) {
    return std::ranges::any_of(gone,
                               [&](const Word& each) { return std::ranges::includes(own.factors, each.factors); });
  });
}

std::string ChosenTerms::formula() const {
  std::vector<Word> sorted = words_;
  std::ranges::sort(sorted, comes_before);
  std::vector<std::string> terms;
  for (const Word& word : sorted) terms.push_back(design_->term_formula(word));
  terms.insert(terms.end(), others_.begin(), others_.end());
  return terms.empty() ? "1" : sum_of(terms);
}

}  // namespace runsheet
