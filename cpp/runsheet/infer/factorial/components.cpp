#include "runsheet/infer/factorial/components.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr double most_single_df = 512;
constexpr std::size_t most_modular_factors = 4;

Message degree_label(int degree) {
  return say("{degree, plural, =1 {linear} =2 {quadratic} =3 {cubic} =4 {quartic} =5 {quintic} other {degree #}}",
             degree);
}

/// Levels that are not numbers count as equally spaced.
std::vector<std::vector<double>> level_polynomials(const Factor& factor) {
  std::vector<double> values = factor.values;
  for (std::size_t level = values.size(); level < factor.levels.size(); ++level)
    values.push_back(static_cast<double>(level));
  std::vector<std::vector<double>> polynomials = orthogonal_polynomials(values, {}, factor.runs.classes - 1);
  for (std::vector<double>& polynomial : polynomials) {
    if (std::vector<double> whole = as_whole_numbers(polynomial); !whole.empty()) polynomial = std::move(whole);
  }
  return polynomials;
}

/// The digits of a number, the first changing fastest.
std::vector<int> digits_in(int number, const std::vector<int>& sizes) {
  std::vector<int> digits;
  for (const int size : sizes) digits.push_back(std::exchange(number, number / size) % size);
  return digits;
}

void add_single_df(Components& result, const Strata& fit, const Term& term) {
  const Frame& frame = fit.frame();
  std::vector<std::vector<std::vector<double>>> polynomials;
  std::vector<int> sizes;
  int count = 1;
  for (const int variable : term.variables) {
    polynomials.push_back(level_polynomials(frame.variables[variable].factor));
    count *= sizes.emplace_back(static_cast<int>(polynomials.back().size()));
  }
  const std::size_t first = result.single.size();
  std::vector<LinearFunction> functions(count);
  std::vector<double> lengths(count, 1);
  for (int i = 0; i < count; ++i) {
    SingleDf& part = result.single.emplace_back(SingleDf{term.name, digits_in(i, sizes)});
    for (std::size_t f = 0; f < sizes.size(); ++f) {
      const std::vector<double>& coefficients = polynomials[f][part.degrees[f]++];
      Margin& margin = functions[i].emplace_back(Margin{term.variables[f]});
      for (const double weight : coefficients)
        margin.points.push_back({static_cast<double>(margin.points.size()), weight});
      lengths[i] *= sum_of_squares(coefficients);
      if (sizes[f] == 1) continue;
      const Message degree = degree_label(part.degrees[f]);
      part.name = part.name.empty() ? degree : say("{first} × {second}", part.name, degree);
    }
  }
  const Estimates estimates = fit.estimate(functions);
  for (int i = 0; i < count; ++i) {
    const Estimate estimate = estimates.at(i);
    if (!estimate.value) continue;
    SingleDf& part = result.single[first + i];
    const double replication = lengths[i] / estimates.unscaled_variance(std::array{Weighted{i, 1}});
    part.estimate = estimate.value;
    part.total = *estimate.value * replication;
    part.divisor = lengths[i] * replication;
    part.ss = *part.total * *part.total / *part.divisor;
    part.se = estimate.se;
    if (estimate.se) part.p = t_two_sided(*estimate.value / *estimate.se, *estimate.df);
  }
}

ModularComponent modular_component(const Frame& frame, const Term& term, const std::vector<int>& powers,
                                   const Estimates& cells) {
  ModularComponent part{term.name, {}, "", std::vector<double>(3)};
  std::vector<std::string> names;
  for (const int variable : term.variables) names.push_back(frame.variables[variable].column);
  const bool letters = std::ranges::all_of(names, [](const std::string& name) { return name.size() == 1; });
  for (std::size_t f = 0; f < names.size(); ++f)
    part.word = part.word * TermName(names[f] += powers[f] == 2 ? "²" : "");
  if (letters) part.word = TermName(join(names, ""));
  if (powers.size() == 2) part.letter = powers[1] == 2 ? "I" : "J";
  if (powers.size() == 3) part.letter = "ZYXW"[2 * (powers[1] - 1) + powers[2] - 1];
  for (int run = 0; run < frame.runs(); ++run) {
    int set = 0;
    for (std::size_t f = 0; f < powers.size(); ++f)
      set += powers[f] * frame.variables[term.variables[f]].factor.runs.of[run];
    part.totals[set % 3] += (frame.origin + frame.y[run]) * frame.weight(run);
  }

  // Two orthonormal contrasts between the sets, and their sum.
  std::array<std::vector<Weighted>, 3> contrasts;
  for (int cell = 0; cell < cells.size(); ++cell) {
    const std::vector<int> levels = digits_in(cell, std::vector(powers.size(), 3));
    int set = 0;
    for (std::size_t f = 0; f < powers.size(); ++f) set += powers[f] * levels[f];
    const double first = (set % 3 - 1) * std::sqrt(1.5 / cells.size());
    const double second = (set % 3 == 1 ? -2 : 1) * std::sqrt(0.5 / cells.size());
    contrasts[0].push_back({cell, first});
    contrasts[1].push_back({cell, second});
    contrasts[2].push_back({cell, first + second});
  }
  const Estimate u = cells.combine(contrasts[0]);
  const Estimate v = cells.combine(contrasts[1]);
  if (!u.value || !v.value) return part;
  const double uu = cells.unscaled_variance(contrasts[0]);
  const double vv = cells.unscaled_variance(contrasts[1]);
  const double uv = (cells.unscaled_variance(contrasts[2]) - uu - vv) / 2;
  part.ss = (*u.value * *u.value * vv - 2 * *u.value * *v.value * uv + *v.value * *v.value * uu) / (uu * vv - uv * uv);
  part.information = 2 / (uu + vv) * cells.size() / frame.total_weight();
  if (powers.size() == 2) {
    std::vector<Weighted> ridge;
    for (int cell = 0; cell < 9; ++cell) {
      const int across = cell / 3;
      ridge.push_back({cell, cell % 3 == (powers[1] == 2 ? across : 2 - across) ? 2.0 : -1.0});
    }
    part.ridge_ss = std::pow(*cells.combine(ridge).value, 2) / cells.unscaled_variance(ridge);
    part.remainder_ss = std::max(*part.ss - *part.ridge_ss, 0.0);
  }
  if (!u.se) return part;
  part.f = *part.ss / 2 / (*u.se * *u.se / uu);
  part.p = f_upper(*part.f, 2, *u.df);
  return part;
}

void add_modular(Components& result, const Strata& fit, const Term& term) {
  const std::size_t factors = term.variables.size();
  std::vector<LinearFunction> functions(static_cast<std::size_t>(std::lround(std::pow(3, factors))));
  for (int cell = 0; cell < functions.size(); ++cell) {
    const std::vector<int> levels = digits_in(cell, std::vector(factors, 3));
    for (std::size_t f = 0; f < factors; ++f) functions[cell].push_back({term.variables[f], {{1.0 * levels[f], 1}}});
  }
  const Estimates cells = fit.estimate(functions);
  for (int squared = (1 << (factors - 1)) - 1; squared >= 0; --squared) {
    std::vector<int> powers;
    for (std::size_t f = 0; f < factors; ++f) powers.push_back(1 + (squared >> (factors - 1 - f) & 1));
    result.modular.push_back(modular_component(fit.frame(), term, powers, cells));
  }
}

/// −1, 0 or 1 in each run; empty unless the variable has three levels, or three evenly spaced values.
std::vector<double> linear_scores(const Variable& variable) {
  std::vector<double> scores = variable.coded;
  for (const int level : variable.factor.runs.of) scores.push_back(level - 1);
  const auto is_score = [](double score) {
    return std::abs(score) < 1.5 && std::abs(score - std::round(score)) < 1e-9;
  };
  const bool has_middle = std::ranges::any_of(scores, [](double score) { return std::abs(score) < 0.5; });
  const bool is_plain = !variable.covariate && variable.power == 1 && variable.levels() != 2;
  return is_plain && has_middle && std::ranges::all_of(scores, is_score) ? scores : std::vector<double>{};
}

void add_linear_triples(Components& result, const Strata& fit) {
  constexpr std::size_t most_factors = 5;
  const Frame& frame = fit.frame();
  std::vector<std::vector<double>> scores;
  Component factors;
  for (const Variable& variable : frame.variables) {
    if (!scores.emplace_back(linear_scores(variable)).empty()) factors.push_back(static_cast<int>(scores.size()) - 1);
  }
  if (factors.size() > most_factors) {
    result.notes.push_back(
        say("Linear × linear × linear components are fitted alone for at most {most} three-level factors, and there "
            "are {count}.",
            most_factors, factors.size()));
    return;
  }
  for (unsigned chosen = 0; chosen < 1U << factors.size(); ++chosen) {
    if (std::popcount(chosen) != 3) continue;
    Component triple;
    std::vector<double> product(frame.runs(), 1);
    for (std::size_t f = 0; f < factors.size(); ++f) {
      if ((chosen >> f & 1) == 0) continue;
      triple.push_back(factors[f]);
      for (int run = 0; run < frame.runs(); ++run) product[run] *= scores[factors[f]][run];
    }
    const std::vector<double> free = fit.residuals(fit.units(), product);
    const double divisor = weighted_squares(free, frame.weights);
    if (divisor <= 1e-9 * weighted_squares(product, frame.weights)) continue;
    double total = 0;
    for (int run = 0; run < frame.runs(); ++run) total += frame.weight(run) * free[run] * frame.y[run];
    result.triples.push_back({component_name(frame, triple), 2 * total / divisor, total * total / divisor});
    const std::optional<double> variance = fit.error(fit.units()).variance;
    if (variance) result.triples.back().se = 2 * std::sqrt(*variance / divisor);
  }
}

}  // namespace

// Not prose: the ids of contrasts in JSON.
std::string degree_id(int degree) {
  constexpr std::array<const char*, 5> names{"linear", "quadratic", "cubic", "quartic", "quintic"};
  return degree <= names.size() ? names[degree - 1] : text("degree ", degree);
}

Components split_into_components(const Analysis& analysis) {
  const Strata& fit = analysis.strata();
  const Frame& frame = fit.frame();
  Components result;
  std::vector<std::string> left_out;
  std::vector<std::string> unspaced;
  std::vector<std::string> unsplit;
  for (int index = 0; index < frame.terms.size(); ++index) {
    const Term& term = frame.terms[index];
    double df = 1;
    bool all_three = term.variables.size() >= 2;
    for (const int each : term.variables) {
      const Variable& variable = frame.variables[each];
      df *= variable.numeric || has(frame.model.random, variable.column) ? 0 : variable.levels() - 1;
      all_three = all_three && variable.levels() == 3;
    }
    if (df == 0 || fit.structure().is_merged(index)) continue;
    if (static_cast<double>(result.single.size()) + df > most_single_df) {
      left_out.push_back(term.name.label());
      continue;
    }
    add_single_df(result, fit, term);
    if (all_three && term.variables.size() <= most_modular_factors) add_modular(result, fit, term);
    if (all_three && term.variables.size() > most_modular_factors) unsplit.push_back(term.name.label());
    const Factor& factor = frame.variables[term.variables[0]].factor;
    if (term.variables.size() == 1 && df > 1 && factor.values.empty()) unspaced.push_back(term.name.label());
  }
  add_linear_triples(result, fit);
  if (!unspaced.empty()) {
    result.notes.push_back(
        say("The levels of {factors} are not numbers, and are taken as equally spaced in the order shown. Their "
            "components are trends only if that makes sense.",
            and_list(unspaced)));
  }
  if (!left_out.empty())
    result.notes.push_back(say("There are too many components to list those of {terms}.", and_list(left_out)));
  if (!unsplit.empty()) {
    result.notes.push_back(
        say("Components of two degrees of freedom are given for at most {most} factors, and so not for {terms}.",
            most_modular_factors, and_list(unsplit)));
  }
  if (!fit.is_orthogonal()) {
    result.notes.push_back(
        say("Each component is adjusted for all the others, so they need not add up to their term."));
  }
  return result;
}

}  // namespace runsheet
