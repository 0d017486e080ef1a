#include "runsheet/plan/blocks/search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/algebra/finite_field.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/blocks/bounds.hpp"
#include "runsheet/plan/blocks/classical.hpp"
#include "runsheet/plan/blocks/information.hpp"
#include "runsheet/plan/blocks/interchange.hpp"
#include "runsheet/plan/blocks/lift.hpp"

namespace runsheet {
namespace {

constexpr Cooling hot_cooling{0.5, 0.08};
constexpr Cooling full_cooling{0.2, 0.01};
constexpr Cooling gentle_cooling{0.03, 0.005};

/// The size of a layout whose blocks differ by a plot at most and whose treatments are equally replicated.
std::optional<BlockSize> regular_size(const BlockLayout& layout) {
  const auto [reps, most_reps] = std::ranges::minmax(layout.replications);
  const int largest = std::ranges::max(class_sizes(layout.groupings[0]));
  if (layout.groupings.size() > 1 || reps != most_reps || largest >= layout.treatments()) return {};
  const BlockLayout regular = block_layout(layout.treatments(), largest, reps, layout.is_resolvable());
  if (regular.groupings != layout.groupings) return {};
  return BlockSize{layout.treatments(), largest, reps, layout.is_resolvable()};
}

/// The abelian groups that can develop a design of the size, as their moduli, the largest first.
std::vector<std::vector<int>> developing_groups(const BlockSize& size) {
  const int in_replicate = (size.treatments + size.size - 1) / size.size;
  const bool is_even = (size.resolvable ? size.treatments : size.treatments * size.reps) % size.size == 0;
  if (!is_even && !size.resolvable) return {};
  const int largest = size.resolvable ? in_replicate : std::gcd(size.treatments, size.blocks());
  std::vector<std::vector<int>> groups;
  for (int order = std::min(largest, 1000); order >= (is_even ? 2 : largest); --order) {
    if (largest % order != 0 || std::min(size.treatments, size.blocks()) > 40 * order) continue;
    groups.push_back({order});
    const std::vector<int> primes = prime_factors(order);
    if (std::ranges::adjacent_find(primes) != primes.end()) groups.push_back(primes);
  }
  return groups;
}

/// What one round works with.
class Round {
 public:
  Round(const BlockLayout& layout, PlanSearch& search, Random& random)
      : layout_(layout),
        size_(regular_size(layout)),
        enough_(least_loss(layout) * (1 + 1e-10) + 1e-10),
        search_(search),
        random_(random) {
    if (size_) groups_ = developing_groups(*size_);
    // About a second's work for 100 treatments, and six for 1,000.
    const double work = std::min(2e8 + 6e6 * std::clamp(layout.treatments(), 100, 1000), 12'000 * sweep_work(layout));
    rounds_ = static_cast<int>(std::clamp(work / (5 * starting_work(layout)), 2.0, 12.0));
    work_ = std::max(work / rounds_, 3 * starting_work(layout));
  }

  int rounds_for(int effort) const { return rounds_ * effort; }
  bool is_unbeatable() const { return search_.merit >= efficiency_of(enough_, layout_.treatments()); }

  void run() {
    const int lifts = std::min(static_cast<int>(groups_.size()), (rounds_ - 1) / 2);
    const int phase = search_.done % rounds_;
    if (search_.done == 0) {
      construct();
    } else if (phase == 0) {
      polish(search_.best, work_, gentle_cooling);
    } else if (phase <= lifts) {
      develop(groups_[(search_.done / rounds_ * lifts + phase - 1) % groups_.size()]);
    } else {
      anneal_part(phase - lifts - 1, rounds_ - lifts - 1);
    }
  }

 private:
  void keep(const Allocation& allocation, double loss) {
    const double efficiency = efficiency_of(loss, layout_.treatments());
    if (!search_.best.empty() && efficiency < search_.merit + 1e-11) return;
    search_.best = allocation;
    search_.merit = efficiency;
  }

  void polish(const Allocation& start, double work, const Cooling& cooling) {
    Thermostat thermostat;
    const Annealed annealed = anneal(layout_, start, {work, cooling, enough_}, thermostat, random_);
    keep(annealed.best, annealed.loss);
  }

  void construct() {
    std::vector<Allocation> designs = size_ ? classical_designs(*size_) : std::vector<Allocation>{};
    const int side = layout_.groupings[0].classes / layout_.replicates.classes;
    if (layout_.groupings.size() == 2 && layout_.groupings[1].classes == layout_.groupings[0].classes &&
        side * side == layout_.treatments()) {
      designs.push_back(lattice_squares(side, layout_.replicates.classes));
    }
    for (const Allocation& design : designs) {
      if (!is_unbeatable()) polish(design, work_ / static_cast<double>(designs.size()), {});
    }
    // The first round must leave a connected design, and on the sparsest layouts that takes some work.
    for (int tries = 0; tries < 8 && !is_unbeatable() && (tries == 0 || search_.merit == 0); ++tries) {
      polish(tries == 0 ? random_allocation(layout_, random_) : Allocation(search_.best), work_ * (1 << tries), {});
    }
  }

  void develop(const std::vector<int>& moduli) {
    const auto [treatments, size, reps, resolvable] = size_.value_or(BlockSize{});
    const int order = std::accumulate(moduli.begin(), moduli.end(), 1, std::multiplies{});
    // Where blocks are unequal, the treatments that would fill them are there at first and are then dropped.
    const BlockLayout base = block_layout((treatments + order - 1) / order, size, reps, resolvable);
    Allocation allocation = random_allocation(base, random_);
    if (base.treatments() > 1 && base.groupings[0].classes > base.replicates.classes) {
      Thermostat thermostat;
      allocation =
          anneal(base, allocation, {work_ / 10, full_cooling, least_loss(base) + 1e-9}, thermostat, random_).best;
    }
    Blocks blocks = lift(blocks_of(base.groupings[0], allocation), moduli, 0.6 * work_, random_);
    for (std::vector<int>& block : blocks) {
      std::erase_if(block, [&](int treatment) { return treatment >= layout_.treatments(); });
    }
    if (const Allocation start = allocation_of(layout_, blocks); !start.empty())
      polish(start, 0.3 * work_, gentle_cooling);
  }

  /// A small layout is annealed from several random starts in each round; a large one once, over all the parts.
  void anneal_part(int part, int parts) {
    const double sweeps = work_ / sweep_work(layout_);
    if (sweeps >= 300) {
      const int starts = static_cast<int>(sweeps / 300);
      for (int start = 0; start < starts && !is_unbeatable(); ++start) {
        polish(random_allocation(layout_, random_), work_ / starts, start % 2 == 0 ? full_cooling : hot_cooling);
      }
      return;
    }
    if (part == 0 || search_.memory.empty() || !fills(layout_, search_.current)) {
      search_.current = search_.best;
      search_.memory = {0};
    }
    Thermostat thermostat{search_.memory[0]};
    const Cooling cooling{full_cooling.share_at(1.0 * part / parts), full_cooling.share_at((part + 1.0) / parts)};
    const Annealed annealed = anneal(layout_, search_.current, {work_, cooling, enough_}, thermostat, random_);
    keep(annealed.best, annealed.loss);
    search_.current = annealed.last;
    search_.memory = {thermostat.temperature};
  }

  const BlockLayout& layout_;
  std::optional<BlockSize> size_;
  double enough_;
  PlanSearch& search_;
  Random& random_;
  std::vector<std::vector<int>> groups_;
  int rounds_ = 0;
  double work_ = 0;
};

void require_connectable(const BlockLayout& layout) {
  limits::require(limits::compared_treatments, layout.treatments(), say("Split the trial in two."));
  int within = layout.plots() - layout.groupings[0].classes;
  if (layout.groupings.size() == 2) within -= layout.groupings[1].classes - layout.replicates.classes;
  if (within >= layout.treatments() - 1) return;
  throw Error(
      say("These blocks leave {within, plural, one {# degree} other {# degrees}} of freedom within them, and comparing "
          "{treatments} treatments takes {needed}. Use larger blocks or more replicates.",
          within, layout.treatments(), layout.treatments() - 1));
}

}  // namespace

void search_blocks(const BlockLayout& layout, int effort, PlanSearch& search, Random& random) {
  require_connectable(layout);
  if (search.done != 0) found_allocation(layout, search);
  Round round(layout, search, random);
  round.run();
  if (search.merit == 0)
    throw Error(say("No plan was found that links all the treatments. Use larger blocks or more replicates."));
  search.can_improve = !round.is_unbeatable();
  search.rounds = search.can_improve ? round.rounds_for(effort) : search.done + 1;
}

const Allocation& found_allocation(const BlockLayout& layout, const PlanSearch& search) {
  if (!fills(layout, search.best)) throw Error(say("This search was for a plan of another size. Start it again."));
  return search.best;
}

PlanOption effort_option() {
  return {"effort", OptionKind::count, say("Search effort"), say("2 searches twice as long as 1."), "1", 1, 1000, {},
          true};
}

}  // namespace runsheet
