#pragma once

#include <optional>
#include <vector>

namespace runsheet {

struct PrimePower {
  int prime = 2;
  int exponent = 1;
};

/// In rising order, with repeats: 12 gives 2, 2, 3.
std::vector<int> prime_factors(int number);

/// Empty for 1, and for a number with two different prime factors.
std::optional<PrimePower> as_prime_power(int number);

/// The Galois field GF(p^n). Its elements are 0 to order - 1, whose digits in base p are a polynomial's coefficients,
/// so that a prime field is arithmetic modulo p, and addition in GF(2^n) is exclusive or.
class FiniteField {
 public:
  /// Refuses an order that is not a power of a prime.
  explicit FiniteField(int order);

  int order() const { return static_cast<int>(logarithms_.size()); }
  int characteristic() const { return prime_; }

  int add(int a, int b) const;
  int negate(int a) const { return multiply(a, prime_ - 1); }
  int subtract(int a, int b) const { return add(a, negate(b)); }
  int multiply(int a, int b) const { return a && b ? primitive_power(logarithms_[a] + logarithms_[b]) : 0; }
  int inverse(int a) const { return primitive_power(order() - 1 - logarithms_[a]); }  ///< `a` is not 0.

  /// A power (not negative) of a fixed element whose powers are all the elements but 0.
  int primitive_power(long long exponent) const { return powers_[exponent % (order() - 1)]; }

  /// 0 for 0, 1 for any other square, and -1 for the rest.
  int quadratic_character(int a) const;

 private:
  int prime_ = 2;
  std::vector<int> powers_;
  std::vector<int> logarithms_;
};

}  // namespace runsheet
