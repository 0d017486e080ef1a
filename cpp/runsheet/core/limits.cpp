#include "runsheet/core/limits.hpp"

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet::limits {

void require(const Limit& limit, double count, std::string_view cure) {
  if (count <= limit.most) return;
  throw Error(text("This needs ", number_text(count, 12), " ", limit.what, ", and the limit is ",
                   number_text(limit.most, 12), ". ", cure));
}

}  // namespace runsheet::limits
