#include "runsheet/critique/diagnostics/ranges.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/normal_range.hpp"
#include "runsheet/stats/studentized.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_range_groups = 500;

std::string group_label(const Analysis& analysis, int row) {
  const Frame& frame = analysis.frame();
  std::vector<std::string> columns;
  for (const Grouping& block : frame.blocks) columns.insert(columns.end(), block.columns.begin(), block.columns.end());
  for (const Variable& variable : frame.variables) {
    if (!variable.derived) columns.push_back(variable.name.atoms()[0].column);
  }
  std::vector<std::string> parts;
  for (const std::string& column : columns) {
    const std::string part = text(column, " = ", column_named(*analysis.table, column).cells[row]);
    if (!has(parts, part)) parts.push_back(part);
  }
  return join(parts, ", ");
}

/// Where each group stands among the others by this measure, as (i - 1/2) / n.
std::vector<double> plotting_positions(const std::vector<GroupRange>& groups, double GroupRange::* measure) {
  std::vector<int> order = indices(0, static_cast<int>(groups.size()));
  std::ranges::stable_sort(order, {}, [&](int group) { return groups[group].*measure; });
  std::vector<double> positions(order.size());
  for (int rank = 0; rank < order.size(); ++rank) {
    positions[order[rank]] = (rank + 0.5) / static_cast<double>(order.size());
  }
  return positions;
}

}  // namespace

Ranges group_ranges(const Analysis& analysis, bool in_full) {
  const Frame& frame = analysis.frame();
  if (!frame.weights.empty() || std::ranges::any_of(frame.variables, &Variable::numeric)) return {};
  Partition cells = cross(whole(frame.runs()), cells_of(frame, indices(0, static_cast<int>(frame.variables.size()))));
  for (const Grouping& block : frame.blocks) cells = cross(cells, block.runs);
  std::vector<std::vector<int>> members(cells.classes);
  for (int run = 0; run < frame.runs(); ++run) members[cells.of[run]].push_back(run);
  std::erase_if(members, [](const std::vector<int>& runs) { return runs.size() < 2; });
  if (members.size() < 2 || members.size() > most_range_groups) return {};

  Ranges found;
  std::map<int, double> divisors;
  for (const std::vector<int>& runs : members) {
    const auto size = static_cast<int>(runs.size());
    if (!divisors.contains(size)) divisors[size] = expected_range(size);
    GroupRange& group = found.groups.emplace_back(GroupRange{group_label(analysis, frame.rows[runs[0]])});
    for (const int run : runs) {
      group.rows.push_back(frame.rows[run]);
      group.total += frame.origin + frame.y[run];
    }
    const auto [least, most] = std::ranges::minmax(runs, {}, [&](int run) { return frame.y[run]; });
    group.mean = group.total / size;
    group.range = frame.y[most] - frame.y[least];
    group.sd = group.range / divisors[size];
    found.sd += group.sd / static_cast<double>(members.size());
  }
  if (divisors.size() == 1) {
    found.d2 = divisors.begin()->second;
    found.mean_range = found.sd * *found.d2;
  }
  if (!in_full) return found;

  const std::vector<double> by_mean = plotting_positions(found.groups, &GroupRange::mean);
  const std::vector<double> by_spread = plotting_positions(found.groups, &GroupRange::sd);
  for (std::size_t i = 0; i < members.size(); ++i) {
    GroupRange& group = found.groups[i];
    const auto size = static_cast<int>(group.rows.size());
    const Studentized range = Studentized::range(size);
    group.normal_score = normal_quantile(by_mean[i]);
    group.expected_sd =
        found.sd * range.critical(1 - by_spread[i], std::numeric_limits<double>::infinity()) / divisors[size];
    if (!frame.model.error) continue;
    const StratumError error = analysis.strata().error(analysis.strata().units());
    group.ratio = group.range / std::sqrt(*error.variance);
    group.p = range.upper(*group.ratio, error.df);
  }
  return found;
}

}  // namespace runsheet
