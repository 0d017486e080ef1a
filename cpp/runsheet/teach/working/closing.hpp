#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/teach/working/classifications.hpp"

/// The steps that routes end with: the error, the tests and the comparison of means.
namespace runsheet::working {

/// A line of the analysis of variance.
struct Source {
  static constexpr int error = -1;
  static constexpr int whole_stratum = -2;

  Message label;
  int stratum = 0;
  int term = error;
  int df = 0;
  Math ss;
};

/// A line for each term in each stratum, and one of the kind `rest` for what else the stratum holds.
std::vector<Source> gather_sources(Steps& steps, const Worksheet& sheet,
                                   const std::vector<Classification>& classifications, int rest);

/// Adds the error of single runs, if it has any df: the total less every other line.
void work_error(Steps& steps, const Worksheet& sheet, const Opening& opening, std::vector<Source>& sources);

/// A stratum's error variance.
struct Yardstick {
  Math variance;
  double df = 0;
};

using Yardsticks = std::vector<std::optional<Yardstick>>;

/// Mean squares, F and the table, which becomes the route's `squares`. Gives each stratum's error, if it is above 0.
Yardsticks work_tests(Steps& steps, const Worksheet& sheet, std::vector<Source> sources,
                      const std::optional<Math>& total_ss);

/// Tukey's allowance for these means, each of which is as precise as the mean of `replication` runs. Means of unequal
/// groups give their `sizes` instead, and get Kramer's allowance for the two that are farthest apart.
void work_allowance(Steps& steps, const Worksheet& sheet, const Message& label, const std::vector<double>& means,
                    Math replication, const Yardstick& error, const std::vector<double>& sizes = {});

/// The same for a classification by one factor, whose plain means can be compared. Does nothing for any other, nor for
/// blocks that hold smaller ones.
void work_allowance(Steps& steps, const Worksheet& sheet, const Classification& own, const Yardstick& error);

}  // namespace runsheet::working
