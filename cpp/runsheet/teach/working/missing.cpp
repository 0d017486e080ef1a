// Yates's (1933) missing-value formula. Where m classifications cross evenly, the value that leaves no residual is
// (Σ levels × total − (m − 1) G) / error df: (aT + bB − G)/((a − 1)(b − 1)) in blocks, and so on for squares.
#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/teach/working/closing.hpp"
#include "runsheet/teach/working/routes.hpp"

namespace runsheet::working {
namespace {

constexpr std::size_t most_filled = 6;
constexpr int most_rounds = 2000;
constexpr int rounds_shown = 5;

/// Adds a run with no response. `level_of` gives its level of each factor, or -1 when it cannot.
bool add_run(Worksheet& sheet, int row, const std::function<int(const Factor&)>& level_of) {
  std::vector<Factor*> factors;
  for (Factor& factor : sheet.block_factors) factors.push_back(&factor);
  for (Variable& variable : sheet.frame.variables) factors.push_back(&variable.factor);
  for (Factor* factor : factors) {
    factor->runs.of.push_back(level_of(*factor));
    if (factor->runs.of.back() < 0) return false;
  }
  sheet.frame.rows.push_back(row);
  sheet.frame.y.push_back(0);
  ++sheet.filled;
  for (Grouping& block : sheet.frame.blocks) {
    block.runs = whole(sheet.frame.runs());
    for (const Factor* factor : sheet.factors_of(block)) block.runs = cross(block.runs, factor->runs);
  }
  return true;
}

/// Puts back the rows that are missing or set aside, or else the one run that the table leaves out altogether.
bool restore_runs(Worksheet& sheet) {
  std::vector<int> lost = sheet.frame.missing;
  for (const int row : sheet.frame.model.excluded) {
    if (!has(lost, row)) lost.push_back(row);
    if (lost.size() > most_filled) return false;
  }
  if (lost.size() > most_filled) return false;
  std::ranges::sort(lost);
  const auto short_level = [](const Factor& factor) {
    const std::vector<int> sizes = class_sizes(factor.runs);
    return static_cast<int>(std::ranges::min_element(sizes) - sizes.begin());
  };
  if (lost.empty()) return add_run(sheet, -1, short_level);
  const int observed = sheet.frame.runs();
  return std::ranges::all_of(lost, [&](int row) {
    return add_run(sheet, row, [&](const Factor& factor) {
      const Column* column = find_column(sheet.table, factor.name);
      for (int run = 0; run < observed && column; ++run) {
        if (column->cells[sheet.frame.rows[run]] == column->cells[row]) return factor.runs.of[run];
      }
      return -1;
    });
  });
}

/// The finest classifications, if they cross evenly and the others all lie within them.
std::vector<const Classification*> crossed_ones(const std::vector<Classification>& all) {
  std::vector<const Classification*> finest;
  std::vector<int> holders(all.size());
  for (const Classification& own : all) {
    const auto is_finer = [&](const Classification& other) { return has(other.coarser, &own - all.data()); };
    if (std::ranges::any_of(all, is_finer)) continue;
    for (const int other : own.coarser) ++holders[other];
    if (!own.totals.is_even() || own.factors.empty()) return {};
    finest.push_back(&own);
  }
  if (std::ranges::any_of(holders, [](int count) { return count > 1; })) return {};
  return finest;
}

/// The formula for one run, from the totals of all the others.
Math missing_formula(const Worksheet& sheet, const std::vector<const Classification*>& crossed, int lost, int df) {
  const auto total_where = [&](const std::function<bool(int)>& holds) {
    double sum = 0;
    for (int run = 0; run < sheet.frame.runs(); ++run) sum += run != lost && holds(run) ? sheet.frame.y[run] : 0;
    return number(sum, sheet.filled > 1 ? sheet.mean : sheet.total, "", sheet.sources(holds));
  };
  const auto count = static_cast<int>(crossed.size());
  const Math totals = series(count, [&](int i) {
    const Partition& runs = crossed[i]->totals.runs;
    const Math total = total_where([&](int run) { return runs.of[run] == runs.of[lost]; });
    return Math(runs.classes) * named(symbol("T", user_name(crossed[i]->label)), total);
  });
  const Math grand = named(symbol("G"), total_where([](int) { return true; }));
  return (totals - (count == 2 ? grand : Math(count - 1) * grand)) / named(say("df"), df);
}

}  // namespace

std::optional<WorkedRoute> by_filling_in(const Worksheet& observed) {
  if (!observed.frame.weights.empty() || std::ranges::any_of(observed.frame.variables, &Variable::numeric)) return {};
  Worksheet sheet = observed;
  std::optional<std::vector<Classification>> all = restore_runs(sheet) ? classify(sheet, true) : std::nullopt;
  if (!all) return {};
  const std::vector<const Classification*> crossed = crossed_ones(*all);
  int df = sheet.frame.runs() - 1;
  for (const Classification* own : crossed) df -= own->totals.runs.classes - 1;
  // Each value can be estimated just when its loss cost the error one df.
  if (crossed.size() < 2 || df - sheet.filled != sheet.fit.residual_df(sheet.units())) return {};

  const int first = observed.frame.runs();
  const auto name_of = [&](int run) { return sheet.filled == 1 ? symbol("x") : symbol("x", run - first + 1); };
  Steps steps("missing", say("The missing-value formula"));
  steps.step(say("Estimating the missing {count, plural, one {value} other {values}}", sheet.filled));
  Cells headings{say("Round")};
  for (int run = first; run < sheet.frame.runs(); ++run) {
    Messages labels;
    for (const Classification* own : crossed) {
      for (const Factor* factor : own->factors)
        labels.push_back(say("{factor} {level}", factor->name, factor->levels[factor->runs.of[run]]));
    }
    steps.tell(say("Let {x} stand for the run with {levels}.", name_of(run), and_list(labels)));
    headings.push_back(name_of(run));
  }
  steps.tell(
      say("Multiply each total {T} that lacks the run by its number of levels. {G} is the total of all the other runs, "
          "and the divisor is the error df of the complete design.",
          symbol("T"), symbol("G")));
  if (sheet.filled > 1) {
    const Totals grand = observed.totals_by(whole(first));
    std::fill(sheet.frame.y.begin() + first, sheet.frame.y.end(), grand.sums[0] / first);
    std::vector<Cells> rounds;
    double change = 1 + sheet.mean.noise;
    for (int round = 0; change > sheet.mean.noise; ++round) {
      if (round == most_rounds) return {};
      if (round < rounds_shown) rounds.push_back({serial(round)});
      change = 0;
      for (int run = first; run < sheet.frame.runs(); ++run) {
        double& value = sheet.frame.y[run];
        if (round < rounds_shown) rounds.back().push_back(number(value, sheet.mean));
        const double next = missing_formula(sheet, crossed, run, df).value();
        change = std::max(change, std::abs(next - std::exchange(value, next)));
      }
    }
    steps.tell(
        say("Start with the grand mean for each. Apply the formula to each in turn, with the others filled in, until "
            "nothing changes. The formulas below are those of the last round."));
    steps.show(table_of({}, headings, static_cast<int>(rounds.size()), [&](int round) { return rounds[round]; }));
  }
  for (int run = first; run < sheet.frame.runs(); ++run) {
    sheet.frame.y[run] =
        steps.let(name_of(run), missing_formula(sheet, crossed, run, df), sheet.mean, "missing_value").value();
    steps.route.estimates.push_back(sheet.constant + sheet.frame.y[run]);
  }
  steps.tell(say("With that filled in, the design is worked as if it were complete."));

  sheet.total = sheet.mean;
  all = classify(sheet, true);
  const Opening opening = work_opening(steps, sheet);
  work_classifications(steps, sheet, opening, *all);
  std::vector<Source> sources = gather_sources(steps, sheet, *all, Source::error);
  work_error(steps, sheet, opening, sources);
  work_tests(steps, sheet, sources, opening.total_ss);
  steps.tell(
      say("This error is exact, but filling in overstates the treatments a little. The exact test compares two fits."));
  return steps.route;
}

}  // namespace runsheet::working
