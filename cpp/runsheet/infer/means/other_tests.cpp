#include "runsheet/infer/means/other_tests.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/infer/groups/samples.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

Partition treatment_groups(const Frame& frame) {
  return cells_of(frame, indices(0, static_cast<int>(frame.variables.size())));
}

Message one_way_problem(const Frame& frame, bool with_blocks) {
  if (frame.variables.empty() || std::ranges::any_of(frame.variables, &Variable::numeric)) {
    return say("It compares groups, so it needs treatment factors and no slopes or covariates.");
  }
  if (!frame.weights.empty()) return say("It needs the single runs, not their totals or means.");
  return with_blocks || frame.blocks.empty() ? Message() : say("It would ignore the blocks.");
}

/// Both rank statistics are the treatment sum of squares of the ranks over their mean square within the classes.
OtherTest by_ranks(OtherTest test, const Frame& frame, const Partition& classes) {
  const Partition groups = treatment_groups(frame);
  std::vector<double> ranks = centred_ranks(frame.y, classes);
  const double total = sum_of_squares(ranks);
  if (total == 0) {
    test.problem = say("Every value in a block is tied.");
    return test;
  }
  sweep_out(groups, {}, ranks);
  test.df = groups.classes - 1;
  test.statistic = std::max(0.0, 1 - sum_of_squares(ranks) / total) * (frame.runs() - classes.classes);
  test.p = chi_square_upper(*test.statistic, test.df);
  return test;
}

}  // namespace

OtherTest welch_test(const Frame& frame) {
  OtherTest test{.name = say("Welch"), .symbol = "F", .problem = one_way_problem(frame, false)};
  if (!test.problem.empty()) return test;
  const Partition groups = treatment_groups(frame);
  const std::vector<int> sizes = class_sizes(groups);
  std::vector<double> residuals = frame.y;
  sweep_out(groups, {}, residuals);
  std::vector<double> means(groups.classes);
  std::vector<double> squares(groups.classes);
  for (int run = 0; run < frame.runs(); ++run) {
    means[groups.of[run]] = frame.y[run] - residuals[run];
    squares[groups.of[run]] += residuals[run] * residuals[run];
  }
  if (std::ranges::min(squares) <= 1e-24 * sum_of_squares(frame.y)) {
    test.problem = say("It needs at least two different values in every group.");
    return test;
  }
  std::vector<double> weights;
  double total = 0;
  for (int i = 0; i < groups.classes; ++i) total += weights.emplace_back(sizes[i] * (sizes[i] - 1.0) / squares[i]);
  sweep_out(whole(groups.classes), weights, means);
  double unevenness = 0;
  for (int i = 0; i < groups.classes; ++i) unevenness += std::pow(1 - weights[i] / total, 2) / (sizes[i] - 1);
  const double k = groups.classes;
  test.df = groups.classes - 1;
  test.error_df = (k * k - 1) / (3 * unevenness);
  test.statistic = weighted_squares(means, weights) / test.df / (1 + 2 * (k - 2) * unevenness / (k * k - 1));
  test.p = f_upper(*test.statistic, test.df, *test.error_df);
  return test;
}

OtherTest kruskal_wallis_test(const Frame& frame) {
  const OtherTest test{.name = say("Kruskal–Wallis"), .symbol = "H", .problem = one_way_problem(frame, false)};
  return test.problem.empty() ? by_ranks(test, frame, whole(frame.runs())) : test;
}

OtherTest friedman_test(const Frame& frame) {
  OtherTest test{.name = say("Friedman"), .symbol = "χ²", .problem = one_way_problem(frame, true)};
  if (!test.problem.empty()) return test;
  const Partition groups = treatment_groups(frame);
  if (frame.blocks.size() == 1) {
    const Partition& blocks = frame.blocks[0].runs;
    const bool is_complete =
        cross(blocks, groups).classes == frame.runs() && 1.0 * blocks.classes * groups.classes == frame.runs();
    if (is_complete) return by_ranks(test, frame, blocks);
  }
  test.problem = say("It needs one set of blocks, each with every treatment once.");
  return test;
}

}  // namespace runsheet
