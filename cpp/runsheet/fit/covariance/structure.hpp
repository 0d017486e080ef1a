#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/model/frame.hpp"

/// How some values vary and go together: the errors of the runs, or the effects of a random term.
namespace runsheet {

enum class ParameterKind {
  variance,     ///< It stays above 0, or as near to 0 as makes no difference.
  covariance,   ///< An entry of a matrix, which must only stay positive definite.
  correlation,  ///< It alone does not change with the units of the response.
};

struct CovarianceParameter {
  ParameterKind kind = ParameterKind::variance;
  double start = 1;
  std::string level;      ///< The group or site that it belongs to; "" for all.
  double runs_share = 0;  ///< Of the values, the part whose variance this is.

  /// Of a correlation: its bounds, the column along which it holds, and at what distance.
  double least = 0;
  double most = 1;
  std::string along;
  double distance = 1;

  /// Of a covariance: the two times.
  std::string from;
  std::string to;
  std::vector<int> variances;  ///< The places of the variances that a correlation or a covariance goes with.
};

/// A place in the lower triangle of the precision matrix, and which of the structure's values stands there.
struct PrecisionEntry {
  int row;
  int column;
  int value;
};

struct Slope {
  int value;
  int parameter;
  double slope;
};

struct Precision {
  std::vector<double> values;
  std::vector<Slope> slopes;  ///< The derivatives that are not 0, value by value.
};

/// It gives REML the inverse of its covariance matrix, which is sparse, and in which few values may fill many places.
/// The determinant and all else follow from that.
class CovarianceStructure {
 public:
  virtual ~CovarianceStructure() = default;

  int size() const { return size_; }
  const std::vector<CovarianceParameter>& parameters() const { return parameters_; }
  /// Each place once, and the whole diagonal.
  const std::vector<PrecisionEntry>& pattern() const { return pattern_; }

  /// Empty where the parameters make no covariance matrix.
  virtual std::optional<Precision> precision(std::span<const double> at) const = 0;

  /// A short cut for Kenward and Roger's method: the sum of weights(i, j) Q_i Q^-1 Q_j, for the derivatives of the
  /// precision Q, as values for the pattern. Empty where that has entries elsewhere.
  virtual std::vector<double> curvature(std::span<const double> /*at*/, const Matrix& /*weights*/) const { return {}; }

 protected:
  int size_ = 0;
  std::vector<CovarianceParameter> parameters_;
  std::vector<PrecisionEntry> pattern_;
};

using OwnedStructure = std::unique_ptr<const CovarianceStructure>;

/// What a structure needs to know of one of its values.
struct Member {
  int group = 0;     ///< Each group has its own variances.
  double rough = 1;  ///< A first guess at the value itself, on a scale where the errors are about 1.
  int subject = 0;
  int time = 0;
};

/// A variance for each group.
OwnedStructure independent_values(std::span<const Member> members, const std::vector<std::string>& groups);

/// Within a subject, the correlation is a number to the power of the distance in time.
OwnedStructure power_in_time(std::span<const Member> members, const std::vector<std::string>& groups,
                             const Occasions& occasions);

/// Within a subject, any covariance matrix of the times. A subject lies in one group.
OwnedStructure unstructured_in_time(std::span<const Member> members, const std::vector<std::string>& groups,
                                    const Occasions& occasions);

/// A value for every place of the grids, whose correlation is a product of powers of the distances down and across.
OwnedStructure separable_field(const FieldLayout& field, const std::vector<std::string>& row_and_column);

/// A variance for each group, which starts at the mean square of its members.
std::vector<CovarianceParameter> group_variances(std::span<const Member> members,
                                                 const std::vector<std::string>& groups);

}  // namespace runsheet
