#include "runsheet/plan/surface/exchange.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/surface/plain_algebra.hpp"

namespace runsheet {
namespace {

constexpr int most_exchange_columns = 300;
/// Added to the information's diagonal, so that a search can start from a singular plan.
constexpr double exchange_ridge = 1e-6;
/// Roughly the multiplications in one call of the search.
constexpr double exchange_work = 1.5e8;

/// A plan with the inverse of its information, X'X less w s s' for the sum s of each whole plot's rows. Changing a
/// row x by d adds u d' + d u' + (1 - w) d d', where u = x - w s; so a trial costs little and a change has rank two.
class ExchangeState {
 public:
  ExchangeState(const ExchangeProblem& problem, std::vector<Setting> runs)
      : problem_(&problem), size_(problem.columns.size()), runs_(std::move(runs)) {
    refresh();
  }

  const std::vector<Setting>& runs() const { return runs_; }
  const Matrix& inverse() const { return inverse_; }
  double merit() const { return merit_; }
  bool is_for_prediction() const { return problem_->moments.rows > 0; }

  /// From the runs alone.
  void refresh() {
    rows_.clear();
    for (const Setting& run : runs_) rows_.push_back(problem_->columns.row(run));
    inverse_ = Matrix(size_, size_);
    const auto add_square = [&](const std::vector<double>& row, double weight) {
      for (int j = 0; j < size_; ++j) add_scaled(&inverse_(0, j), row.data(), weight * row[j], size_);
    };
    const std::vector<int>& plot = problem_->whole_plot;
    sums_.assign(plot.empty() ? 0 : plot.back() + 1, std::vector<double>(size_));
    for (std::size_t run = 0; run < rows_.size(); ++run) {
      add_square(rows_[run], 1);
      if (!plot.empty()) add_scaled(sums_[plot[run]].data(), rows_[run].data(), 1, size_);
    }
    weights_.clear();
    for (const std::vector<double>& sum : sums_) {
      weights_.push_back(problem_->variance_ratio / (1 + problem_->variance_ratio * sum[0]));
      add_square(sum, -weights_.back());
    }
    for (int j = 0; j < size_; ++j) inverse_(j, j) += exchange_ridge;
    double log_determinant = 0;
    for (int k = 0; k < size_; ++k) {
      const double pivot = std::max(inverse_(k, k), exchange_ridge);
      log_determinant += std::log(pivot / static_cast<double>(runs_.size()));
      inverse_(k, k) = 1;
      for (int i = 0; i < size_; ++i) inverse_(i, k) /= pivot;
      for (int j = 0; j < size_; ++j) {
        if (j != k) add_scaled(&inverse_(0, j), &inverse_(0, k), -std::exchange(inverse_(k, j), 0), size_);
      }
    }
    variance_ = is_for_prediction() ? plain_dot(inverse_.cells, problem_->moments.cells) : 0;
    merit_ = is_for_prediction() ? 1 / variance_ : std::exp(log_determinant / size_);
  }

  /// Tries every other value of every coordinate. Returns whether any was taken.
  bool sweep(double heat, Random& random) {
    bool moved = false;
    for (int run = problem_->made; run < runs_.size(); ++run) {
      focus(run);
      for (int axis = problem_->hard; axis < problem_->choices.size(); ++axis) {
        for (const double value : problem_->choices[axis]) {
          if (value != runs_[run][axis] && try_value(run, axis, value, heat, random)) moved = true;
        }
      }
    }
    if (problem_->hard == 0) return moved;
    refresh();
    for (int plot = problem_->whole_plot[problem_->made]; plot < sums_.size(); ++plot) {
      for (int axis = 0; axis < problem_->hard; ++axis) {
        for (const double value : problem_->choices[axis]) moved = try_plot(plot, axis, value, heat, random) || moved;
      }
    }
    return moved;
  }

  void climb(Random& random) {
    for (int sweeps = 0; sweeps < 30 && sweep(0, random); ++sweeps) refresh();
  }

 private:
  /// Metropolis's rule for a relative gain, with a draw that is roughly exponential and needs no logarithm.
  static bool accepts(double gain, double heat, Random& random) {
    if (gain > 1e-8) return true;
    if (heat == 0 || gain < -10 * heat || gain < -0.9) return false;
    const int halvings = std::countl_zero(random.bits());
    return -gain < 0.7 * heat * (halvings + random.uniform());
  }

  void focus(int run) {
    base_ = rows_[run];
    own_ = 1;
    if (!sums_.empty()) {
      const int plot = problem_->whole_plot[run];
      add_scaled(base_.data(), sums_[plot].data(), -weights_[plot], size_);
      own_ -= weights_[plot];
    }
    multiply_into(solved_base_, inverse_, base_);
    leverage_ = plain_dot(base_, solved_base_);
    if (!is_for_prediction()) return;
    multiply_into(weighted_base_, problem_->moments, solved_base_);
    base_moment_ = plain_dot(weighted_base_, solved_base_);
  }

  bool try_value(int run, int axis, double value, double heat, Random& random) {
    Setting& setting = runs_[run];
    const double old = std::exchange(setting[axis], value);
    const auto undo = [&] {
      setting[axis] = old;
      return false;
    };
    if (!problem_->rules.empty() && !problem_->rules.allow(setting)) return undo();
    changed_.clear();
    for (const int j : problem_->columns.using_axis(axis)) {
      const double by = problem_->columns.at(j, setting) - rows_[run][j];
      if (by != 0) changed_.emplace_back(j, by);
    }
    double cross = 1;
    double square = 0;
    for (const auto& [j, by] : changed_) {
      cross += by * solved_base_[j];
      double inner = 0;
      for (const auto& [i, other] : changed_) inner += inverse_(i, j) * other;
      square += by * inner;
    }
    const double ratio = cross * cross + square * (own_ - leverage_);
    if (ratio < 1e-3 || (!is_for_prediction() && !accepts(ratio - 1, heat, random))) return undo();

    solved_change_.assign(size_, 0);
    for (const auto& [j, by] : changed_) add_scaled(solved_change_.data(), &inverse_(0, j), by, size_);
    const double on_base = square / ratio;
    const double on_both = -cross / ratio;
    const double on_change = (leverage_ - own_) / ratio;
    if (is_for_prediction()) {
      multiply_into(weighted_change_, problem_->moments, solved_change_);
      const double rise = on_base * base_moment_ + 2 * on_both * plain_dot(weighted_base_, solved_change_) +
                          on_change * plain_dot(weighted_change_, solved_change_);
      if (!accepts(-size_ * rise / variance_, heat, random)) return undo();
      variance_ += rise;
    }
    for (int j = 0; j < size_; ++j) {
      const double of_base = on_base * solved_base_[j] + on_both * solved_change_[j];
      const double of_change = on_both * solved_base_[j] + on_change * solved_change_[j];
      double* column = &inverse_(0, j);
      for (int i = 0; i < size_; ++i) column[i] += of_base * solved_base_[i] + of_change * solved_change_[i];
    }
    for (const auto& [j, by] : changed_) {
      rows_[run][j] += by;
      if (!sums_.empty()) sums_[problem_->whole_plot[run]][j] += by;
    }
    // Leaving a singular plan cancels most of the inverse's digits.
    if (ratio > 1e3) refresh();
    focus(run);
    return true;
  }

  bool try_plot(int plot, int axis, double value, double heat, Random& random) {
    std::vector<Setting> runs = runs_;
    for (std::size_t run = 0; run < runs.size(); ++run) {
      if (problem_->whole_plot[run] != plot) continue;
      if (std::exchange(runs[run][axis], value) == value || !problem_->rules.allow(runs[run])) return false;
    }
    ExchangeState other(*problem_, std::move(runs));
    if (!accepts(size_ * (other.merit_ / merit_ - 1), heat, random)) return false;
    *this = std::move(other);
    return true;
  }

  const ExchangeProblem* problem_;
  int size_;
  std::vector<Setting> runs_;
  std::vector<std::vector<double>> rows_;
  std::vector<std::vector<double>> sums_;
  std::vector<double> weights_;
  Matrix inverse_;
  double merit_ = 0;
  double variance_ = 0;

  // Of the run in focus: u, the inverse times u, the moments times that, and the same for the change on trial.
  std::vector<double> base_, solved_base_, weighted_base_, solved_change_, weighted_change_;
  std::vector<std::pair<int, double>> changed_;
  double own_ = 1;
  double leverage_ = 0;
  double base_moment_ = 0;
};

std::vector<Setting> random_allowed_runs(const ExchangeProblem& problem, Random& random) {
  std::vector<Setting> runs = problem.start;
  for (int run = problem.made; run < runs.size(); ++run) {
    const bool follows = run > 0 && problem.hard > 0 && problem.whole_plot[run] == problem.whole_plot[run - 1];
    if (follows) runs[run] = runs[run - 1];
    for (int tries = 0; tries == 0 || !problem.rules.allow(runs[run]); ++tries) {
      if (tries > 200'000)
        throw Error(say("No combination of the levels is allowed. List more levels, or loosen the rules."));
      for (int axis = follows ? problem.hard : 0; axis < problem.choices.size(); ++axis) {
        const std::vector<double>& choices = problem.choices[axis];
        if (!choices.empty()) runs[run][axis] = choices[random.below(static_cast<int>(choices.size()))];
      }
    }
  }
  return runs;
}

}  // namespace

ModelColumns::ModelColumns(std::vector<RegionAxis> axes, const Formula& formula)
    : axes_(std::move(axes)), columns_(1), by_axis_(axes_.size()) {
  for (const std::vector<int>& term : formula.terms) {
    std::vector<std::vector<Part>> products(1);
    for (const int atom : term) {
      const auto found = std::ranges::find(axes_, formula.atoms[atom].column, &RegionAxis::name);
      const auto axis = static_cast<int>(found - axes_.begin());
      std::vector<std::vector<Part>> longer;
      for (const std::vector<Part>& parts : products) {
        for (int i = 0; i < (found->numeric() ? 1 : found->levels.size() - 1); ++i) {
          longer.emplace_back(parts).push_back({axis, found->numeric() ? formula.atoms[atom].power : i});
          if (columns_.size() + longer.size() <= most_exchange_columns) continue;
          throw Error(say("The model has more than {most} coefficients. Use fewer terms.", most_exchange_columns));
        }
      }
      products = longer;
    }
    for (const std::vector<Part>& parts : products) {
      for (const Part& part : parts) {
        if (!has(by_axis_[part.axis], size())) by_axis_[part.axis].push_back(size());
      }
      columns_.push_back(parts);
    }
  }
}

double ModelColumns::at(int column, const Setting& setting) const {
  double value = 1;
  for (const auto& [index, order] : columns_[column]) {
    const RegionAxis& axis = axes_[index];
    if (axis.numeric()) {
      const double coded = axis.coded(setting[index]);
      for (int power = 0; power < order; ++power) value *= coded;
    } else if (setting[index] != order) {
      value *= setting[index] + 1 == static_cast<double>(axis.levels.size()) ? -1 : 0;
    }
  }
  return value;
}

std::vector<double> ModelColumns::row(const Setting& setting) const {
  std::vector<double> values(size());
  for (int j = 0; j < size(); ++j) values[j] = at(j, setting);
  return values;
}

bool ModelColumns::estimable(const std::vector<Setting>& runs) const {
  Matrix matrix(static_cast<int>(runs.size()), size());
  for (int run = 0; run < matrix.rows; ++run) {
    for (int j = 0; j < size(); ++j) matrix(run, j) = at(j, runs[run]);
  }
  return cholesky(gram(matrix)).rank() == size();
}

double exchange_merit(const ExchangeProblem& problem, const std::vector<Setting>& runs) {
  return ExchangeState(problem, runs).merit();
}

Matrix information_inverse(const ExchangeProblem& problem, const std::vector<Setting>& runs) {
  return ExchangeState(problem, runs).inverse();
}

std::vector<Setting> local_optimum(const ExchangeProblem& problem, Random& random) {
  ExchangeState state(problem, random_allowed_runs(problem, random));
  state.climb(random);
  return state.runs();
}

double whole_plot_work(const ExchangeProblem& problem) {
  const double size = problem.columns.size();
  const double trial = (static_cast<double>(problem.start.size()) + size) * size * (size + 20);
  double work = 0;
  for (int axis = 0; axis < problem.hard; ++axis)
    work += static_cast<double>(problem.choices[axis].size()) * (problem.whole_plot.back() + 1) * trial;
  return work;
}

std::vector<Setting> anneal_coordinates(const ExchangeProblem& problem, Random& random) {
  const double size = problem.columns.size();
  const auto runs = static_cast<double>(problem.start.size());
  double sweep_work = (runs + size) * size * size / 8 + whole_plot_work(problem);
  for (int axis = 0; axis < problem.choices.size(); ++axis) {
    const auto touched = static_cast<double>(problem.columns.using_axis(axis).size());
    const double trial = 40 + touched * (touched + 10) + (problem.moments.rows > 0 ? size * size : 0) + size * size / 4;
    sweep_work += static_cast<double>(problem.choices[axis].size()) * runs * trial;
  }
  const double affordable = exchange_work / sweep_work;
  const int sweeps = static_cast<int>(std::min(affordable, (problem.hard > 0 ? 2 : 20) * runs));
  const double most_starts = problem.hard > 0 || problem.moments.rows > 0 ? 2 : 12;
  const int starts = static_cast<int>(std::clamp(affordable / (sweeps + 5), 1.0, most_starts));

  std::vector<Setting> best;
  double best_merit = -1;
  const auto settle = [&](ExchangeState state) {
    state.climb(random);
    if (state.merit() <= best_merit * (1 + 1e-9)) return;
    best_merit = state.merit();
    best = state.runs();
  };
  for (int start = 0; start < starts; ++start) {
    ExchangeState state(problem, random_allowed_runs(problem, random));
    // One change moves the determinant by about the square of a run's leverage. Problems freeze at different heats.
    const double hottest = (random.below(3) == 0 ? 0.2 : 0.09) * size / runs * size / runs;
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      state.sweep(hottest * (1 - 0.7 * sweep / sweeps), random);
      if (sweep % 16 != 15) continue;
      state.refresh();
      settle(state);
    }
    state.refresh();
    settle(state);
  }
  return best;
}

}  // namespace runsheet
