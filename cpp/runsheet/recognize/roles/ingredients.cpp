#include "runsheet/recognize/roles/ingredients.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/model/mixture.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_ingredients = 20;
constexpr int most_ingredient_levels = 40;

bool may_be_ingredient(const Trait& trait, const DesignHints& hints) {
  const auto role = hints.answers.find("role:" + trait.name);
  const bool is_free = role == hints.answers.end() || role->second == "slope";
  return trait.values.size() > 1 && trait.levels <= most_ingredient_levels && trait.values[0] >= 0 && is_free &&
         trait.name != hints.response && !trait.is_proportion && !has(hints.totals, trait.name);
}

bool form_a_mixture(const Table& table, const Traits& traits) {
  std::vector<double> sums;
  std::set<std::vector<double>> blends;
  std::set<std::vector<double>> sorted;
  for (int row = 0; row < row_count(table); ++row) {
    std::vector<double> blend;
    double sum = 0;
    for (const Trait* trait : traits)
      sum += blend.emplace_back(parse_number(table.columns[trait->place].cells[row]).value_or(NAN));
    if (std::isnan(sum)) continue;
    if (!sums.empty() && std::abs(sum - sums[0]) > 2 * mixture_rounding * sum) return false;
    sums.push_back(sum);
    blends.insert(blend);
    std::ranges::sort(blend);
    sorted.insert(blend);
  }
  // Indicators of levels, and ranks, are the same few numbers in another order.
  if (sorted.size() < 2 || blends.size() <= traits.size()) return false;
  const double total = usual_total(sums);
  const auto is_within = [&](double share) {
    return std::ranges::count_if(sums, [&](double sum) { return std::abs(sum - total) < share * total; });
  };
  if (is_within(mixture_rounding) < sums.size() || 2 * is_within(1e-9) < sums.size()) return false;
  if (traits.size() == 2) return total == 1 || (total == 100 && traits[0]->values[0] == 0 && traits[1]->values[0] == 0);
  // The parts of a composition that was measured hardly ever have the same value twice.
  std::set<double> values;
  for (const Trait* trait : traits) values.insert(trait->values.begin(), trait->values.end());
  return 3 * values.size() <= 2 * blends.size() * traits.size();
}

}  // namespace

Traits find_ingredients(const Table& table, const TableSurvey& survey, const DesignHints& hints) {
  Traits found;
  const std::vector<Trait>& columns = survey.columns();
  for (const Trait& trait : columns) {
    if (has(hints.mixture, trait.name)) found.push_back(&trait);
  }
  if (!hints.mixture.empty()) return found;
  for (std::size_t first = 0; first < columns.size(); ++first) {
    found.clear();
    for (std::size_t last = first; last < columns.size() && found.size() < most_ingredients; ++last) {
      if (!may_be_ingredient(columns[last], hints)) break;
      found.push_back(&columns[last]);
      const auto is_result = [&](const Trait& other) {
        return !has(found, &other) && other.numeric && !other.rises && other.levels > 2;
      };
      if (found.size() > 1 && form_a_mixture(table, found) && std::ranges::any_of(columns, is_result)) return found;
    }
  }
  return {};
}

}  // namespace runsheet
