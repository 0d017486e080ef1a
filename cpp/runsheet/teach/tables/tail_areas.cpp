#include "runsheet/teach/tables/tail_areas.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "runsheet/core/error.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/studentized.hpp"

namespace runsheet {
namespace {

constexpr int curve_steps = 240;
constexpr double least_area = 1e-10;

double chi_square_density(double x, double df) {
  return std::exp((df / 2 - 1) * std::log(x / 2) - x / 2 - std::lgamma(df / 2)) / 2;
}

double f_density(double f, double df, double error_df) {
  if (std::isinf(error_df)) return df * chi_square_density(f * df, df);
  const double ratio = f * df / error_df;
  const double log_beta = std::lgamma(df / 2) + std::lgamma(error_df / 2) - std::lgamma((df + error_df) / 2);
  return std::exp(df / 2 * std::log(ratio) - (df + error_df) / 2 * std::log1p(ratio) - log_beta) / f;
}

double t_density(double t, double df) {
  if (std::isinf(df)) return std::exp(-t * t / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
  return std::exp(std::lgamma((df + 1) / 2) - std::lgamma(df / 2) - (df + 1) / 2 * std::log1p(t * t / df)) /
         std::sqrt(df * std::numbers::pi);
}

/// The normal is t on infinite df, and chi-square is df times an F whose error has infinite df.
class TabulatedCurve {
 public:
  explicit TabulatedCurve(const TailQuestion& question) : df_(question.df) {
    using enum Tabulated;
    const Tabulated kind = question.distribution;
    symmetric_ = kind == normal || kind == t;
    if (kind == chi_square) unit_ = df_;
    if (kind != normal && kind != chi_square) error_df_ = question.error_df.value_or(error_df_);
    if (kind == range) studentized_ = Studentized::range(question.groups);
    if (kind == dunnett) {
      studentized_ = Studentized::largest_t(std::vector(question.groups, std::sqrt(0.5)), question.tail == Tail::both);
    }
  }

  bool is_symmetric() const { return symmetric_; }

  double upper(double x) const {
    if (studentized_) return studentized_->upper(x, error_df_);
    return symmetric_ ? t_upper(x, error_df_) : f_upper(x / unit_, df_, error_df_);
  }

  double lower(double x) const { return symmetric_ ? upper(-x) : f_lower(x / unit_, df_, error_df_); }

  double critical(double upper_area) const {
    if (studentized_) return studentized_->critical(upper_area, error_df_);
    return symmetric_ ? t_critical(upper_area, error_df_) : unit_ * f_critical(upper_area, df_, error_df_);
  }

  double density(double x) const {
    if (!studentized_) return symmetric_ ? t_density(x, error_df_) : f_density(x / unit_, df_, error_df_) / unit_;
    const double step = std::min(1e-3, x / 2);
    return std::max(0.0, (upper(x - step) - upper(x + step)) / (2 * step));
  }

 private:
  double df_;
  double error_df_ = std::numeric_limits<double>::infinity();
  double unit_ = 1;
  bool symmetric_ = false;
  std::optional<Studentized> studentized_;
};

void check_question(const TailQuestion& question) {
  using enum Tabulated;
  const Tabulated kind = question.distribution;
  const auto is_df = [](double df) { return df >= 1 && df <= 1e6; };
  if (!is_df(question.df) || !is_df(question.error_df.value_or(1))) {
    throw Error(say("The degrees of freedom are out of range. Give a number from 1 to 1000000."));
  }
  const bool is_studentized = kind == range || kind == dunnett;
  const int fewest = kind == range ? 2 : 1;
  if (is_studentized && (question.groups < fewest || question.groups > 1000)) {
    throw Error(
        kind == range
            ? say("There cannot be {count, plural, one {# mean} other {# means}}. Give a number from 2 to 1000.",
                  question.groups)
            : say("There cannot be {count, plural, one {# treatment} other {# treatments}}. Give a number from 1 to "
                  "1000.",
                  question.groups));
  }
  const bool has_one_tail = kind == chi_square || kind == f || kind == range;
  if (question.tail == Tail::both ? has_one_tail : question.tail == Tail::lower && is_studentized) {
    throw Error(say("This table has no such tail. Ask for the upper one."));
  }
  if (question.value) {
    if (std::abs(*question.value) > 1e15)
      throw Error(say("The value is beyond any table. Give one below 1e15 in size."));
    if (*question.value < 0 && kind != normal && kind != t) {
      throw Error(say("This table has no negative values. Give 0 or more."));
    }
    return;
  }
  if (!(question.area >= least_area && question.area <= 1 - least_area)) {
    throw Error(say("An area lies between 0 and 1, and at least 1e-10 from each. For 5%, give 0.05."));
  }
  // The control is the highest of all the means one time in groups + 1.
  const double positive = question.groups / (question.groups + 1.0);
  if (kind == dunnett && question.tail == Tail::upper && question.area > positive - 1e-6) {
    throw Error(say("This table has no negative values. Give an area below {area}.", to_digits(positive)));
  }
}

void draw_density(const TabulatedCurve& curve, bool starts_at_zero, TailAnswer& answer) {
  const double size = std::abs(answer.point.value);
  double high = std::min(curve.critical(2e-4), 2.2 * curve.critical(0.05));
  double low = curve.is_symmetric() || starts_at_zero ? 0 : curve.critical(1 - 2e-4);
  if (low < high / 3) low = 0;
  const double width = high - low;
  if (size > low - 3 * width && size < high + 3 * width) {
    high = std::max(high, size + width / 8);
    low = std::max(0.0, std::min(low, size - width / 8));
  }
  if (curve.is_symmetric()) low = -high;
  // A density may be infinite at 0, so the curve starts just clear of it.
  for (int i = 0; i <= curve_steps; ++i) {
    answer.x.push_back(low + (high - low) * (i == 0 && low == 0 ? 0.02 : i) / curve_steps);
  }
  const double first = answer.x.front();
  for (const std::optional<double>& edge : {answer.below, answer.above}) {
    if (edge && *edge > first && *edge < high) answer.x.insert(std::ranges::lower_bound(answer.x, *edge), *edge);
  }
  for (const double x : answer.x) answer.density.push_back(curve.density(x));
}

}  // namespace

TailAnswer look_up_tail(const TailQuestion& question) {
  check_question(question);
  const TabulatedCurve curve(question);
  const bool is_lower = question.tail == Tail::lower;
  const bool is_doubled = question.tail == Tail::both && curve.is_symmetric();
  const auto at_area = [&](double area) -> TailPoint {
    if (!is_lower) return {curve.critical(is_doubled ? area / 2 : area), area};
    return {curve.is_symmetric() ? -curve.critical(area) : curve.critical(1 - area), area};
  };
  const auto at_value = [&](double value) -> TailPoint {
    if (is_doubled) return {std::abs(value), 2 * curve.upper(std::abs(value))};
    return {value, is_lower ? curve.lower(value) : curve.upper(value)};
  };
  TailAnswer answer{question.value ? at_value(*question.value) : at_area(question.area)};
  for (const double area : {0.1, 0.05, 0.025, 0.01, 0.005, 0.001}) answer.usual.push_back(at_area(area));
  (is_lower ? answer.below : answer.above) = answer.point.value;
  if (is_doubled) answer.below = -answer.point.value;
  draw_density(curve, question.distribution == Tabulated::dunnett, answer);
  return answer;
}

}  // namespace runsheet
