// Every route must end where the general fit does, and every line must hold as it is written.
#include "runsheet/teach/working/working.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/english.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/infer/means/missing_values.hpp"
#include "support/analysis_of.hpp"
#include "support/random_designs.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using enum SumsOfSquares;
using testing::ElementsAre;
using testing::HasSubstr;

/// A calculator that knows only the notation. It gives NaN for anything with a letter or a gap in it.
double calculated(const Notation& part) {
  const auto at = [&](std::size_t i) { return calculated(part.parts[i]); };
  if (part.kind == NotationKind::number) return part.value;
  if (part.kind == NotationKind::fraction) return at(0) / at(1);
  if (part.kind == NotationKind::root) return std::sqrt(at(0));
  if (part.kind == NotationKind::power) return std::pow(at(0), at(1));
  if (part.kind != NotationKind::row) return NAN;
  if (part.parts[0].text == "(") return at(1);
  // Without brackets, the terms of an inner row are just further terms.
  std::vector<const Notation*> flat;
  const auto gather = [&](const auto& again, const Notation& each) -> void {
    if (each.kind != NotationKind::row || each.parts[0].text == "(") return flat.push_back(&each);
    for (const Notation& inner : each.parts) again(again, inner);
  };
  gather(gather, part);
  if (flat.size() % 2 == 0) return NAN;
  double sum = 0;
  double term = calculated(*flat[0]);
  for (std::size_t i = 1; i < flat.size(); i += 2) {
    const std::string& sign = flat[i]->text;
    const double next = calculated(*flat[i + 1]);
    if (sign != "×") sum += term;
    term = sign == "×" ? term * next : sign == "+" ? next : sign == "−" ? -next : NAN;
  }
  return sum + term;
}

/// Gives the number of sides of equations that could be checked.
int expect_lines_to_hold(const WorkedRoute& route, double scale) {
  int checked = 0;
  for (const WorkedStep& step : route.steps) {
    for (const WorkedLine& line : step.lines) {
      const std::vector<Notation>& sides = line.content.parts;
      if (line.kind != WorkedKind::formula || sides.back().kind != NotationKind::number) continue;
      EXPECT_TRUE(std::isfinite(sides.back().value)) << step.title.key;
      for (std::size_t i = 2; i + 1 < sides.size(); i += 2) {
        const double value = calculated(sides[i]);
        if (std::isnan(value)) continue;
        EXPECT_NEAR(value, sides.back().value, 1e-9 * (scale + std::abs(value))) << step.title.key;
        ++checked;
      }
    }
  }
  return checked;
}

void expect_same_as_fit(const WorkedRoute& route, const Strata& fit, const Anova& anova) {
  const double tolerance = 1e-8 * *anova.total_ss;
  for (const WorkedSquare& square : route.squares) {
    SCOPED_TRACE(square.stratum + " " + square.term);
    if (route.id == "missing" && (square.term != residual_term || square.stratum != units_stratum)) continue;
    if (square.term.empty()) {
      const auto whole = std::ranges::find(anova.strata, square.stratum, &StratumTotal::name);
      EXPECT_EQ(square.df, whole->df);
      EXPECT_NEAR(square.ss, *whole->ss, tolerance);
      continue;
    }
    const AnovaRow& row = anova.row(square.stratum, square.term);
    EXPECT_EQ(square.df, row.df);
    EXPECT_NEAR(square.ss, row.ss.value_or(-1), tolerance);
    EXPECT_NEAR(square.f.value_or(-1), row.f.value_or(-1), 1e-6 * (1 + row.f.value_or(0)));
  }
  for (int term = 0; term < fit.frame().terms.size() && route.complete; ++term) {
    const std::string& name = fit.frame().terms[term].name;
    const auto is_its = [&](const auto& row) {
      return row.term == name && row.stratum == fit.stratum_name(fit.stratum_of(term)) && row.df > 0;
    };
    EXPECT_EQ(std::ranges::count_if(route.squares, is_its), std::ranges::count_if(anova.rows, is_its)) << name;
  }
}

void expect_same_estimates(const WorkedRoute& route, const Analysis& analysis) {
  std::vector<double> wanted;
  if (route.id == "missing") {
    wanted = each(estimate_missing_values(analysis).values, &EstimatedValue::value);
  } else if (route.id == "balanced" || route.id == "chain") {
    std::vector<LinearFunction> means;
    for (int level = 0; level < analysis.frame().variables[0].levels(); ++level) {
      means.push_back({{0, {{1.0 * level, 1}}}});
    }
    wanted = each(analysis.by(Method::fixed).fit->estimate_each(means), &Estimate::value);
  }
  EXPECT_THAT(route.estimates, testing::Pointwise(testing::DoubleNear(1e-7), wanted));
}

/// Checks every route, and gives their ids.
std::vector<std::string> checked_routes(const Table& table, const Model& model, const WorkingOptions& options = {}) {
  const Analysis analysis = analysis_of(table, model, Method::fixed);
  const Anova anova = analysis.strata().anova(options.ss);
  const Working working = show_working(analysis, options);
  std::vector<std::string> ids;
  for (const WorkedRoute& route : working.routes) {
    SCOPED_TRACE(route.id);
    ids.push_back(route.id);
    EXPECT_GE(expect_lines_to_hold(route, *anova.total_ss), route.complete && !route.squares.empty());
    expect_same_as_fit(route, analysis.strata(), anova);
    expect_same_estimates(route, analysis);
  }
  EXPECT_TRUE(std::ranges::any_of(working.routes, &WorkedRoute::complete));
  return ids;
}

Table with_noise(Table table, Random& random) {
  add_column(table, "y", [&](int run) { return 20 + run % 4 + random.normal(); });
  std::vector<int> order = random.permutation(row_count(table));
  return select_rows(table, order);
}

TEST(Working, EachRouteEndsAtTheGeneralFit) {
  std::map<std::string, int> used;
  for (int seed = 0; seed < design_count(); ++seed) {
    const RandomDesign design = random_design(seed);
    for (const SumsOfSquares kind : {sequential, adjusted, type3}) {
      SCOPED_TRACE(text("seed ", seed, ", kind ", static_cast<int>(kind), ": ", design.model.treatments, " in ",
                        design.model.blocks));
      const SignConvention signs = seed % 5 == 0 ? SignConvention::cameron : SignConvention::yates;
      for (const std::string& id : checked_routes(design.table, design.model, {.ss = kind, .signs = signs})) ++used[id];
    }
  }
  for (const char* id : {"relation", "yates", "totals", "missing", "fits"}) EXPECT_GT(used[id], 5) << id;
}

TEST(Working, OneWayAndNestedDesignsMayBeUnequalAndWeighted) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    Table table = full_cross({3, 3}, 2);
    table = select_rows(table, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 9 + random.below(9)});
    add_column(table, "n", [&](int /*run*/) { return 1 + random.below(5); });
    const Model model{.response = "y",
                      .treatments = seed % 2 ? "A" : "A/B",
                      .replication = seed % 3 ? "n" : "",
                      .totals = seed % 3 == 2,
                      .scale = {seed % 4 == 0 ? ScaleKind::log : ScaleKind::identity}};
    EXPECT_THAT(checked_routes(with_noise(table, random), model), ElementsAre("totals")) << seed;
  }
}

TEST(Working, CyclicBalancedBlocksAndYoudenSquaresGoByQ) {
  const std::vector<std::pair<int, std::vector<int>>> difference_sets{
      {3, {0, 1}}, {4, {0, 1, 2}}, {7, {0, 1, 3}}, {7, {2, 4, 5, 6}}, {11, {1, 3, 4, 5, 9}}, {13, {0, 1, 3, 9}}};
  Random random(1);
  for (const auto& [t, set] : difference_sets) {
    for (const char* blocks : {"A", "A+B", "B+A", "rep/A"}) {
      Table table = full_cross({t, static_cast<int>(set.size())}, blocks[0] == 'r' ? 2 : 1);
      add_column(table, "letter",
                 [&](int run) { return (level_in(table, 0, run) + set[level_in(table, 1, run)]) % t; });
      const Model model{.response = "y", .treatments = "letter", .blocks = blocks};
      EXPECT_THAT(checked_routes(with_noise(table, random), model), ElementsAre("balanced", "fits")) << t << blocks;
    }
  }
}

TEST(Working, ChainsOfAnyLengthAndOrderGoByTheirLinks) {
  Random random(2);
  for (int b = 2; b <= 8; ++b) {
    for (int m = 1; m <= 3; ++m) {
      const std::vector<int> label = random.permutation(b);
      std::string csv = "block,rod\n";
      for (int i = 0; i < b * m; ++i) csv += text(label[i / m], ",", i, "\n", label[(i / m + 1) % b], ",", i, "\n");
      for (int single = random.below(b) + 1; single > 0; --single) csv += text(single - 1, ",", 100 + single, "\n");
      const Model model{.response = "y", .treatments = "rod", .blocks = "block"};
      EXPECT_THAT(checked_routes(with_noise(csv_table(csv), random), model), ElementsAre("chain", "fits"))
          << b << " " << m;
    }
  }
}

TEST(Working, LostRunsOfBlocksAndSquaresAreFilledIn) {
  Random random(3);
  for (const char* blocks : {"A", "A+B", "A+B+greek"}) {
    for (int lost = 1; lost <= 3; ++lost) {
      Table table = full_cross({5, 5}, 1);
      add_column(table, "latin", [](int run) { return (run + run / 5) % 5; });
      add_column(table, "greek", [](int run) { return (run + 2 * (run / 5)) % 5; });
      Model model{.response = "y", .treatments = "latin", .blocks = blocks, .excluded = {7, 20}};
      model.excluded.resize(lost - 1);
      EXPECT_THAT(checked_routes(losing(with_noise(table, random), {1}), model), ElementsAre("missing", "fits"));
    }
  }
}

TEST(Working, ARunThatHasNoRowIsFilledInToo) {
  const Table table = example("montgomery-vascular-graft-rcbd");
  std::vector<int> rows;
  for (int row = 0; row < 24; ++row) {
    if (row != 9) rows.push_back(row);
  }
  // Montgomery, equation 4.21.
  EXPECT_TRUE(agree(show_working(analysis_of(select_rows(table, rows), graft_model)).routes[0].estimates, {91.08}));
}

TEST(Working, PartlyConfoundedFactorialsAreAdjustedTermByTerm) {
  for (const char* name : {"yates-potatoes-partial-confounding", "yates-potatoes-3x2x2-blocks-of-6"}) {
    const Table table = example(name);
    const std::vector<std::string> columns = column_names(table);
    const Model model{.response = columns.back(),
                      .treatments = join({columns.end() - 4, columns.end() - 1}, "*"),
                      .blocks = columns[0] + "/block"};
    EXPECT_THAT(checked_routes(table, model), ElementsAre("yates")) << name;
  }
}

TEST(Working, BlocksThatHoldSmallerOnesGetNoAllowanceFromTheErrorOfSingleRuns) {
  Random random(3);
  const Table table = with_noise(full_cross({3, 3}, 2), random);
  const auto allowances = [&](const char* blocks) {
    const Working working =
        show_working(analysis_of(table, {.response = "y", .treatments = "1", .blocks = blocks}, Method::fixed));
    return std::ranges::count_if(working.routes.at(0).steps, [](const WorkedStep& step) {
      return in_english(step.title).starts_with("The allowance");
    });
  };
  EXPECT_EQ(allowances("A+B"), 2);
  EXPECT_EQ(allowances("A/B"), 0);
}

TEST(Working, ALargeOffsetIsSubtractedAndNamed) {
  const Table table =
      csv_table("group,y\na,1000000000000.4\na,1000000000000.3\nb,1000000000000.6\nb,1000000000000.9\n");
  const Model model{.response = "y", .treatments = "group"};
  const Working working = show_working(analysis_of(table, model));
  EXPECT_THAT(in_english(working.notes.at(0).words), testing::StartsWith("1000000000000 has been subtracted"));
  // By hand: 0.7²/2 + 1.5²/2 − 2.2²/4, and 0.1²/2 + 0.3²/2.
  EXPECT_TRUE(agree(each(working.routes.at(1).squares, &WorkedSquare::ss), {0.16, 0.05}, 1e-12));
  EXPECT_THAT(refusal([&] { show_working(analysis_of(table, model), {.subtract = 5}); }), HasSubstr("too long"));
}

int size_of(const Notation& part) {
  int size = 1 + static_cast<int>(part.added.size());
  for (const Notation& inner : part.parts) size += size_of(inner);
  return size;
}

TEST(Working, IsBoundedForLargeData) {
  Random random(4);
  const std::vector<std::pair<Table, Model>> designs{
      {full_cross({2000}, 3), {.response = "y", .treatments = "A", .blocks = "rep"}},
      {full_cross(std::vector(10, 2), 2), {.response = "y", .treatments = "(A+B+C+D+E+F+G+H+I+J)^4"}}};
  for (const auto& [runs, model] : designs) {
    const Table table = with_noise(runs, random);
    checked_routes(table, model);
    const Working working = show_working(analysis_of(table, model));
    int size = 0;
    for (const WorkedStep& step : working.routes.at(0).steps) {
      for (const WorkedLine& line : step.lines) {
        size += size_of(line.content);
        for (const std::vector<Notation>& cells : line.cells) size += static_cast<int>(cells.size());
      }
    }
    EXPECT_FALSE(working.data);
    EXPECT_LT(size, 2000);
  }
}

}  // namespace
}  // namespace runsheet
