#include "runsheet/infer/surface/surface.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/model/mixture.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// Past this, the conditions of noise are those that were run, and not all of their combinations.
constexpr std::size_t most_noise_conditions = 64;

/// Weights on the points 0, 1, -1, 2, -2, ... that give one coefficient of a polynomial of this degree.
std::vector<Point> coefficient_stencil(int degree, int power) {
  const auto node = [](int i) { return i % 2 == 1 ? (i + 1) / 2 : -i / 2; };
  std::vector<Point> points;
  for (int i = 0; i <= degree; ++i) {
    std::vector<double> lagrange(degree + 1);
    lagrange[0] = 1;
    for (int j = 0; j <= degree; ++j) {
      for (int k = degree; k >= 0 && j != i; --k) {
        lagrange[k] = ((k > 0 ? lagrange[k - 1] : 0) - node(j) * lagrange[k]) / (node(i) - node(j));
      }
    }
    if (lagrange[power] != 0) points.push_back({1.0 * node(i), lagrange[power]});
  }
  return points;
}

/// The average of the levels, or one of them less that.
std::vector<Point> level_stencil(int levels, int level) {
  std::vector<Point> points;
  for (int each = 0; each < levels; ++each)
    points.push_back({1.0 * each, level == 0 ? 1.0 / levels : (each == level) - 1.0 / levels});
  return points;
}

double axis_part(const RegionAxis& axis, int power, double at) {
  if (power == 0) return 1;
  if (!axis.numeric()) return at == power ? 1 : at == 0 ? -1 : 0;
  double value = 1;
  for (const double coded = axis.coded(at); power > 0; --power) value *= coded;
  return value;
}

/// Each factor's ends, or its levels, in every combination. The ends of a noise factor stand for its mean plus and
/// minus one standard deviation.
std::vector<Setting> noise_conditions(const std::vector<RegionAxis>& axes, const std::vector<Setting>& runs) {
  std::vector<Setting> all{Setting(axes.size())};
  std::set<Setting> made;
  for (Setting run : runs) {
    for (std::size_t i = 0; i < axes.size(); ++i) run[i] *= axes[i].is_noise;
    made.insert(run);
  }
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const RegionAxis& axis = axes[i];
    if (!axis.is_noise) continue;
    std::vector<Setting> wider;
    for (Setting condition : all) {
      for (int level = 0; level < std::max<std::size_t>(axis.levels.size(), 2); ++level) {
        condition[i] = axis.numeric() ? axis.real(2 * level - 1) : level;
        wider.push_back(condition);
      }
    }
    all = std::move(wider);
    if (all.size() > most_noise_conditions) return {made.begin(), made.end()};
  }
  return all;
}

}  // namespace

Surface::Surface(const SurfaceFit& fit, const NamedSetting& held, const SurfaceOptions& options)
    : fit_(fit), options_(options), axes_(region_axes(fit.analysis.frame())) {
  const Frame& frame = analysis().frame();
  std::ranges::stable_sort(axes_, {}, [&](const RegionAxis& axis) { return std::ranges::find(fit.order, axis.name); });
  rules_ = RegionRules(axes_, options.constraints, options.forbidden);
  runs_ = run_settings(frame, axes_);
  for (int i = 0; i < axes_.size(); ++i) {
    const RegionAxis& axis = axes_[i];
    const bool is_marker = marks_centre(fit.plane.frame(), variable_of_column(fit.plane.frame(), axis.name));
    settable_.push_back(!is_marker && !(options.in_use && axis.is_noise));
    if (axis.numeric()) numeric_.push_back(i);
    if (axis.numeric() && !is_marker) (axis.in_mixture ? ingredients_ : slopes_).push_back(i);
    held_.push_back(axis.numeric() ? axis.centre : 0);
  }
  held_ = setting(held, held_);
  for (const Setting& run : runs_) {
    double squares = 0;
    for (const int i : slopes_) squares += settable_[i] * std::pow(axes_[i].coded(run[i]), 2);
    radius_ = std::max(radius_, std::sqrt(squares));
  }
  find_products();
  estimate_coefficients();
  tabulate_noise();
  if (!options.in_use || !fit.wider) return;
  SurfaceFit wider = *fit.wider;
  wider.order.clear();
  for (const RegionAxis& axis : axes_) wider.order.push_back(axis.name);
  wider_ = std::make_shared<const Surface>(wider, held, options);
}

void Surface::find_products() {
  const Frame& frame = analysis().frame();
  const TreatmentStructure& structure = analysis().fit->structure();
  const auto add = [&](const Product& product) {
    if (!has(products_, product)) products_.push_back(product);
    limits::require(limits::surface_coefficients, static_cast<double>(products_.size()), say("Use fewer terms."));
  };
  add(Product(axes_.size()));
  for (const TreatmentStructure::Part& part : structure.parts()) {
    std::map<std::string, int> powers = powers_in(frame, {{}, part.variables});
    std::vector<Product> own{Product(axes_.size())};
    for (std::size_t i = 0; i < axes_.size() && own.size() <= limits::surface_coefficients.most; ++i) {
      const int power = powers[axes_[i].name];
      if (power == 0 || !(axes_[i].numeric() || options_.over_levels)) continue;
      const std::size_t count = own.size();
      for (std::size_t k = 0; k < count; ++k) {
        own[k][i] = power;
        for (int level = 2; level < axes_[i].levels.size(); ++level) own.emplace_back(Product(own[k]))[i] = level;
      }
    }
    std::ranges::for_each(own, add);
  }
  for (std::size_t known = 0; known < products_.size(); ++known) {
    for (const int i : numeric_) {
      Product lower = products_[known];
      if (lower[i]-- > 0) add(lower);
    }
  }
  signs_.assign(products_.size(), 1);
}

void Surface::estimate_coefficients() {
  const Frame& frame = analysis().frame();
  std::vector<LinearFunction> functions(products_.size());
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const RegionAxis& axis = axes_[i];
    const int index = variable_of_column(frame, axis.name);
    const Variable& variable = frame.variables[index];
    const auto involves = [&](const Term& term) { return powers_in(frame, term).contains(axis.name); };
    if (!variable.numeric && std::ranges::none_of(frame.terms, involves)) continue;
    const int degree = std::ranges::max(products_, {}, [&](const Product& product) { return product[i]; })[i];
    for (std::size_t k = 0; k < products_.size(); ++k) {
      std::vector<Point> points{{held_[i], 1}};
      if (variable.numeric) {
        points = coefficient_stencil(degree, products_[k][i]);
        for (Point& point : points) point.at = (axis.real(point.at) - variable.centre) / variable.half_range;
      } else if (options_.over_levels) {
        points = level_stencil(variable.levels(), products_[k][i]);
      }
      functions[k].push_back({index, points});
    }
  }
  if (!fit_.centre.empty()) {
    const int index = variable_of_column(frame, fit_.centre);
    const auto [corner, centre] = std::ranges::minmax(frame.variables[index].coded);
    for (LinearFunction& function : functions) function.push_back({index, {{corner, 1}}});
    functions.push_back({{index, {{corner, -1}, {centre, 1}}}});
  }
  coefficients_ = analysis().fit->estimate(functions);
  for (int i = 0; i < coefficients_.size(); ++i)
    values_.push_back(coefficients_.offsets[i] + coefficients_.origin * coefficients_.totals[i]);
}

void Surface::tabulate_noise() {
  const bool has_noise = options_.in_use && std::ranges::any_of(axes_, &RegionAxis::is_noise);
  const std::vector<Setting> conditions = has_noise ? noise_conditions(axes_, runs_) : std::vector<Setting>(1, held_);
  controls_.assign(products_.size(), {});
  noise_parts_.assign(conditions.size(), std::vector<double>(products_.size(), 1));
  noise_means_.assign(products_.size(), 0);
  for (std::size_t k = 0; k < products_.size(); ++k) {
    for (int i = 0; i < axes_.size(); ++i) {
      if (products_[k][i] == 0) continue;
      if (!has_noise || !axes_[i].is_noise) {
        controls_[k].push_back(i);
        continue;
      }
      for (std::size_t c = 0; c < conditions.size(); ++c)
        noise_parts_[c][k] *= axis_part(axes_[i], products_[k][i], conditions[c][i]);
    }
    for (const std::vector<double>& parts : noise_parts_) noise_means_[k] += parts[k];
    noise_means_[k] /= static_cast<double>(conditions.size());
  }
}

std::optional<int> Surface::curvature() const {
  return fit_.centre.empty() ? std::nullopt : std::optional(static_cast<int>(products_.size()));
}

bool Surface::estimable() const {
  return std::ranges::all_of(indices(0, coefficients_.size()),
                             [&](int i) { return coefficients_.at(i).value.has_value(); });
}

double Surface::product_at(const Product& product, const Setting& setting) const {
  double value = 1;
  for (std::size_t i = 0; i < axes_.size(); ++i) value *= axis_part(axes_[i], product[i], setting[i]);
  return value;
}

TermName Surface::name_of(const Product& product) const {
  std::vector<Atom> atoms;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (product[i] > 0) atoms.push_back({axes_[i].name, axes_[i].numeric() ? product[i] : 1});
  }
  return name_term(atoms, columns_in(analysis().frame().model));
}

Surface Surface::read_as(int product, const Product& alias, int sign) const {
  Surface other = *this;
  other.products_[product] = alias;
  other.signs_[product] *= sign;
  other.tabulate_noise();
  return other;
}

bool Surface::contains(const Setting& setting) const {
  double squares = 0;
  for (const int i : numeric_) {
    const RegionAxis& axis = axes_[i];
    if (!settable_[i]) continue;
    if (setting[i] < axis.low - 1e-9 * axis.half || setting[i] > axis.high + 1e-9 * axis.half) return false;
    if (!axis.in_mixture) squares += std::pow(axis.coded(setting[i]), 2);
  }
  return std::sqrt(squares) <= radius_ * (1 + 1e-9) && rules_.allow(setting);
}

void Surface::pull_in(Setting& setting, const std::vector<int>& movable) const {
  double fixed = 0;
  double free = 0;
  for (const int i : slopes_)
    (has(movable, i) ? free : fixed) += settable_[i] * std::pow(axes_[i].coded(setting[i]), 2);
  if (fixed + free <= radius_ * radius_ * (1 + 1e-12) || free == 0) return;
  const double pull = std::sqrt(std::max(radius_ * radius_ - fixed, 0.0) / free);
  for (const int i : slopes_) {
    if (has(movable, i)) setting[i] = axes_[i].real(axes_[i].coded(setting[i]) * pull);
  }
}

double Surface::controlled_at(std::size_t product, const Setting& setting) const {
  double value = signs_[product];
  for (const int i : controls_[product]) value *= axis_part(axes_[i], products_[product][i], setting[i]);
  return value;
}

/// 1 at the centre and 0 at the corners, where it is right whichever factors bend the surface.
double Surface::bend_at(const Setting& setting) const {
  double squares = 0;
  for (const int i : slopes_) squares += settable_[i] ? std::pow(axes_[i].coded(setting[i]), 2) : 1;
  return 1 - squares / static_cast<double>(slopes_.size());
}

double Surface::value(const Setting& setting) const {
  double sum = curvature() ? values_.back() * bend_at(setting) : 0;
  for (std::size_t k = 0; k < products_.size(); ++k) sum += values_[k] * noise_means_[k] * controlled_at(k, setting);
  return sum;
}

double Surface::transmitted(const Setting& setting) const {
  if (noise_parts_.size() < 2) return 0;
  std::vector<double> departures(noise_parts_.size());
  for (std::size_t k = 0; k < products_.size(); ++k) {
    const double size = values_[k] * controlled_at(k, setting);
    for (std::size_t c = 0; c < departures.size(); ++c) departures[c] += size * (noise_parts_[c][k] - noise_means_[k]);
  }
  return sum_of_squares(departures) / static_cast<double>(departures.size());
}

Contrast Surface::weights_at(const Setting& setting) const {
  Contrast weights;
  for (int k = 0; k < products_.size(); ++k) {
    if (const double weight = noise_means_[k] * controlled_at(k, setting); weight != 0) weights.push_back({k, weight});
  }
  if (const std::optional<int> place = curvature()) weights.push_back({*place, bend_at(setting)});
  return weights;
}

Contrast Surface::weights_between(const Setting& setting, const Setting* less) const {
  if (!less) return weights_at(setting);
  std::map<int, double> sums;
  for (const auto& [index, weight] : weights_at(setting)) sums[index] += weight;
  for (const auto& [index, weight] : weights_at(*less)) sums[index] -= weight;
  Contrast weights;
  for (const auto& [index, weight] : sums) {
    if (weight != 0) weights.push_back({index, weight});
  }
  return weights;
}

TestedEstimate Surface::tested(const Setting& setting, const Setting* less, double confidence) const {
  const Contrast weights = weights_between(setting, less);
  if (weights.empty()) return {0};
  const TestedEstimate own = coefficients_.test(weights, confidence);
  if (!wider_ || !own.se) return own;
  const Estimate wide = wider_->coefficients_.combine(wider_->weights_between(setting, less));
  if (!wide.se) return own;
  const double se = std::max(*own.se, *wide.se);
  const double df = std::min(*own.df, *wide.df);
  const double margin = t_critical((1 - confidence) / 2, df) * se;
  return {own.value, se, df, *own.value - margin, *own.value + margin};
}

Estimate Surface::estimate(const Setting& setting) const {
  if (!wider_) return coefficients_.combine(weights_at(setting));
  const TestedEstimate widened = tested(setting, nullptr, 0.95);
  return {widened.value, widened.se, widened.df};
}

TestedEstimate Surface::difference(const Setting& setting, const Setting& less, double confidence) const {
  return tested(setting, &less, confidence);
}

std::optional<double> Surface::variance_of_runs(const Setting& setting, int repeats) const {
  std::optional<double> variance = analysis().fit->variance_of_new_runs(repeats);
  if (!variance) return {};
  if (wider_) variance = std::max(variance, wider_->analysis().fit->variance_of_new_runs(repeats));
  return *variance + transmitted(setting) / repeats;
}

Estimate Surface::forecast(const Setting& setting, int repeats) const {
  const Estimate mean = estimate(setting);
  const std::optional<double> added = variance_of_runs(setting, repeats);
  if (!mean.se || !added) return {mean.value};
  return {mean.value, std::sqrt(*mean.se * *mean.se + *added), mean.df};
}

double Surface::original(double value) const { return analysis().fit->scale().original(value).value_or(std::nan("")); }

SurfacePrediction Surface::predict(const Setting& setting, double confidence, int repeats) const {
  check_confidence(confidence);
  const auto carried_back = [&](double lower, double upper) -> std::vector<double> {
    const double first = original(lower);
    const double second = original(upper);
    if (std::isnan(first + second)) return {};
    return {std::min(first, second), std::max(first, second)};
  };
  const TestedEstimate mean = tested(setting, nullptr, confidence);
  SurfacePrediction result{.at = named(setting), .se = mean.se, .outside = !contains(setting)};
  if (mean.lower && mean.upper) result.interval = carried_back(*mean.lower, *mean.upper);
  if (const Estimate runs = forecast(setting, repeats); runs.se) {
    const double margin = t_critical((1 - confidence) / 2, *runs.df) * *runs.se;
    result.spread = carried_back(*runs.value - margin, *runs.value + margin);
  }
  if (mean.value && !std::isnan(original(*mean.value))) result.value = original(*mean.value);
  return result;
}

NamedSetting Surface::named(const Setting& setting) const {
  NamedSetting values;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (!options_.in_use || !axes_[i].is_noise) values[axes_[i].name] = dial_text(axes_[i], setting[i]);
  }
  return values;
}

Setting Surface::setting(const NamedSetting& values, Setting start) const {
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const RegionAxis& axis = axes_[i];
    const auto given = values.find(axis.name);
    if (given == values.end()) continue;
    const auto level = std::ranges::find(axis.levels, given->second);
    const std::optional<double> number = parse_number(given->second);
    if (axis.numeric() ? !number : level == axis.levels.end()) {
      throw Error(axis.numeric()
                      ? say("\"{factor}\" cannot be set to \"{value}\". Give a number.", axis.name, given->second)
                      : say("\"{factor}\" cannot be set to \"{value}\". Give one of {levels}.", axis.name,
                            given->second, and_list(axis.levels)));
    }
    start[i] = axis.numeric() ? *number : static_cast<double>(level - axis.levels.begin());
  }
  fill_mixture(values, start);
  return start;
}

void Surface::fill_mixture(const NamedSetting& values, Setting& setting) const {
  const double total = analysis().frame().mixture_total;
  double named = 0;
  double others = 0;
  std::vector<std::string> names;
  for (const int i : ingredients_) {
    (values.contains(axes_[i].name) ? named : others) += setting[i];
    if (values.contains(axes_[i].name)) names.push_back(axes_[i].name);
  }
  if (names.empty()) return;
  const bool is_whole = names.size() == ingredients_.size();
  if (is_whole ? !(std::abs(named - total) < mixture_rounding * total) : named > total * (1 + 1e-9)) {
    throw Error(say("The amounts set for {ingredients} come to {sum}, and a blend has {total} in all. Correct them.",
                    and_list(names), number_text(named, 6), number_text(total, 6)));
  }
  for (const int i : ingredients_) {
    if (is_whole) setting[i] *= total / named;
    if (!values.contains(axes_[i].name)) setting[i] *= std::max(total - named, 0.0) / others;
  }
}

}  // namespace runsheet
