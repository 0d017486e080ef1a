#include "runsheet/fit/generalized/grades.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/core/random.hpp"
#include "runsheet/model/chances.hpp"
#include "runsheet/model/link.hpp"

namespace runsheet {

Grades::Grades(const Frame& frame) : frame_(frame), scores_(frame.y) {
  std::ranges::sort(scores_);
  scores_.erase(std::ranges::unique(scores_).begin(), scores_.end());
  counts_.resize(scores_.size());
  for (int run = 0; run < frame.runs(); ++run) {
    const auto grade = static_cast<int>(std::ranges::lower_bound(scores_, frame.y[run]) - scores_.begin());
    grade_of_.push_back(grade);
    counts_[grade] += frame.weight(run);
    if (grade > 0) passings_.push_back({run, grade - 1, true});
    if (grade <= free_cuts()) passings_.push_back({run, grade, false});
  }
}

ScoringProblem Grades::problem(const SparseRows& predictor) const {
  ScoringProblem made{SparseRows(predictor.columns() + free_cuts())};
  const auto add_cut = [&](int cut, double sign) {
    if (cut > 0) made.rows.add(predictor.columns() + cut - 1, sign);
  };
  std::vector<double> logits_above;
  for (auto next = counts_.begin() + 1; next != counts_.end(); ++next)
    logits_above.push_back(to_link(Link::logit, std::accumulate(next, counts_.end(), 0.0) / frame_.total_weight()));
  for (const auto& [run, cut, passes] : passings_) {
    for (const Weighted& entry : predictor.row(run)) made.rows.add(entry.index, entry.weight);
    add_cut(cut, -1);
    made.rows.end_row();
    made.start.push_back(logits_above[cut]);
    made.open_ways.push_back(passes ? 1 : -1);
  }
  for (int grade = 1; grade <= free_cuts(); ++grade) {
    add_cut(grade - 1, -1);
    add_cut(grade, 1);
    made.rows.end_row();
    made.start.push_back(logits_above[grade - 1] - logits_above[grade]);
    made.open_ways.push_back(1);
  }
  made.terms = [this](int row, double value) -> RowTerms {
    if (row >= passings_.size()) {
      const double count = counts_[row - passings_.size() + 1];
      const double odds = 1 / std::expm1(value);
      return {value > 0 ? 2 * count * std::log1p(odds) : HUGE_VAL, count * odds, count * odds * (1 + odds)};
    }
    const double count = frame_.weight(passings_[row].run);
    const double sign = passings_[row].passes ? 1 : -1;
    const LinkedMean at = from_link(Link::logit, sign * value);
    return {2 * count * std::log1p(std::exp(-sign * value)), sign * count * at.rest, count * at.slope};
  };
  return made;
}

std::vector<double> Grades::by_run(const std::vector<double>& of_rows) const {
  std::vector<double> sums(frame_.runs());
  for (std::size_t row = 0; row < passings_.size(); ++row) sums[passings_[row].run] += of_rows[row];
  return sums;
}

std::vector<int> Grades::bound_runs(const std::vector<int>& bound_rows) const {
  std::vector<double> is_free(passings_.size() + free_cuts(), 1);
  for (const int row : bound_rows) is_free[row] = 0;
  std::vector<int> runs;
  for (int run = 0; const double free : by_run(is_free)) {
    if (free == 0) runs.push_back(run);
    ++run;
  }
  return runs;
}

FitScale Grades::scale(const std::vector<double>& coefficients) const {
  FitScale made{.link = Link::logit, .scores = scores_, .cuts = {0}};
  made.cuts.insert(made.cuts.end(), coefficients.end() - free_cuts(), coefficients.end());
  return made;
}

RunStatistics Grades::run_statistics(const FitScale& scale, const std::vector<double>& predictors) const {
  RunStatistics runs{.cooks_distance = std::vector<double>(frame_.runs(), NAN)};
  Random random(1);
  for (int run = 0; run < frame_.runs(); ++run) {
    const int grade = grade_of_[run];
    const auto passing = [&](int cut) { return from_link(Link::logit, predictors[run] - scale.cuts[cut]); };
    const Tails tails{grade > 0 ? passing(grade - 1).rest : 0, grade <= free_cuts() ? passing(grade).mean : 0};
    runs.fitted.push_back(*scale.original(predictors[run]));
    runs.residual.push_back(frame_.y[run] - runs.fitted[run]);
    runs.standardized.push_back(normal_deviate(tails, random.uniform()));
  }
  runs.studentized = runs.standardized;
  return runs;
}

}  // namespace runsheet
