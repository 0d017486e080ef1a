#include "runsheet/core/limits.hpp"

#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet::limits {

namespace {

std::string with_commas(double count) {
  std::string digits = number_text(count, count < 1e15 ? 15 : 2);
  if (digits.find_first_not_of("0123456789") != std::string::npos) return digits;
  for (auto at = static_cast<int>(digits.size()) - 3; at > 0; at -= 3) digits.insert(at, 1, ',');
  return digits;
}

}  // namespace

void require(const Limit& limit, double count, std::string_view cure) {
  if (count <= limit.most) return;
  throw Error(text("This needs ", with_commas(std::ceil(count)), " ", limit.what, ", and the limit is ",
                   with_commas(limit.most), ". ", cure));
}

}  // namespace runsheet::limits
