#include "runsheet/teach/exercises/practice.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"
#include "runsheet/teach/exercises/mistakes.hpp"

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

/// A number as it was typed, which knows its last digit.
struct TypedNumber {
  double value = 0;
  double step = 1;
  AnovaColumn column = AnovaColumn::df;

  bool is_df() const {
    return column == AnovaColumn::df || column == AnovaColumn::error_df || column == AnovaColumn::t_df;
  }

  bool is_within(double answer, double share) const {
    if (is_df() && answer == std::round(answer)) return value == answer;
    return std::abs(value - answer) <= 0.5000001 * step + share * std::abs(answer);
  }

  double slack() const { return is_p_value(column) ? 0.02 : 0.002; }

  bool matches(double answer) const {
    const bool is_ratio = column == AnovaColumn::f || column == AnovaColumn::t || is_p_value(column);
    const bool has_digits =
        is_df() || std::abs(value) >= 9.99 * step || (is_ratio && step < (value == 0 ? 0.002 : 0.02));
    return has_digits ? is_within(answer, slack()) : std::abs(value - answer) <= slack() * std::abs(answer);
  }
};

/// A comma before three digits may be a decimal mark or may group thousands. The student has the benefit of the doubt.
std::vector<TypedNumber> readings_of(const std::string& typed, AnovaColumn column) {
  std::vector<std::string> forms{typed};
  std::ranges::replace(forms[0], ',', '.');
  const std::size_t comma = typed.rfind(',');
  if (comma != std::string::npos && std::min(typed.find('.'), typed.size()) == comma + 4 && typed[0] != '0') {
    std::erase(forms.emplace_back(typed), ',');
  }
  std::vector<TypedNumber> readings;
  for (const std::string& form : forms) {
    const std::optional<double> value = parse_number(form);
    if (!value || std::abs(*value) > 1e99) continue;
    const std::size_t end = std::min(form.find_first_of("eE"), form.size());
    const std::size_t decimals = end - std::min(form.find('.'), end - 1) - 1;
    const double exponent = end == form.size() ? 0 : parse_number(form.substr(end + 1)).value_or(0);
    readings.push_back({*value, std::pow(10, exponent - static_cast<double>(decimals)), column});
  }
  return readings;
}

struct LastSlip {
  double value;
  Message message;
};

/// What a slip in the last step of the arithmetic would give.
std::vector<LastSlip> slips_in(const AnovaRow& line, const PracticeEntry& entry, const Frame& frame) {
  using enum AnovaColumn;
  const bool is_error = entry.term == residual_term;
  if (entry.column == df && !is_error)
    return {{line.df + 1.0, say("One too many: the mean takes a degree of freedom.")}};
  if (entry.column == ss) {
    double total = 0;
    for (const double y : frame.y) total += frame.origin + y;
    std::vector<LastSlip> slips;
    if (line.ms)
      slips.push_back({*line.ms, say("That is the mean square. The sum of squares is not divided by its df.")});
    if (!is_error)
      slips.push_back({*line.ss + total * total / frame.runs(), say("The correction term was not subtracted.")});
    return slips;
  }
  if (entry.column == ms && line.ss) {
    return {{*line.ss, say("That is the sum of squares. Divide it by its df.")},
            {*line.ss / (line.df + 1), say("The divisor is one too large. Divide by the df.")}};
  }
  if (entry.column == f && *line.f > 0) {
    return {{1 / *line.f, say("The ratio is upside down: the error goes underneath.")},
            {*line.f * line.df / line.error_df.value_or(line.df),
             say("F is a ratio of mean squares, not of sums of squares.")}};
  }
  if (entry.column != p) return {};
  std::vector<LastSlip> slips{{1 - *line.p, say("That is the area below F. P is the area above it.")}};
  if (line.f && line.error_df && std::isfinite(*line.error_df)) {
    slips.push_back({f_upper(*line.f, *line.error_df, line.df), say("The two df are the wrong way round.")});
  }
  return slips;
}

std::vector<LastSlip> slips_in(const GroupTests& tests, AnovaColumn column, Alternative alternative) {
  using enum AnovaColumn;
  const GroupTest& own = tests.tests[0];
  std::vector<LastSlip> slips;
  const auto welch = std::ranges::find(tests.tests, GroupTestKind::welch, &GroupTest::test);
  if (welch != tests.tests.end() && column != estimate) {
    slips.push_back({*cell_of({}, *welch, {.column = column}),
                     say("That is from Welch's test. Here the two variances are to be pooled.")});
  }
  if (column == se && !tests.sigmas.empty()) {
    slips.push_back({tests.sigmas.back().sd,
                     say("That is the standard deviation. The standard error allows for the number of values.")});
    slips.push_back({*own.se * *own.se, say("That is its square. Take the root.")});
  }
  if (column == t_df) slips.push_back({*own.df + 1, say("One too many: each mean takes a degree of freedom.")});
  if (column == t_p && alternative == Alternative::two_sided)
    slips.push_back({own.p / 2, say("That is the area in one tail. This test is two-sided.")});
  if (column == t_p && alternative != Alternative::two_sided) {
    slips.push_back({2 * std::min(own.p, 1 - own.p), say("That is the area in both tails. This test is one-sided.")});
    slips.push_back({1 - own.p, say("That is the area in the other tail.")});
  }
  return slips;
}

/// As tables are read: below a level of 0.1 or less, or above one of 0.05 or more.
EntryMark mark_bound(bool is_below, double bound, double p) {
  if (is_below != (p < bound)) return {EntryVerdict::wrong, say("P is on the other side of that.")};
  if (is_below ? bound <= 0.1 : bound >= 0.05) return {EntryVerdict::right, say("Right.")};
  return {EntryVerdict::rough, say("True, but it says little. Give a closer bound, or the value.")};
}

struct RightAnswers {
  const Frame& frame;
  Anova anova;
  std::vector<MistakenAnova> mistakes;
  Hypothesis hypothesis;
  GroupTests tests;
};

EntryMark mark_entry(const PracticeEntry& entry, const RightAnswers& answers) {
  using enum EntryVerdict;
  const auto& [frame, anova, mistakes, hypothesis, tests] = answers;
  const std::optional<double> answer =
      cell_of(anova, tests.tests.empty() ? std::nullopt : std::optional(tests.tests[0]), entry);
  if (!answer) throw Error(say("The table has no such entry. Check another."));
  std::string typed = entry.typed;
  std::erase(typed, ' ');
  const bool is_below = typed.starts_with('<');
  const bool is_bound = is_p_value(entry.column) && (is_below || typed.starts_with('>'));
  if (typed.starts_with("−")) typed.replace(0, std::string_view("−").size(), "-");
  std::vector<TypedNumber> readings = readings_of(typed.substr(is_bound), entry.column);
  if (readings.empty()) return {unread, say("That is not a number.")};
  const bool is_signed = entry.column == AnovaColumn::estimate || entry.column == AnovaColumn::t;
  if (is_signed && !tests.levels.empty() && hypothesis.alternative == Alternative::two_sided && hypothesis.value == 0) {
    for (TypedNumber& reading : readings) reading.value = std::copysign(reading.value, *answer);
  }
  if (is_bound) return mark_bound(is_below, readings[0].value, *answer);
  const auto matches = [&](std::optional<double> value) {
    return value && std::ranges::any_of(readings, [&](const TypedNumber& number) { return number.matches(*value); });
  };
  if (matches(answer)) return {right, say("Right.")};
  const TypedNumber& number = readings[0];
  if (number.is_within(*answer, number.slack())) return {rough, say("It agrees as far as it goes. Give more digits.")};
  for (const MistakenAnova& wrong_way : mistakes) {
    if (!matches(cell_of(wrong_way.anova, wrong_way.t_test, entry))) continue;
    return {mistake, sentences({say("This matches a common mistake. {mistake}.", wrong_way.label), wrong_way.why})};
  }
  for (const LastSlip& slip : is_of_t_test(entry) ? slips_in(tests, entry.column, hypothesis.alternative)
                                                  : slips_in(*line_of(anova, entry), entry, frame)) {
    if (matches(slip.value)) return {mistake, slip.message};
  }
  if (number.is_within(*answer, 10 * number.slack())) return {close, say("Close. Keep more digits along the way.")};
  return {wrong, say("Not right, and not one of the common mistakes. Check the arithmetic.")};
}

}  // namespace

std::vector<EntryMark> mark_entries(const Analysis& analysis, SumsOfSquares kind,
                                    const std::vector<PracticeEntry>& entries, const Hypothesis& hypothesis) {
  const RightAnswers answers{analysis.frame(), analysis.fit->anova(kind), common_mistakes(analysis, kind, hypothesis),
                             hypothesis, test_groups(*analysis.fit, {hypothesis}).value_or(GroupTests{})};
  std::vector<EntryMark> marks;
  for (const PracticeEntry& entry : entries) marks.push_back(mark_entry(entry, answers));
  return marks;
}

}  // namespace runsheet
