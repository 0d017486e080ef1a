#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/choice.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/fit/strata/decomposition.hpp"
#include "runsheet/table/numbers.hpp"
#include "support/oracle.hpp"
#include "support/random_designs.hpp"
#include "support/reference.hpp"

namespace runsheet {
namespace {

using enum SumsOfSquares;

void expect_same_table(const Anova& anova, const std::vector<oracle::Row>& expected) {
  std::vector<AnovaRow> rows = anova.rows;
  std::erase_if(rows, [](const AnovaRow& row) { return row.df == 0; });
  ASSERT_EQ(rows.size(), expected.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    SCOPED_TRACE(expected[i].stratum + " " + expected[i].term);
    EXPECT_EQ(rows[i].stratum, expected[i].stratum);
    EXPECT_EQ(rows[i].term, expected[i].term);
    EXPECT_EQ(rows[i].df, expected[i].df);
    EXPECT_NEAR(*rows[i].ss, expected[i].ss, 1e-9 * *anova.total_ss);
    EXPECT_NEAR(rows[i].efficiency.value_or(0), expected[i].efficiency, 1e-8);
  }
}

std::vector<LinearFunction> level_means(const Frame& frame, int variable) {
  std::vector<LinearFunction> functions;
  for (int level = 0; level < frame.variables[variable].levels(); ++level)
    functions.push_back({{variable, {{1.0 * level, 1}}}});
  return functions;
}

TEST(Routes, EachEqualsTheDenseOracle) {
  std::map<Route, int> used;
  for (int seed = 0; seed < design_count(); ++seed) {
    const RandomDesign design = random_design(seed);
    SCOPED_TRACE(text("seed ", seed, ": ", design.model.treatments, " in ", design.model.blocks));
    const Frame frame = make_frame(design.table, design.model);
    const oracle::Cases cases = oracle::cases(frame);
    std::map<SumsOfSquares, std::vector<oracle::Row>> tables{{sequential, oracle::table(frame, sequential)}};
    if (design.is_crossed)
      tables.insert({{adjusted, oracle::table(frame, adjusted)}, {type3, oracle::table(frame, type3)}});
    for (const Route route : {Route::yates, Route::sweeps, Route::least_squares}) {
      const Strata fit(frame, route);
      if (fit.route() != route) continue;
      ++used[route];
      for (const auto& [kind, rows] : tables) {
        SCOPED_TRACE(text("route ", static_cast<int>(route), ", kind ", static_cast<int>(kind)));
        expect_same_table(fit.anova(kind), rows);
      }
      const std::vector<double> residuals = fit.residuals();
      const std::vector<double> leverages = fit.leverages();
      for (int run = 0; run < frame.runs(); ++run) {
        ASSERT_NEAR(residuals[run], cases.residuals[run], 1e-9);
        ASSERT_NEAR(leverages[run], cases.leverages[run], 1e-8);
      }
    }
  }
  EXPECT_GE(used[Route::yates], 20);
  EXPECT_GE(used[Route::sweeps], 30);
}

TEST(Routes, AdjustedMeansAndTheirErrorsEqualTheDenseOracle) {
  int compared = 0;
  for (int seed = 0; seed < design_count(); ++seed) {
    const RandomDesign design = random_design(seed);
    if (!design.is_crossed) continue;
    SCOPED_TRACE(text("seed ", seed));
    const Frame frame = make_frame(design.table, design.model);
    const Strata fit(frame);
    const Estimates means = fit.estimate(level_means(frame, 0));
    for (int level = 0; level < means.size(); ++level) {
      const auto multipliers = oracle::mean_multipliers(frame, 0, level);
      if (frame.blocks.empty()) {
        EXPECT_EQ(means.at(level).value.has_value(), multipliers.has_value());
      }
      if (!multipliers) continue;
      ++compared;
      double unscaled = 0;
      for (int run = 0; run < frame.runs(); ++run) {
        unscaled += std::pow((*multipliers)[run], 2) / frame.weight(run);
      }
      EXPECT_NEAR(*means.at(level).value, frame.origin + dot(*multipliers, frame.y), 1e-9);
      EXPECT_NEAR(means.unscaled_variance(std::array{Weighted{level, 1}}), unscaled, 1e-9);
    }
  }
  EXPECT_GT(compared, 150);
}

TEST(Routes, AgreeOnAliasedTablesAndOnMeansAboveUnits) {
  for (int seed = 0; seed < design_count(); ++seed) {
    const RandomDesign design = random_design(seed);
    SCOPED_TRACE(text("seed ", seed));
    const Frame frame = make_frame(design.table, design.model);
    const Strata fast(frame);
    if (fast.route() == Route::least_squares) continue;
    const Strata general(frame, Route::least_squares);
    std::vector<oracle::Row> rows;
    for (const AnovaRow& row : general.anova(adjusted).rows) {
      if (row.df > 0) rows.push_back({row.stratum, row.term, row.df, *row.ss, row.efficiency.value_or(0)});
    }
    expect_same_table(fast.anova(adjusted), rows);
    EXPECT_TRUE(general.is_orthogonal());
    const Estimates a = fast.estimate(level_means(frame, 0));
    const Estimates b = general.estimate(level_means(frame, 0));
    for (const auto& [first, second] :
         {std::pair(a.at(0), b.at(0)), std::pair(a.difference(0, 1), b.difference(0, 1))}) {
      EXPECT_NEAR(first.value.value_or(-99), second.value.value_or(-99), 1e-9);
      EXPECT_NEAR(first.se.value_or(-99), second.se.value_or(-99), 1e-9);
      EXPECT_NEAR(first.df.value_or(-99), second.df.value_or(-99), 1e-7);
    }
  }
}

TEST(Routes, RowOrderLevelNamesAndUnitsChangeNothing) {
  for (int seed = 0; seed < design_count(); ++seed) {
    const RandomDesign design = random_design(seed);
    SCOPED_TRACE(text("seed ", seed));
    Random random(seed);
    const double factor = std::array{1e-6, -3.0, 1e7}[seed % 3];
    // Words sort in order of appearance, so shuffling the rows reorders the levels too.
    Table changed = select_rows(design.table, random.permutation(row_count(design.table)));
    for (Column& column : changed.columns) {
      for (std::string& cell : column.cells) {
        if (cell.empty() || column.name == "n") continue;
        const bool is_measured = column.name == "y" || column.name == "x";
        cell = is_measured ? number_text((*parse_number(cell) + 1000) * factor, 15) : "level " + cell;
      }
    }
    const Strata before(make_frame(design.table, design.model));
    const Strata after(make_frame(changed, design.model));
    for (const SumsOfSquares kind : {sequential, adjusted}) {
      std::vector<oracle::Row> rows;
      for (const AnovaRow& row : before.anova(kind).rows) {
        if (row.df > 0)
          rows.push_back({row.stratum, row.term, row.df, *row.ss * factor * factor, row.efficiency.value_or(0)});
      }
      expect_same_table(after.anova(kind), rows);
    }
    const Estimate first = before.estimate(std::array{LinearFunction{}}).at(0);
    const Estimate second = after.estimate(std::array{LinearFunction{}}).at(0);
    ASSERT_EQ(first.value.has_value(), second.value.has_value());
    if (!first.value) continue;
    EXPECT_NEAR(*second.value / factor - 1000, *first.value, 1e-8);
    EXPECT_NEAR(second.se.value_or(0) / std::abs(factor), first.se.value_or(0), 1e-8);
  }
}

TEST(Routes, AbsorbingALoneFactorEqualsLeastSquares) {
  int disconnected = 0;
  int singly = 0;
  for (int seed = 0; seed < design_count() / 2; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int levels = 16 + random.below(10);
    Table table = full_cross({levels}, 2 + random.below(2));
    const int apart = seed % 4 == 0 ? 2 : 1;
    add_column(table, "block", [&](int run) { return apart * random.below(2) + run % levels % apart; });
    add_column(table, "side", [&](int /*run*/) { return random.below(3); });
    add_column(table, "n", [&](int /*run*/) { return 1 + random.below(3); });
    add_column(table, "y", [&](int run) { return run > 0 && random.below(12) == 0 ? "" : text(random.normal()); });
    const char* blocks = std::array{"rep/block", "rep/block+side", "block*side", "side+rep", ""}[seed % 5];
    const Frame frame =
        make_frame(table, {.response = "y", .treatments = "A", .blocks = blocks, .replication = seed % 3 ? "" : "n"});
    const TreatmentStructure structure(frame);
    const BlockSpaces strata(structure.frame());
    const auto absorbed = by_absorption(structure, strata);
    if (!absorbed) continue;
    const auto general = by_least_squares(structure, strata);
    disconnected += general->term_df(strata.units())[0] < frame.variables[0].levels() - 1;

    const Strata fit(frame, Route::least_squares);
    expect_same_table(fit.anova(adjusted), oracle::table(frame, adjusted));
    const auto near = testing::DoubleNear(1e-9);
    EXPECT_THAT(fit.residuals(), testing::Pointwise(near, oracle::cases(frame).residuals));
    EXPECT_THAT(fit.leverages(), testing::Pointwise(near, oracle::cases(frame).leverages));
    std::vector<LinearFunction> functions = level_means(frame, 0);
    functions.insert(functions.end(), {{}, {{0, {{0, 2}, {3, -1}, {5, -1}}}}});
    const std::vector<double> mean = strata.above(strata.units()).mean_multipliers();
    const UnscaledEstimates a = absorbed->estimate(functions, frame.y, mean);
    const UnscaledEstimates b = general->estimate(functions, frame.y, mean);
    EXPECT_THAT(a.offsets, testing::Pointwise(near, b.offsets));
    EXPECT_THAT(a.covariances.back().cells, testing::Pointwise(near, b.covariances.back().cells));

    // Each by itself, and each less the first mean or less a contrast, is as it is among all.
    const Estimates together = fit.estimate(functions);
    for (const int less : {-1, 0, together.size() - 1}) {
      const std::vector<Estimate> singles = fit.estimate_apart(functions, less < 0 ? nullptr : &functions[less]);
      for (int at = 0; const Estimate& single : singles) {
        const Estimate wanted = less < 0 ? together.at(at) : together.difference(at, less);
        EXPECT_NEAR(single.value.value(), wanted.value.value(), 1e-9);
        EXPECT_NEAR(single.se.value_or(-99), wanted.se.value_or(-99), 1e-9);
        EXPECT_EQ(single.df, wanted.df);
        ++at;
        ++singly;
      }
    }
  }
  EXPECT_GT(singly, 500);
  EXPECT_GT(disconnected, 3);
}

TEST(Routes, CellMeansEqualLeastSquares) {
  for (int seed = 0; seed < design_count() / 4; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::vector<int> levels{2 + random.below(3), 2 + random.below(3), 3};
    Table table = full_cross(levels, 3);
    add_column(table, "n", [&](int /*run*/) { return 1 + random.below(3); });
    add_column(table, "y", [&](int run) {
      return level_in(table, 3, run) > 1 && random.below(3) == 0 ? "" : text(random.normal());
    });
    const char* treatments = std::array{"A*B*C", "A/B/C", "A+B+C+A:B:C", "A:B:C", "(A*B)/C"}[seed % 5];
    const Frame frame =
        make_frame(table, {.response = "y", .treatments = treatments, .replication = seed % 3 ? "" : "n"});
    const TreatmentStructure structure(frame);
    const BlockSpaces strata(structure.frame());
    const auto cells = by_cell_means(structure, strata);
    ASSERT_TRUE(cells);
    const auto general = by_least_squares(structure, strata);
    const auto near = testing::DoubleNear(1e-9);
    EXPECT_EQ(cells->term_df(0), general->term_df(0));
    for (const SumsOfSquares kind : {sequential, adjusted, type3}) {
      EXPECT_THAT(each(cells->shares(frame.y, kind)[0], &TermShare::ss),
                  testing::Pointwise(near, each(general->shares(frame.y, kind)[0], &TermShare::ss)));
    }
    const Strata fit(frame, Route::least_squares);
    expect_same_table(fit.anova(sequential), oracle::table(frame, sequential));
    EXPECT_THAT(fit.residuals(), testing::Pointwise(near, oracle::cases(frame).residuals));
    EXPECT_THAT(fit.leverages(), testing::Pointwise(near, oracle::cases(frame).leverages));
    std::vector<LinearFunction> functions = level_means(frame, 1);
    functions.insert(functions.end(), {{}, {{2, {{0, 2}, {1, -1}, {2, -1}}}, {0, {{1, 1}}}}});
    const std::vector<double> mean = strata.above(0).mean_multipliers();
    const UnscaledEstimates a = cells->estimate(functions, frame.y, mean);
    const UnscaledEstimates b = general->estimate(functions, frame.y, mean);
    EXPECT_EQ(a.totals, b.totals);
    EXPECT_THAT(a.offsets, testing::Pointwise(near, b.offsets));
    EXPECT_THAT(a.covariances[0].cells, testing::Pointwise(near, b.covariances[0].cells));
  }
}

TEST(Routes, RemlGivesTheSameEstimatesSinglyAndTogether) {
  int compared = 0;
  for (int seed = 0; seed < design_count(); ++seed) {
    const RandomDesign design = random_design(seed);
    if (design.model.blocks.empty()) continue;
    SCOPED_TRACE(seed);
    std::shared_ptr<const Fit> fit;
    try {
      fit = fit_frame(make_frame(design.table, design.model))->by(Method::mixed);
    } catch (const Error&) {
      continue;
    }
    const std::vector<LinearFunction> functions = level_means(fit->frame(), 0);
    const Estimates together = fit->estimate(functions);
    for (int level = 0; const Estimate& single : fit->estimate_each(functions)) {
      const Estimate wanted = together.at(level++);
      EXPECT_NEAR(single.value.value_or(-99), wanted.value.value_or(-99), 1e-9);
      EXPECT_NEAR(single.se.value_or(-99), wanted.se.value_or(-99), 1e-9);
      EXPECT_NEAR(single.df.value_or(-99), wanted.df.value_or(-99), 1e-6);
      compared += single.se.has_value();
    }
  }
  EXPECT_GT(compared, 100);
}

TEST(Routes, ResidualSharesAreTheDiagonalOfTheProjector) {
  int compared = 0;
  for (int seed = 0; seed < 16; ++seed) {
    const RandomDesign design = random_design(seed);
    const Strata fit(make_frame(design.table, design.model));
    for (int stratum = 0; stratum < fit.units(); ++stratum) {
      const std::vector<int>& class_of = fit.frame().blocks[stratum].runs.of;
      for (int which = 0; const double share : fit.residual_shares(stratum)) {
        std::vector<double> indicator;
        for (const int own : class_of) indicator.push_back(own == which);
        EXPECT_NEAR(share, dot(indicator, fit.residuals(stratum, indicator)) / dot(indicator, indicator), 1e-12);
        ++which;
        ++compared;
      }
    }
  }
  EXPECT_GT(compared, 50);
}

TEST(Routes, ManyTermsOfAnUnbalancedFactorialEqualTheDenseOracle) {
  // Enough columns that the high-order terms are adjusted through the inverse, with and without aliased columns.
  for (const int reps : {1, 2}) {
    Random random(reps);
    Table table = full_cross({2, 2, 3, 2, 2}, reps);
    add_column(table, "y", [&](int run) { return run == 5 || run == 14 ? "" : text(random.normal()); });
    const Frame frame = make_frame(table, {.response = "y", .treatments = "A*B*C*D*E", .blocks = "rep"});
    expect_same_table(Strata(frame).anova(adjusted), oracle::table(frame, adjusted));
  }
}

}  // namespace
}  // namespace runsheet
