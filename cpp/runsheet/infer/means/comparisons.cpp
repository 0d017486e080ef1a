#include "runsheet/infer/means/comparisons.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/fit/differences.hpp"
#include "runsheet/infer/groups/own_errors.hpp"
#include "runsheet/infer/means/controls.hpp"
#include "runsheet/infer/means/letters.hpp"
#include "runsheet/infer/means/procedures.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int most_listed_pairs = 500;
constexpr std::size_t pairs_in_batch = 5000;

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
  bool is_by_holm() const { return is(Procedure::holm) || is(Procedure::dunn); }
  bool is_by_ranges() const { return is(Procedure::duncan) || is(Procedure::snk); }
  bool is_stepwise() const { return is_by_holm() || is_by_ranges() || is(Procedure::scott_knott); }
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
          !family.own.empty() ? family.own[values.size()].value
                              : (has_means ? estimates_.at(mean) : estimates_.difference(mean, family.means[0])).value;
      const bool is_apart = value && std::isinf(*value) && !estimates_.inference;
      if (value && !is_apart) ranking.ranked.push_back(static_cast<int>(values.size()));
      values.push_back(value.value_or(0));
    }
    std::ranges::stable_sort(ranking.ranked, std::greater{}, [&](int place) { return values[place]; });
    for (int rank = 0; rank < ranking.count(); ++rank) ranking.rank_of[ranking.ranked[rank]] = rank;
    ranking.alike.assign(ranking.count(), std::vector<char>(ranking.count(), true));
    return ranking;
  }

  /// On Satterthwaite's df.
  const std::vector<Difference>& own_differences(const OwnError& first, std::span<const OwnError> others) {
    own_row_.clear();
    for (const OwnError& other : others) {
      const double variance = first.variance + other.variance;
      const double uncertainty = first.uncertainty + other.uncertainty;
      own_row_.push_back({first.value - other.value, std::sqrt(variance),
                          uncertainty > 0 ? variance * variance / uncertainty : HUGE_VAL});
    }
    return own_row_;
  }

  /// The first mean less each of those from `second` to before `end`.
  [[gnu::noinline]] void add_pairs(const Ranking& ranking, int first, int second, int end,
                                   std::vector<TestedPair>& pairs) {
    const std::span<const int> means = ranking.family.means;
    const std::span<const OwnError> own = ranking.family.own;
    const std::vector<Difference>& row = own.empty()
                                             ? differences_.from(means[first], means.subspan(second, end - second))
                                             : own_differences(own[first], own.subspan(second, end - second));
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
    PairComparison& listed =
        result_.pairs.emplace_back(PairComparison{.within = family.name,
                                                  .first = family.labels[pair.first],
                                                  .second = family.labels[pair.second],
                                                  .difference = pair.difference,
                                                  .sed = pair.sed,
                                                  .df = pair.df,
                                                  .t = pair.difference / pair.sed,
                                                  .p = is_stepwise() || pivot_ >= 0 ? pair.p : reference.p(pair),
                                                  .differs = pair.differs});
    const std::array gap{Weighted{family.means[pair.first], 1}, Weighted{family.means[pair.second], -1}};
    if (family.own.empty() && estimates_.is_unbounded(gap)) {
      listed.difference = *estimates_.combine(gap).value;
      listed.sed = HUGE_VAL;
      if (is_stepwise() || std::isfinite(listed.difference)) return;
      const TestedEstimate found = estimates_.test(gap, 1 - t_two_sided(reference.critical(pair.df), pair.df));
      if (reference.has_lower_limit()) listed.lower = found.lower;
      if (reference.has_upper_limit()) listed.upper = found.upper;
      return;
    }
    if (is_stepwise()) return;
    if (reference.has_lower_limit()) listed.lower = pair.difference - pair.sed * reference.critical(pair.df);
    if (reference.has_upper_limit()) listed.upper = pair.difference + pair.sed * reference.critical(pair.df);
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
    const bool in_batches =
        is(Procedure::tukey) || is(Procedure::lsd) || is(Procedure::scheffe) || is(Procedure::games_howell);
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
            options_, count, static_cast<double>(pairs.size()),
            control >= 0 ? dunnett_loadings(estimates_, family, pairs, is_exact_) : std::vector<double>{});
        if (!is_stepwise()) result_.allowance = pairs[0].sed * reference->critical(pairs[0].df);
      }
      if (is_by_holm()) {
        test_by_holm(pairs, alpha());
      } else if (is(Procedure::scott_knott)) {
        // The means can be put in one order only if all can be compared.
        if (2.0 * std::ssize(pairs) < 1.0 * count * (count - 1)) return;
        test_by_clusters(pairs, ranking.rank_of, count, alpha());
      } else if (is_by_ranges()) {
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
  std::vector<Difference> own_row_;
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

Message add_own_errors(const MeanSet& set, Procedure procedure, std::vector<MeanFamily>& families) {
  if (procedure == Procedure::scott_knott && !set.estimates.unbounded.empty())
    return say("It needs a standard error for every mean.");
  if (procedure == Procedure::games_howell && set.fit->has(Feature::distribution))
    return say("It is for measurements, and this model has its own account of their unequal spread.");
  if (!has_own_errors(procedure)) return {};
  try {
    const OwnErrors errors(set);
    for (MeanFamily& family : families)
      family.own = procedure == Procedure::dunn ? errors.of_ranks(family) : errors.of_means(family);
    return {};
  } catch (const Error& error) {
    for (MeanFamily& family : families) family.own.clear();
    return error.message();
  }
}

Comparisons compare_means(const MeanSet& set, ComparisonOptions options) {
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
  const Message obstacle = add_own_errors(set, options.procedure, families);
  if (!obstacle.empty()) options.procedure = Procedure::tukey;
  Comparisons result = Comparer(set.estimates, families, options).result();
  result.sets = std::move(sets);
  result.obstacle = obstacle;
  if (options.procedure == Procedure::dunn) return result;
  const FitScale scale = set.fit->scale();
  for (PairComparison& pair : result.pairs) {
    // Two means of 0 have no ratio.
    if (std::isfinite(pair.sed) || std::isinf(pair.difference))
      pair.ratio = as_ratio(scale, pair.difference, pair.lower, pair.upper);
  }
  if (scale.is_linked()) {
    result.allowance.reset();
    result.ranges.clear();
  }
  return result;
}

std::vector<PairComparison> compare_with(const Estimates& estimates, const MeanFamily& family, int place,
                                         const ComparisonOptions& options) {
  return Comparer(estimates, {family}, options, place).result().pairs;
}

}  // namespace runsheet
