#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/fit.hpp"

namespace runsheet {

struct Mean {
  std::vector<std::string> levels;  ///< One for each factor of the table.
  int runs = 0;
  std::optional<double> raw;   ///< The plain average of those runs.
  std::optional<double> mean;  ///< Adjusted: equal weights over other factors and blocks, covariates at their average.
  std::optional<double> se;
  std::optional<double> df;
  std::optional<double> lower;
  std::optional<double> upper;
  std::string letters;  ///< Two means share a letter exactly when they do not differ; "a" goes to the highest.
  std::string problem;  ///< Why the mean cannot be estimated, as a sentence.
};

/// The standard error that one kind of difference between two means has.
struct Sed {
  std::string pairs;  ///< Which pairs: "all pairs", "same variety", "smallest", "average", ...
  double sed = 0;
  double df = 0;
  double lsd = 0;  ///< The least significant difference.
};

struct MeansTable {
  std::string term;
  std::vector<std::string> factors;
  std::vector<Mean> means;  ///< The last factor changes fastest.
  std::vector<Sed> seds;
  double confidence = 0.95;
  std::vector<std::string> notes;
};

}  // namespace runsheet
