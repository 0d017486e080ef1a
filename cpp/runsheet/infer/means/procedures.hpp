#pragma once

#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "runsheet/infer/means/comparisons.hpp"
#include "runsheet/stats/studentized.hpp"

/// How each procedure judges the pairs of one family.
namespace runsheet {

/// Places in a family, with their difference.
struct TestedPair {
  int first;
  int second;
  double difference;
  double sed;
  double df;
  double p = -1;  ///< Until it is needed.
  bool differs = false;

  double size() const { return std::abs(difference) / sed; }
};

/// The distribution to which a procedure refers t.
class Reference {
 public:
  /// Only Dunnett's test has `loadings`, and only it may be one-sided.
  Reference(const ComparisonOptions& options, int means, double pairs, const std::vector<double>& loadings);

  /// |t|, or t in the direction that is looked for.
  double size_of(const TestedPair& pair) const;
  double p(const TestedPair& pair) const;
  double critical(double df);

  bool has_lower_limit() const { return alternative_ != Alternative::less; }
  bool has_upper_limit() const { return alternative_ != Alternative::greater; }

 private:
  Procedure procedure_;
  Alternative alternative_;
  double alpha_;
  int means_;
  double pairs_;
  double scale_ = 1;  ///< From t to the studentized statistic.
  std::optional<Studentized> studentized_;
  std::optional<Studentized> contrary_;  ///< For a t that goes the other way.
  std::map<double, double> critical_;
};

/// The loadings whose products are nearest, in logarithms, to the correlations of the differences from the control.
std::vector<double> dunnett_loadings(const Estimates& estimates, const MeanFamily& family,
                                     const std::vector<TestedPair>& pairs, bool& is_exact);

void test_singly(std::vector<TestedPair>& pairs, Reference& reference, double alpha);
void test_by_holm(std::vector<TestedPair>& pairs, double alpha);

/// A range is significant only if every range that contains it is. Duncan's level for r means is
/// 1 - (1 - alpha)^(r - 1), and his significant ranges never shrink as r grows.
std::vector<SignificantRange> test_by_ranges(std::vector<TestedPair>& pairs, const std::vector<int>& rank_of, int count,
                                             bool is_duncan, double alpha);

/// Scott and Knott (1974) cut the ranked means where the sum of squares between the two parts is greatest, for as long
/// as its likelihood ratio is significant. The error of a mean is that of the part being cut. A pair's P is the largest
/// among the cuts that it took to part them, or that failed to.
void test_by_clusters(std::vector<TestedPair>& pairs, const std::vector<int>& rank_of, int count, double alpha);

}  // namespace runsheet
