#include "runsheet/infer/groups/two_groups.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

/// Empty unless the finest blocks lie within all the others, and none has two units at one level.
std::vector<std::array<double, 2>> whole_pairs(const Frame& frame, const std::vector<Grouping>& blocks,
                                               const Partition& units, const Partition& levels) {
  const Partition& finest =
      std::ranges::max_element(blocks, {}, [](const Grouping& each) { return each.runs.classes; })->runs;
  const auto holds_them = [&](const Grouping& each) { return is_nested(finest, each.runs); };
  if (!frame.weights.empty() || !std::ranges::all_of(blocks, holds_them) || !is_nested(units, finest) ||
      cross(finest, levels).classes < units.classes)
    return {};
  const std::vector<double> means = class_means(units, {}, frame.y);
  std::vector<std::array<double, 2>> pairs(finest.classes, {NAN, NAN});
  for (const int run : first_runs(units)) pairs[finest.of[run]][levels.of[run]] = means[units.of[run]];
  std::erase_if(pairs, [](const std::array<double, 2>& pair) { return std::isnan(pair[0] + pair[1]); });
  return pairs;
}

}  // namespace

std::optional<TwoGroups> as_two_groups(const Fit& fit) {
  const Frame& frame = fit.frame();
  if (!fit.strata() || !frame.has_response() || !frame.model.random.empty()) return {};
  TwoGroups found;
  bool has_covariates = false;
  for (const Term& term : frame.terms) {
    has_covariates |= is_covariate(frame, term);
    if (is_covariate(frame, term)) continue;
    if (found.variable >= 0 || term.variables.size() > 1 || frame.variables[term.variables[0]].levels() != 2) return {};
    found.variable = term.variables[0];
  }
  if (found.variable < 0 && has_covariates) return {};
  const Partition levels = found.variable < 0 ? whole(frame.runs()) : frame.variables[found.variable].factor.runs;
  const Units units = units_within(frame.blocks, levels);
  found.unit = units.name;
  found.samples = unit_samples(frame, frame.y, units.runs, levels);
  std::vector<Grouping> blocks = frame.blocks;
  std::erase_if(blocks, [&](const Grouping& each) { return is_nested(each.runs, units.runs); });
  if (found.variable < 0) return blocks.empty() ? std::optional(found) : std::nullopt;

  found.layout = GroupLayout::adjusted;
  if (has_covariates || frame.model.error) return found;
  if (blocks.empty()) {
    found.layout = GroupLayout::independent;
    return found;
  }
  found.pairs = whole_pairs(frame, blocks, units.runs, levels);
  // REML draws on the halves of broken pairs too.
  const bool is_all_used = fit.has(Feature::sums_of_squares) || 2 * std::ssize(found.pairs) == units.runs.classes;
  if (found.pairs.size() < 2 || !is_all_used) return found;
  found.layout = GroupLayout::paired;
  std::vector<double> differences;
  for (const auto& [earlier, later] : found.pairs) {
    const bool are_equal = std::abs(later - earlier) <= 1e-13 * std::abs(later);
    differences.push_back(are_equal ? 0 : later - earlier);
  }
  found.differences = sample_of(std::move(differences));
  return found;
}

}  // namespace runsheet
