#include "runsheet/infer/surface/canonical.hpp"

#include <cmath>

#include "runsheet/algebra/eigenvalues.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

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

std::optional<Canonical> canonical_analysis(const Surface& surface, double confidence) {
  if (!surface.ingredients().empty()) return {};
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

std::optional<Setting> steepest_point(const Surface& surface, double distance, int sign,
                                      const std::vector<int>& still) {
  if (!surface.ingredients().empty()) return {};
  std::vector<double> slopes = second_order(surface).slopes;
  for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] = has(still, surface.numeric()[i]) ? 0 : slopes[i];
  const double length = std::sqrt(sum_of_squares(slopes));
  if (!(length > 1e-12 * std::sqrt(sum_of_squares(surface.analysis().frame().y)))) return {};
  for (double& slope : slopes) slope *= sign * distance / length;
  return at_coded(surface, slopes);
}

}  // namespace runsheet
