#include "runsheet/algebra/vector_space.hpp"

namespace runsheet {

VectorSpace::VectorSpace(int order, int dimension)
    : field_(order), dimension_(dimension), size_(whole_power(order, dimension)) {
  if (field_.characteristic() == 2) return;
  half_ = whole_power(order, (dimension + 1) / 2);
  for (int u = 0; u < half_; ++u) {
    for (int v = 0; v < half_; ++v) sums_.push_back(field_.add(u, v));
  }
}

int VectorSpace::scale(int by, int u) const {
  if (by == 1) return u;
  int result = 0;
  for (int place = 1; u > 0; u /= order(), place *= order()) result += place * field_.multiply(by, u % order());
  return result;
}

int VectorSpace::dot(int u, int v) const {
  int sum = 0;
  for (; u > 0 && v > 0; u /= order(), v /= order()) sum = field_.add(sum, field_.multiply(u % order(), v % order()));
  return sum;
}

std::vector<int> VectorSpace::multiples(int u) const {
  std::vector<int> result;
  for (int by = 1; by < order(); ++by) result.push_back(scale(by, u));
  return result;
}

std::vector<int> VectorSpace::points() const {
  std::vector<int> result;
  for (int u = 1; u < size_; ++u) {
    int first = u;
    while (first % order() == 0) first /= order();
    if (first % order() == 1) result.push_back(u);
  }
  return result;
}

std::vector<int> VectorSpace::coordinates(int u) const {
  std::vector<int> result;
  for (int i = 0; i < dimension_; ++i, u /= order()) result.push_back(u % order());
  return result;
}

Dependence find_dependence(const VectorSpace& space, const std::vector<int>& vectors) {
  Dependence dependence;
  std::vector<int> span{0};  // A vector's place here is its coordinates.
  std::vector<int> place(space.size(), -1);
  place[0] = 0;
  for (int i = 0; i < vectors.size(); ++i) {
    if (place[vectors[i]] < 0) {
      dependence.basic.push_back(i);
      const std::size_t known = span.size();
      for (const int multiple : space.multiples(vectors[i])) {
        for (std::size_t j = 0; j < known; ++j) {
          span.push_back(space.add(span[j], multiple));
          place[span.back()] = static_cast<int>(span.size()) - 1;
        }
      }
    }
    dependence.coordinates.push_back(place[vectors[i]]);
  }
  return dependence;
}

int whole_power(int base, int exponent) {
  int result = 1;
  for (; exponent > 0; --exponent) result *= base;
  return result;
}

int whole_logarithm(int base, int number) {
  int exponent = 0;
  for (; number > 1 && number % base == 0; number /= base) ++exponent;
  return number == 1 ? exponent : -1;
}

}  // namespace runsheet
