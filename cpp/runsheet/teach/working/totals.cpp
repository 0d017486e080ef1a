#include <algorithm>

#include "runsheet/teach/working/closing.hpp"
#include "runsheet/teach/working/routes.hpp"

namespace runsheet::working {

std::optional<WorkedRoute> by_totals(const Worksheet& sheet) {
  constexpr int most_allowances = 4;
  if (std::ranges::any_of(sheet.frame.variables, &Variable::numeric)) return {};
  if (sheet.options.ss != SumsOfSquares::sequential && !sheet.fit.is_orthogonal()) return {};
  std::optional<std::vector<Classification>> classifications = classify(sheet, true);
  if (!classifications) return {};
  // Type 3 gives a factor's cells equal weights, which totals do only when the cells are equal.
  const auto is_uneven = [](const Classification& own) {
    return own.term >= 0 && !own.coarser.empty() && !own.totals.is_even();
  };
  if (sheet.options.ss == SumsOfSquares::type3 && std::ranges::any_of(*classifications, is_uneven)) return {};

  Steps steps("totals", say("By totals"));
  const Opening opening = work_opening(steps, sheet);
  work_classifications(steps, sheet, opening, *classifications);
  std::vector<Source> sources = gather_sources(steps, sheet, *classifications, Source::error);
  work_error(steps, sheet, opening, sources);
  const Yardsticks errors = work_tests(steps, sheet, sources, opening.total_ss);

  // Blocks are compared like treatments, as Natrella does, unless they carry treatments themselves.
  const auto is_between_blocks = [&](const Source& each) { return each.term >= 0 && each.stratum < sheet.units(); };
  const bool compares_blocks = std::ranges::none_of(sources, is_between_blocks);
  const std::size_t first = steps.route.steps.size();
  for (const bool of_blocks : {false, true}) {
    for (const Classification& own : *classifications) {
      const std::optional<Yardstick>& error = of_blocks ? errors.back() : errors[own.stratum];
      const bool is_wanted = of_blocks ? own.term < 0 && compares_blocks : own.term >= 0;
      // Between two means the F has said it all.
      if (own.df == 1 && sheet.frame.terms.size() > 1) continue;
      if (is_wanted && error && steps.route.steps.size() < first + most_allowances) {
        work_allowance(steps, sheet, own, *error);
      }
    }
  }
  steps.route.complete = true;
  return steps.route;
}

}  // namespace runsheet::working
