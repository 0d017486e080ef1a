#include "runsheet/fit/strata/block_space.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/limits.hpp"

namespace runsheet {

BlockSpace::BlockSpace(std::vector<const Partition*> groupings, const std::vector<double>& weights)
    : weights_(weights), first_class_{0} {
  std::ranges::stable_sort(groupings, std::greater{}, &Partition::classes);
  for (const Partition* grouping : groupings) {
    if (std::ranges::any_of(groupings_, [&](const Partition* kept) { return is_nested(*kept, *grouping); })) continue;
    groupings_.push_back(grouping);
    first_class_.push_back(first_class_.back() + grouping->classes);
  }
  const int absorbed = groupings_[0]->classes;
  const int others = classes() - absorbed;
  limits::require(limits::parameters, others, say("Use fewer crossed block terms."));
  limits::require(limits::multiplications, 1.0 * others * others * (absorbed + others),
                  say("Use fewer crossed block terms."));
  sizes_.resize(absorbed);
  shares_ = Matrix(absorbed, others);
  Matrix products(others, others);
  for (int run = 0; run < groupings_[0]->of.size(); ++run) {
    sizes_[class_of(0, run)] += weight(run);
    for (int a = 1; a < this->groupings(); ++a) {
      shares_(class_of(0, run), class_of(a, run) - absorbed) += weight(run);
      for (int b = 1; b < this->groupings(); ++b)
        products(class_of(a, run) - absorbed, class_of(b, run) - absorbed) += weight(run);
    }
  }
  for (const double size : sizes_) roots_.push_back(std::sqrt(size));
  std::vector<double> scale(others);
  Matrix rooted = shares_;
  for (int j = 0; j < others; ++j) {
    scale[j] = products(j, j);
    for (int i = 0; i < absorbed; ++i) {
      rooted(i, j) /= roots_[i];
      shares_(i, j) /= sizes_[i];
    }
  }
  add_to(products, gram(rooted), -1);
  equations_ = cholesky(std::move(products), scale);
}

Matrix BlockSpace::reduced_totals(const Matrix& totals) const {
  Matrix reduced = pick_rows(totals, indices(shares_.rows, classes()));
  if (reduced.rows > 0) add_to(reduced, cross_product(shares_, pick_rows(totals, indices(0, shares_.rows))), -1);
  return reduced;
}

Matrix BlockSpace::coordinates(const Matrix& totals) const {
  const Matrix others = equations_.forward(reduced_totals(totals));
  Matrix result(rank(), totals.columns);
  for (int j = 0; j < totals.columns; ++j) {
    for (int i = 0; i < shares_.rows; ++i) result(i, j) = totals(i, j) / roots_[i];
    for (int i = 0; i < others.rows; ++i) result(shares_.rows + i, j) = others(i, j);
  }
  return result;
}

Matrix BlockSpace::effects(const Matrix& totals) const { return effects_at(coordinates(totals)); }

Matrix BlockSpace::effects_at(const Matrix& coordinates) const {
  const int absorbed = shares_.rows;
  const Matrix others = equations_.backward(pick_rows(coordinates, indices(absorbed, rank())));
  const Matrix their_means = product(shares_, others);
  Matrix result(classes(), coordinates.columns);
  for (int j = 0; j < coordinates.columns; ++j) {
    for (int i = 0; i < absorbed; ++i) result(i, j) = coordinates(i, j) / roots_[i] - their_means(i, j);
    for (int i = 0; i < others.rows; ++i) result(absorbed + i, j) = others(i, j);
  }
  return result;
}

std::vector<double> BlockSpace::fitted(const Matrix& totals) const {
  const Matrix effect = effects(totals);
  std::vector<double> result(groupings_[0]->of.size());
  for (int run = 0; run < result.size(); ++run) {
    for (int grouping = 0; grouping < groupings(); ++grouping) result[run] += effect.cells[class_of(grouping, run)];
  }
  return result;
}

std::vector<double> BlockSpace::residuals(std::vector<double> values) const {
  sweep_out(*groupings_[0], weights_, sizes_, values);
  if (groupings() == 1) return values;
  Matrix totals(classes(), 1);
  for (int run = 0; run < values.size(); ++run) {
    for (int grouping = 0; grouping < groupings(); ++grouping)
      totals.cells[class_of(grouping, run)] += weight(run) * values[run];
  }
  const std::vector<double> fit = fitted(totals);
  for (std::size_t run = 0; run < values.size(); ++run) values[run] -= fit[run];
  return values;
}

std::vector<double> BlockSpace::leverages() const {
  const int absorbed = shares_.rows;
  const Matrix inverse = equations_.inverse();
  const Matrix weighed = product(shares_, inverse);
  std::vector<double> of_class(absorbed);
  for (int i = 0; i < absorbed; ++i) {
    of_class[i] = 1 / sizes_[i];
    for (int j = 0; j < shares_.columns; ++j) of_class[i] += weighed(i, j) * shares_(i, j);
  }
  std::vector<double> result(groupings_[0]->of.size());
  for (int run = 0; run < result.size(); ++run) {
    double leverage = of_class[class_of(0, run)];
    for (int a = 1; a < groupings(); ++a) {
      leverage -= 2 * weighed(class_of(0, run), class_of(a, run) - absorbed);
      for (int b = 1; b < groupings(); ++b)
        leverage += inverse(class_of(a, run) - absorbed, class_of(b, run) - absorbed);
    }
    result[run] = weight(run) * leverage;
  }
  return result;
}

std::vector<double> BlockSpace::mean_multipliers() const {
  // Groupings that fall apart into unlinked sets, such as the rows and columns of separate squares, can be averaged
  // only if they agree on each set's share. The absorbed grouping decides it.
  if (groupings() == 1) return fitted(Matrix(std::vector(classes(), 1.0 / classes())));
  Partition sets = *groupings_[0];
  for (const Partition* grouping : groupings_) sets = link(sets, *grouping);
  Matrix shares(classes(), 1);
  std::vector<double> set_share;
  for (int grouping = 0; grouping < groupings(); ++grouping) {
    std::vector<int> set_of(groupings_[grouping]->classes);
    for (std::size_t run = 0; run < sets.of.size(); ++run) set_of[groupings_[grouping]->of[run]] = sets.of[run];
    std::vector<double> members(sets.classes);
    for (const int set : set_of) ++members[set];
    if (grouping == 0) set_share = members;
    for (int i = 0; i < set_of.size(); ++i) {
      shares.cells[first_class_[grouping] + i] = set_share[set_of[i]] / members[set_of[i]] / shares_.rows;
    }
  }
  return fitted(shares);
}

BlockSpaces::BlockSpaces(const Frame& frame) : all_(whole(frame.runs())) {
  std::vector<const Partition*> groupings{&all_};
  spaces_.emplace_back(groupings, frame.weights);
  for (const Grouping& block : frame.blocks) {
    groupings.push_back(&block.runs);
    spaces_.emplace_back(groupings, frame.weights);
  }
}

int BlockSpaces::df(int stratum) const {
  return (stratum == units() ? static_cast<int>(all_.of.size()) : above(stratum + 1).rank()) - above(stratum).rank();
}

std::vector<double> BlockSpaces::project(int stratum, const std::vector<double>& values) const {
  std::vector<double> result = above(stratum).residuals(values);
  if (stratum == units()) return result;
  const std::vector<double> below = above(stratum + 1).residuals(result);
  for (std::size_t run = 0; run < result.size(); ++run) result[run] -= below[run];
  return result;
}

}  // namespace runsheet
