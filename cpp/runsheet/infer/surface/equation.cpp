#include "runsheet/infer/surface/equation.hpp"

#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/readings.hpp"

namespace runsheet {

Contrast coefficient_in_units(const Surface& surface, const Product& own, const std::vector<int>& axes, double unit) {
  // The binomial theorem shares each coded product among those that divide it.
  Contrast shares;
  for (int other = 0; const Product& product : surface.products()) {
    double share = 1;
    for (int i = 0; i < own.size(); ++i) {
      const RegionAxis& axis = surface.axes()[i];
      if (!has(axes, i)) {
        share *= product[i] == own[i];
        continue;
      }
      for (int k = 0; k < own[i]; ++k) share *= (product[i] - k) / (k + 1.0);
      for (int k = 0; k < product[i]; ++k) share *= (k < own[i] ? unit : -axis.centre) / axis.half;
    }
    if (share != 0) shares.push_back({other, share});
    ++other;
  }
  return shares;
}

std::vector<SurfaceTerm> surface_equation(const Surface& surface) {
  const std::vector<std::vector<ProductAlias>> aliases = product_aliases(surface);
  std::vector<SurfaceTerm> terms;
  for (int own = 0; const Product& product : surface.products()) {
    const TestedEstimate coded = surface.coefficients().test(own, 0.95);
    SurfaceTerm& term = terms.emplace_back(SurfaceTerm{surface.name_of(product), coded.value, coded.se});
    if (own > 0) term.p = coded.p;
    term.real = surface.coefficients().combine(coefficient_in_units(surface, product, surface.numeric(), 1)).value;
    for (std::size_t i = 0; i < product.size(); ++i) {
      if (product[i] > 0 && !surface.axes()[i].numeric()) term.levels.push_back(surface.axes()[i].levels[product[i]]);
    }
    for (const auto& [other, sign] : aliases[own++])
      term.aliases.push_back(sign < 0 ? -surface.name_of(other) : surface.name_of(other));
  }
  if (const std::optional<int> place = surface.curvature()) {
    const TestedEstimate bend = surface.coefficients().test(*place, 0.95);
    terms.push_back({.coded = bend.value, .se = bend.se, .p = bend.p, .real = bend.value, .is_curvature = true});
  }
  return terms;
}

}  // namespace runsheet
