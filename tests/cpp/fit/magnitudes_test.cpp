#include <gtest/gtest.h>

#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/mixed/reml_fit.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/model/frame.hpp"

namespace runsheet {
namespace {

/// Four treatments in three blocks, block after block.
Table trial_with(const std::vector<std::string>& results) {
  return {
      {{"t", split("a b c d a b c d a b c d", ' ')}, {"block", split("1 1 1 1 2 2 2 2 3 3 3 3", ' ')}, {"y", results}}};
}

/// In an orthogonal design a treatment's mean is the plain average of its own results, whatever the others are.
void expect_plain_averages(const std::vector<std::string>& results, const std::string& blocks) {
  std::vector<double> sums(4);
  std::vector<double> counts(4);
  for (std::size_t run = 0; run < results.size(); ++run) {
    if (!results[run].empty()) sums[run % 4] += std::stod(results[run]), ++counts[run % 4];
  }
  std::vector<LinearFunction> means;
  for (const double level : {0, 1, 2, 3}) means.push_back({{0, {{level, 1}}}});
  for (const Route route : {Route::yates, Route::sweeps, Route::least_squares}) {
    const Strata fit(make_frame(trial_with(results), {"y", "t", blocks}), route);
    const Estimates found = fit.estimate(means);
    const RunStatistics runs = fit.run_statistics();
    for (int level = 0; level < 4; ++level) {
      const double average = sums[level] / counts[level];
      EXPECT_NEAR(found.at(level).value.value(), average, 1e-9 * std::abs(average)) << join(results, " ");
      if (!blocks.empty()) continue;
      EXPECT_NEAR(runs.fitted[level], average, 1e-9 * std::abs(average)) << join(results, " ");
    }
  }
}

TEST(Magnitudes, OneHugeValueSpoilsNoOtherMeanWhereverItStands) {
  const std::vector<std::string> usual =
      split("11.3 11.41 12.66 11.95 11.33 12.09 13.82 12.18 10.86 11.17 12.28 13.95", ' ');
  for (const char* huge : {"9.9e37", "-9.9e37", "1000000000000000", "99999999999"}) {
    for (std::size_t run = 0; run < usual.size(); ++run) {
      std::vector<std::string> results = usual;
      results[run] = huge;
      expect_plain_averages(results, "block");
      expect_plain_averages(results, "");
      results[run == 11 ? 10 : 11] = "";
      expect_plain_averages(results, "");
    }
  }
}

TEST(Magnitudes, OneHugeValueSpoilsNoOtherMeanUnderReml) {
  const Table table =
      trial_with(split("9.9e37 11.41 12.66 11.95 11.33 12.09 13.82 12.18 10.86 11.17 12.28 13.95", ' '));
  const std::shared_ptr<const Fit> own =
      fit_by_reml(std::make_shared<const Strata>(make_frame(table, {"y", "t", "block"})));
  const Fit& fit = *own;
  const std::vector<LinearFunction> second{{{0, {{1, 1}}}}};
  const double average = (11.41 + 12.09 + 11.17) / 3;
  EXPECT_NEAR(fit.estimate(second).at(0).value.value(), average, 1e-9);
  EXPECT_NEAR(fit.estimate_each(second).at(0).value.value(), average, 1e-9);
}

TEST(Magnitudes, TinyValuesKeepTheirMeanAmongLargeOnes) {
  for (const char* results : {"5100 2.1e-12 4900 5300 5200 2.4e-12 4800 5000 5400 1.9e-12 4700 5150",
                              "2.1e-12 5100 3e20 1e40 2.4e-12 5200 4e20 2e40 1.9e-12 5400 6e20 4e40"}) {
    expect_plain_averages(split(results, ' '), "block");
    expect_plain_averages(split(results, ' '), "");
  }
}

}  // namespace
}  // namespace runsheet
