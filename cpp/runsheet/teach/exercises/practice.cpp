#include "runsheet/teach/exercises/practice.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "runsheet/core/error.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/teach/exercises/mistakes.hpp"
#include "runsheet/teach/exercises/typed_entry.hpp"

namespace runsheet {
namespace {

/// The entry's line in any table of the same data. Where a wrong analysis has no such stratum, the term's own test
/// stands for it.
std::optional<AnovaRow> line_of(const Anova& anova, const PracticeEntry& entry) {
  if (entry.stratum.empty()) return AnovaRow{.df = anova.total_df, .ss = anova.total_ss};
  for (const AnovaRow& row : anova.rows) {
    if (row.stratum == entry.stratum && row.term == entry.term) return row;
  }
  for (const StratumTotal& stratum : anova.strata) {
    if (stratum.name != entry.stratum || stratum.name != entry.term) continue;
    return AnovaRow{.df = stratum.df, .ss = stratum.ss, .ms = stratum.ms, .f = stratum.variance_ratio};
  }
  const AnovaRow* row = tested_row(anova, entry.term);
  return row ? std::optional(*row) : std::nullopt;
}

bool is_of_t_test(const PracticeEntry& entry) { return entry.column >= AnovaColumn::estimate; }
bool is_p_value(AnovaColumn column) { return column == AnovaColumn::p || column == AnovaColumn::t_p; }

std::optional<double> cell_of(const Anova& anova, const std::optional<GroupTest>& test, const PracticeEntry& entry) {
  if (is_of_t_test(entry)) {
    if (!test) return {};
    const std::optional<double> cells[] = {test->estimate, test->se, test->statistic, test->df, test->p};
    return cells[static_cast<int>(entry.column) - static_cast<int>(AnovaColumn::estimate)];
  }
  const std::optional<AnovaRow> line = line_of(anova, entry);
  if (!line) return {};
  const std::optional<double> cells[] = {line->df, line->error_df, line->ss, line->ms, line->f, line->p};
  return cells[static_cast<int>(entry.column)];
}

bool is_df(AnovaColumn column) {
  return column == AnovaColumn::df || column == AnovaColumn::error_df || column == AnovaColumn::t_df;
}

/// How many times a figure holds the response's unit.
int unit_power(AnovaColumn column) {
  using enum AnovaColumn;
  return column == ss || column == ms ? 2 : column == estimate || column == se;
}

/// Compares what was typed in one cell with the figures that it may stand for. The student has the benefit of any doubt
/// about how it is to be read, and about the base of logs.
struct Attempt {
  std::vector<TypedNumber> readings;
  AnovaColumn column = AnovaColumn::df;

  /// To its own last digit, give or take so many times the allowance.
  bool is_near(double figure, ScaleKind scale, double allowances) const {
    return any(figure, scale, [&](TypedNumber number, double value) { return is_within(number, value, allowances); });
  }

  bool matches(std::optional<double> figure, ScaleKind scale) const {
    return figure && any(*figure, scale, [&](TypedNumber number, double value) {
             return is_within(has_digits(number) ? number : TypedNumber{number.value, 0}, value, 1);
           });
  }

 private:
  bool any(double figure, ScaleKind scale, const auto& test) const {
    const double natural = scale == ScaleKind::log ? figure * std::pow(std::numbers::ln10, unit_power(column)) : figure;
    return std::ranges::any_of(readings,
                               [&](TypedNumber number) { return test(number, figure) || test(number, natural); });
  }

  bool is_within(TypedNumber number, double value, double allowances) const {
    if (is_df(column) && value == std::round(value)) return number.value == value;
    const double share = allowances * (is_p_value(column) ? 0.02 : 0.002);
    return std::abs(number.value - value) <= 0.5000001 * number.step + share * std::abs(value);
  }

  bool has_digits(TypedNumber number) const {
    const auto [value, step] = number;
    const bool is_ratio = column == AnovaColumn::f || column == AnovaColumn::t || is_p_value(column);
    return is_df(column) || std::abs(value) >= 9.99 * step || (is_ratio && step < (value == 0 ? 0.002 : 0.02));
  }
};

struct LastSlip {
  double value;
  Message name;
  Message message;
};

/// What a slip in the last step of the arithmetic would give.
std::vector<LastSlip> slips_in(const AnovaRow& line, const PracticeEntry& entry, const Frame& frame) {
  using enum AnovaColumn;
  const bool is_error = entry.term == residual_term;
  if (entry.column == df && !is_error)
    return {{line.df + 1.0, say("A df too many"), say("One too many: the mean takes a degree of freedom.")}};
  if (entry.column == ss) {
    double total = 0;
    for (const double y : frame.y) total += frame.origin + y;
    std::vector<LastSlip> slips;
    if (line.ms)
      slips.push_back({*line.ms, say("Mean square for sum of squares"),
                       say("That is the mean square. The sum of squares is not divided by its df.")});
    if (!is_error)
      slips.push_back({*line.ss + total * total / frame.runs(), say("Correction term forgotten"),
                       say("The correction term was not subtracted.")});
    return slips;
  }
  if (entry.column == ms && line.ss) {
    return {{*line.ss, say("Sum of squares for mean square"), say("That is the sum of squares. Divide it by its df.")},
            {*line.ss / (line.df + 1), say("A df too many"), say("The divisor is one too large. Divide by the df.")}};
  }
  if (entry.column == f && *line.f > 0) {
    return {{1 / *line.f, say("F upside down"), say("The ratio is upside down: the error goes underneath.")},
            {*line.f * line.df / line.error_df.value_or(line.df), say("F from sums of squares"),
             say("F is a ratio of mean squares, not of sums of squares.")}};
  }
  if (entry.column != p) return {};
  std::vector<LastSlip> slips{
      {1 - *line.p, say("Wrong tail"), say("That is the area below F. P is the area above it.")}};
  if (line.f && line.error_df && std::isfinite(*line.error_df)) {
    slips.push_back({f_upper(*line.f, *line.error_df, line.df), say("The two df exchanged"),
                     say("The two df are the wrong way round.")});
  }
  return slips;
}

std::vector<LastSlip> slips_in(const GroupTests& tests, AnovaColumn column, Alternative alternative) {
  using enum AnovaColumn;
  const GroupTest& own = tests.tests[0];
  std::vector<LastSlip> slips;
  const auto welch = std::ranges::find(tests.tests, GroupTestKind::welch, &GroupTest::test);
  if (welch != tests.tests.end() && column != estimate) {
    slips.push_back({*cell_of({}, *welch, {.column = column}), say("Variances not pooled"),
                     say("That is from Welch's test. Here the two variances are to be pooled.")});
  }
  if (column == se && !tests.sigmas.empty()) {
    slips.push_back({tests.sigmas.back().sd, say("SD for SE"),
                     say("That is the standard deviation. The standard error allows for the number of values.")});
    slips.push_back({*own.se * *own.se, say("Root not taken"), say("That is its square. Take the root.")});
  }
  if (column == t_df)
    slips.push_back({*own.df + 1, say("A df too many"), say("One too many: each mean takes a degree of freedom.")});
  if (column == t_p && alternative == Alternative::two_sided)
    slips.push_back({own.p / 2, say("One tail for two"), say("That is the area in one tail. This test is two-sided.")});
  if (column == t_p && alternative != Alternative::two_sided) {
    slips.push_back({2 * std::min(own.p, 1 - own.p), say("Two tails for one"),
                     say("That is the area in both tails. This test is one-sided.")});
    slips.push_back({1 - own.p, say("Wrong tail"), say("That is the area in the other tail.")});
  }
  return slips;
}

bool is_bounded_by(const TypedEntry& bounds, double p) {
  return p >= bounds.above.value_or(0) && (!bounds.below || p < *bounds.below);
}

/// As tables are read: below a level of 0.1 or less, or above one of 0.05 or more.
bool is_telling(const TypedEntry& bounds) {
  return bounds.below.value_or(1) <= 0.1 || bounds.above.value_or(0) >= 0.05;
}

EntryMark mark_of(const MistakenAnova& wrong_way) {
  return {EntryVerdict::mistake,
          sentences({say("This matches a common mistake. {mistake}.", wrong_way.label), wrong_way.why}),
          wrong_way.label};
}

class Marker {
 public:
  Marker(const Analysis& analysis, SumsOfSquares kind, const Hypothesis& hypothesis, Standard standard)
      : analysis_(analysis),
        kind_(kind),
        hypothesis_(hypothesis),
        standard_(standard),
        anova_(analysis.fit->anova(kind)),
        mistakes_(common_mistakes(analysis, kind, hypothesis)),
        tests_(test_groups(*analysis.fit, {hypothesis}).value_or(GroupTests{})) {}

  EntryMark mark(const PracticeEntry& entry) {
    using enum EntryVerdict;
    const std::optional<double> answer =
        cell_of(anova_, tests_.tests.empty() ? std::nullopt : std::optional(tests_.tests[0]), entry);
    if (!answer) throw Error(say("The table has no such entry. Check another."));
    TypedEntry typed = read_entry(entry.typed);
    if (typed.above || typed.below) {
      if (!is_p_value(entry.column)) return {unread, say("Only a P value may be a bound. Give the number.")};
      if (!is_bounded_by(typed, *answer))
        return {wrong,
                typed.above && typed.below ? say("P is not between those.") : say("P is on the other side of that.")};
      if (is_telling(typed)) return {right, say("Right.")};
      return {rough, say("True, but it says little. Give a closer bound, or the value.")};
    }
    if (typed.readings.empty()) return {unread, say("That is not a number.")};
    if (has_either_sign(entry.column)) {
      for (TypedNumber& reading : typed.readings) reading.value = std::copysign(reading.value, *answer);
    }
    return mark_number(entry, {std::move(typed.readings), entry.column}, *answer);
  }

 private:
  bool has_either_sign(AnovaColumn column) const {
    return (column == AnovaColumn::estimate || column == AnovaColumn::t) && !tests_.levels.empty() &&
           hypothesis_.alternative == Alternative::two_sided && hypothesis_.value == 0;
  }

  EntryMark mark_number(const PracticeEntry& entry, const Attempt& attempt, double answer) {
    using enum EntryVerdict;
    const ScaleKind scale = analysis_.frame().model.scale.kind;
    if (attempt.matches(answer, scale)) return {right, say("Right.")};
    if (attempt.is_near(answer, scale, 1)) return {rough, say("It agrees as far as it goes. Give more digits.")};
    const auto is_from = [&](const MistakenAnova& other) {
      return attempt.matches(cell_of(other.anova, other.t_test, entry), other.scale);
    };
    if (const auto made = std::ranges::find_if(mistakes_, is_from); made != mistakes_.end()) return mark_of(*made);
    for (const LastSlip& slip : is_of_t_test(entry) ? slips_in(tests_, entry.column, hypothesis_.alternative)
                                                    : slips_in(*line_of(anova_, entry), entry, analysis_.frame())) {
      if (attempt.matches(slip.value, scale)) return {mistake, slip.message, slip.name};
    }
    if (attempt.is_near(answer, scale, 10)) return {close, say("Close. Keep more digits along the way.")};
    // Too many analyses share a df, or nearly share a P, for those to tell which was made.
    if (!is_df(entry.column) && !is_p_value(entry.column)) {
      if (!reworked_) reworked_ = reworkings(analysis_, kind_, hypothesis_);
      if (const auto made = std::ranges::find_if(*reworked_, is_from); made != reworked_->end()) {
        if (standard_ == Standard::key)
          return {mistake, sentences({made->why, say("The key does not do that.")}), made->label};
        return {close, sentences({made->why, say("To be checked that way, make the same choice in this page.")})};
      }
    }
    return {wrong, say("Not right, and not one of the common mistakes. Check the arithmetic.")};
  }

  const Analysis& analysis_;
  SumsOfSquares kind_;
  Hypothesis hypothesis_;
  Standard standard_;
  Anova anova_;
  std::vector<MistakenAnova> mistakes_;
  GroupTests tests_;
  std::optional<std::vector<MistakenAnova>> reworked_;  ///< Made when an entry first matches nothing else.
};

}  // namespace

std::vector<EntryMark> mark_entries(const Analysis& analysis, SumsOfSquares kind,
                                    const std::vector<PracticeEntry>& entries, const Hypothesis& hypothesis,
                                    Standard standard) {
  Marker marker(analysis, kind, hypothesis, standard);
  std::vector<EntryMark> marks;
  for (const PracticeEntry& entry : entries) marks.push_back(marker.mark(entry));
  return marks;
}

}  // namespace runsheet
