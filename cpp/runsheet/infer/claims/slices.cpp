#include "runsheet/infer/claims/slices.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

constexpr int most_means_given = 5;
constexpr int most_in_trend = 40;
constexpr int most_tested_jointly = 200;
/// Of the orders in which three codes may fall, a third are steady by chance; of four, a twelfth.
constexpr int fewest_codes_in_trend = 4;

class SliceReader {
 public:
  explicit SliceReader(const SliceMeans& given)
      : given_(given),
        count_(static_cast<int>(given.family.means.size())),
        sign_(given.scale.reverses_order() ? -1 : 1) {
    const std::vector<int>& means = given.family.means;
    for (const int mean : means) {
      const Estimate own = given.estimates.at(mean);
      const bool is_direct = own.value && !given.estimates.unbounded.empty();
      heights_.push_back(sign_ * (is_direct ? own : given.estimates.difference(mean, means[0])).value.value_or(0));
    }
    highest_ = static_cast<int>(std::ranges::max_element(heights_) - heights_.begin());
    lowest_ = static_cast<int>(std::ranges::min_element(heights_) - heights_.begin());
  }

  Slice read() const {
    Slice slice{.levels = given_.family.labels};
    for (int place = 0; place < count_ && count_ <= most_means_given; ++place) slice.means.push_back(mean_at(place));
    if (given_.options.has_error() && count_ <= most_tested_jointly)
      slice.test = given_.estimates.test_jointly(differences_in(given_.family));
    if (count_ == 2) {
      slice.shape = Shape::pair;
      slice.gaps = {gap_between(1, 0)};
    } else if (!given_.options.has_error() || highest_ == lowest_ || (slice.test && slice.test->p >= alpha())) {
      slice.shape = Shape::flat;
    } else if (!read_against_control(slice) && !read_trend(slice)) {
      read_ranking(slice);
    }
    return slice;
  }

 private:
  double alpha() const { return 1 - given_.options.confidence; }

  std::optional<double> mean_at(int place) const {
    const std::optional<double> mean = given_.scale.original(given_.estimates.at(given_.family.means[place]).value);
    return mean ? std::optional(*mean * given_.options.unit_factor) : mean;
  }

  /// On the scale of the analysis, but positive where the first has the higher response.
  TestedEstimate excess(int first, int second) const {
    const std::array gap{Weighted{given_.family.means[first], sign_}, Weighted{given_.family.means[second], -sign_}};
    return given_.estimates.test(gap, given_.options.confidence);
  }

  double difference_of(int first, int second) const {
    const std::vector<int>& means = given_.family.means;
    return sign_ * given_.estimates.difference(means[first], means[second]).value.value_or(0);
  }

  Gap sized(int high, int low, std::optional<double> lower, std::optional<double> upper, bool is_clear) const {
    Gap gap{given_.family.labels[high], given_.family.labels[low], mean_at(high), mean_at(low)};
    gap.clear = is_clear;
    const double difference = difference_of(high, low);
    const double factor = given_.options.unit_factor;
    if (const std::optional<MeanRatio> ratio = as_ratio(given_.scale, difference, lower, upper)) {
      gap.size = ratio->value;
      gap.lower = ratio->lower;
      gap.upper = ratio->upper;
    } else if (given_.scale.measure() == Measure::difference) {
      gap.size = factor * difference;
      if (lower) gap.lower = factor * *lower;
      if (upper) gap.upper = factor * *upper;
    } else if (gap.high_mean && gap.low_mean) {
      gap.size = *gap.high_mean - *gap.low_mean;
    }
    return gap;
  }

  /// Of two levels that were not picked for their means.
  Gap gap_between(int first, int second) const {
    if (heights_[first] < heights_[second]) std::swap(first, second);
    if (!given_.options.has_error())
      return sized(first, second, {}, {}, heights_[first] - heights_[second] > given_.least_clear);
    const TestedEstimate found = excess(first, second);
    return sized(first, second, found.lower, found.upper, found.p && *found.p < alpha());
  }

  Gap gap_of(const PairComparison& pair) const {
    int first = label_place(given_.family.labels, pair.first);
    int second = label_place(given_.family.labels, pair.second);
    if (heights_[first] < heights_[second]) std::swap(first, second);
    if (std::isinf(pair.difference))
      return sized(first, second, pair.upper ? std::optional(-*pair.upper) : pair.lower, {}, pair.differs);
    if (!pair.lower || !pair.upper) return sized(first, second, {}, {}, pair.differs);
    const double difference = difference_of(first, second);
    const double margin = (*pair.upper - *pair.lower) / 2;
    return sized(first, second, difference - margin, difference + margin, pair.differs);
  }

  bool read_against_control(Slice& slice) const {
    if (given_.control.empty()) return false;
    const ComparisonOptions options{Procedure::dunnett, "", given_.control, given_.options.confidence,
                                    given_.options.alternative};
    const int control = label_place(given_.family.labels, given_.control);
    slice.shape = Shape::against_control;
    for (const PairComparison& pair : compare_with(given_.estimates, given_.family, control, options))
      slice.gaps.push_back(gap_of(pair));
    return true;
  }

  /// From one place to a later one the means clearly go this way, and nowhere on the way clearly go back.
  bool runs(int from, int to, double way) const {
    const auto clearly = [&](int first, int second, double sign) {
      if (!(sign * (heights_[second] - heights_[first]) > 0)) return false;
      const std::optional<double> p = excess(second, first).p;
      return p && *p < alpha();
    };
    for (int first = from; first < to; ++first) {
      for (int second = first + 1; second <= to; ++second) {
        const bool goes_back = way * (heights_[second] - heights_[first]) < 0;
        if (goes_back && (given_.may_be_codes || clearly(first, second, -way))) return false;
      }
    }
    return from < to && clearly(from, to, way);
  }

  Bend bend_of(double way) const {
    // A bend on another scale need not be one in the response's own units.
    if (given_.scale.measure() != Measure::difference) return Bend::none;
    const std::vector<double> weights = orthogonal_polynomials(given_.amounts, {}, 2).at(1);
    Contrast quadratic;
    double convex = 0;
    for (int place = 0; place < count_; ++place) {
      quadratic.push_back({given_.family.means[place], weights[place]});
      convex += weights[place] * heights_[place] * weights[0];
    }
    const std::optional<double> p = given_.estimates.test(quadratic, given_.options.confidence).p;
    if (!p || *p >= alpha()) return Bend::none;
    return convex * way > 0 ? Bend::quickening : Bend::slowing;
  }

  bool read_trend(Slice& slice) const {
    if (given_.amounts.empty() || count_ > most_in_trend || (given_.may_be_codes && count_ < fewest_codes_in_trend))
      return false;
    const int last = count_ - 1;
    for (const double way : {1.0, -1.0}) {
      const int turn = way > 0 ? highest_ : lowest_;
      if (runs(0, last, way)) {
        slice.shape = way > 0 ? Shape::rises : Shape::falls;
        slice.gaps = {gap_between(last, 0)};
        slice.bend = bend_of(way);
        return true;
      }
      if (!given_.may_be_codes && runs(0, turn, way) && runs(turn, last, -way)) {
        // The turn was picked for its mean, so it must stand apart from both ends as a pair among all does.
        const std::vector<PairComparison> pairs = pairs_with(turn);
        const std::vector gaps{gap_among(pairs, turn, 0), gap_among(pairs, turn, last)};
        if (!std::ranges::all_of(gaps, &Gap::clear)) continue;
        slice.shape = way > 0 ? Shape::peaks : Shape::dips;
        slice.gaps = gaps;
        slice.procedure = procedure_for_pairs();
        return true;
      }
    }
    return false;
  }

  Procedure procedure_for_pairs() const {
    const bool is_by_ranges = given_.procedure == Procedure::duncan || given_.procedure == Procedure::snk;
    const bool suits =
        given_.procedure != Procedure::dunnett && !(is_by_ranges && count_ > limits::range_test_means.most);
    return suits ? given_.procedure : Procedure::tukey;
  }

  std::vector<PairComparison> pairs_with(int place) const {
    return compare_with(given_.estimates, given_.family, place,
                        {procedure_for_pairs(), "", "", given_.options.confidence});
  }

  /// From the pairs with the first place. It is not clear where that pair has no test.
  Gap gap_among(const std::vector<PairComparison>& pairs, int place, int other) const {
    const std::string& label = given_.family.labels[other];
    const auto found = std::ranges::find_if(
        pairs, [&](const PairComparison& pair) { return pair.first == label || pair.second == label; });
    return found == pairs.end() ? sized(place, other, {}, {}, false) : gap_of(*found);
  }

  void read_ranking(Slice& slice) const {
    const std::vector<PairComparison> pairs = pairs_with(highest_);
    slice.shape = Shape::ranked;
    slice.procedure = procedure_for_pairs();
    slice.gaps = {gap_among(pairs, highest_, lowest_)};
    const std::vector<std::string>& labels = given_.family.labels;
    std::vector<int> close;
    for (const PairComparison& pair : pairs) {
      const std::string& other = pair.first == labels[highest_] ? pair.second : pair.first;

      if (!pair.differs) close.push_back(label_place(labels, other));
    }
    std::ranges::stable_sort(close, std::greater{}, [&](int place) { return heights_[place]; });
    for (const int place : close) slice.runners_up.push_back(labels[place]);
  }

  const SliceMeans& given_;
  int count_;
  double sign_;
  std::vector<double> heights_;  ///< Each mean less the first, times `sign_`.
  int highest_ = 0;
  int lowest_ = 0;
};

}  // namespace

Slice describe_slice(const SliceMeans& given) { return SliceReader(given).read(); }

}  // namespace runsheet
