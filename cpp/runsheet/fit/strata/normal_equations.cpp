#include "runsheet/fit/strata/normal_equations.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

std::vector<int> joined(std::vector<int> first, const std::vector<int>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The information on the columns from `first` to `end`, which are the pivots from `low` to `high`.
TermInformation information_of(const Cholesky& factored, int first, int end, int low, int high,
                               const Matrix& whitened) {
  TermInformation result{.factor = Matrix(end - first, high - low)};
  for (int j = low; j < high; ++j) {
    result.pivots.push_back(factored.pivots[j] - first);
    result.ss += whitened.cells[j] * whitened.cells[j];
    for (int i = j; i < high; ++i) result.factor(factored.pivots[i] - first, j - low) = factored.lower(i, j);
    for (int i = 0; i < factored.aliased.size(); ++i) {
      const int column = factored.aliased[i];
      if (column >= first && column < end) result.factor(column - first, j - low) = factored.aliased_rows(i, j);
    }
  }
  return result;
}

}  // namespace

/// The equations for some columns, after others have been eliminated.
struct NormalEquations::Reduced {
  std::vector<int> columns;
  Matrix products;
  Matrix totals;
  int eliminated = 0;
};

NormalEquations::NormalEquations(Matrix products, std::vector<double> scale, std::vector<int> term_ends, int df)
    : products_(std::move(products)),
      scale_(std::move(scale)),
      term_ends_(std::move(term_ends)),
      df_(df),
      factored_(cholesky(products_, scale_, term_ends_, df)) {}

const Matrix& NormalEquations::inverse() const {
  if (inverse_.cells.empty()) inverse_ = factored_.inverse();
  return inverse_;
}

int NormalEquations::sequential_df(int term) const {
  return factored_.rank_ends[term] - (term ? factored_.rank_ends[term - 1] : 0);
}

TermInformation NormalEquations::in_order(int term, const Matrix& whitened) const {
  const int high = factored_.rank_ends[term];
  return information_of(factored_, term ? term_ends_[term - 1] : 0, term_ends_[term], high - sequential_df(term), high,
                        whitened);
}

/// Eliminates the pivots among `before` by undoing the elimination of the others, which is quick when those are few.
NormalEquations::Reduced NormalEquations::reduce_by_inverse(const std::vector<int>& before,
                                                            const Matrix& totals) const {
  std::vector<int> undone = factored_.pivots;
  std::erase_if(undone, [&](int column) { return std::ranges::binary_search(before, column); });
  const auto count = static_cast<int>(undone.size());
  const Matrix columns = pick(inverse(), indices(0, products_.rows), undone);
  // An aliased column is a combination of the pivots, and what is left of it is its part in the undone ones.
  const Matrix regression = cross_product(columns, pick(products_, indices(0, products_.rows), factored_.aliased));
  Matrix combinations(count, count + regression.columns);
  for (int i = 0; i < count; ++i) combinations(i, i) = 1;
  std::ranges::copy(regression.cells, combinations.cells.begin() + static_cast<std::ptrdiff_t>(count) * count);
  const Cholesky covariance = cholesky(pick_rows(columns, undone), std::vector(count, 1e-200));
  const Matrix whitened = covariance.forward(combinations);
  return {joined(undone, factored_.aliased), gram(whitened),
          cross_product(whitened, covariance.forward(cross_product(columns, totals))), factored_.rank() - count};
}

bool EquationsSize::goes_by_inverse(double before, double own) const {
  const double direct = before + own;
  const double others = columns - before + (columns - rank);
  return direct > 16 && 6 * std::pow(others, 3) < direct * direct * std::min(direct, rank);
}

double EquationsSize::work_after(double before, double own) const {
  // Copying a cell of a large matrix costs about as much as this many multiplications.
  constexpr double copying = 20;
  const double aliased = columns - rank;
  const double others = columns - before;
  if (goes_by_inverse(before, own))
    return std::pow(others + aliased, 3) + columns * (others + copying) * (aliased + copying);
  return std::pow(before + own, 2) * (std::min(before + own, rank) / 4 + copying);
}

TermInformation NormalEquations::after(const std::vector<int>& before, const std::vector<int>& own,
                                       const Matrix& totals) const {
  const bool by_inverse = size().goes_by_inverse(static_cast<double>(before.size()), static_cast<double>(own.size()));
  Reduced reduced;
  if (by_inverse) reduced = reduce_by_inverse(before, totals);

  std::vector<int> place = by_inverse ? std::vector(products_.rows, -1) : indices(0, products_.rows);
  for (int i = 0; i < reduced.columns.size(); ++i) place[reduced.columns[i]] = i;
  std::vector<int> order;
  std::vector<double> scale;
  for (const int column : joined(before, own)) {
    if (place[column] < 0) continue;
    order.push_back(place[column]);
    scale.push_back(scale_[column]);
  }
  const auto end = static_cast<int>(order.size());
  const int first = end - static_cast<int>(own.size());
  const Cholesky factored = cholesky(pick(by_inverse ? reduced.products : products_, order, order), scale, {first, end},
                                     df_ - reduced.eliminated);
  const Matrix whitened = factored.forward(pick_rows(by_inverse ? reduced.totals : totals, order));
  return information_of(factored, first, end, factored.rank_ends[0], factored.rank(), whitened);
}

double efficiency_factor(const TermInformation& in_stratum, const TermInformation& unblocked) {
  const auto relative = [](const TermInformation& a, const TermInformation& to) {
    return solve_lower(pick_rows(to.factor, to.pivots), pick_rows(a.factor, to.pivots));
  };
  double reciprocals = 0;
  if (in_stratum.df() == unblocked.df()) {
    reciprocals = sum_of_squares(relative(unblocked, in_stratum).cells);
  } else {
    const Cholesky canonical = cholesky(gram(relative(in_stratum, unblocked)));
    reciprocals = trace_of_inverse(canonical.lower);
  }
  const double efficiency = in_stratum.df() / reciprocals;
  return efficiency > 1 - 1e-10 ? 1 : efficiency;
}

}  // namespace runsheet
