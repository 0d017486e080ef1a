#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// What a two-level factorial says at the corners of its cube, at its centre, and over time.
namespace runsheet {

struct CornerMean {
  std::vector<std::string> levels;
  std::optional<double> fitted;
  std::optional<double> se;
  std::optional<double> observed;  ///< The plain mean of the runs there.
  std::vector<int> rows;
  /// The fitted value, less the mean, with each effect replaced by its sign (Daniel, 1976, section 12.2.4). Empty
  /// unless there are three effects or more among these factors, and the largest is at most twice the smallest.
  std::optional<int> signs;
};

/// The model's fitted means at every combination of some two-level factors, run or not, the first changing fastest.
/// With all the factors they are what the reverse of Yates's algorithm makes of the model's effects.
std::vector<CornerMean> corner_means(const Analysis& analysis, const std::vector<std::string>& factors);

/// The centre runs against the corners, allowing for blocks and the factors.
struct Curvature {
  int centre_runs = 0;
  int corner_runs = 0;
  double difference = 0;  ///< Centre less corners. It is minus the sum of the factors' coded quadratic coefficients.
  double ss = 0;
  std::optional<double> se;
  std::optional<double> df;
  std::optional<double> p;
};

/// Empty when there are no centre runs, or when blocks confound the comparison.
std::optional<Curvature> find_curvature(const Analysis& analysis);

/// One block's own estimate of a two-level effect: the mean of its runs where the term is high, less that where low.
struct BlockEffect {
  std::optional<double> estimate;  ///< Empty unless the block has as many of each.
  bool mixed = false;              ///< The block cannot part it from some other term of the model.
};

struct EffectsByBlock {
  std::vector<std::string> blocks;  ///< The smallest ones. Empty unless there are 2 to 24, and at most 63 terms.
  std::vector<TermName> terms;
  std::vector<std::vector<BlockEffect>> effects;  ///< By term, and then by block.
  Message why_none;  ///< For a two-level factorial in blocks that is past those limits, or has weights.
};

EffectsByBlock effects_by_block(const Analysis& analysis);

struct TrendedEffect {
  TermName term;
  double linear = 0;  ///< Its contrast's squared correlation with time; the next, with time's square.
  double quadratic = 0;
  std::optional<double> unadjusted;
  std::optional<double> adjusted;
  std::optional<double> se;
  std::optional<double> p;
  std::optional<double> efficiency;  ///< Its variance without the trend over its variance with it.
};

struct TrendCoefficient {
  std::string name;  ///< The id of its degree.
  std::optional<double> estimate;
  std::optional<double> se;
  std::optional<double> p;
};

/// Two-level effects fitted together with a drift in time, as in Daniel (1976), chapter 15.
struct TrendAdjustment {
  std::vector<TrendedEffect> effects;
  std::vector<TrendCoefficient> trends;  ///< Of centred time t, and of t² less its regression on t.
  Messages notes;
};

/// `time` is a numeric column, or "" for the order of the rows. `degree` is 1 or 2.
TrendAdjustment adjust_for_trend(const Analysis& analysis, const std::string& time, int degree);

}  // namespace runsheet
