#include "runsheet/plan/blocks/interchange.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "runsheet/plan/blocks/information.hpp"

namespace runsheet {
namespace {

/// An entry of V and the same entry of W = V Z'Z V. They are always wanted together, and fill one SIMD register.
using Both = double __attribute__((vector_size(16)));

constexpr int noise_size = 1024;

/// When plots p and q exchange their absorbed levels, D gains w d' + d w' + c d d'. Here d = z(q) - z(p) is the
/// difference of the plots' kept levels, w = m(q) - m(p) that of the mean kept levels of their absorbed classes, and
/// -c the sum of the reciprocals of those classes' sizes.
struct Swap {
  Both dd;
  Both dw;
  Both ww;
  double minus_c;

  /// The entries of K, for which the new inverse is V - V[d w] K^-1 [d w]'V.
  double k11() const { return dd[0]; }
  double k12() const { return 1 + dw[0]; }
  double k22() const { return ww[0] + minus_c; }

  /// The new determinant of D over the old: 0 if the design would fall apart.
  double ratio() const { return k12() * k12() - k11() * k22(); }
  double rise_times_ratio() const { return k22() * dd[1] - 2 * k12() * dw[1] + k11() * ww[1]; }
};

struct Step {
  int partner = -1;
  double rise = 0;
  Swap swap{};
};

template <int Width>
class Interchanger {
 public:
  Interchanger(const BlockLayout& layout, const Allocation& start, const Information& information)
      : n_(information.size),
        keeps_treatments_(information.keeps_treatments),
        start_(start),
        kept_(information.kept),
        item_(information.absorbed.of),
        origin_(layout.plots()),
        slot_(layout.plots()),
        members_(kept_.size()),
        own_(layout.plots()),
        square_(layout.plots()),
        items_(information.absorbed.classes),
        focus_(n_),
        in_item_(n_),
        in_level_(items_.size()),
        plots_at_(n_) {
    const std::vector<double> weighted = weighted_square(information);
    for (std::size_t at = 0; at < weighted.size(); ++at) matrix_.push_back(Both{information.inverse[at], weighted[at]});
    std::iota(origin_.begin(), origin_.end(), 0);
    const std::vector<int> sizes = class_sizes(information.absorbed);
    for (int item = 0, used = 0; item < items_.size(); used += sizes[item++] * Width) {
      items_[item] = {Both{}, 1.0 / sizes[item], used, used};
    }
    for (int plot = 0; plot < layout.plots(); ++plot) {
      slot_[plot] = items_[item_[plot]].end;
      items_[item_[plot]].end += Width;
      seat(plot);
      plots_at_[kept_[plot * Width]].push_back(plot);
    }
    may_repeat_ = Width == 1 && !layout.is_resolvable();
    measure_plots();
  }

  Allocation allocation() const {
    if (!keeps_treatments_) return item_;
    Allocation allocation(start_.size());
    for (std::size_t plot = 0; plot < start_.size(); ++plot) allocation[origin_[plot]] = start_[plot];
    return allocation;
  }

  /// The interchange of plot p with one in [begin, end) whose rise, less its share of the noise, is least and below 0.
  Step choose(int p, int begin, int end, const double* noise, int offset, double temperature) {
    focus_on(p);
    if (may_repeat_) count_repeats(p, 1);
    Step step;
    double least = 0;
    for (int q = begin; q < end; ++q) {
      if (!is_allowed(p, q)) continue;
      const Swap swap = swap_with(p, q);
      const double ratio = swap.ratio();
      const double bonus = temperature * noise[(q + offset) % noise_size];
      if (swap.rise_times_ratio() >= (least + bonus) * ratio || ratio < 1e-4) continue;
      // An interchange that changes nothing only renames the design.
      if (std::abs(swap.rise_times_ratio()) < 1e-11) continue;
      step = {q, swap.rise_times_ratio() / ratio, swap};
      least = step.rise - bonus;
    }
    if (may_repeat_) count_repeats(p, -1);
    return step;
  }

  /// Follows `choose` for the same plot.
  void make(int p, const Step& step) {
    const int q = step.partner;
    update_inverse(q, step.swap);
    std::swap(item_[p], item_[q]);
    std::swap(slot_[p], slot_[q]);
    std::swap(origin_[p], origin_[q]);
    seat(p);
    seat(q);
    measure_plots();
  }

 private:
  struct Item {
    Both square;  ///< m'Vm
    double weight;
    int begin;
    int end;
  };

  /// One level's entries of Vz and Vm for the plot in focus.
  struct Focus {
    Both z;
    Both m;
  };

  const Both* row(int level) const { return &matrix_[static_cast<std::size_t>(level) * n_]; }

  void seat(int plot) { std::copy_n(&kept_[plot * Width], Width, &members_[slot_[plot]]); }

  void measure_plots() {
    for (Item& item : items_) item.square = Both{};
    for (int plot = 0; plot < item_.size(); ++plot) {
      Item& item = items_[item_[plot]];
      Both own{};
      Both square{};
      for (int f = 0; f < Width; ++f) {
        const Both* entries = row(kept_[plot * Width + f]);
        for (int at = item.begin; at < item.end; ++at) own += entries[members_[at]];
        for (int g = 0; g < Width; ++g) square += entries[kept_[plot * Width + g]];
      }
      own_[plot] = own * item.weight;
      square_[plot] = square;
      item.square += own_[plot] * item.weight;
    }
  }

  void focus_on(int plot) {
    const Item& item = items_[item_[plot]];
    for (int level = 0; level < n_; ++level) {
      Focus focus{};
      for (int f = 0; f < Width; ++f) focus.z += row(kept_[plot * Width + f])[level];
      for (int at = item.begin; at < item.end; ++at) focus.m += row(members_[at])[level];
      focus_[level] = {focus.z, focus.m * item.weight};
    }
  }

  void count_repeats(int plot, int change) {
    const Item& item = items_[item_[plot]];
    for (int at = item.begin; at < item.end; ++at) in_item_[members_[at]] += change;
    for (const int other : plots_at_[kept_[plot]]) in_level_[item_[other]] += change;
  }

  bool is_allowed(int p, int q) const {
    if (item_[p] == item_[q]) return false;
    if (Width == 2) return true;
    if (!may_repeat_) return kept_[p] != kept_[q];
    if (in_item_[kept_[q]] >= in_item_[kept_[p]]) return false;
    if (in_level_[item_[q]] == 0) return true;
    const Item& item = items_[item_[q]];
    return in_level_[item_[q]] < std::count(members_.begin() + item.begin, members_.begin() + item.end, kept_[q]);
  }

  Swap swap_with(int p, int q) const {
    const Item& first = items_[item_[p]];
    const Item& second = items_[item_[q]];
    Focus at_plot = focus_[kept_[q * Width]];
    if (Width == 2) at_plot = {at_plot.z + focus_[kept_[q * 2 + 1]].z, at_plot.m + focus_[kept_[q * 2 + 1]].m};
    Focus at_item{};
    for (int at = second.begin; at < second.end; ++at) {
      at_item.z += focus_[members_[at]].z;
      at_item.m += focus_[members_[at]].m;
    }
    return {square_[p] + square_[q] - 2.0 * at_plot.z, own_[p] + own_[q] - at_plot.m - at_item.z * second.weight,
            first.square + second.square - at_item.m * (2 * second.weight), first.weight + second.weight};
  }

  /// With A = V[d w] K^-1, both V and W lose A H' + H A', for an H of their own.
  void update_inverse(int q, const Swap& swap) {
    const std::vector<Focus> before = focus_;
    focus_on(q);
    const double scale = -1 / swap.ratio();
    std::vector<std::array<Both, 4>> parts(n_);
    for (int level = 0; level < n_; ++level) {
      const Both d = focus_[level].z - before[level].z;
      const Both w = focus_[level].m - before[level].m;
      const double a1 = (d[0] * swap.k22() - w[0] * swap.k12()) * scale;
      const double a2 = (w[0] * swap.k11() - d[0] * swap.k12()) * scale;
      parts[level] = {Both{a1, a1}, Both{a2, a2}, Both{d[0] / 2, d[1] - (a1 * swap.dd[1] + a2 * swap.dw[1]) / 2},
                      Both{w[0] / 2, w[1] - (a1 * swap.dw[1] + a2 * swap.ww[1]) / 2}};
    }
    for (int i = 0; i < n_; ++i) {
      const auto [a1, a2, h1, h2] = parts[i];
      Both* entries = &matrix_[static_cast<std::size_t>(i) * n_];
      for (int j = 0; j < n_; ++j) {
        const std::array<Both, 4>& other = parts[j];
        entries[j] -= (a1 * other[2] + h1 * other[0]) + (a2 * other[3] + h2 * other[1]);
      }
    }
  }

  int n_;
  bool keeps_treatments_;
  bool may_repeat_ = false;  ///< Whether an interchange could put a treatment in a block twice.
  Allocation start_;
  std::vector<int> kept_;
  std::vector<int> item_;     ///< Each plot's absorbed class.
  std::vector<int> origin_;   ///< The plot that had that class at the start.
  std::vector<int> slot_;     ///< Where the plot's kept levels stand in `members_`.
  std::vector<int> members_;  ///< The kept levels of each absorbed class.
  std::vector<Both> own_;     ///< z'Vm
  std::vector<Both> square_;  ///< z'Vz
  std::vector<Item> items_;
  std::vector<Focus> focus_;
  std::vector<int> in_item_;   ///< How often each kept level is in the class of the plot in focus.
  std::vector<int> in_level_;  ///< How often each class meets the kept level of the plot in focus.
  Blocks plots_at_;
  std::vector<Both> matrix_;
};

struct StepCosts {
  double choose = 0;
  double make = 0;
  double invert = 0;
};

StepCosts step_costs(const BlockLayout& layout) {
  const double n = information_size(layout);
  const auto width = static_cast<double>(layout.groupings.size());
  const double plots = layout.plots();
  const double members = width * plots / std::max(layout.treatments(), width == 1 ? layout.groupings[0].classes : 0);
  const double focus = n * (members + 2);
  return {focus + plots / layout.replicates.classes * (members + 10) + 50,
          2 * n * n + plots * width * (members + 4) + focus + 200, n * n * n + plots * (n + 200) + 2000};
}

template <int Width>
Annealed anneal_with(const BlockLayout& layout, const Allocation& start, const Annealing& annealing,
                     Thermostat& thermostat, Random& random) {
  const StepCosts costs = step_costs(layout);
  const int span = layout.plots() / layout.replicates.classes;
  std::vector<double> noise(noise_size);
  for (double& each : noise) each = thermal_noise(random);
  const std::vector<int> order = random.permutation(layout.plots());
  Annealed result{start, start};
  int idle = 0;
  const auto goes_on = [&] {
    const bool is_stuck = annealing.cooling.first == 0 && idle >= layout.plots();
    return result.work < annealing.work && result.loss > annealing.enough_loss && !is_stuck;
  };
  for (int turn = 0; result.work == 0 || goes_on();) {
    // Starting afresh now and then keeps rounding errors from growing, and drops the ridge once it is not needed.
    const Information information = information_of(layout, result.last);
    Interchanger<Width> interchanger(layout, result.last, information);
    result.work += costs.invert;
    double loss = information.loss;
    if (information.connected && loss < result.loss) {
      result.loss = loss;
      result.best = result.last;
    }
    const int most_moves = information.connected ? 8 * information.size + 500 : information.size / 4 + 2;
    for (int moves = 0; moves < most_moves && goes_on(); turn = (turn + 1) % layout.plots()) {
      const int p = order[turn];
      const double share = annealing.cooling.share_at(result.work / annealing.work);
      const double temperature = share > 0 ? thermostat.temperature : 0;
      const int begin = p - p % span;
      const Step step =
          interchanger.choose(p, begin, begin + span, noise.data(), random.below(noise_size), temperature);
      result.work += costs.choose;
      ++idle;
      if (share > 0) thermostat.record(step.rise > 1e-10, loss / layout.plots() / layout.plots(), share);
      if (step.partner < 0) continue;
      interchanger.make(p, step);
      result.work += costs.make;
      loss += step.rise;
      ++moves;
      idle = 0;
      if (!information.connected || loss > result.loss - 1e-10) continue;
      result.loss = loss;
      result.best = interchanger.allocation();
    }
    result.last = interchanger.allocation();
    if (std::isinf(result.loss)) result.best = result.last;
  }
  return result;
}

}  // namespace

Annealed anneal(const BlockLayout& layout, const Allocation& start, const Annealing& annealing, Thermostat& thermostat,
                Random& random) {
  return (layout.groupings.size() == 1 ? anneal_with<1> : anneal_with<2>)(layout, start, annealing, thermostat, random);
}

double sweep_work(const BlockLayout& layout) { return layout.plots() * step_costs(layout).choose; }

double starting_work(const BlockLayout& layout) { return step_costs(layout).invert; }

}  // namespace runsheet
