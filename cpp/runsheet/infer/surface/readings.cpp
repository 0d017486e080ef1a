#include "runsheet/infer/surface/readings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_axes_for_triples = 15;

int degree_of(const Product& product) { return static_cast<int>(product.size() - std::ranges::count(product, 0)); }

std::vector<double> product_column(const Surface& surface, const std::set<Setting>& settings, const Product& product) {
  std::vector<double> column;
  for (const Setting& run : settings) column.push_back(surface.product_at(product, run));
  return column;
}

/// Every product of up to `most` different axes among these.
void add_words(const std::vector<int>& axes, std::size_t first, int most, Product& word, std::vector<Product>& words) {
  for (std::size_t next = first; next < axes.size() && most > 0; ++next) {
    word[axes[next]] = 1;
    words.push_back(word);
    add_words(axes, next + 1, most - 1, word, words);
    word[axes[next]] = 0;
  }
}

int sign_of_match(const std::vector<double>& own, const std::vector<double>& other) {
  for (const int sign : {1, -1}) {
    if (std::ranges::equal(own, other, [&](double a, double b) { return std::abs(a - sign * b) < 1e-9; })) return sign;
  }
  return 0;
}

double coefficient_size(const Surface& surface, int place) {
  return std::abs(surface.coefficients().at(place).value.value_or(0));
}

}  // namespace

std::vector<std::vector<ProductAlias>> product_aliases(const Surface& surface) {
  const std::vector<Product>& products = surface.products();
  std::vector<std::vector<ProductAlias>> aliases(products.size());
  std::vector<int> axes;
  for (int i = 0; i < surface.axes().size(); ++i) {
    const RegionAxis& axis = surface.axes()[i];
    if (axis.levels.size() <= 2 && !axis.in_mixture && (surface.is_settable(i) || axis.is_noise)) axes.push_back(i);
  }
  if (axes.size() < 3) return aliases;
  const std::set<Setting> settings(surface.runs().begin(), surface.runs().end());
  // So many different runs are a complete factorial, or near enough to alias only far longer words.
  if (settings.size() > 4096) return aliases;
  std::vector<Product> words;
  Product word(surface.axes().size());
  add_words(axes, 0, axes.size() > most_axes_for_triples ? 2 : 3, word, words);
  // Columns that are equal but for sign have the same size along any one direction.
  Random random(1);
  std::vector<double> direction(settings.size());
  for (double& entry : direction) entry = random.normal();
  std::multimap<double, int> sizes;
  for (int k = 1; k < products.size(); ++k)
    sizes.emplace(std::abs(dot(direction, product_column(surface, settings, products[k]))), k);
  const std::vector<std::string>& pooled = surface.analysis().frame().model.pooled;
  for (const Product& other : words) {
    if (has(products, other)) continue;
    const std::vector<double> column = product_column(surface, settings, other);
    const double size = std::abs(dot(direction, column));
    for (auto near = sizes.lower_bound(size - 1e-6); near != sizes.end() && near->first < size + 1e-6; ++near) {
      const Product& own = products[near->second];
      const int sign = degree_of(other) > std::max(degree_of(own), 2)
                           ? 0
                           : sign_of_match(product_column(surface, settings, own), column);
      const auto names_it = [&](const std::string& term) {
        const TermName typed = typed_term(*surface.analysis().table, surface.analysis().frame().model, term);
        return degree_of(other) > 1 && std::ranges::is_permutation(typed.atoms(), surface.name_of(other).atoms());
      };
      if (sign != 0 && std::ranges::none_of(pooled, names_it)) aliases[near->second].push_back({other, sign});
    }
  }
  return aliases;
}

bool is_clear_coefficient(const Surface& surface, int place) {
  if (const std::optional<double> p = surface.coefficients().test(place, 0.95).p) return *p < clear_level;
  double largest = 0;
  for (int k = 1; k < surface.coefficients().size(); ++k) largest = std::max(largest, coefficient_size(surface, k));
  return coefficient_size(surface, place) > largest / 4;
}

double heredity_of(const Surface& surface, const Product& product) {
  std::vector<double> sizes(product.size());
  for (int k = 1; k < surface.products().size(); ++k) {
    const Product& own = surface.products()[k];
    if (degree_of(own) > 1) continue;
    double& size = sizes[std::ranges::max_element(own) - own.begin()];
    size = std::max(size, coefficient_size(surface, k));
  }
  const double largest = std::max(std::ranges::max(sizes), 1e-300);
  double weight = 1;
  for (std::size_t i = 0; i < product.size(); ++i) weight *= product[i] > 0 ? 0.05 + std::sqrt(sizes[i] / largest) : 1;
  return weight;
}

std::string likelier_aliases(const SurfaceFit& fit, bool only_clear) {
  const TreatmentStructure& structure = fit.analysis.fit->structure();
  if (std::ranges::none_of(indices(0, structure.term_count()), [&](int term) { return structure.is_merged(term); }) ||
      !is_small_over_levels(fit))
    return "";
  const Surface surface(fit, {}, {.over_levels = true});
  const std::vector<Term>& terms = fit.analysis.frame().terms;
  const std::vector<std::vector<ProductAlias>> aliases = product_aliases(surface);
  std::vector<std::string> chosen;
  for (int k = 1; k < aliases.size(); ++k) {
    if (aliases[k].empty() || (only_clear && !is_clear_coefficient(surface, k))) continue;
    const Product* best = &surface.products()[k];
    for (const auto& [other, sign] : aliases[k]) {
      const auto is_it = [atoms = surface.name_of(other).atoms()](const Term& term) {
        return std::ranges::is_permutation(term.name.atoms(), atoms);
      };
      if (degree_of(other) == degree_of(*best) &&
          heredity_of(surface, other) > heredity_of(surface, *best) * (1 + 1e-9) && std::ranges::any_of(terms, is_it))
        best = &other;
    }
    if (best != &surface.products()[k]) chosen.push_back(term_formula(surface.name_of(*best).atoms()));
  }
  return sum_of(chosen);
}

}  // namespace runsheet
