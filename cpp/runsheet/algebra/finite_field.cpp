#include "runsheet/algebra/finite_field.hpp"

#include "runsheet/core/error.hpp"

namespace runsheet {

std::vector<int> prime_factors(int number) {
  std::vector<int> primes;
  for (int prime = 2; prime <= number / prime; ++prime) {
    for (; number % prime == 0; number /= prime) primes.push_back(prime);
  }
  if (number > 1) primes.push_back(number);
  return primes;
}

std::optional<PrimePower> as_prime_power(int number) {
  const std::vector<int> primes = prime_factors(number);
  if (primes.empty() || primes.front() != primes.back()) return {};
  return PrimePower{primes.front(), static_cast<int>(primes.size())};
}

FiniteField::FiniteField(int order) {
  const std::optional<PrimePower> power = as_prime_power(order);
  if (!power) throw Error(say("There is no finite field of {order} elements: it is not a power of a prime.", order));
  prime_ = power->prime;
  const int top = order / prime_;

  // Tries each value for x^n until the powers of x run through every element.
  for (int wrap = 1; powers_.size() != order - 1; ++wrap) {
    if (wrap % prime_ == 0) continue;
    powers_.clear();
    int element = 1;
    do {
      powers_.push_back(element);
      int carried = 0;
      for (int rest = wrap, place = 1; rest > 0; rest /= prime_, place *= prime_) {
        carried += static_cast<int>(1LL * (rest % prime_) * (element / top) % prime_) * place;
      }
      element = add(element % top * prime_, carried);
    } while (element != 1);
  }
  logarithms_.resize(order);
  for (int exponent = 0; exponent < order - 1; ++exponent) logarithms_[powers_[exponent]] = exponent;
}

int FiniteField::add(int a, int b) const {
  if (prime_ == 2) return a ^ b;
  int sum = 0;
  for (int place = 1; a > 0 || b > 0; a /= prime_, b /= prime_, place *= prime_) sum += (a + b) % prime_ * place;
  return sum;
}

int FiniteField::quadratic_character(int a) const {
  if (a == 0) return 0;
  return prime_ == 2 || logarithms_[a] % 2 == 0 ? 1 : -1;
}

}  // namespace runsheet
