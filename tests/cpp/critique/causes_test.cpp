// The likeliest cause is named, in experiments whose true fault is known. RUNSHEET_TRIALS=2000 prints the shares.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "critique/made_up.hpp"
#include "runsheet/algebra/matrix.hpp"
#include "runsheet/critique/diagnostics/stretches.hpp"

namespace runsheet::made_up {
namespace {

using enum FindingKind;

const char* const asked = std::getenv("RUNSHEET_TRIALS");
const int draws = asked ? static_cast<int>(std::strtol(asked, nullptr, 10)) : 60;

struct Tally {
  int right = 0;
  int wrong = 0;

  void expect(const std::string& name, double least_right, double most_wrong) const {
    if (asked) std::printf("| %s | %.0f%% | %.1f%% |\n", name.c_str(), 100.0 * right / draws, 100.0 * wrong / draws);
    EXPECT_GE(right, least_right * draws) << name;
    EXPECT_LE(wrong, most_wrong * draws) << name;
  }
};

bool is_one_of(const Finding& finding, std::initializer_list<FindingKind> kinds) { return has(kinds, finding.kind); }

std::string product_id(int a, int b) {
  return a == b ? text("I(", letter(a), "^2)") : text(letter(std::min(a, b)), ":", letter(std::max(a, b)));
}

TEST(Causes, ALackingSquareOrInteractionOfADefinitiveScreeningDesignIsNamed) {
  const std::vector<std::pair<std::string, std::vector<std::pair<int, int>>>> faults{
      {"an interaction", {{0, 1}}}, {"a square", {{0, 0}}}, {"a square and an interaction", {{0, 1}, {2, 2}}}};
  for (const int factors : {6, 8, 12}) {
    for (const auto& [name, pairs] : faults) {
      Random random(factors);
      Tally tally;
      for (int trial = 0; trial < draws; ++trial) {
        const std::vector<int> f = random.permutation(factors);
        std::vector<double> sizes;
        for (int i = 0; i < 5; ++i) sizes.push_back(size_between(random, 3, 8));
        const Table table = with_response(definitive_screening(factors), random, [&](const Point& x) {
          double y = 50 + sizes[0] * x[f[0]] + sizes[1] * x[f[1]] + sizes[2] * x[f[2]];
          for (std::size_t i = 0; i < pairs.size(); ++i) {
            const auto [a, b] = pairs[i];
            y += (a == b ? 2 : 1) * sizes[3 + i] * x[f[a]] * x[f[b]];
          }
          return y;
        });
        std::vector<std::string> lacking;
        for (const auto& [a, b] : pairs) lacking.push_back(product_id(f[a], f[b]));
        const std::vector<Finding> findings = review_of(table, slopes(factors)).findings;
        tally.right += !findings.empty() && std::ranges::is_permutation(ids_of(findings[0]), lacking) &&
                       findings[0].kind == (name == "a square" ? omitted_square : omitted_interaction);
        tally.wrong += !findings.empty() && !is_one_of(findings[0], {omitted_square, omitted_interaction});
      }
      tally.expect(text(name, " lacking | definitive screening, ", factors, " factors"),
                   factors == 6 && pairs.size() == 2 ? 0.2 : 0.7, 0.1);
    }
  }
}

struct Setting {
  std::string name;
  std::vector<Point> runs;
  Model model;
  std::function<double(const Point&)> mean;
};

std::vector<Setting> slip_settings() {
  const auto three = [](const Point& x) { return 60 + 5.5 * x[0] + 4 * x[2] + 3 * x[0] * x[2]; };
  const auto added = [](const Point& x) { return 50 + 4 * x[0] - 3 * x[1]; };
  return {{"2^4, one replicate", two_level(4), {"y", "A*B*C*D"}, three},
          {"2^5, one replicate", two_level(5), {"y", "(A+B+C+D+E)^2"}, three},
          {"2^3, two replicates", two_level(4), {"y", "A*B*C"}, three},
          {"5 treatments in 4 blocks", crossed(5, 4), {"y", "A", "B"}, added},
          {"definitive screening, 8 factors", definitive_screening(8), slopes(8), added}};
}

TEST(Causes, ASlipOfThePenIsToldInTheUsersUnitsOnAnyScale) {
  for (const Setting& setting : slip_settings()) {
    for (const std::string slip : {"a point dropped", "a point moved left", "two digits transposed"}) {
      Random random(7);
      Tally tally;
      for (int trial = 0; trial < draws;) {
        Table table = with_response(setting.runs, random, setting.mean);
        const int row = random.below(static_cast<int>(setting.runs.size()));
        std::string& cell = table.columns.back().cells[row];
        const double meant = std::stod(cell);
        const bool is_swap = slip == "two digits transposed";
        if (is_swap && (std::abs(cell[0] - cell[1]) < 2 || cell[1] == '0')) continue;
        if (is_swap) std::swap(cell[0], cell[1]);
        if (!is_swap) cell = number_text(slip == "a point dropped" ? 10 * meant : meant / 10);
        Model model = setting.model;
        model.scale.kind =
            std::array{ScaleKind::identity, ScaleKind::log, ScaleKind::identity, ScaleKind::reciprocal}[trial++ % 4];
        const std::vector<Finding> findings = review_of(table, model).findings;
        tally.right += std::ranges::any_of(findings, [&](const Finding& each) {
          return each.slip && each.rows == std::vector{row} && std::abs(each.slip->meant - meant) < 1e-9 &&
                 std::abs(std::stod(cell) - *each.size - meant) < 0.2 * meant;
        });
        // Going back to the scale as measured is right: the data were made on it.
        tally.wrong += std::ranges::any_of(findings,
                                           [&](const Finding& each) {
                                             return each.level == FindingLevel::warning && !has(each.rows, row) &&
                                                    model.scale == Scale{};
                                           }) ||
                       (!findings.empty() && !has(findings[0].rows, row) && model.scale == Scale{});
      }
      tally.expect(text(slip, " | ", setting.name), 0.7, 0.1);
    }
  }
}

TEST(Causes, ASlipAndAWrongScaleAreToldApart) {
  Random random(8);
  Tally tally;
  for (int trial = 0; trial < draws; ++trial) {
    Table table = with_response(crossed(6, 4), random, [](const Point& x) { return 20 + 3 * x[0] + 3 * x[1]; });
    std::vector<std::string>& cells = table.columns.back().cells;
    for (std::string& cell : cells) cell = number_text(std::exp(std::stod(cell) / 10), 3);
    const int row = random.below(24);
    cells[row] = number_text(10 * std::stod(cells[row]));
    const std::vector<Finding> findings = review_of(table, {"y", "A", "B"}).findings;
    const auto is_logs = [](const Finding& each) {
      return each.kind == transformation && each.cures[0].model.scale.kind == ScaleKind::log;
    };
    const auto is_slip = [&](const Finding& each) { return each.slip && each.rows == std::vector{row}; };
    tally.right += std::ranges::any_of(findings, is_logs) && std::ranges::any_of(findings, is_slip);
    tally.wrong += std::ranges::any_of(findings, [&](const Finding& each) {
      return each.level == FindingLevel::warning && !is_logs(each) && !has(each.rows, row);
    });
  }
  tally.expect("a point dropped where logs are needed | 6 treatments in 4 blocks", 0.7, 0.1);
}

/// A 2^(6-2) with E = ABC and F = BCD, in which G numbers the whole plots, each with one setting of A and B.
std::vector<Point> split_plot_fraction(int plots) {
  std::vector<Point> runs = two_level(4);
  for (Point& x : runs) {
    x.push_back(x[0] * x[1] * x[2]);
    x.push_back(x[1] * x[2] * x[3]);
    x.push_back((x[0] > 0) + 2 * (x[1] > 0) + 4 * (plots == 8 && x[2] * x[3] > 0));
  }
  return runs;
}

TEST(Causes, TheAliasOfARealInteractionIsNotPinnedOnInertFactors) {
  // I = ABCE = BCDF = ADEF, so CE is AB, which lies between whole plots, and DE is AF, which lies within them.
  for (const int plots : {4, 8}) {
    for (const auto& [first, second] : {std::pair{2, 4}, {3, 4}}) {
      for (const char* treatments : {"A+B+C+D+E+F", "(A+B+C+D+E+F)^2"}) {
        Random random(9);
        Tally tally;
        for (int trial = 0; trial < draws; ++trial) {
          std::vector<double> shared(plots);
          for (double& error : shared) error = random.normal() / 2;
          const Table table = with_response(split_plot_fraction(plots), random, [&](const Point& x) {
            return 50 + 6 * x[first] + 4 * x[second] + 5 * x[first] * x[second] + shared[static_cast<int>(x[6])];
          });
          const std::vector<Finding> findings = review_of(table, {"y", treatments, "G"}).findings;
          const std::string alias = first == 2 ? "A:B" : "A:F";
          tally.right += std::ranges::any_of(
              findings, [&](const Finding& each) { return has(ids_of(each), product_id(first, second)); });
          tally.wrong += std::ranges::any_of(findings, [&](const Finding& each) { return has(ids_of(each), alias); });
        }
        const bool can_be_tested = treatments[0] == 'A' && first == 3;
        tally.expect(text(product_id(first, second), " in ", treatments, " | ", plots, " whole plots"),
                     can_be_tested ? 0.8 : 0, 0);
      }
    }
  }
}

TEST(Causes, AHiddenStratumIsNotTakenForAnInteraction) {
  Random random(10);
  Tally tally;
  for (int trial = 0; trial < draws; ++trial) {
    std::vector<Point> runs;
    std::vector<double> shared;
    for (const int plot : random.permutation(8)) {
      shared.push_back(3 * random.normal());
      for (const int run : random.permutation(4))
        runs.push_back({1.0 * (plot % 2), 1.0 * (run % 2), run < 2 ? 0.0 : 1.0, static_cast<double>(runs.size())});
    }
    const Table table =
        with_response(runs, random, [&](const Point& x) { return 50 + 4 * x[1] + shared[static_cast<int>(x[3]) / 4]; });
    const std::vector<Finding> findings = review_of(table, {"y", "A+B+C"}, {.order = "D"}).findings;
    tally.right += std::ranges::count(findings, plot_splitting, &Finding::kind) > 0;
    tally.wrong += !findings.empty() && !is_one_of(findings[0], {plot_splitting, run_order_pattern});
  }
  tally.expect("8 whole plots not declared | 2^3, four replicates", 0.7, 0.1);
}

TEST(Causes, TheChanceOfSoFewChangesIsSwedAndEisenharts) {
  // Two runs of 8 + 8 arise in 2 of 12,870 orders, three in 14, and four in 98.
  const auto p = [](const std::string& order, const std::string& blocks) {
    return p_of_so_few_changes(partition_by({order.begin(), order.end()}), partition_by({blocks.begin(), blocks.end()}),
                               indices(0, static_cast<int>(order.size())));
  };
  EXPECT_NEAR(p("aaaaaaaabbbbbbbb", std::string(16, '1')), 2.0 / 12870, 1e-15);
  EXPECT_NEAR(p("aaaabbbbaaaabbbb", std::string(16, '1')), 114.0 / 12870, 1e-15);
  EXPECT_NEAR(p("aabbcc", "111111"), 6.0 / 90, 1e-15);
  EXPECT_NEAR(p("aabbbbaa", "11112222"), 1.0 / 9, 1e-15);
}

TEST(Alarms, ARandomOrderIsNotCalledTooRegular) {
  Random random(11);
  int flagged = 0;
  const int count = 10 * draws;
  for (int trial = 0; trial < count; ++trial) {
    std::vector<Point> runs = trial % 2 ? two_level(4) : definitive_screening(8);
    random.shuffle(runs);
    const auto factors = static_cast<int>(runs[0].size());
    for (int place = 0; Point& run : runs) run.push_back(++place);
    const Table table = with_response(runs, random, [](const Point& x) { return 50 + 3 * x[0]; });
    const Review review = review_of(table, slopes(factors), {.order = letter(factors), .try_cures = false});
    flagged += std::ranges::count(review.findings, plot_splitting, &Finding::kind) > 0;
  }
  if (asked) std::printf("random orders flagged: %d of %d\n", flagged, count);
  EXPECT_LE(flagged, 0.002 * count + 3 * std::sqrt(0.002 * count));
}

}  // namespace
}  // namespace runsheet::made_up
