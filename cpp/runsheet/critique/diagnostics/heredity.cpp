#include "runsheet/critique/diagnostics/heredity.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/critique/likelihood.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr double inert_weight = 0.2;

/// The root of its mean square, ignoring all else. `y` has a mean of 0.
double main_effect_size(const Variable& variable, const Variate& y) {
  if (variable.numeric) {
    Variate coded = variable.coded;
    sweep_out(whole(static_cast<int>(y.size())), {}, coded);
    return std::abs(dot(coded, y)) / std::sqrt(sum_of_squares(coded) + 1e-300);
  }
  Variate within = y;
  sweep_out(variable.factor.runs, {}, within);
  return std::sqrt(std::max(sum_of_squares(y) - sum_of_squares(within), 0.0) / std::max(variable.levels() - 1, 1));
}

bool has_one_contrast(const Variable& variable) {
  return is_plain_treatment(variable) && (variable.numeric || variable.levels() == 2);
}

bool are_aliased(const Frame& frame, const Component& a, const Component& b) {
  return std::ranges::any_of(std::initializer_list<int>{1, -1}, [&](int sign) {
    for (int run = 0; run < frame.runs(); ++run) {
      if (std::abs(contrast_at(frame, a, run) - sign * contrast_at(frame, b, run)) > 1e-9) return false;
    }
    return true;
  });
}

void add_aliases(const Frame& frame, const Component& term, const Component& start, std::vector<Component>& found) {
  for (int next = start.empty() ? 0 : start.back() + 1; next < frame.variables.size(); ++next) {
    if (!has_one_contrast(frame.variables[next])) continue;
    Component word = start;
    word.push_back(next);
    if (word != term && are_aliased(frame, term, word)) found.push_back(word);
    if (word.size() < term.size()) add_aliases(frame, term, word, found);
  }
}

}  // namespace

bool is_plain_treatment(const Variable& variable) {
  return !variable.covariate && !variable.derived && !variable.in_mixture && variable.power == 1;
}

double contrast_at(const Frame& frame, const Component& term, int run) {
  double product = 1;
  for (const int index : term) {
    const Variable& variable = frame.variables[index];
    product *= variable.numeric ? variable.coded[run] : 2 * variable.factor.runs.of[run] - 1;
  }
  return product;
}

std::vector<Variate> run_columns(const Variable& variable) {
  if (variable.numeric) return {variable.coded};
  if (variable.levels() != 2) return indicators_of(variable.factor.runs);
  Variate signs;
  for (const int level : variable.factor.runs.of) signs.push_back(2 * level - 1);
  return {signs};
}

std::vector<double> heredity_weights(const Subject& subject) {
  Variate y = subject.is_lowest() ? subject.y : subject.single_runs;
  sweep_out(whole(subject.frame().runs()), {}, y);
  std::vector<double> weights;
  double largest = 1e-300;
  for (const Variable& variable : subject.frame().variables) {
    largest = std::max(largest, weights.emplace_back(is_plain_treatment(variable) ? main_effect_size(variable, y) : 0));
  }
  for (double& weight : weights) weight = inert_weight + weight / largest;
  return weights;
}

std::vector<Component> aliases_of_interaction(const Frame& frame, const Component& term) {
  std::vector<Component> found;
  if (std::ranges::all_of(term, [&](int index) { return has_one_contrast(frame.variables[index]); }))
    add_aliases(frame, term, {}, found);
  return found;
}

bool stands_for_itself(const Subject& subject, const Component& term) {
  const std::vector<double> weights = heredity_weights(subject);
  const auto log_weight = [&](const Component& word) {
    double sum = 0;
    for (const int variable : word) sum += std::log(weights[variable]);
    return sum;
  };
  for (const Component& alias : aliases_of_interaction(subject.frame(), term)) {
    if (alias.size() < term.size() || log_weight(term) - log_weight(alias) < clear_odds) return false;
  }
  for (int omitted = 0; term.size() > 2 && omitted < term.size(); ++omitted) {
    Component part = term;
    part.erase(part.begin() + omitted);
    if (!stands_for_itself(subject, part)) return false;
  }
  return true;
}

}  // namespace runsheet
