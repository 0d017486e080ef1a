#include "runsheet/plan/surface/guesses.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/factorial/written_words.hpp"
#include "runsheet/plan/surface/sheet.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// From -1 to 1, with words equally spaced, and 0 for a cell that is not a level.
double coded_cell(const RegionAxis& axis, const std::string& cell) {
  if (axis.numeric()) return axis.coded(parse_number(cell).value_or(axis.centre));
  const auto place = static_cast<double>(std::ranges::find(axis.levels, cell) - axis.levels.begin());
  const auto last = static_cast<double>(axis.levels.size()) - 1;
  return place > last ? 0 : 2 * place / last - 1;
}

double farthest_from_zero(const std::vector<double>& values) {
  return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

/// With the sign changed of each that holds this factor.
std::string generators_reversing(const std::string& generators, const std::vector<PlanFactor>& factors, int factor) {
  std::vector<std::string> names;
  for (const PlanFactor& each : factors) names.push_back(each.name);
  const std::vector<WrittenWord> words = read_words(generators, names, {}, say("Generators"));
  std::vector<std::string> written;
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (!words[i].after_equals) continue;
    const bool holds = words[i - 1].powers[factor] + words[i].powers[factor] > 0;
    written.push_back(text(powers_text(words[i - 1].powers, names), (words[i].sign < 0) != holds ? " = -" : " = ",
                           powers_text(words[i].powers, names)));
  }
  return join(written, ", ");
}

}  // namespace

GuessedResponses guess_responses(const Table& runs, const std::vector<PlanFactor>& factors,
                                 const std::vector<double>& guesses, const std::string& generators) {
  if (guesses.size() != factors.size() || row_count(runs) == 0)
    throw Error(say("Give one guess for each factor of a plan."));
  const std::vector<RegionAxis> axes = plan_axes(factors);
  GuessedResponses found{std::vector<double>(row_count(runs))};
  const auto add = [&](std::vector<double>& to, std::size_t factor, double times) {
    const Column& column = column_named(runs, axes[factor].name);
    for (std::size_t run = 0; run < to.size(); ++run) {
      to[run] += times * guesses[factor] * coded_cell(axes[factor], column.cells[run]);
      if (std::isfinite(to[run])) continue;
      throw Error(
          say("The guess for \"{factor}\" needs two different levels and an ordinary size. Correct it.", column.name));
    }
  };
  for (std::size_t factor = 0; factor < axes.size(); ++factor) {
    if (guesses[factor] != 0) add(found.expected, factor, 1);
  }
  double least = farthest_from_zero(found.expected);
  for (std::size_t factor = 0; factor < axes.size(); ++factor) {
    if (guesses[factor] == 0 || factors[factor].size() != 2) continue;
    std::vector<double> then = found.expected;
    add(then, factor, -2);
    if (farthest_from_zero(then) >= least * (1 - 1e-9)) continue;
    least = farthest_from_zero(then);
    found.reversed = axes[factor].name;
    found.expected_then = std::move(then);
    found.generators_then = generators_reversing(generators, factors, static_cast<int>(factor));
  }
  return found;
}

}  // namespace runsheet
