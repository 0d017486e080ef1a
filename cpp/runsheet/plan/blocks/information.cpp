#include "runsheet/plan/blocks/information.hpp"

#include <algorithm>

#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

/// By the sweep operator on the lower triangle. A library's blocked routines add in an order that depends on the
/// machine, and a seeded search would then take different steps. False when the matrix is singular.
bool invert_by_sweeps(std::vector<double>& matrix, int n) {
  std::vector<double> line(n);
  for (int pivot = 0; pivot < n; ++pivot) {
    for (int i = 0; i < n; ++i) line[i] = matrix[std::max(i, pivot) * n + std::min(i, pivot)];
    if (line[pivot] < 1e-8) return false;
    const double scale = 1 / line[pivot];
    for (int i = 0; i < n; ++i) {
      const double factor = line[i] * scale;
      double* row = &matrix[static_cast<std::size_t>(i) * n];
      for (int j = 0; j <= i; ++j) row[j] -= factor * line[j];
    }
    for (int i = 0; i < n; ++i) matrix[std::max(i, pivot) * n + std::min(i, pivot)] = line[i] * scale;
    matrix[pivot * n + pivot] = -scale;
  }
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j <= i; ++j) matrix[j * n + i] = matrix[i * n + j] = -matrix[i * n + j];
  }
  return true;
}

/// Calls `visit(i, j)` once for each 1 that a plot adds to Z'Z.
void for_each_gram_unit(const Information& information, auto visit) {
  const int width = information.width;
  for (std::size_t at = 0; at < information.kept.size(); at += width) {
    for (int a = 0; a < width; ++a) {
      for (int b = 0; b < width; ++b) visit(information.kept[at + a], information.kept[at + b]);
    }
  }
}

Blocks kept_by_absorbed(const Information& information) {
  Blocks members(information.absorbed.classes);
  for (std::size_t at = 0; at < information.kept.size(); ++at) {
    members[information.absorbed.of[at / information.width]].push_back(information.kept[at]);
  }
  return members;
}

/// D, made invertible: the grand mean is given an efficiency factor of 1, and in each array of rows and columns the
/// sum of the rows less the sum of the columns, which Z sends to zero, is given some length.
std::vector<double> completed_information(const Information& information, const Partition& arrays, int rows) {
  const int n = information.size;
  std::vector<double> matrix(static_cast<std::size_t>(n) * n);
  for_each_gram_unit(information, [&](int i, int j) { ++matrix[i * n + j]; });
  for (const std::vector<int>& members : kept_by_absorbed(information)) {
    const double weight = information.width / static_cast<double>(members.size());
    for (const int i : members) {
      for (const int j : members) matrix[i * n + j] -= weight;
    }
  }
  std::vector<double> counts(n);
  std::vector<int> array_of(n, -1);
  for (std::size_t at = 0; at < information.kept.size(); ++at) {
    ++counts[information.kept[at]];
    if (arrays.classes > 0) array_of[information.kept[at]] = arrays.of[at / information.width];
  }
  const auto plots = static_cast<double>(information.absorbed.of.size());
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      matrix[i * n + j] += counts[i] * counts[j] / plots;
      if (array_of[i] >= 0 && array_of[i] == array_of[j]) matrix[i * n + j] += (i < rows) == (j < rows) ? 1 : -1;
    }
  }
  return matrix;
}

}  // namespace

int information_size(const BlockLayout& layout) {
  if (layout.groupings.size() == 1) return std::min(layout.treatments(), layout.groupings[0].classes);
  return layout.groupings[0].classes + layout.groupings[1].classes;
}

Information information_of(const BlockLayout& layout, const Allocation& allocation) {
  const Partition& first = layout.groupings[0];
  Information information{.size = information_size(layout), .width = static_cast<int>(layout.groupings.size())};
  limits::require(limits::searched_blocks, information.size, say("Use larger blocks, or split the trial in two."));
  information.keeps_treatments = information.width == 1 && layout.treatments() < first.classes;
  information.absorbed = information.keeps_treatments ? first : Partition{layout.treatments(), allocation};
  for (int plot = 0; plot < layout.plots(); ++plot) {
    information.kept.push_back(information.keeps_treatments ? allocation[plot] : first.of[plot]);
    if (information.width == 2) information.kept.push_back(first.classes + layout.groupings[1].of[plot]);
  }
  const int n = information.size;
  const Partition arrays = information.width == 2 ? link(first, layout.groupings[1]) : Partition{};
  information.inverse = completed_information(information, arrays, first.classes);
  information.connected = invert_by_sweeps(information.inverse, n);
  if (!information.connected) {
    information.inverse = completed_information(information, arrays, first.classes);
    for (int i = 0; i < n; ++i) information.inverse[i * n + i] += 0.1 / n / n + 1e-5;
    invert_by_sweeps(information.inverse, n);
  }
  information.loss = arrays.classes - n;
  for_each_gram_unit(information, [&](int i, int j) { information.loss += information.inverse[i * n + j]; });
  return information;
}

std::vector<double> weighted_square(const Information& information) {
  const std::size_t n = information.size;
  const std::vector<double>& inverse = information.inverse;
  std::vector<double> weighted(n * n);
  for_each_gram_unit(information, [&](int i, int j) {
    for (std::size_t at = 0; at < n; ++at) weighted[i * n + at] += inverse[j * n + at];
  });
  std::vector<double> square(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    double* row = &square[i * n];
    for (std::size_t middle = 0; middle < n; ++middle) {
      const double factor = inverse[i * n + middle];
      const double* other = &weighted[middle * n];
      for (std::size_t j = 0; j <= i; ++j) row[j] += factor * other[j];
    }
    for (std::size_t j = 0; j < i; ++j) square[j * n + i] = row[j];
  }
  return square;
}

std::vector<double> difference_variances(const Information& information, const BlockLayout& layout) {
  const std::size_t t = layout.treatments();
  const std::size_t n = information.size;
  std::vector<double> covariance = information.inverse;
  if (!information.keeps_treatments) {
    // A treatment's estimate is its plain mean, less the mean of the estimates of its blocks.
    const Blocks members = kept_by_absorbed(information);
    covariance.assign(t * t, 0);
    for (std::size_t a = 0; a < t; ++a) {
      std::vector<double> sum(n);
      for (const int level : members[a]) {
        for (std::size_t at = 0; at < n; ++at) sum[at] += information.inverse[level * n + at];
      }
      for (std::size_t b = 0; b < t; ++b) {
        for (const int level : members[b]) covariance[a * t + b] += sum[level];
        covariance[a * t + b] /= 1.0 * layout.replications[a] * layout.replications[b];
      }
      covariance[a * t + a] += 1.0 / layout.replications[a];
    }
  }
  std::vector<double> own(t);
  for (std::size_t a = 0; a < t; ++a) own[a] = covariance[a * t + a];
  for (std::size_t at = 0; at < t * t; ++at) covariance[at] = own[at / t] + own[at % t] - 2 * covariance[at];
  return covariance;
}

}  // namespace runsheet
