#pragma once

#include <vector>

#include "runsheet/algebra/finite_field.hpp"

namespace runsheet {

/// The vectors of GF(q)^m. Each is a number whose digits in base q are its coordinates, the first coordinate last,
/// so the numbers below q^k are a subspace.
class VectorSpace {
 public:
  VectorSpace(int order, int dimension);

  const FiniteField& field() const { return field_; }
  int order() const { return field_.order(); }
  int dimension() const { return dimension_; }
  int size() const { return size_; }

  int add(int u, int v) const {
    if (sums_.empty()) return u ^ v;
    return sums_[u % half_ * half_ + v % half_] + half_ * sums_[u / half_ * half_ + v / half_];
  }
  int scale(int by, int u) const;
  int dot(int u, int v) const;

  /// The q - 1 multiples of `u` by elements other than 0.
  std::vector<int> multiples(int u) const;

  /// One vector for each line through the origin: the one whose first coordinate other than 0 is 1. In rising order.
  std::vector<int> points() const;

  std::vector<int> coordinates(int u) const;

 private:
  FiniteField field_;
  int dimension_ = 0;
  int size_ = 1;
  int half_ = 1;           ///< Vectors are added in two halves.
  std::vector<int> sums_;  ///< Of halves; empty in characteristic 2.
};

/// A list of vectors, told in terms of the earliest among them that are independent.
struct Dependence {
  std::vector<int> basic;        ///< Places in the list.
  std::vector<int> coordinates;  ///< Of each vector, with the basic ones as the axes.
};

Dependence find_dependence(const VectorSpace& space, const std::vector<int>& vectors);

/// base^exponent, which must fit an int.
int whole_power(int base, int exponent);

/// The exponent that raises `base` to `number`, or -1 when there is none.
int whole_logarithm(int base, int number);

}  // namespace runsheet
