#include "runsheet/fit/matrix/treatment_structure.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <set>
#include <unordered_map>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/mixture.hpp"

namespace runsheet {
namespace {

Component without(Component component, int variable) {
  std::erase(component, variable);
  return component;
}

/// True when every slope comes after the terms that a shift of its origin would bring in.
bool origins_are_free(const Frame& frame, const std::vector<Component>& terms) {
  std::set<Component> earlier{{}};
  for (const Component& term : terms) {
    for (const int index : term) {
      const Variable& variable = frame.variables[index];
      if (!variable.numeric) continue;
      Component lower = without(term, index);
      if (variable.power > 1) {
        const auto found = std::ranges::find_if(frame.variables, [&](const Variable& other) {
          return other.column == variable.column && other.power == variable.power - 1;
        });
        if (found == frame.variables.end()) return false;
        lower.push_back(static_cast<int>(found - frame.variables.begin()));
        std::ranges::sort(lower);
      }
      if (!earlier.contains(lower)) return false;
    }
    earlier.insert(term);
  }
  return true;
}

/// Finds the earlier component, if any, whose columns equal a new one's but for sign.
class AliasFinder {
 public:
  struct Match {
    int part;  ///< -1 for the mean.
    bool opposite;
  };

  explicit AliasFinder(const TreatmentStructure& structure) : frame_(structure.frame()) {
    for (const Variable& variable : frame_.variables) {
      std::vector<double>& column = single_.emplace_back();
      for (const double coded : variable.coded) column.push_back(structure.numeric_entry(variable, coded));
      if (variable.levels() == 2) {
        for (const int level : variable.factor.runs.of) column.push_back(2 * level - 1);
      }
      std::uint64_t& negative = negative_.emplace_back();
      for (int i = 0; i < 64 && !column.empty(); ++i)
        negative |= static_cast<std::uint64_t>(column[scattered(i)] < 0) << i;
      const auto twin = std::ranges::find_if(frame_.variables, [&](const Variable& other) {
        return other.levels() == variable.levels() && is_nested(other.factor.runs, variable.factor.runs);
      });
      first_twin_.push_back(static_cast<int>(twin - frame_.variables.begin()));
    }
    add({}, -1);
  }

  /// The match, or else the component itself, which is now known as `part`.
  Match add(const Component& component, int part) {
    Component factors;
    Component singles;
    singles.reserve(component.size());
    for (const int variable : component) {
      if (single_[variable].empty()) {
        factors.push_back(first_twin_[variable]);
      } else {
        singles.push_back(variable);
      }
    }
    std::ranges::sort(factors);
    std::vector<Known>& candidates = known_[{fingerprint(singles), factors}];
    for (const Known& candidate : candidates) {
      if (const int sign = sign_between(singles, candidate.singles)) return {candidate.part, sign < 0};
    }
    candidates.push_back({std::move(singles), part});
    return {part, false};
  }

 private:
  struct Known {
    Component singles;
    int part;
  };

  double product_in(const Component& singles, int run) const {
    double product = 1;
    for (const int variable : singles) product *= single_[variable][run];
    return product;
  }

  int scattered(std::uint64_t i) const {
    return static_cast<int>((frame_.runs() <= 64 ? i : (i * 0x9e3779b97f4a7c15) >> 33) % frame_.runs());
  }

  /// The signs in 64 scattered runs, relative to the first that is not 0.
  std::uint64_t fingerprint(const Component& singles) const {
    std::uint64_t signs = 0;
    if (std::ranges::none_of(singles, [&](int variable) { return frame_.variables[variable].numeric; })) {
      for (const int variable : singles) signs ^= negative_[variable];
      return signs & 1 ? ~signs : signs;
    }
    double first = 0;
    for (std::uint64_t i = 0; i < 64; ++i) {
      const double product = product_in(singles, scattered(i));
      if (std::abs(product) < 1e-9) continue;
      if (first == 0) first = product;
      if (product * first < 0) signs |= std::uint64_t{1} << i;
    }
    return signs;
  }

  /// 1 or -1 when the columns are equal or opposite, else 0.
  int sign_between(const Component& a, const Component& b) const {
    bool equal = true;
    bool opposite = true;
    for (int run = 0; run < frame_.runs() && (equal || opposite); ++run) {
      const double left = product_in(a, run);
      const double right = product_in(b, run);
      equal = equal && std::abs(left - right) < 1e-12;
      opposite = opposite && std::abs(left + right) < 1e-12;
    }
    return equal ? 1 : -static_cast<int>(opposite);
  }

  const Frame& frame_;
  std::vector<std::vector<double>> single_;  ///< The column of each variable that has just one.
  std::vector<std::uint64_t> negative_;      ///< Its signs in the scattered runs.
  std::vector<int> first_twin_;
  std::map<std::pair<std::uint64_t, Component>, std::vector<Known>> known_;
};

}  // namespace

TreatmentStructure::TreatmentStructure(Frame frame) : frame_(std::move(frame)) {
  for (const Term& term : frame_.terms) std::ranges::sort(sorted_terms_.emplace_back(term.variables));
  coded_ = !frame_.slopes_as_written || origins_are_free(frame_, sorted_terms_);
  aliases_.resize(term_count());
  merged_.resize(term_count());
  constant_.resize(term_count());
  fixed_by_.resize(term_count());
  take_terms();
}

void TreatmentStructure::take_terms() {
  AliasFinder finder(*this);
  std::unordered_map<Component, AliasFinder::Match, TermHash> seen{{{}, {-1, false}}};
  const auto take = [&](const auto& again, const Component& component, int term) -> AliasFinder::Match {
    if (const auto known = seen.find(component); known != seen.end()) return known->second;
    limits::require(limits::terms, static_cast<double>(seen.size()), say("Leave out the high-order interactions."));
    std::vector<int> margins;
    margins.reserve(component.size());
    Component lower;
    for (auto place = static_cast<int>(component.size()) - 1; place >= 0; --place) {
      if (frame_.variables[component[place]].numeric) continue;
      lower = component;
      lower.erase(lower.begin() + place);
      const int margin = again(again, lower, term).part;
      if (margin >= 0) margins.push_back(margin);
    }
    const AliasFinder::Match match = finder.add(component, static_cast<int>(parts_.size()));
    if (match.part == parts_.size()) parts_.push_back({component, term, std::move(margins)});
    return seen[component] = match;
  };
  for (int term = 0; term < term_count(); ++term) {
    first_part_.push_back(static_cast<int>(parts_.size()));
    const AliasFinder::Match match = take(take, sorted_terms_[term], term);
    for (Component further : frame_.terms[term].joined) {
      std::ranges::sort(further);
      take(take, further, term);
    }
    if (parts_.size() > first_part_.back()) continue;
    constant_[term] = match.part < 0;
    merged_[term] = match.part >= 0;
    if (merged_[term])
      aliases_[parts_[match.part].term].push_back(match.opposite ? -frame_.terms[term].name : frame_.terms[term].name);
  }
  first_part_.push_back(static_cast<int>(parts_.size()));
}

double TreatmentStructure::nominal_df(int term) const {
  double df = 0;
  for (int part = first_part(term); part < first_part(term + 1); ++part) {
    double columns = 1;
    for (const int variable : parts_[part].variables) columns *= std::max(1, frame_.variables[variable].levels() - 1);
    df += columns;
  }
  return df;
}

double TreatmentStructure::numeric_entry(const Variable& variable, double coded) const {
  const double base = coded_ && !variable.in_mixture ? coded : coded + variable.centre / variable.half_range;
  double entry = base;
  for (int power = 1; power < variable.power; ++power) entry *= base;
  return entry;
}

const Component& TreatmentStructure::fixed_by(int term) const {
  Component& fixed = fixed_by_[term];
  if (!fixed.empty()) return fixed;
  fixed = sorted_terms_[term];
  // Among two-level factors, what one term fixes of another is an alias, and has been left out already.
  if (std::ranges::none_of(fixed, [&](int variable) { return frame_.variables[variable].levels() > 2; })) return fixed;
  const Partition cells = cells_of(frame_, fixed);
  for (int index = 0; index < frame_.variables.size(); ++index) {
    const Variable& variable = frame_.variables[index];
    if (has(fixed, index)) continue;
    std::vector<double> value(cells.classes);
    for (int run = 0; run < variable.coded.size(); ++run) value[cells.of[run]] = variable.coded[run];
    bool is_fixed = variable.numeric || is_nested(cells, variable.factor.runs);
    for (int run = 0; run < variable.coded.size(); ++run) is_fixed &= value[cells.of[run]] == variable.coded[run];
    if (is_fixed) fixed.push_back(index);
  }
  std::ranges::sort(fixed);
  return fixed;
}

bool TreatmentStructure::contains(int larger, int term) const {
  if (larger <= term) return false;
  if (std::ranges::includes(sorted_terms_[larger], sorted_terms_[term])) return true;
  // Linear blending lies within every term of the ingredients that has its other factors.
  if (!frame_.terms[term].joined.empty() && has_ingredient(frame_, frame_.terms[larger])) {
    return std::ranges::all_of(sorted_terms_[term], [&](int variable) {
      return frame_.variables[variable].in_mixture || has(sorted_terms_[larger], variable);
    });
  }
  for (int part = first_part(term); part < first_part(term + 1); ++part) {
    if (std::ranges::includes(fixed_by(larger), parts_[part].variables)) return true;
  }
  return false;
}

std::vector<int> TreatmentStructure::adjusting_parts(int term, SumsOfSquares kind) const {
  const auto is_nested_in_term = [&](int variable) {
    const auto in_term = [&](int other) { return has(sorted_terms_[term], other); };
    const auto fixes = [&](int parent) {
      return in_term(parent) && is_nested(frame_.variables[variable].factor.runs, frame_.variables[parent].factor.runs);
    };
    return !in_term(variable) && std::ranges::any_of(parents()[variable], fixes);
  };
  std::vector<bool> adjusts(parts_.size());
  for (int other = 0; other < term_count(); ++other) {
    bool before = other < term;
    if (other > term && kind == SumsOfSquares::adjusted) before = !contains(other, term);
    if (other > term && kind == SumsOfSquares::type3) {
      before = std::ranges::none_of(sorted_terms_[other], is_nested_in_term);
    }
    for (int part = first_part(other); part < first_part(other + 1); ++part) adjusts[part] = before;
  }
  // A part's columns span a space of their own only together with its margins, which come before it.
  std::vector<int> result;
  for (int part = static_cast<int>(parts_.size()) - 1; part >= 0; --part) {
    if (!adjusts[part] || parts_[part].term == term) continue;
    result.push_back(part);
    for (const int margin : parts_[part].margins) adjusts[margin] = true;
  }
  std::ranges::reverse(result);
  return result;
}

const std::vector<std::vector<int>>& TreatmentStructure::parents() const {
  if (!parents_.empty()) return parents_;
  const auto count = static_cast<int>(frame_.variables.size());
  const auto always_with = [&](int factor, int other) {
    return std::ranges::all_of(sorted_terms_,
                               [&](const Component& term) { return !has(term, factor) || has(term, other); });
  };
  parents_.resize(count);
  for (int child = 0; child < count; ++child) {
    for (int parent = 0; parent < count; ++parent) {
      const Partition& fine = frame_.variables[child].factor.runs;
      const Partition& coarse = frame_.variables[parent].factor.runs;
      if (child == parent || fine.classes == 0 || coarse.classes == 0) continue;
      const bool by_data = fine.classes > coarse.classes && is_nested(fine, coarse);
      const bool by_formula = always_with(child, parent) && has(sorted_terms_, Component{parent}) &&
                              !is_nested(coarse, fine) &&
                              cross(fine, coarse).classes < 1.0 * fine.classes * coarse.classes;
      if (by_data || by_formula) parents_[child].push_back(parent);
    }
  }
  return parents_;
}

bool TreatmentStructure::has_nested_factor(const Component& variables) const {
  return std::ranges::any_of(variables, [&](int variable) { return !parents()[variable].empty(); });
}

}  // namespace runsheet
