#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/surface/surface.hpp"

/// The other ways to read a surface whose terms have aliases.
namespace runsheet {

struct ProductAlias {
  Product product;
  int sign = 1;
};

/// For each product of the surface, the others of no higher degree, or of the second, that have its values in every
/// run. One that the model pools by name has been ruled out.
std::vector<std::vector<ProductAlias>> product_aliases(const Surface& surface);

/// Its P is below `clear_level`; or with no error, it is over a quarter of the largest.
bool is_clear_coefficient(const Surface& surface, int place);

/// How likely a product is to be real, beside others: the product of a weight for each of its factors, from 0.05 with
/// no main effect to 1.05 with the largest.
double heredity_of(const Surface& surface, const Product& product);

/// A formula of the model's terms that are likelier than the aliases into whose rows they merge; "" for none. With
/// `only_clear`, of the clear strings alone.
std::string likelier_aliases(const SurfaceFit& fit, bool only_clear = false);

}  // namespace runsheet
