#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "runsheet/plan/plan.hpp"

/// The blends that a mixture's bounds allow (Cornell, 2002, chapters 2 and 3).
namespace runsheet {

/// Each ingredient's amount, counted in the last decimal place that is printed, so that sums are exact.
using Blend = std::vector<std::int64_t>;

class BlendRegion {
 public:
  /// An ingredient's two levels, if it has any, are its bounds. Refuses bounds that leave nothing to vary. With
  /// `decimals` below 0, the total is printed to five digits, and to more if the bounds need them.
  BlendRegion(const std::vector<PlanFactor>& ingredients, double total, int decimals);

  int size() const { return static_cast<int>(names_.size()); }

  /// True when no upper bound cuts a corner from what the lower bounds leave.
  bool is_simplex() const;

  /// Of the simplex that the lower bounds leave: every blend of its corners in multiples of 1 / degree.
  std::vector<Blend> lattice(int degree) const;

  /// The centre of each face of this dimension: the vertices for 0, the middles of the edges for 1, and so on.
  std::vector<Blend> centroids(int dimension) const;

  /// The mean of some blends, rounded so that it keeps the total and the bounds.
  Blend mean_of(const std::vector<Blend>& blends) const;

  /// From 0 to 1, over the range that the ingredient can take.
  double coded(const Blend& blend, int ingredient) const;

  std::string amount_text(std::int64_t amount) const;
  std::string total_text() const { return amount_text(total_); }

  /// The bounds that were given, as `RegionRules` reads them.
  std::string constraints() const;

 private:
  /// The vertices of the face on which the `free` ingredients vary, and the others are as in `blend`.
  std::vector<Blend> vertices_of(Blend blend, const std::vector<int>& free) const;

  /// Shares out whole numbers with the sum of `sums` / `count`, by the largest remainders.
  Blend divided(const Blend& sums, std::int64_t count) const;

  std::int64_t spare() const;

  std::vector<std::string> names_;
  int decimals_ = 0;
  std::int64_t total_ = 0;
  Blend lower_;
  Blend upper_;
};

}  // namespace runsheet
