#include "runsheet/recognize/scale_note.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {

Message note_on_scale(const Column& response) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  bool whole_numbers = true;
  for (const std::string& cell : response.cells) {
    const std::optional<double> value = parse_number(cell);
    if (!value) continue;
    low = std::min(low, *value);
    high = std::max(high, *value);
    whole_numbers = whole_numbers && *value == std::floor(*value);
  }
  const std::string& name = response.name;
  if (low < 0 || low >= high) return {};
  if (whole_numbers && high == 1) {
    return say(
        "{response} is only ever 0 or 1. The tests are rough for such data; where you can, analyse the proportion in "
        "each plot.",
        name);
  }
  const bool is_named_share = has(name, '%') || mentions(name, Nuance::share);
  const double whole = high <= 1 ? 1 : 100;
  const bool is_share = high <= 100 && (is_named_share || (high <= 1 && high - low > 0.6));
  if (is_share && (low < 0.2 * whole || high > 0.8 * whole) && high - low > 0.2 * whole) {
    return say(
        "{response} looks like a proportion. Proportions vary less near none and all, so if the residuals show that, "
        "give the counts and their totals, or use the logit or arcsine scale.",
        name);
  }
  const bool is_named_count = mentions(name, Nuance::count);
  if (whole_numbers && (is_named_count ? high >= 3 * low : low == 0 && high > 10)) {
    return say(
        "{response} looks like a count. Large counts vary more than small ones, so if the residuals show that, analyse "
        "it as a count (Poisson), or use the square root scale.",
        name);
  }
  return {};
}

}  // namespace runsheet
