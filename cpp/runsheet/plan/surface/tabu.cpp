#include "runsheet/plan/surface/tabu.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <unordered_map>

#include "runsheet/plan/surface/plain_algebra.hpp"

namespace runsheet {
namespace {

/// Roughly the multiplications in one call of the search.
constexpr double tabu_work = 7e7;
/// For each run that can change: a walk ends after so many steps with no gain, and a call after so many in all.
constexpr int idle_steps_per_run = 8;
constexpr int most_steps_per_run = 150;

/// Giving one run another value of one axis, which adds d to its row x. With W the inverse of the information, that
/// multiplies the determinant by (1 + d'Wx)^2 + d'Wd (1 - x'Wx).
struct TabuMove {
  int axis = 0;
  double value = 0;
  std::uint64_t key = 0;  ///< Of the new setting.
  int end = 0;            ///< Of its part of the run's `changes`.
  double cross = 0;       ///< d'Wx.
  double square = 0;      ///< d'Wd.
};

struct TabuRun {
  std::vector<double> row;
  double leverage = 0;
  std::vector<TabuMove> moves;
  std::vector<std::pair<int, double>> changes;  ///< The columns and values of each move's d.
};

std::uint64_t setting_key(const Setting& setting) {
  std::uint64_t key = 0;
  for (const double value : setting) {
    key = (key ^ std::bit_cast<std::uint64_t>(value + 0.0)) * 0x9e3779b97f4a7c15;
    key ^= key >> 29;
  }
  return key;
}

/// A step changes W by rank two, so every move's worth is brought up to date in a few multiplications.
class TabuWalk {
 public:
  TabuWalk(const ExchangeProblem& problem, std::vector<Setting> settings)
      : problem_(problem),
        settings_(std::move(settings)),
        inverse_(information_inverse(problem, settings_)),
        runs_(settings_.size()) {
    for (int run = problem.made; run < runs_.size(); ++run) list_moves(run);
  }

  /// Takes at most `steps_left` steps, and counts them off.
  std::vector<Setting> best_within(int& steps_left, Random& random) {
    const int free_runs = static_cast<int>(runs_.size()) - problem_.made;
    // Problems differ in how long a memory they need.
    const int tenure = 2 + free_runs / 4 + random.below(2 * free_runs);
    std::unordered_map<std::uint64_t, int> barred_until;
    std::vector<Setting> best = settings_;
    double shortfall = 1;  // The best determinant over the present one.
    for (int step = 0, idle = 0; idle < idle_steps_per_run * free_runs && steps_left > 0; ++step, ++idle) {
      --steps_left;
      int chosen = -1;
      const TabuMove* move = nullptr;
      double most = 0.05;  // Nearer to a singular plan, the updates lose their digits.
      for (int run = problem_.made; run < runs_.size(); ++run) {
        for (const TabuMove& each : runs_[run].moves) {
          const double ratio = (1 + each.cross) * (1 + each.cross) + each.square * (1 - runs_[run].leverage);
          if (!(ratio > most)) continue;
          const auto bar = barred_until.find(each.key);
          if (bar != barred_until.end() && bar->second > step && ratio < shortfall * (1 + 1e-7)) continue;
          most = ratio;
          chosen = run;
          move = &each;
        }
      }
      if (!move) break;
      barred_until[setting_key(settings_[chosen])] = step + 1 + tenure / 2 + random.below(tenure);
      take(chosen, *move, most);
      shortfall /= most;
      if (shortfall > 1 - 1e-7) continue;
      best = settings_;
      shortfall = 1;
      idle = 0;
    }
    return best;
  }

 private:
  void list_moves(int index) {
    TabuRun& run = runs_[index];
    Setting setting = settings_[index];
    run.row = problem_.columns.row(setting);
    multiply_into(solved_, inverse_, run.row);
    run.leverage = plain_dot(run.row, solved_);
    run.moves.clear();
    run.changes.clear();
    for (int axis = 0; axis < problem_.choices.size(); ++axis) {
      const double present = setting[axis];
      for (const double value : problem_.choices[axis]) {
        setting[axis] = value;
        if (value == present || !problem_.rules.allow(setting)) continue;
        TabuMove& move = run.moves.emplace_back(TabuMove{axis, value, setting_key(setting)});
        const std::size_t first = run.changes.size();
        for (const int column : problem_.columns.using_axis(axis)) {
          const double by = problem_.columns.at(column, setting) - run.row[column];
          if (by == 0) continue;
          double inner = by * inverse_(column, column);
          for (std::size_t i = first; i < run.changes.size(); ++i) {
            inner += 2 * run.changes[i].second * inverse_(run.changes[i].first, column);
          }
          move.cross += by * solved_[column];
          move.square += by * inner;
          run.changes.emplace_back(column, by);
        }
        move.end = static_cast<int>(run.changes.size());
      }
      setting[axis] = present;
    }
  }

  /// With a = Wx and b = Wd, W gains aa a a' + ab (a b' + b a') + bb b b'.
  void take(int index, TabuMove move, double ratio) {
    settings_[index][move.axis] = move.value;
    std::vector<double> change = problem_.columns.row(settings_[index]);
    add_scaled(change.data(), runs_[index].row.data(), -1, inverse_.rows);
    multiply_into(a_, inverse_, runs_[index].row);
    multiply_into(b_, inverse_, change);
    const double aa = move.square / ratio;
    const double ab = -(1 + move.cross) / ratio;
    const double bb = (runs_[index].leverage - 1) / ratio;
    for (int j = 0; j < inverse_.columns; ++j) {
      add_scaled(&inverse_(0, j), a_.data(), aa * a_[j] + ab * b_[j], inverse_.rows);
      add_scaled(&inverse_(0, j), b_.data(), ab * a_[j] + bb * b_[j], inverse_.rows);
    }
    for (int other = problem_.made; other < runs_.size(); ++other) {
      TabuRun& run = runs_[other];
      const double xa = plain_dot(run.row, a_);
      const double xb = plain_dot(run.row, b_);
      const double on_a = aa * xa + ab * xb;
      const double on_b = ab * xa + bb * xb;
      run.leverage += on_a * xa + on_b * xb;
      int at = 0;
      for (TabuMove& each : run.moves) {
        double da = 0;
        double db = 0;
        for (; at < each.end; ++at) {
          da += run.changes[at].second * a_[run.changes[at].first];
          db += run.changes[at].second * b_[run.changes[at].first];
        }
        each.cross += on_a * da + on_b * db;
        each.square += (aa * da + 2 * ab * db) * da + bb * db * db;
      }
    }
    list_moves(index);
  }

  const ExchangeProblem& problem_;
  std::vector<Setting> settings_;
  Matrix inverse_;
  std::vector<TabuRun> runs_;
  std::vector<double> solved_, a_, b_;
};

double free_runs_in(const ExchangeProblem& problem) { return static_cast<double>(problem.start.size()) - problem.made; }

double affordable_steps(const ExchangeProblem& problem) {
  const double size = problem.columns.size();
  double for_each_run = 2 * size;
  for (int axis = 0; axis < problem.choices.size(); ++axis) {
    const auto others = static_cast<double>(problem.choices[axis].size()) - 1;
    for_each_run += others * (12 + 2 * static_cast<double>(problem.columns.using_axis(axis).size()));
  }
  // Listing the moves of the run that changed costs as much as updating those of about eight.
  return tabu_work / ((free_runs_in(problem) + 8) * for_each_run + 2 * size * size);
}

}  // namespace

std::vector<Setting> search_exchanges(const ExchangeProblem& problem, Random& random) {
  if (problem.moments.rows > 0 || !problem.whole_plot.empty() ||
      affordable_steps(problem) < idle_steps_per_run * free_runs_in(problem)) {
    return anneal_coordinates(problem, random);
  }
  int steps_left = static_cast<int>(std::min(affordable_steps(problem), most_steps_per_run * free_runs_in(problem)));
  std::vector<Setting> best;
  double best_merit = -1;
  while (steps_left > 0) {
    steps_left -= static_cast<int>(free_runs_in(problem));  // For the start.
    std::vector<Setting> runs = TabuWalk(problem, local_optimum(problem, random)).best_within(steps_left, random);
    const double merit = exchange_merit(problem, runs);
    if (merit <= best_merit * (1 + 1e-9)) continue;
    best_merit = merit;
    best = std::move(runs);
  }
  return best;
}

}  // namespace runsheet
