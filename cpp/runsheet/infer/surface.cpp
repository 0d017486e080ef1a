#include "runsheet/infer/surface.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "runsheet/algebra/eigenvalues.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr int most_surface_products = 600;

/// The power to which a term has each column; 1 for a factor.
std::map<std::string, int> powers_in(const Frame& frame, const Term& term) {
  std::map<std::string, int> powers;
  for (const int index : term.variables) powers[frame.variables[index].column] += frame.variables[index].power;
  return powers;
}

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

/// The surface as b'x + x'Bx in coded units, over the numeric axes.
struct SecondOrder {
  std::vector<double> slopes;
  Matrix curvature;
};

/// The numeric axes in a product, each as often as its power.
std::vector<int> product_members(const Surface& surface, std::size_t product) {
  std::vector<int> members;
  for (int i = 0; i < surface.numeric().size(); ++i) {
    members.insert(members.end(), surface.products()[product][surface.numeric()[i]], i);
  }
  return members;
}

SecondOrder second_order(const Surface& surface) {
  const auto size = static_cast<int>(surface.numeric().size());
  SecondOrder form{std::vector<double>(size), Matrix(size, size)};
  for (int product = 0; product < surface.products().size(); ++product) {
    const std::vector<int> members = product_members(surface, product);
    const double value = surface.coefficients().at(product).value.value_or(std::nan(""));
    if (members.size() == 1) form.slopes[members[0]] = value;
    if (members.size() != 2) continue;
    form.curvature(members[0], members[1]) += value / 2;
    form.curvature(members[1], members[0]) += value / 2;
  }
  return form;
}

Setting at_coded(const Surface& surface, const std::vector<double>& coded) {
  Setting setting = surface.held();
  for (std::size_t i = 0; i < coded.size(); ++i) {
    setting[surface.numeric()[i]] = surface.axes()[surface.numeric()[i]].real(coded[i]);
  }
  return setting;
}

}  // namespace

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
  const StrataFit& strata = *analysis.strata;
  const Frame& frame = strata.frame();
  for (int term = 0; term < frame.terms.size() && analysis_.lead->method() != Method::reml; ++term) {
    const int stratum = strata.stratum_of(term);
    if (stratum != strata.units() && strata.residual_df(stratum) > 0) analysis_ = reanalyze(analysis, Method::reml);
  }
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
      throw Error(text("The surface has more than ", most_surface_products, " coefficients. Use fewer terms."));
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
  coefficients_ = analysis_.lead->estimate(functions);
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

Estimate Surface::estimate(const Setting& setting) const {
  std::vector<Weighted> weights;
  for (int product = 0; product < products_.size(); ++product) {
    const double weight = product_at(product, setting);
    if (weight != 0) weights.push_back({product, weight});
  }
  return coefficients_.combine(weights);
}

Estimate Surface::forecast(const Setting& setting, int repeats) const {
  Estimate mean = estimate(setting);
  const StrataFit& strata = *analysis_.strata;
  const StratumError error = strata.error(strata.units());
  if (!mean.se || !error.variance) return {mean.value};
  double added = *error.variance / repeats;
  if (analysis_.lead->method() == Method::reml) {
    // The new runs share one new block of each kind.
    added = 0;
    for (const Estimates::Source& source : coefficients_.sources) {
      added += std::max(source.variance.value_or(0), 0.0) / (&source == &coefficients_.sources.back() ? repeats : 1);
    }
  }
  return {mean.value, std::sqrt(*mean.se * *mean.se + added), mean.df};
}

double Surface::original(double value) const {
  const double back = from_scale(analysis_.strata->frame().model.scale, value);
  return std::isfinite(back) ? back : std::nan("");
}

SurfacePrediction Surface::predict(const Setting& setting, double confidence, int repeats) const {
  const auto interval = [&](const Estimate& of) -> std::vector<double> {
    if (!of.se) return {};
    const double margin = t_critical((1 - confidence) / 2, *of.df) * *of.se;
    const double first = original(*of.value - margin);
    const double second = original(*of.value + margin);
    if (std::isnan(first + second)) return {};
    return {std::min(first, second), std::max(first, second)};
  };
  const Estimate mean = estimate(setting);
  SurfacePrediction result{named(setting),    {}, mean.se, interval(mean), interval(forecast(setting, repeats)),
                           !contains(setting)};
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
      throw Error(text(in_quotes(axis.name), " cannot be set to ", in_quotes(given->second), ". Give ",
                       axis.numeric() ? "a number" : "one of " + list_in_words(axis.levels), "."));
    }
    start[i] = axis.numeric() ? *number : static_cast<double>(level - axis.levels.begin());
  }
  return start;
}

std::vector<SurfaceTerm> surface_equation(const Surface& surface) {
  const std::vector<std::vector<int>>& products = surface.products();
  std::vector<SurfaceTerm> terms;
  for (int own = 0; own < products.size(); ++own) {
    std::vector<std::string> names;
    for (const int i : surface.numeric()) {
      const std::string name = formula_name(surface.axes()[i].name);
      if (products[own][i] > 0)
        names.push_back(products[own][i] == 1 ? name : text("I(", name, "^", products[own][i], ")"));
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
    const Estimate coded = surface.coefficients().at(own);
    SurfaceTerm& term = terms.emplace_back(SurfaceTerm{join(names, ":"), coded.value, coded.se});
    if (coded.se && own > 0) term.p = t_two_sided(*coded.value / *coded.se, *coded.df);
    term.real = surface.coefficients().combine(shares).value;
  }
  return terms;
}

LackOfFit lack_of_fit(const Analysis& analysis) {
  const StrataFit& fit = *analysis.strata;
  const Frame& frame = fit.frame();
  std::map<Setting, int> numbers;
  Column cells{" setting", std::vector<std::string>(frame.table_rows)};
  const std::vector<Setting> runs = run_settings(frame, region_axes(frame));
  for (int run = 0; run < frame.runs(); ++run) {
    cells.cells[frame.rows[run]] = text(numbers.emplace(runs[run], numbers.size()).first->second);
  }
  const auto residual_of = [](const StrataFit& of) {
    const StratumTotal units = of.anova(SumsOfSquares::sequential).strata.back();
    const int df = of.residual_df(of.units());
    return std::pair(df, df > 0 ? df * units.error_ms.value_or(0) : 0);
  };
  const auto [df, ss] = residual_of(fit);
  LackOfFit result{df, ss};
  if (numbers.size() == runs.size() || frame.model.error) return result;

  Table table = *analysis.table;
  table.columns.push_back(cells);
  Model model = frame.model;
  model.treatments = "` setting`";
  model.numeric = model.pooled = {};
  std::tie(result.pure_df, result.pure_ss) = residual_of(StrataFit(make_frame(table, model)));
  result.df -= result.pure_df;
  result.ss = std::max(ss - result.pure_ss, 0.0);
  if (result.df > 0 && result.pure_ss > 0) {
    result.f = result.ss / result.df / (result.pure_ss / result.pure_df);
    result.p = f_upper(*result.f, result.df, result.pure_df);
  }
  return result;
}

std::vector<std::string> reduce_surface(const Analysis& analysis, double alpha) {
  std::vector<std::string> dropped;
  for (Analysis current = analysis;;) {
    const Frame& frame = current.strata->frame();
    std::map<std::string, double> p;
    for (const AnovaRow& row : current.lead->anova(SumsOfSquares::adjusted).rows) {
      if (row.df > 0) p[row.term] = row.p.value_or(0);
    }
    std::string weakest;
    double largest = alpha;
    for (const Term& term : frame.terms) {
      const auto contains_it = [&](const Term& other) {
        std::map<std::string, int> powers = powers_in(frame, other);
        return &other != &term && std::ranges::all_of(powers_in(frame, term),
                                                      [&](const auto& own) { return powers[own.first] >= own.second; });
      };
      if (p[term.name] <= largest || frame.variables[term.variables[0]].covariate) continue;
      if (std::ranges::any_of(frame.terms, contains_it)) continue;
      weakest = term.name;
      largest = p[term.name];
    }
    if (weakest.empty() || frame.terms.size() == 1) return dropped;
    dropped.push_back(weakest);
    Model model = frame.model;
    model.pooled.push_back(weakest);
    current = analyze(analysis.table, model, analysis.lead->method());
  }
}

std::optional<Canonical> canonical_analysis(const Surface& surface, double confidence) {
  bool has_square = false;
  for (std::size_t product = 0; product < surface.products().size(); ++product) {
    const std::vector<int> members = product_members(surface, product);
    if (members.size() > 2) return {};
    has_square = has_square || (members.size() == 2 && members[0] == members[1]);
  }
  if (!has_square || !surface.estimable()) return {};
  const SecondOrder form = second_order(surface);
  const Spectrum spectrum = symmetric_spectrum(form.curvature);
  const double size = std::sqrt(sum_of_squares(spectrum.values) + sum_of_squares(form.slopes));
  Canonical result{.eigenvalues = spectrum.values, .coded = std::vector<double>(form.slopes.size())};
  bool is_flat = false;
  for (int j = 0; j < spectrum.values.size(); ++j) {
    const std::span<const double> direction = spectrum.vectors.column(j);
    result.directions.emplace_back(direction.begin(), direction.end());
    std::vector<Weighted> weights;
    for (int product = 0; product < surface.products().size(); ++product) {
      const std::vector<int> members = product_members(surface, product);
      if (members.size() == 2) weights.push_back({product, direction[members[0]] * direction[members[1]]});
    }
    const Estimate along = surface.coefficients().combine(weights);
    result.errors.push_back(along.se.value_or(0));
    if (along.se && std::abs(*along.value) < t_critical((1 - confidence) / 2, *along.df) * *along.se)
      result.doubtful = true;
    is_flat = is_flat || std::abs(spectrum.values[j]) <= 1e-9 * size;
    for (std::size_t i = 0; i < direction.size() && !is_flat; ++i) {
      result.coded[i] -= direction[i] * dot(direction, form.slopes) / (2 * spectrum.values[j]);
    }
  }
  if (sum_of_squares(result.errors) == 0) result.errors.clear();
  if (is_flat) {
    result.coded.clear();
    return result;
  }
  using enum StationaryKind;
  result.kind = spectrum.values.front() < 0 ? maximum : spectrum.values.back() > 0 ? minimum : saddle;
  result.point = surface.predict(at_coded(surface, result.coded), confidence);
  return result;
}

Setting ridge_point(const Surface& surface, double distance, int sign) {
  SecondOrder form = second_order(surface);
  for (double& cell : form.curvature.cells) cell *= sign;
  const Spectrum spectrum = symmetric_spectrum(form.curvature);
  const std::vector<double> pulls = cross_product(spectrum.vectors, Matrix(form.slopes)).cells;
  if (distance == 0) return at_coded(surface, std::vector<double>(pulls.size()));
  // The multiplier lies above the largest eigenvalue, and the distance falls as it rises.
  const auto point_at = [&](double excess) {
    std::vector<double> point;
    for (std::size_t j = 0; j < pulls.size(); ++j) {
      point.push_back(pulls[j] == 0 ? 0 : sign * pulls[j] / (2 * (excess + (spectrum.values[0] - spectrum.values[j]))));
    }
    return point;
  };
  double low = 0;
  double high = std::sqrt(sum_of_squares(pulls)) / (2 * distance);
  for (int step = 0; step < 100; ++step) {
    const double middle = (low + high) / 2;
    (sum_of_squares(point_at(middle)) > distance * distance ? low : high) = middle;
  }
  // With no slope along the first axis, that axis takes up what is left of the distance.
  std::vector<double> point = point_at(high);
  const double others = sum_of_squares(std::span(point).subspan(1));
  point[0] = std::copysign(std::sqrt(std::max(distance * distance - others, 0.0)), point[0]);
  return at_coded(surface, product(spectrum.vectors, Matrix(point)).cells);
}

std::optional<Setting> steepest_point(const Surface& surface, double distance, int sign) {
  std::vector<double> slopes = second_order(surface).slopes;
  const double length = std::sqrt(sum_of_squares(slopes));
  if (!(length > 1e-12 * std::sqrt(sum_of_squares(surface.analysis().strata->frame().y)))) return {};
  for (double& slope : slopes) slope *= sign * distance / length;
  return at_coded(surface, slopes);
}

std::vector<double> variance_fractions(const StrataFit& fit, const std::string& constraints,
                                       const std::string& forbidden) {
  constexpr int steps = 50;
  constexpr int batch = 20;
  const Frame& frame = fit.frame();
  const std::vector<RegionAxis> axes = region_axes(frame);
  const RegionRules rules(axes, constraints, forbidden);
  Random random(1);
  std::vector<double> variances;
  while (variances.size() < 2'000) {
    std::vector<LinearFunction> functions;
    for (const Setting& setting : sample_region(axes, rules, batch, random)) {
      LinearFunction& function = functions.emplace_back();
      for (std::size_t i = 0; i < axes.size(); ++i) {
        const int index = variable_of_column(frame, axes[i].name);
        const Variable& variable = frame.variables[index];
        function.push_back(
            {index, {{variable.numeric ? (setting[i] - variable.centre) / variable.half_range : setting[i]}}});
      }
    }
    const Estimates estimates = fit.estimate(functions);
    for (int i = 0; i < batch; ++i) {
      if (!estimates.at(i).value) return {};
      variances.push_back(estimates.unscaled_variance(std::vector<Weighted>{{i, 1}}));
    }
  }
  std::ranges::sort(variances);
  std::vector<double> fractions;
  for (int step = 0; step <= steps; ++step) fractions.push_back(variances[(variances.size() - 1) * step / steps]);
  return fractions;
}

}  // namespace runsheet
