#include "runsheet/infer/means/comparisons.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/differences.hpp"
#include "runsheet/infer/means/letters.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/studentized.hpp"

namespace runsheet {
namespace {

constexpr int most_listed_pairs = 500;
constexpr std::size_t pairs_in_batch = 5000;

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

/// The distribution to which a procedure refers |t|.
class Reference {
 public:
  Reference(Procedure procedure, int means, double pairs, const std::vector<double>& loadings)
      : procedure_(procedure), means_(means), pairs_(procedure == Procedure::bonferroni ? pairs : 1) {
    if (procedure == Procedure::tukey) studentized_ = Studentized::range(means);
    if (procedure == Procedure::dunnett) studentized_ = Studentized::largest_t(loadings);
  }

  double p(double t, double df) const {
    if (studentized_) return studentized_->upper(t * scale(), df);
    if (procedure_ == Procedure::scheffe) return f_upper(t * t / (means_ - 1), means_ - 1, df);
    return std::min(1.0, pairs_ * t_two_sided(t, df));
  }

  double critical(double alpha, double df) {
    const auto [entry, is_new] = critical_.try_emplace(df);
    if (!is_new) return entry->second;
    if (studentized_) return entry->second = studentized_->critical(alpha, df) / scale();
    if (procedure_ == Procedure::scheffe)
      return entry->second = std::sqrt((means_ - 1) * f_critical(alpha, means_ - 1, df));
    return entry->second = t_critical(alpha / 2 / pairs_, df);
  }

 private:
  double scale() const { return procedure_ == Procedure::tukey ? std::numbers::sqrt2 : 1; }

  Procedure procedure_;
  int means_;
  double pairs_;
  std::optional<Studentized> studentized_;
  std::map<double, double> critical_;
};

/// The loadings whose products are nearest, in logarithms, to the correlations of the differences from the control.
std::vector<double> dunnett_loadings(const Estimates& estimates, const MeanFamily& family,
                                     const std::vector<TestedPair>& pairs, bool& is_exact) {
  const auto count = static_cast<int>(pairs.size());
  const auto correlation = [&](int i, int j) {
    const auto contrast = [&](const TestedPair& pair) {
      return std::array{Weighted{family.means[pair.first], 1 / pair.sed},
                        Weighted{family.means[pair.second], -1 / pair.sed}};
    };
    return estimates.covariance(contrast(pairs[i]), contrast(pairs[j]));
  };
  if (count <= 2) return std::vector(count, count == 2 ? std::sqrt(std::abs(correlation(0, 1))) : 0.0);
  std::vector<double> loadings(count);
  double total = 0;
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j) loadings[i] += i == j ? 0 : std::log(std::max(correlation(i, j), 1e-3));
    total += loadings[i];
  }
  for (double& loading : loadings) loading = std::exp((loading - total / (2 * (count - 1))) / (count - 2));
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < i; ++j) is_exact &= std::abs(loadings[i] * loadings[j] - correlation(i, j)) < 1e-6;
  }
  return loadings;
}

void test_singly(std::vector<TestedPair>& pairs, Reference& reference, double alpha) {
  // Only a pair between the critical values for the most and the fewest df needs a tail area.
  double fewest = HUGE_VAL;
  double most = 0;
  for (const TestedPair& pair : pairs) {
    if (pair.df < fewest) fewest = pair.df;
    if (pair.df > most) most = pair.df;
  }
  const double surely = reference.critical(alpha, fewest);
  const double possibly = reference.critical(alpha, most);
  for (TestedPair& pair : pairs) {
    pair.differs = pair.size() > surely || (pair.size() > possibly && reference.p(pair.size(), pair.df) < alpha);
  }
}

void test_by_holm(std::vector<TestedPair>& pairs, double alpha) {
  for (TestedPair& pair : pairs) pair.p = t_two_sided(pair.size(), pair.df);
  std::vector<int> order = indices(0, static_cast<int>(pairs.size()));
  std::ranges::sort(order, {}, [&](int index) { return pairs[index].p; });
  double p = 0;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    TestedPair& pair = pairs[order[rank]];
    pair.p = p = std::clamp(static_cast<double>(order.size() - rank) * pair.p, p, 1.0);
    pair.differs = pair.p < alpha;
  }
}

/// A range is significant only if every range that contains it is. Duncan's level for r means is 1 - (1 - alpha)^(r -
/// 1), and his significant ranges never shrink as r grows.
std::vector<SignificantRange> test_by_ranges(std::vector<TestedPair>& pairs, const std::vector<int>& rank_of, int count,
                                             bool is_duncan, double alpha) {
  limits::require(limits::range_test_means, count, say("Use Tukey's test."));
  std::vector<Studentized> ranges;
  for (int span = 2; span <= count; ++span) ranges.push_back(Studentized::range(span));
  const auto own_p = [&](const TestedPair& pair, int span) {
    const double p = ranges[span - 2].upper(pair.size() * std::numbers::sqrt2, pair.df);
    return is_duncan ? -std::expm1(std::log1p(-p) / (span - 1)) : p;
  };
  Matrix p(count, count);
  const auto cell_of = [&](const TestedPair& pair) -> double& {
    return p(std::min(rank_of[pair.first], rank_of[pair.second]), std::max(rank_of[pair.first], rank_of[pair.second]));
  };
  for (const TestedPair& pair : pairs) {
    const int span = 1 + std::abs(rank_of[pair.first] - rank_of[pair.second]);
    double& cell = cell_of(pair) = own_p(pair, span);
    for (int shorter = span - 1; is_duncan && shorter >= 2 && own_p(pair, shorter) > cell; --shorter)
      cell = own_p(pair, shorter);
  }
  for (int high = 0; high < count; ++high) {
    for (int low = count - 1; low > high; --low) {
      p(high, low) = std::max({p(high, low), high > 0 ? p(high - 1, low) : 0, low + 1 < count ? p(high, low + 1) : 0});
    }
  }
  for (TestedPair& pair : pairs) pair.differs = (pair.p = cell_of(pair)) < alpha;

  std::vector<SignificantRange> significant;
  for (int span = 2; span <= count; ++span) {
    const double level = is_duncan ? std::min(1 - std::pow(1 - alpha, span - 1), 1 - 1e-8) : alpha;
    const double range = ranges[span - 2].critical(level, pairs[0].df) * pairs[0].sed / std::numbers::sqrt2;
    significant.push_back({span, std::max(range, span > 2 ? significant.back().range : 0)});
  }
  return significant;
}

class Comparer {
 public:
  /// With a `pivot`, which is a place in the one family, only its pairs are wanted.
  Comparer(const Estimates& estimates, const std::vector<MeanFamily>& families, const ComparisonOptions& options,
           int pivot = -1)
      : estimates_(estimates), differences_(estimates), options_(options), pivot_(pivot), result_{options.procedure} {
    if (!is(Procedure::dunnett)) result_.letters.resize(estimates.size());
    for (const MeanFamily& family : families) {
      const auto size = static_cast<double>(family.means.size());
      all_pairs_ += is(Procedure::dunnett) ? size - 1 : size * (size - 1) / 2;
    }
    for (const MeanFamily& family : families) compare(family);
    if (!one_error_) {
      result_.allowance.reset();
      result_.ranges.clear();
    }
    if (untested_ > 0) {
      result_.notes.push_back(
          say("{count, plural, one {# pair} other {# pairs}} cannot be compared: a mean cannot be estimated, or an "
              "error has no degrees of freedom.",
              untested_));
    }
    if (!is_exact_)
      result_.notes.push_back(
          say("The differences are unevenly correlated, so Dunnett's P values are Hsu's close approximation."));
    if (result_.pairs.size() < result_.pair_count) {
      result_.notes.push_back(
          say("Of {count, number} pairs, only those with the highest mean are listed.", result_.pair_count));
    }
  }

  Comparisons result() && { return std::move(result_); }

 private:
  bool is(Procedure procedure) const { return options_.procedure == procedure; }
  bool is_stepwise() const { return is(Procedure::duncan) || is(Procedure::snk) || is(Procedure::holm); }
  double alpha() const { return 1 - options_.confidence; }

  /// One family, while its pairs are tested.
  struct Ranking {
    const MeanFamily& family;
    std::vector<int> ranked;   ///< The places of the means that can be estimated, from the highest down.
    std::vector<int> rank_of;  ///< By place; -1 for the others.
    std::vector<std::vector<char>> alike;

    int count() const { return static_cast<int>(ranked.size()); }
  };

  Ranking rank_means(const MeanFamily& family) const {
    Ranking ranking{family, {}, std::vector(family.means.size(), -1)};
    std::vector<double> values;
    // In a set that the blocks cut off from the rest, no mean can be estimated but their differences can.
    const bool has_means =
        std::ranges::any_of(family.means, [&](int mean) { return estimates_.at(mean).value.has_value(); });
    for (const int mean : family.means) {
      const std::optional<double> value =
          (has_means ? estimates_.at(mean) : estimates_.difference(mean, family.means[0])).value;
      if (value) ranking.ranked.push_back(static_cast<int>(values.size()));
      values.push_back(value.value_or(0));
    }
    std::ranges::stable_sort(ranking.ranked, std::greater{}, [&](int place) { return values[place]; });
    for (int rank = 0; rank < ranking.count(); ++rank) ranking.rank_of[ranking.ranked[rank]] = rank;
    ranking.alike.assign(ranking.count(), std::vector<char>(ranking.count(), true));
    return ranking;
  }

  /// The first mean less each of those from `second` to before `end`.
  [[gnu::noinline]] void add_pairs(const Ranking& ranking, int first, int second, int end,
                                   std::vector<TestedPair>& pairs) {
    const std::span<const int> means = ranking.family.means;
    const std::vector<Difference>& row = differences_.from(means[first], means.subspan(second, end - second));
    pairs.resize(pairs.size() + row.size());
    auto next = pairs.end() - std::ssize(row);
    for (const Difference& found : row) {
      if (found.se > 0 && ranking.rank_of[first] >= 0 && ranking.rank_of[second] >= 0)
        *next++ = {first, second, found.value, found.se, found.df};
      ++second;
    }
    untested_ += static_cast<int>(pairs.end() - next);
    pairs.erase(next, pairs.end());
  }

  [[gnu::noinline]] void record(const std::vector<TestedPair>& pairs, Ranking& ranking, Reference& reference) {
    if (!first_) first_ = {pairs[0].sed, ranking.count()};
    one_error_ &= ranking.count() == first_->second;
    for (const TestedPair& pair : pairs) {
      const int a = ranking.rank_of[pair.first];
      const int b = ranking.rank_of[pair.second];
      one_error_ = one_error_ && std::abs(pair.sed / first_->first - 1) < 1e-8;
      ++result_.pair_count;
      result_.differing += pair.differs;
      if (pair.differs) ranking.alike[a][b] = ranking.alike[b][a] = false;
      const bool is_listed = all_pairs_ <= most_listed_pairs || a == 0 || b == 0 || is(Procedure::dunnett);
      if (pivot_ < 0 ? is_listed : pair.first == pivot_ || pair.second == pivot_) list(pair, ranking.family, reference);
    }
  }

  [[gnu::noinline]] void list(const TestedPair& pair, const MeanFamily& family, Reference& reference) {
    PairComparison& listed = result_.pairs.emplace_back(
        PairComparison{.within = family.name,
                       .first = family.labels[pair.first],
                       .second = family.labels[pair.second],
                       .difference = pair.difference,
                       .sed = pair.sed,
                       .df = pair.df,
                       .t = pair.difference / pair.sed,
                       .p = is_stepwise() || pivot_ >= 0 ? pair.p : reference.p(pair.size(), pair.df),
                       .differs = pair.differs});
    if (is_stepwise()) return;
    listed.lower = pair.difference - pair.sed * reference.critical(alpha(), pair.df);
    listed.upper = pair.difference + pair.sed * reference.critical(alpha(), pair.df);
  }

  void compare(const MeanFamily& family) {
    Ranking ranking = rank_means(family);
    const int count = ranking.count();
    const auto places = static_cast<int>(family.means.size());
    const int control = is(Procedure::dunnett) ? control_place(family.labels, options_.control).value_or(-1) : -1;
    if (is(Procedure::dunnett)) result_.candidates = family.labels;
    if (is(Procedure::dunnett) && control < 0) return;
    if (control >= 0) result_.control = family.labels[control];
    // Where no pair's test depends on the others, they are taken a batch at a time, to spare memory.
    const bool in_batches = is(Procedure::tukey) || is(Procedure::lsd) || is(Procedure::scheffe);
    const int against = in_batches ? pivot_ : control;
    const int earlier_pairs = result_.pair_count;
    std::optional<Reference> reference;
    std::vector<TestedPair> pairs;
    for (int first = 0; first < places; ++first) {
      if (against < 0) add_pairs(ranking, first, first + 1, places, pairs);
      if (against >= 0 && first != against) add_pairs(ranking, first, against, against + 1, pairs);
      if (pairs.empty() || (first + 1 < places && !(in_batches && pairs.size() > pairs_in_batch))) continue;
      if (!reference) {
        reference.emplace(
            options_.procedure, count, static_cast<double>(pairs.size()),
            control >= 0 ? dunnett_loadings(estimates_, family, pairs, is_exact_) : std::vector<double>{});
        if (!is_stepwise()) result_.allowance = pairs[0].sed * reference->critical(alpha(), pairs[0].df);
      }
      if (is(Procedure::holm)) {
        test_by_holm(pairs, alpha());
      } else if (is_stepwise()) {
        result_.ranges = test_by_ranges(pairs, ranking.rank_of, count, is(Procedure::duncan), alpha());
      } else {
        test_singly(pairs, *reference, alpha());
      }
      record(pairs, ranking, *reference);
      pairs.clear();
    }
    // Letters would show an untested pair as alike.
    if (!reference || control >= 0 || pivot_ >= 0 ||
        2.0 * (result_.pair_count - earlier_pairs) < 1.0 * count * (count - 1))
      return;
    std::vector<std::string> letters = letters_for(ranking.alike);
    for (int rank = 0; rank < count; ++rank)
      result_.letters[family.means[ranking.ranked[rank]]] = std::move(letters[rank]);
  }

  const Estimates& estimates_;
  Differences differences_;
  const ComparisonOptions& options_;
  int pivot_;
  Comparisons result_;
  double all_pairs_ = 0;
  int untested_ = 0;
  bool is_exact_ = true;
  bool one_error_ = true;
  std::optional<std::pair<double, int>> first_;  ///< The first family's standard error and number of means.
};

}  // namespace

Comparisons compare_means(const MeanSet& set, const ComparisonOptions& options) {
  check_confidence(options.confidence);
  std::vector<MeanFamily> families = mean_families(set, options.within);
  std::vector<int> sets;
  if (set.variables.size() == 1 && options.procedure != Procedure::dunnett) {
    std::vector<MeanFamily> joined = comparable_sets(set.estimates, families[0], comparing_stratum(set));
    // A mean that is alone keeps its place among the rest, where the note on untested pairs accounts for it.
    if (std::ranges::count_if(joined, [](const MeanFamily& each) { return each.means.size() > 1; }) > 1) {
      families = std::move(joined);
      sets.resize(set.size());
      for (int at = 0; at < families.size(); ++at) {
        for (const int mean : families[at].means) sets[mean] = at + 1;
      }
    }
  }
  Comparisons result = Comparer(set.estimates, families, options).result();
  result.sets = std::move(sets);
  for (PairComparison& pair : result.pairs)
    pair.ratio = as_ratio(set.fit->frame().model.scale, pair.difference, pair.lower, pair.upper);
  return result;
}

std::vector<PairComparison> compare_with(const Estimates& estimates, const MeanFamily& family, int place,
                                         const ComparisonOptions& options) {
  return Comparer(estimates, {family}, options, place).result().pairs;
}

}  // namespace runsheet
