#include "runsheet/infer/surface/scheffe.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/equation.hpp"
#include "runsheet/model/mixture.hpp"

namespace runsheet {
namespace {

/// The coefficient of a product, where the ingredients are proportions and the other factors are coded.
Contrast in_proportions(const Surface& surface, const Product& own) {
  return coefficient_in_units(surface, own, surface.ingredients(), surface.analysis().frame().mixture_total);
}

int degree_in_ingredients(const Surface& surface, const Product& product) {
  int degree = 0;
  for (const int i : surface.ingredients()) degree += product[i];
  return degree;
}

/// The products that the formula has: the surface also has all that divide them.
bool is_written(const Surface& surface, const Product& product) {
  const TermName name = surface.name_of(product);
  return std::ranges::any_of(surface.analysis().frame().terms, [&](const Term& term) {
    return std::ranges::is_permutation(term.name.atoms(), name.atoms());
  });
}

/// True where the other factors of a product are crossed with linear blending.
bool is_crossed(const Surface& surface, const Product& rest) {
  const Frame& frame = surface.analysis().frame();
  std::vector<Atom> atoms = surface.name_of(rest).atoms();
  atoms.push_back(blending_term.atoms()[0]);
  return std::ranges::any_of(frame.terms,
                             [&](const Term& term) { return std::ranges::is_permutation(term.name.atoms(), atoms); });
}

}  // namespace

std::vector<BlendCoefficient> scheffe_coefficients(const Analysis& analysis, double confidence) {
  const Surface surface(surface_fit(analysis), {}, {.over_levels = true});
  std::vector<BlendCoefficient> coefficients;
  const auto add = [&](const Product& product, const Contrast& weights, bool is_tested) {
    std::map<int, double> sums;
    for (const auto& [index, weight] : weights) sums[index] += weight;
    Contrast merged;
    for (const auto& [index, weight] : sums) merged.push_back({index, weight});
    const TestedEstimate found = surface.coefficients().test(merged, confidence);
    BlendCoefficient& own = coefficients.emplace_back(
        BlendCoefficient{surface.name_of(product), found.value, found.se, is_tested ? found.p : std::nullopt});
    for (std::size_t i = 0; i < product.size(); ++i) {
      if (product[i] > 0 && !surface.axes()[i].numeric()) own.levels.push_back(surface.axes()[i].levels[product[i]]);
    }
  };
  for (const Product& product : surface.products()) {
    const int degree = degree_in_ingredients(surface, product);
    if (degree > 0 || !is_crossed(surface, product)) {
      if (is_written(surface, product)) add(product, in_proportions(surface, product), true);
      continue;
    }
    // The proportions add up to 1, so what has no ingredient is shared out to each of them.
    for (const int i : surface.ingredients()) {
      Product linear = product;
      linear[i] = 1;
      Contrast weights = in_proportions(surface, linear);
      std::ranges::copy(in_proportions(surface, product), std::back_inserter(weights));
      add(linear, weights, &product != surface.products().data());
    }
  }
  return coefficients;
}

}  // namespace runsheet
