#include "runsheet/model/mixture.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula/main_effects.hpp"

namespace runsheet {
namespace {

/// By ingredient, each run's amount, scaled so that the run adds up exactly.
std::map<std::string, std::vector<double>> exact_amounts(const Table& table, Frame& frame) {
  const std::vector<std::string>& names = frame.model.mixture;
  std::map<std::string, std::vector<double>> amounts;
  std::vector<double> sums(frame.runs());
  for (const std::string& name : names) {
    const Column& column = column_named(table, name);
    const Numbers numbers = numbers_in(column, frame.rows);
    for (int run = 0; run < frame.runs(); ++run) {
      if (numbers[run] < 0) {
        throw Error(
            say("Row {row}, column \"{column}\": an ingredient cannot have the amount {value}. Give the real "
                "amounts, and not coded ones.",
                frame.rows[run] + 1, name, column.cells[frame.rows[run]]));
      }
      sums[run] += amounts[name].emplace_back(numbers[run]);
    }
  }
  const double total = frame.mixture_total = usual_total(sums);
  for (int run = 0; run < frame.runs(); ++run) {
    if (!(std::abs(sums[run] - total) < mixture_rounding * total)) {
      throw Error(
          say("Row {row}: {ingredients} add up to {sum}, and in other rows to {total}. Correct the row, or "
              "list every ingredient. If the total was varied, give the shares, and the total as a factor.",
              frame.rows[run] + 1, and_list(names), number_text(sums[run], 6), number_text(total, 6)));
    }
    for (auto& [name, own] : amounts) own[run] *= total / sums[run];
  }
  return amounts;
}

void recode_ingredient(const std::vector<double>& amounts, Variable& variable) {
  const auto [low, high] = std::ranges::minmax(amounts);
  variable.in_mixture = true;
  variable.centre = std::accumulate(amounts.begin(), amounts.end(), 0.0) / static_cast<double>(amounts.size());
  variable.half_range = (high - low) / 2;
  for (std::size_t run = 0; run < amounts.size(); ++run)
    variable.coded[run] = (amounts[run] - variable.centre) / variable.half_range;
}

/// The term's other variables, where it is linear in just one ingredient.
std::optional<Component> beside_one_ingredient(const Frame& frame, const Term& term) {
  Component rest;
  int degree = 0;
  for (const int index : term.variables) {
    const Variable& variable = frame.variables[index];
    if (variable.in_mixture) {
      degree += variable.power;
    } else {
      rest.push_back(index);
    }
  }
  return degree == 1 ? std::optional(rest) : std::nullopt;
}

/// The ingredients add up to a constant, so x1:z + x2:z + x3:z is z and two more columns.
void join_linear_terms(Frame& frame) {
  std::map<Component, std::vector<Component>> groups;
  for (const Term& term : frame.terms) {
    if (const std::optional<Component> rest = beside_one_ingredient(frame, term))
      groups[*rest].push_back(term.variables);
  }
  std::vector<Term> terms;
  for (const Term& term : frame.terms) {
    const std::optional<Component> rest = beside_one_ingredient(frame, term);
    if (!rest || groups[*rest].size() < frame.model.mixture.size()) {
      terms.push_back(term);
      continue;
    }
    const std::vector<Component>& group = groups[*rest];
    if (term.variables != group[0]) continue;
    Term linear{blending_term, term.variables, false, {group.begin() + 1, group.end() - 1}};
    if (!rest->empty()) {
      linear.name = blending_term * component_name(frame, *rest);
      if (std::ranges::find(frame.terms, *rest, &Term::variables) == frame.terms.end())
        terms.push_back({component_name(frame, *rest), *rest});
    }
    terms.push_back(std::move(linear));
  }
  frame.terms = std::move(terms);
}

}  // namespace

double usual_total(std::vector<double> sums) {
  std::ranges::sort(sums);
  double total = sums[0];
  std::size_t most = 0;
  for (std::size_t first = 0, end = 0; first < sums.size(); first = end) {
    while (end < sums.size() && sums[end] - sums[first] <= 1e-9 * std::abs(sums[first])) ++end;
    if (end - first < most) continue;
    most = end - first;
    total = sums[first];
  }
  return parse_number(number_text(total, 12)).value_or(total);
}

Model with_ingredients(const Table& table, Model model) {
  if (model.mixture.empty()) return model;
  for (const std::string& name : model.mixture) {
    column_named(table, name);
    if (model.mixture.size() < 2 || std::ranges::count(model.mixture, name) > 1 || has(model.covariates, name))
      throw Error(
          say("A mixture needs two ingredients or more, each listed once and none a covariate. Check the list."));
    if (!has(model.numeric, name)) model.numeric.push_back(name);
    if (has(model.pooled, formula_name(name)) || has(model.pooled, name))
      throw Error(say("The ingredient {column} cannot be pooled, since the others fix it. Pool only products.", name));
  }
  const Formula written = parse_formula(model.treatments);
  const auto is_written = [&](const std::string& name) { return stands_alone(written, name); };
  if (!std::ranges::all_of(model.mixture, is_written))
    model.treatments = sum_of({sum_of(formula_names(model.mixture)), written.terms.empty() ? "" : model.treatments});
  return model;
}

void read_mixture(const Table& table, Frame& frame) {
  if (frame.model.mixture.empty()) return;
  const std::map<std::string, std::vector<double>> amounts = exact_amounts(table, frame);
  for (Variable& variable : frame.variables) {
    if (amounts.contains(variable.column)) recode_ingredient(amounts.at(variable.column), variable);
  }
  join_linear_terms(frame);
}

bool has_ingredient(const Frame& frame, const Term& term) {
  return std::ranges::any_of(term.variables, [&](int variable) { return frame.variables[variable].in_mixture; });
}

}  // namespace runsheet
