#include "runsheet/core/limits.hpp"

#include <cmath>

#include "runsheet/core/error.hpp"

namespace runsheet::limits {

void require(const Limit& limit, double count, const Message& cure) {
  if (count <= limit.most) return;
  throw Error(sentences({say("This needs {count, number} {things}, and the limit is {most, number}.", std::ceil(count),
                             limit.what(), limit.most),
                         cure}));
}

}  // namespace runsheet::limits
