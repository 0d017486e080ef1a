#include "runsheet/infer/surface/surface.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr int most_surface_products = 600;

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

bool tests_above_units(const Strata& strata) {
  return std::ranges::any_of(indices(0, static_cast<int>(strata.frame().terms.size())), [&](int term) {
    const int stratum = strata.stratum_of(term);
    return stratum != strata.units() && strata.residual_df(stratum) > 0;
  });
}

}  // namespace

std::map<std::string, int> powers_in(const Frame& frame, const Term& term) {
  std::map<std::string, int> powers;
  for (const int index : term.variables) powers[frame.variables[index].column] += frame.variables[index].power;
  return powers;
}

std::optional<Model> surface_model(const Frame& frame) {
  Model model = frame.model;
  if (!model.random.empty() || !model.dummies.empty()) return {};
  const auto is_off_centre = [](double coded) { return std::abs(coded) > 0.5; };
  const auto marks_centre = [&](const Variable& marker) {
    const bool is_square = marker.numeric && marker.power == 2;
    const auto follows = [&](const Variable& slope) {
      if (!slope.numeric || slope.covariate || slope.column == marker.column) return false;
      for (int run = 0; run < frame.runs(); ++run) {
        const bool off = is_square ? is_off_centre(marker.coded[run]) : marker.factor.runs.of[run] == 0;
        if (std::abs(std::abs(slope.coded[run]) - (off ? 1 : 0)) > 0.01) return false;
      }
      return true;
    };
    return (is_square || (!marker.numeric && marker.levels() == 2)) && std::ranges::any_of(frame.variables, follows);
  };
  bool any = false;
  for (const Variable& variable : frame.variables) {
    if (variable.derived) return {};
    if (marks_centre(variable)) {
      if (!has(model.pooled, variable.name)) model.pooled.push_back(variable.name);
      continue;
    }
    if (variable.factor.values.size() == 2) model.numeric.push_back(variable.column);
    any = any || (!variable.covariate && has(model.numeric, variable.column));
  }
  return any ? std::optional(model) : std::nullopt;
}

Surface::Surface(const Analysis& analysis, const NamedSetting& held, const std::string& constraints,
                 const std::string& forbidden)
    : analysis_(analysis) {
  const Frame& frame = analysis.frame();
  if (analysis.fit->has(Feature::sums_of_squares) && tests_above_units(*analysis.fit->strata()))
    analysis_ = analysis.by(Method::mixed);
  axes_ = region_axes(frame);
  rules_ = RegionRules(axes_, constraints, forbidden);
  runs_ = run_settings(frame, axes_);
  for (int i = 0; i < axes_.size(); ++i) {
    if (axes_[i].numeric()) numeric_.push_back(i);
    held_.push_back(axes_[i].numeric() ? axes_[i].centre : 0);
  }
  held_ = setting(held, held_);
  for (const Setting& run : runs_) {
    double squares = 0;
    for (const int i : numeric_) squares += std::pow(axes_[i].coded(run[i]), 2);
    radius_ = std::max(radius_, std::sqrt(squares));
  }

  products_.emplace_back(axes_.size());
  std::vector<int> degrees(axes_.size());
  for (const Term& term : frame.terms) {
    std::map<std::string, int> powers = powers_in(frame, term);
    std::vector<int> product(axes_.size());
    for (const int i : numeric_) degrees[i] = std::max(degrees[i], product[i] = powers[axes_[i].name]);
    if (!has(products_, product)) products_.push_back(product);
  }
  for (std::size_t known = 0; known < products_.size(); ++known) {
    if (products_.size() > most_surface_products) {
      throw Error(say("The surface has more than {most} coefficients. Use fewer terms.", most_surface_products));
    }
    for (const int i : numeric_) {
      std::vector<int> lower = products_[known];
      if (lower[i]-- > 0 && !has(products_, lower)) products_.push_back(lower);
    }
  }
  std::vector<LinearFunction> functions;
  for (const std::vector<int>& product : products_) {
    LinearFunction& function = functions.emplace_back();
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      const int index = variable_of_column(frame, axes_[i].name);
      const Variable& variable = frame.variables[index];
      const auto involves = [&](const Term& term) { return powers_in(frame, term).contains(axes_[i].name); };
      if (!variable.numeric && std::ranges::none_of(frame.terms, involves)) continue;
      std::vector<Point> points{{held_[i], 1}};
      if (variable.numeric) {
        points = coefficient_stencil(degrees[i], product[i]);
        for (Point& point : points)
          point.at = (axes_[i].centre - variable.centre + axes_[i].half * point.at) / variable.half_range;
      }
      function.push_back({index, points});
    }
  }
  coefficients_ = analysis_.fit->estimate(functions);
  for (int i = 0; i < coefficients_.size(); ++i) values_.push_back(coefficients_.at(i).value.value_or(0));
}

bool Surface::estimable() const {
  return std::ranges::all_of(indices(0, coefficients_.size()),
                             [&](int i) { return coefficients_.at(i).value.has_value(); });
}

bool Surface::contains(const Setting& setting) const {
  double squares = 0;
  for (const int i : numeric_) {
    const double slack = 1e-9 * axes_[i].half;
    if (setting[i] < axes_[i].low - slack || setting[i] > axes_[i].high + slack) return false;
    squares += std::pow(axes_[i].coded(setting[i]), 2);
  }
  return std::sqrt(squares) <= radius_ * (1 + 1e-9) && rules_.allow(setting);
}

double Surface::product_at(std::size_t product, const Setting& setting) const {
  double value = 1;
  for (const int i : numeric_) {
    for (int power = 0; power < products_[product][i]; ++power) value *= axes_[i].coded(setting[i]);
  }
  return value;
}

double Surface::value(const Setting& setting) const {
  double sum = 0;
  for (std::size_t product = 0; product < products_.size(); ++product)
    sum += values_[product] * product_at(product, setting);
  return sum;
}

Estimate Surface::estimate(const Setting& setting) const { return coefficients_.combine(weights_at(setting)); }

Contrast Surface::weights_at(const Setting& setting) const {
  std::vector<Weighted> weights;
  for (int product = 0; product < products_.size(); ++product) {
    const double weight = product_at(product, setting);
    if (weight != 0) weights.push_back({product, weight});
  }
  return weights;
}

Estimate Surface::forecast(const Setting& setting, int repeats) const {
  const Estimate mean = estimate(setting);
  const std::optional<double> added = analysis_.fit->variance_of_new_runs(repeats);
  if (!mean.se || !added) return {mean.value};
  return {mean.value, std::sqrt(*mean.se * *mean.se + *added), mean.df};
}

double Surface::original(double value) const { return analysis_.fit->scale().original(value).value_or(std::nan("")); }

SurfacePrediction Surface::predict(const Setting& setting, double confidence, int repeats) const {
  check_confidence(confidence);
  const auto carried_back = [&](double lower, double upper) -> std::vector<double> {
    const double first = original(lower);
    const double second = original(upper);
    if (std::isnan(first + second)) return {};
    return {std::min(first, second), std::max(first, second)};
  };
  const TestedEstimate mean = coefficients_.test(weights_at(setting), confidence);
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
  for (std::size_t i = 0; i < axes_.size(); ++i) values[axes_[i].name] = dial_text(axes_[i], setting[i]);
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
  return start;
}

std::vector<SurfaceTerm> surface_equation(const Surface& surface) {
  const std::vector<std::vector<int>>& products = surface.products();
  const std::vector<std::string> columns = columns_in(surface.analysis().frame().model);
  std::vector<SurfaceTerm> terms;
  for (int own = 0; own < products.size(); ++own) {
    std::vector<Atom> atoms;
    for (const int i : surface.numeric()) {
      if (products[own][i] > 0) atoms.push_back({surface.axes()[i].name, products[own][i]});
    }
    // The binomial theorem shares each coded product among those that divide it.
    std::vector<Weighted> shares;
    for (int other = 0; other < products.size(); ++other) {
      double share = 1;
      for (const int i : surface.numeric()) {
        const int power = products[other][i];
        const int kept = products[own][i];
        for (int k = 0; k < kept; ++k) share *= (power - k) / (k + 1.0);
        for (int k = 0; k < power; ++k) share *= (k < kept ? 1 : -surface.axes()[i].centre) / surface.axes()[i].half;
      }
      if (share != 0) shares.push_back({other, share});
    }
    const TestedEstimate coded = surface.coefficients().test(own, 0.95);
    SurfaceTerm& term = terms.emplace_back(SurfaceTerm{name_term(atoms, columns), coded.value, coded.se});
    if (own > 0) term.p = coded.p;
    term.real = surface.coefficients().combine(shares).value;
  }
  return terms;
}

}  // namespace runsheet
