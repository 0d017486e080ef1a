#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/estimates.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/infer/means/ratios.hpp"

namespace runsheet {

struct NamedContrast {
  Message name;
  std::vector<double> weights;  ///< One for each label.
};

/// Contrasts are separated by semicolons or lines, and each may start with "name =". Each is one of:
///   a weight for every level, in order:  1 1 -2   or   1/2, 1/2, -1
///   the average of some levels against that of others:  Victory, Marvellous vs Golden rain   (or "vs rest")
///   a whole set:  polynomial, control, helmert or successive
/// `values` are the levels as numbers, where they are numbers.
std::vector<NamedContrast> parse_contrasts(const std::string& source, const std::vector<std::string>& labels,
                                           const std::vector<double>& values);

struct ContrastResult {
  std::string within;
  Message name;
  std::optional<double> estimate;
  std::optional<double> se;
  std::optional<double> df;
  std::optional<double> lower;
  std::optional<double> upper;
  std::optional<double> t;
  std::optional<double> p;
  std::optional<double> ss;        ///< Where the contrast lies in one stratum.
  std::optional<MeanRatio> ratio;  ///< On a log scale, for one average less another.
};

struct NamedTest {
  Message name;
  std::optional<FTest> test;
};

struct Contrasts {
  std::vector<std::string> labels;
  bool has_control = false;  ///< One of the labels is named like a control.
  std::vector<NamedContrast> contrasts;
  std::vector<ContrastResult> results;
  std::vector<NamedTest> interactions;    ///< For each contrast: is it the same at all levels of `within`?
  std::vector<NamedTest> simple_effects;  ///< For each level of `within`: are the means equal there?
  Messages notes;
};

Contrasts test_contrasts(const MeanSet& set, const std::string& source, const std::string& within = "",
                         double confidence = 0.95);

}  // namespace runsheet
