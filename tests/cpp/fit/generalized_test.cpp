// The generalized fits against plain dense ones, which share no arithmetic with them.
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "runsheet/core/english.hpp"
#include "runsheet/fit/choice.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/stats/distributions.hpp"
#include "support/draws.hpp"
#include "support/random_designs.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;
using Dense = std::vector<std::vector<double>>;
using Kind = DistributionKind;

std::shared_ptr<const Fit> fitted(const Table& table, const Model& model, std::optional<Method> method = {}) {
  return choose_fit(*fit_frame(make_frame(table, model)), method).fit;
}

/// A generalised inverse, by sweeping.
Dense swept(Dense a, int* rank = nullptr) {
  const Dense given = a;
  const std::size_t size = a.size();
  for (std::size_t k = 0; k < size; ++k) {
    const bool is_aliased = a[k][k] <= 1e-9 * given[k][k];
    const double pivot = is_aliased ? 0 : 1 / a[k][k];
    if (rank) *rank += !is_aliased;
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size && i != k; ++j) a[i][j] -= j == k ? 0 : a[i][k] * a[k][j] * pivot;
    }
    for (std::size_t i = 0; i < size; ++i) {
      a[i][k] *= -pivot;
      a[k][i] *= pivot;
    }
    a[k][k] = pivot;
  }
  return a;
}

/// a' b, where each is a list of columns.
Dense crossed(const Dense& a, const Dense& b) {
  Dense result(b.size(), std::vector<double>(a.size()));
  for (std::size_t j = 0; j < b.size(); ++j) {
    for (std::size_t i = 0; i < a.size(); ++i)
      result[j][i] = std::inner_product(a[i].begin(), a[i].end(), b[j].begin(), 0.0);
  }
  return result;
}

Dense times(const Dense& a, const Dense& b) {
  Dense result(b.size(), std::vector<double>(a[0].size()));
  for (std::size_t j = 0; j < b.size(); ++j) {
    for (std::size_t k = 0; k < a.size(); ++k) {
      for (std::size_t i = 0; i < a[0].size(); ++i) result[j][i] += a[k][i] * b[j][k];
    }
  }
  return result;
}

void add_indicators(Dense& columns, const Partition& classes, const std::vector<double>& values = {}) {
  for (int which = 0; which < classes.classes; ++which) {
    std::vector<double>& column = columns.emplace_back();
    for (std::size_t run = 0; run < classes.of.size(); ++run)
      column.push_back(classes.of[run] != which ? 0 : values.empty() ? 1 : values[run]);
  }
}

Dense columns_for(const Frame& frame, bool with_blocks, const auto& is_kept) {
  Dense columns{std::vector(frame.runs(), 1.0)};
  for (const Grouping& block : with_blocks ? frame.blocks : std::vector<Grouping>{})
    add_indicators(columns, block.runs);
  for (const Term& term : frame.terms) {
    if (is_kept(term))
      add_indicators(columns, cells_of(frame, term.variables), frame.variables[term.variables[0]].coded);
  }
  return columns;
}

/// Of the usual link.
struct DenseRun {
  double mean;
  double slope;
  double variance;
  double deviance;
};

DenseRun dense_run(const Frame& frame, int run, double eta, double theta) {
  const Kind kind = frame.model.distribution.kind;
  const double size = frame.size(run);
  const double y = frame.y[run];
  const auto part = [](double seen, double expected) { return seen > 0 ? 2 * seen * std::log(seen / expected) : 0; };
  if (kind == Kind::binomial) {
    const double p = 1 / (1 + std::exp(-eta));
    return {p, p * (1 - p), p * (1 - p) / size, size * (part(y, p) + part(1 - y, 1 - p))};
  }
  const double m = std::exp(eta);
  if (kind == Kind::gamma) return {m, m, m * m, 2 * (y / m - 1 - std::log(y / m))};
  if (std::isinf(theta)) return {m, m, m / size, size * (part(y, m) - 2 * (y - m))};
  return {m, m, m / size + m * m / theta, size * part(y, m) - part(size * y + theta, size * m + theta)};
}

struct DenseFit {
  std::vector<double> eta;
  double deviance = 0;
  double pearson = 0;
  int rank = 0;
};

DenseFit dense_fit(const Frame& frame, const Dense& columns, double theta) {
  const double mean = frame.response_mean();
  const bool is_binomial = frame.model.distribution.kind == Kind::binomial;
  DenseFit fit;
  for (const double y : frame.y) fit.eta.push_back(std::log((y + mean) / (is_binomial ? 2 - y - mean : 2)));
  for (double before = -1; std::abs(before - fit.deviance) > 1e-11 * (1 + fit.deviance);) {
    before = fit.deviance;
    Dense weighted = columns;
    std::vector<double> working;
    for (int run = 0; run < frame.runs(); ++run) {
      const DenseRun own = dense_run(frame, run, fit.eta[run], theta);
      working.push_back(fit.eta[run] + (frame.y[run] - own.mean) / own.slope);
      for (std::vector<double>& column : weighted) column[run] *= own.slope * own.slope / own.variance;
    }
    fit = {};
    fit.eta = times(columns, times(swept(crossed(weighted, columns), &fit.rank), crossed(weighted, {working})))[0];
    for (int run = 0; run < frame.runs(); ++run) {
      const DenseRun own = dense_run(frame, run, fit.eta[run], theta);
      fit.deviance += own.deviance;
      fit.pearson += std::pow(frame.y[run] - own.mean, 2) / own.variance;
    }
  }
  return fit;
}

/// A factorial in blocks or a split plot, with lost runs, a covariate or neither.
std::pair<Table, Model> random_counts(int seed, Kind kind, bool is_split) {
  Random random(seed);
  Table table = full_cross({2 + seed % 2, 3}, is_split ? 4 : 3);
  std::vector<double> plots(12);
  for (double& effect : plots) effect = 0.4 * random.normal();
  add_column(table, "x", [&](int /*run*/) { return random.normal(); });
  add_column(table, "n", [&](int /*run*/) { return 20 + random.below(20); });
  add_column(table, "y", [&](int run) {
    const double eta = 0.3 * level_in(table, 0, run) - 0.25 * level_in(table, 1, run) + 0.3 * random.normal() +
                       plots[3 * level_in(table, 2, run) + (is_split ? level_in(table, 0, run) : 0)];
    const int size = std::stoi(table.columns[4].cells[run]);
    if (kind == Kind::gamma) return std::exp(eta);
    return 1.0 *
           (kind == Kind::binomial ? draw_binomial(random, size, eta) : draw_poisson(random, size * std::exp(eta)));
  });
  Model model{.response = "y", .treatments = "A*B", .blocks = is_split ? "rep/A" : "rep", .distribution = {kind}};
  (kind == Kind::binomial ? model.distribution.out_of : model.distribution.exposure) = kind == Kind::gamma ? "" : "n";
  if (seed % 3 == 1) model.excluded = {random.below(9), 9 + random.below(9)};
  if (seed % 3 == 2) model.covariates = {"x"};
  return {table, model};
}

constexpr std::array kinds{Kind::poisson, Kind::binomial, Kind::negative_binomial, Kind::gamma};

TEST(Deviance, EqualsTheDenseFitOnSeededDesigns) {
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const auto [table, model] = random_counts(seed, kinds[seed % 4], false);
    const auto fit = fitted(table, model);
    const Frame& frame = fit->frame();
    const FittedDistribution found = *fit->distribution();
    const double theta = found.theta.value_or(HUGE_VAL);
    const DenseFit whole = dense_fit(frame, columns_for(frame, true, [](const Term&) { return true; }), theta);
    EXPECT_EQ(found.df, frame.runs() - whole.rank);
    EXPECT_NEAR(*found.dispersion, whole.pearson / found.df, 1e-5 * *found.dispersion);
    const RunStatistics runs = fit->run_statistics();
    for (int run = 0; run < frame.runs(); ++run)
      EXPECT_NEAR(runs.fitted[run], dense_run(frame, run, whole.eta[run], theta).mean, 1e-5 * runs.fitted[run]);

    const Anova anova = fit->anova(SumsOfSquares::adjusted);
    for (const Term& term : frame.terms) {
      const auto lacks_it = [&](const Term& other) { return !std::ranges::includes(other.variables, term.variables); };
      const auto with_it = [&](const Term& other) { return lacks_it(other) || other.name == term.name; };
      const DenseFit without = dense_fit(frame, columns_for(frame, true, lacks_it), theta);
      const DenseFit with = dense_fit(frame, columns_for(frame, true, with_it), theta);
      const AnovaRow& row = anova.row("units", term.name);
      EXPECT_EQ(row.df, with.rank - without.rank);
      EXPECT_NEAR(*row.deviance, without.deviance - with.deviance, 1e-7 * (1 + without.deviance));
    }
  }
}

TEST(PseudoLikelihood, SolvesTheDenseEquationsOnSeededSplitPlots) {
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    auto [table, model] = random_counts(seed, kinds[seed % 4], true);
    if (seed > 7 && seed % 4 < 2) model.distribution.dispersion = Dispersion::one;
    const auto fit = fitted(table, model);
    const Frame& frame = fit->frame();
    const FittedDistribution found = *fit->distribution();
    const std::vector<VarianceParameter> variances = fit->variances();
    const std::vector<double> means = fit->run_statistics().fitted;

    // The derivatives of the working response's covariance: by each variance, and by the dispersion.
    std::vector<Dense> parts(3, Dense(frame.runs(), std::vector<double>(frame.runs())));
    Dense covariance = parts[0];
    std::vector<double> working;
    std::vector<double> excess;
    for (int i = 0; i < frame.runs(); ++i) {
      const double eta = std::log(found.kind == Kind::binomial ? means[i] / (1 - means[i]) : means[i]);
      const DenseRun own = dense_run(frame, i, eta, found.theta.value_or(HUGE_VAL));
      excess.push_back((frame.y[i] - own.mean) / own.slope);
      working.push_back(eta + excess[i]);
      covariance[i][i] = *found.dispersion * (parts[2][i][i] = own.variance / own.slope / own.slope);
      for (int j = 0; j < frame.runs(); ++j) {
        for (int term = 0; term < 2; ++term) {
          parts[term][i][j] = frame.blocks[term].runs.of[i] == frame.blocks[term].runs.of[j];
          covariance[i][j] += variances[term].variance * parts[term][i][j];
        }
      }
    }
    const Dense fixed = columns_for(frame, false, [](const Term&) { return true; });
    Dense projector = swept(covariance);
    const Dense weighted = times(projector, fixed);
    const Dense removed = times(weighted, times(swept(crossed(weighted, fixed)), crossed(fixed, projector)));
    for (int i = 0; i < frame.runs(); ++i) {
      for (int j = 0; j < frame.runs(); ++j) projector[i][j] -= removed[i][j];
    }
    const Dense projected = times(projector, {working});
    for (int i = 0; i < frame.runs(); ++i)
      EXPECT_NEAR(*found.dispersion * parts[2][i][i] * projected[0][i], excess[i], 1e-5);
    for (int part = 0; part < (found.is_estimated ? 3 : 2); ++part) {
      double trace = 0;
      for (int i = 0; i < frame.runs(); ++i) trace += crossed({projector[i]}, {parts[part][i]})[0][0];
      const double share = crossed(projected, times(parts[part], projected))[0][0] / trace;
      if (part < 2 && variances[part].variance == 0) {
        EXPECT_LT(share, 1);
      } else {
        EXPECT_NEAR(share, 1, 1e-5) << part;
      }
    }
    if (found.theta) {
      EXPECT_NEAR(*found.dispersion, 1, 1e-5);
    }
  }
}

std::vector<LinearFunction> level_means(int levels) {
  std::vector<LinearFunction> functions;
  for (int level = 0; level < levels; ++level) functions.push_back({{0, {{1.0 * level, 1}}}});
  return functions;
}

TEST(Grades, WithAMeanForEachOfTwoGradesAreLogisticRegression) {
  const Table table = csv_table("t,y,n\na,low,30\na,high,10\nb,low,12\nb,high,28\n");
  const auto fit =
      fitted(table, {.response = "y", .treatments = "t", .replication = "n", .distribution = {Kind::ordinal}});
  // The likelihood-ratio statistic of the 2 x 2 table, and Woolf's error of its log odds ratio.
  const double g =
      2 * (30 * std::log(30 / 21.0) + 10 * std::log(10 / 19.0) + 12 * std::log(12 / 21.0) + 28 * std::log(28 / 19.0));
  EXPECT_NEAR(*fit->anova(SumsOfSquares::adjusted).rows[0].deviance, g, 1e-8);
  const Estimate gap = fit->estimate(level_means(2)).difference(1, 0);
  EXPECT_NEAR(*gap.value, std::log(7), 1e-8);
  EXPECT_NEAR(*gap.se, std::sqrt(1 / 30.0 + 1 / 10.0 + 1 / 12.0 + 1 / 28.0), 1e-8);
}

TEST(Grades, ThatNeverOverlapKeepTheirOwnMeans) {
  const Table table = csv_table("t,y\na,1\na,1\na,1\na,2\nb,3\nb,4\nb,4\nb,3\n");
  const auto fit = fitted(table, {.response = "y", .treatments = "t", .distribution = {Kind::ordinal}});
  const Estimates means = fit->estimate(level_means(2));
  EXPECT_NEAR(*fit->scale().original(means.at(0).value), 1.25, 1e-6);
  EXPECT_NEAR(*fit->scale().original(means.at(1).value), 3.5, 1e-6);
  // Each is a binomial proportion of four.
  EXPECT_NEAR(*means.test(1, 0.95).se * fit->scale().slope(*means.at(1).value), 0.25, 1e-6);
  EXPECT_EQ(means.difference(1, 0).value, HUGE_VAL);
  EXPECT_NEAR(*fit->anova(SumsOfSquares::adjusted).rows[0].deviance, 16 * std::log(2), 1e-6);
}

const Table with_zeros = csv_table("t,y\na,0\na,0\na,0\nb,2\nb,7\nb,3\nc,0\nc,0\nc,0\nd,9\nd,5\nd,10\n");

TEST(Zeros, HaveLikelihoodLimitsAndTests) {
  const Distribution counts{.kind = Kind::poisson, .dispersion = Dispersion::one};
  const Estimates means =
      fitted(with_zeros, {.response = "y", .treatments = "t", .distribution = counts})->estimate(level_means(4));
  const TestedEstimate none = means.test(0, 0.95);
  EXPECT_EQ(none.value, -HUGE_VAL);
  EXPECT_FALSE(none.se || none.lower);
  // The deviance of three zeros about a mean m is 6m.
  EXPECT_NEAR(std::exp(*none.upper), 3.841459 / 6, 1e-6);
  // All 12 fall in one of two equal groups.
  EXPECT_NEAR(*means.test(std::array{Weighted{1, 1}, Weighted{0, -1}}, 0.95).p, chi_square_upper(24 * std::log(2), 1),
              1e-9);
  EXPECT_NEAR(*means.test(std::array{Weighted{2, 1}, Weighted{0, -1}}, 0.95).p, 1, 1e-4);
  EXPECT_NEAR(*means.difference(3, 1).se, std::sqrt(1 / 12.0 + 1 / 24.0), 1e-7);
}

TEST(Zeros, GiveNoDegreesOfFreedomToTheDispersion) {
  const FittedDistribution found =
      *fitted(with_zeros, {.response = "y", .treatments = "t", .distribution = {Kind::poisson}})->distribution();
  EXPECT_EQ(found.df, 4);
  EXPECT_NEAR(*found.dispersion, (14 / 4.0 + 14 / 8.0) / 4, 1e-7);
}

TEST(Zeros, InAWholeBlockLeaveTheMeansOfTheOthers) {
  const Table table = csv_table("b,t,y\n1,a,0\n1,b,0\n2,a,2\n2,b,6\n3,a,8\n3,b,24\n");
  const Estimates means =
      fitted(table, {.response = "y", .treatments = "t", .blocks = "b", .distribution = {Kind::poisson}})
          ->estimate(level_means(2));
  EXPECT_NEAR(std::exp(*means.at(0).value), 4, 1e-6);
  EXPECT_NEAR(std::exp(*means.at(1).value), 12, 1e-6);
}

TEST(Zeros, GiveNoValueWhereAnyWouldFit) {
  const Distribution out_of{.kind = Kind::binomial, .link = Link::probit, .out_of = "n"};
  const Table unequal = csv_table("t,n,y\na,5,0\na,5,0\nb,200,0\nb,200,0\nc,20,8\nc,20,12\n");
  const Estimates two =
      fitted(unequal, {.response = "y", .treatments = "t", .distribution = out_of})->estimate(level_means(3));
  EXPECT_EQ(two.difference(0, 1).value, 0);
  EXPECT_EQ(two.difference(2, 1).value, HUGE_VAL);

  const Table opposed = csv_table("t,u,n,y\np,u,20,0\np,v,40,40\nq,u,20,8\nq,v,20,5\n");
  EXPECT_FALSE(fitted(opposed, {.response = "y", .treatments = "t*u", .distribution = out_of})
                   ->estimate(level_means(2))
                   .at(0)
                   .value);

  const Table barren = csv_table("b,t,y\n1,d,0\n1,a,0\n2,a,4\n2,c,9\n3,a,7\n3,c,8\n");
  const Model counts{.response = "y", .treatments = "t", .blocks = "b", .distribution = {Kind::poisson}};
  const Estimates means = fitted(barren, counts)->estimate(level_means(3));
  EXPECT_FALSE(means.at(0).value);
  EXPECT_FALSE(means.has_test(std::array{Weighted{0, 1}, Weighted{1, -1}}));
}

TEST(Zeros, StayOutOfPseudoLikelihoodAsIfTheyWereNotThere) {
  auto [table, model] = random_counts(3, Kind::poisson, true);
  Model without = model;
  for (int run = 0; run < row_count(table); ++run) {
    if (level_in(table, 1, run) < 2) continue;
    table.columns.back().cells[run] = "0";
    without.excluded.push_back(run);
  }
  const Anova all = fitted(table, model)->anova(SumsOfSquares::adjusted);
  const Anova rest = fitted(table, without)->anova(SumsOfSquares::adjusted);
  for (std::size_t row = 0; row < 3; ++row) {
    EXPECT_EQ(all.rows[row].df, rest.rows[row].df);
    EXPECT_NEAR(*all.rows[row].p, *rest.rows[row].p, 1e-6);
  }
  EXPECT_THAT(in_english(all.notes.at(0)), HasSubstr("other treatments alone"));
}

TEST(SingleResults, AreCountedWithinTheirPlots) {
  std::string singles = "t,dish,y\n";
  std::string counts = "t,y\n";
  for (int dish = 0; const int successes : {2, 5, 3, 7, 9, 6}) {
    for (int seed = 0; seed < 10; ++seed)
      singles += text(dish / 3, ",", dish, ",", seed < successes ? "yes\n" : "no\n");
    counts += text(dish++ / 3, ",", successes, "\n");
  }
  const auto of_singles = fitted(
      csv_table(singles), {.response = "y", .treatments = "t", .blocks = "dish", .distribution = {Kind::binomial}});
  const auto of_counts =
      fitted(csv_table(counts),
             {.response = "y", .treatments = "t", .distribution = {.kind = Kind::binomial, .out_of = "10"}});
  EXPECT_EQ(of_singles->frame().y, of_counts->frame().y);
  EXPECT_EQ(of_singles->anova(SumsOfSquares::adjusted).rows[0].p, of_counts->anova(SumsOfSquares::adjusted).rows[0].p);
  EXPECT_EQ(of_singles->frame().rows_of(1).size(), 10);
}

TEST(Counts, ThatCannotBeAreRefusedByRow) {
  const auto refused = [](const std::string& last, const Distribution& distribution) {
    const Table table = csv_table("t,y,n\na,1,5\na,2,5\nb,4,5\nb," + last + "\n");
    return refusal([&] { fitted(table, {.response = "y", .treatments = "t", .distribution = distribution}); });
  };
  const Distribution out_of{.kind = Kind::binomial, .out_of = "n"};
  EXPECT_THAT(refused("-1,5", {Kind::poisson}), HasSubstr("Row 4, column \"y\": a count cannot be -1"));
  EXPECT_THAT(refused("2.5,5", {Kind::poisson}), HasSubstr("Row 4, column \"y\": 2.5 is not a whole count"));
  EXPECT_THAT(refused("6,5", out_of), HasSubstr("Row 4, column \"y\": 6 is more than its 5 trials"));
  EXPECT_THAT(refused("2,4.5", out_of), HasSubstr("Row 4, column \"n\""));
  EXPECT_THAT(refused("2,5", {Kind::binomial}), HasSubstr("Row 2, column \"y\": 2 is neither 0 nor 1"));
  EXPECT_THAT(refused("0,5", {Kind::gamma}), HasSubstr("Row 4"));
  EXPECT_THAT(refused("2,0", {.kind = Kind::poisson, .exposure = "n"}), HasSubstr("Row 4, column \"n\""));
  EXPECT_EQ(refused("0,0", out_of), "(not refused)");
  const Model identity{.response = "y", .treatments = "t", .distribution = {Kind::poisson, Link::identity}};
  EXPECT_THAT(refusal([&] { fitted(with_zeros, identity); }), HasSubstr("did not converge"));
}

}  // namespace
}  // namespace runsheet
