// Every claim about a random design is worked out again by the dense oracle.
#include <gmock/gmock.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "runsheet/core/random.hpp"
#include "runsheet/infer/claims/claims.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/studentized.hpp"
#include "support/oracle.hpp"
#include "support/random_designs.hpp"

namespace runsheet {
namespace {

/// Treatments in blocks, of which the first few hold one set of them and the rest another.
RandomDesign disconnected_design(Random& random) {
  const int size = 2 + random.below(3);
  Table table = full_cross({size, 2}, 2 + random.below(2));
  add_column(table, "trt", [&](int run) { return text("t", run % (2 * size)); });
  add_column(table, "block", [&](int run) { return run / size; });
  add_column(table, "y", [&](int run) { return 9 * level_in(table, 1, run) + random.normal(); });
  return {table, {.response = "y", .treatments = "trt", .blocks = "block"}};
}

/// Gives main effects and interactions of all sizes, and words for the levels of some factors.
void add_effects(RandomDesign& design, Random& random) {
  const std::vector<std::string> factors = formula_columns(parse_formula(design.model.treatments));
  std::vector<Column>& columns = design.table.columns;
  std::vector<std::string>& y = std::ranges::find(columns, "y", &Column::name)->cells;
  for (unsigned chosen = 1; chosen < 1U << factors.size(); ++chosen) {
    const double size = random.below(2 * std::popcount(chosen)) ? 0 : 0.5 + random.below(3);
    std::map<std::string, double> effects;
    for (std::size_t run = 0; run < y.size(); ++run) {
      std::string cell;
      for (std::size_t i = 0; i < factors.size(); ++i) {
        if (chosen >> i & 1) cell += column_named(design.table, factors[i]).cells[run] + ",";
      }
      if (!effects.contains(cell)) effects[cell] = size * random.normal();
      if (!y[run].empty()) y[run] = text(std::stod(y[run]) + effects[cell]);
    }
  }
  for (Column& column : columns) {
    if (!has(factors, column.name) || random.below(2)) continue;
    for (std::string& cell : column.cells) cell = text("v", cell);
  }
}

class Referee {
 public:
  explicit Referee(const Analysis& analysis)
      : analysis_(analysis), frame_(analysis.frame()), rows_(oracle::table(frame_, SumsOfSquares::adjusted)) {}

  void check(const Claim& claim, std::map<std::string, int>& seen) const {
    for (const FactorView& view : claim.views) check(view, seen);
    for (const AverageView& average : claim.averages) check(average.view, seen);
    if (!is_by_strata()) return;
    const auto row =
        std::find_if(rows_.rbegin(), rows_.rend(), [&](const oracle::Row& each) { return claim.term == each.term; });
    const oracle::Row& error = *error_in(row->stratum);
    const double p = f_upper(row->ss / row->df / (error.ss / error.df), row->df, error.df);
    EXPECT_NEAR(claim.table_p.value_or(*claim.p), p, 1e-6 * p + 1e-12) << claim.term.id();
    if (claim.support != Support::disputed) {
      EXPECT_EQ(claim.support == Support::clear, p < 0.05);
    }
    if (claim.kind == ClaimKind::effect && claim.views[0].test) {
      EXPECT_NEAR(*claim.p, claim.views[0].test->p, 1e-3 * *claim.p);
    }
    ++seen[claim.table_p ? "reweighted" : claim.kind == ClaimKind::interaction ? "interaction" : "effect"];
  }

 private:
  struct Tested {
    double value;
    double se;
    double df;
  };

  bool is_by_strata() const { return analysis_.fit->has(Feature::sums_of_squares); }

  const oracle::Row* error_in(const std::string& stratum) const {
    const auto is_it = [&](const oracle::Row& row) { return row.stratum == stratum && row.term == "residual"; };
    const auto found = std::ranges::find_if(rows_, is_it);
    return found == rows_.end() ? nullptr : &*found;
  }

  oracle::Cell cell_of(const FactorView& view, const Slice& slice, const std::string& level) const {
    oracle::Cell cell;
    for (std::size_t i = 0; i <= view.within.size(); ++i) {
      const bool is_own = i == view.within.size();
      const auto variable =
          std::ranges::find(frame_.variables, is_own ? view.factor : view.within[i], &Variable::column);
      const std::vector<std::string>& levels = variable->factor.levels;
      cell[static_cast<int>(variable - frame_.variables.begin())] =
          static_cast<int>(std::ranges::find(levels, is_own ? level : slice.at[i]) - levels.begin());
    }
    return cell;
  }

  /// Empty where the oracle has no way to it: across the blocks of a design that is not orthogonal.
  std::optional<oracle::Difference> difference(const oracle::Cell& first, const oracle::Cell& second) const {
    const std::optional<oracle::Difference> within = oracle::difference(frame_, first, second, true);
    return within || !analysis_.strata().is_orthogonal() ? within : oracle::difference(frame_, first, second, false);
  }

  Tested tested(const oracle::Difference& found) const {
    double variance = 0;
    double doubt = 0;
    for (std::size_t stratum = 0; stratum < found.shares.size(); ++stratum) {
      if (found.shares[stratum] < 1e-12) continue;
      const oracle::Row& error =
          *error_in(stratum < frame_.blocks.size() ? frame_.blocks[stratum].name : units_stratum);
      const double part = found.shares[stratum] * error.ss / error.df;
      variance += part;
      doubt += part * part / error.df;
    }
    return {found.value, std::sqrt(variance), variance * variance / doubt};
  }

  void check_gap(const FactorView& view, const Slice& slice, const Gap& gap, std::map<std::string, int>& seen) const {
    const oracle::Cell high = cell_of(view, slice, gap.high);
    const oracle::Cell low = cell_of(view, slice, gap.low);
    EXPECT_GE(*gap.size, 0);
    if (!is_by_strata()) {
      std::vector<double> variances;
      for (const VarianceParameter& each : analysis_.fit->variances()) variances.push_back(each.variance);
      EXPECT_NEAR(*gap.size, oracle::generalized_difference(frame_, high, low, variances).value_or(NAN), 1e-6);
      EXPECT_EQ(gap.clear, *gap.lower > 0);
      ++seen["by REML"];
      return;
    }
    const std::optional<oracle::Difference> found = difference(high, low);
    // One factor's means are never compared across blocks that its test does not cross.
    if (!found) {
      EXPECT_FALSE(view.within.empty() && claimed_in_units(view));
      return;
    }
    const Tested own = tested(*found);
    const auto count = static_cast<int>(slice.levels.size());
    // A level that was picked for its mean is one among all the pairs.
    const bool is_picked = slice.shape == Shape::ranked || slice.shape == Shape::peaks || slice.shape == Shape::dips;
    const double critical =
        is_picked ? Studentized::range(count).critical(0.05, own.df) / std::sqrt(2) : t_critical(0.025, own.df);
    EXPECT_NEAR(*gap.size, own.value, 1e-7);
    EXPECT_NEAR(*gap.upper - *gap.size, critical * own.se, 1e-5 * critical * own.se);
    EXPECT_EQ(gap.clear, own.value > critical * own.se);
    ++seen[view.is_split                  ? "in sets"
           : slice.shape == Shape::ranked ? "ranked"
           : slice.shape == Shape::pair   ? "pair"
                                          : "trend"];
  }

  bool claimed_in_units(const FactorView& view) const {
    return std::ranges::any_of(
        rows_, [&](const oracle::Row& row) { return row.term == view.factor && row.stratum == "units"; });
  }

  /// The order that the shape states holds for all the slice's means, and its test is of just those.
  void check_order(const FactorView& view, const Slice& slice, std::map<std::string, int>& seen) const {
    std::vector<oracle::Difference> from_first;
    for (std::size_t second = 1; second < slice.levels.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        const std::string& a = slice.levels[first];
        const std::string& b = slice.levels[second];
        const std::optional<oracle::Difference> found = difference(cell_of(view, slice, b), cell_of(view, slice, a));
        if (!found) return;
        if (first == 0) from_first.push_back(*found);
        const Tested rise = tested(*found);
        const double least = t_critical(0.025, rise.df) * rise.se;
        EXPECT_FALSE(slice.shape == Shape::rises && rise.value < -least);
        EXPECT_FALSE(slice.shape == Shape::falls && rise.value > least);
        if (slice.shape != Shape::ranked) continue;
        const Gap& gap = slice.gaps[0];
        EXPECT_FALSE((a == gap.high || b == gap.low) && rise.value > 1e-9);
        EXPECT_FALSE((b == gap.high || a == gap.low) && rise.value < -1e-9);
      }
    }
    const auto is_within_blocks = [](const oracle::Difference& each) {
      return std::all_of(each.shares.begin(), each.shares.end() - 1, [](double share) { return share < 1e-12; });
    };
    if (!std::ranges::all_of(from_first, is_within_blocks)) return;
    const oracle::Row& error = *error_in("units");
    const auto df = static_cast<int>(from_first.size());
    const double p = f_upper(oracle::joint_squares(frame_, from_first) / df / (error.ss / error.df), df, error.df);
    EXPECT_NEAR(slice.test->p, p, 1e-6 * p + 1e-12);
    EXPECT_EQ(slice.shape == Shape::flat, df > 1 && p >= 0.05);
    ++seen["slice tested"];
  }

  void check(const FactorView& view, std::map<std::string, int>& seen) const {
    SCOPED_TRACE(view.factor + " within " + join(view.within, ","));
    for (const Slice& slice : view.slices) {
      for (const Gap& gap : slice.gaps) check_gap(view, slice, gap, seen);
      if (is_by_strata()) check_order(view, slice, seen);
    }
    if (!view.apart.empty()) ++seen["apart"];
  }

  const Analysis& analysis_;
  const Frame& frame_;
  std::vector<oracle::Row> rows_;
};

TEST(Claims, AgreeWithTheOracleInDirectionSizeAndSignificance) {
  std::map<std::string, int> seen;
  for (int seed = 0; seed < 2 * design_count(); ++seed) {
    Random random(seed);
    RandomDesign design = random_design(seed);
    if (!design.is_crossed) design = disconnected_design(random);
    add_effects(design, random);
    SCOPED_TRACE(text("seed ", seed, ": ", design.model.treatments, " in ", design.model.blocks));
    const Analysis analysis = analyze(std::make_shared<const Table>(design.table), design.model);
    const Claims claims = make_claims(analysis, overview(analysis), {});
    const Referee referee(analysis);
    for (const Claim& claim : claims.told) {
      if (claim.support != Support::screened) referee.check(claim, seen);
    }
  }
  for (const char* kind :
       {"effect", "interaction", "reweighted", "pair", "ranked", "trend", "in sets", "by REML", "slice tested"})
    EXPECT_GE(seen[kind], 10) << kind;
}

}  // namespace
}  // namespace runsheet
