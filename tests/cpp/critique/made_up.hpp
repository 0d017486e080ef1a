#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/review.hpp"

/// Designs with columns A, B, C, ... and a response y.
namespace runsheet::made_up {

using Point = std::vector<double>;

inline std::string letter(int column) { return text(static_cast<char>('A' + column)); }

inline std::vector<Point> two_level(int factors) {
  std::vector<Point> runs(1 << factors);
  for (std::size_t run = 0; run < runs.size(); ++run) {
    for (int factor = 0; factor < factors; ++factor) runs[run].push_back(run >> factor & 1 ? 1 : -1);
  }
  return runs;
}

inline std::vector<Point> crossed(int first, int second) {
  std::vector<Point> runs;
  for (int b = 0; b < second; ++b) {
    for (int a = 0; a < first; ++a) runs.push_back({1.0 * a, 1.0 * b});
  }
  return runs;
}

/// Paley's conference matrix, its negative and a centre run. One less than `factors` is a prime.
inline std::vector<Point> definitive_screening(int factors) {
  const int prime = factors - 1;
  std::vector<double> character(prime, -1);
  for (int root = 0; root < prime; ++root) character[root * root % prime] = root > 0;
  std::vector<Point> runs{Point(factors, 0), Point(factors, 1)};
  runs[1][0] = 0;
  for (int row = 0; row < prime; ++row) {
    Point& run = runs.emplace_back(1, character[prime - 1]);
    for (int column = 0; column < prime; ++column) run.push_back(character[(prime + column - row) % prime]);
  }
  for (int row = 1; row <= factors; ++row) {
    Point mirrored = runs[row];
    for (double& value : mirrored) value = 0 - value;
    runs.push_back(mirrored);
  }
  return runs;
}

inline Model slopes(int factors) {
  Model model{"y"};
  for (int factor = 0; factor < factors; ++factor) model.numeric.push_back(letter(factor));
  model.treatments = join(model.numeric, "+");
  return model;
}

/// Of either sign.
inline double size_between(Random& random, double least, double most) {
  const double size = least + (most - least) * random.uniform();
  return random.below(2) ? size : -size;
}

/// With standard normal errors, to one decimal.
inline Table with_response(const std::vector<Point>& runs, Random& random,
                           const std::function<double(const Point&)>& mean) {
  Table table;
  for (int column = 0; column < runs[0].size(); ++column) {
    table.columns.push_back({letter(column), {}});
    for (const Point& run : runs) table.columns.back().cells.push_back(text(run[column]));
  }
  table.columns.push_back({"y", {}});
  for (const Point& run : runs)
    table.columns.back().cells.push_back(text(std::round(10 * (mean(run) + random.normal())) / 10));
  return table;
}

inline Review review_of(const Table& table, const Model& model, const ReviewOptions& options = {}) {
  return review_data(analyze(std::make_shared<const Table>(table), model), options);
}

inline std::vector<std::string> ids_of(const Finding& finding) { return {finding.terms.begin(), finding.terms.end()}; }

}  // namespace runsheet::made_up
