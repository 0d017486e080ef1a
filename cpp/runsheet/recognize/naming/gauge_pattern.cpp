#include <algorithm>

#include "runsheet/recognize/naming/patterns.hpp"

namespace runsheet {

DesignPattern gauge_pattern(const Factor& parts, const Factor* operators, bool is_nested) {
  const Partition cells = operators ? cross(parts.runs, operators->runs) : parts.runs;
  DesignPattern pattern{.kind = DesignKind::gauge, .missing = few_runs_short(cells).value_or(0)};
  const Message readings = pattern.missing > 0 ? to_digits(std::ranges::max(class_sizes(cells))) : sizes_of(cells);
  const Message measured = counted_levels(is_nested ? cells.classes : parts.runs.classes, parts.name);
  if (!operators) {
    pattern.name = say("Gauge study");
    pattern.parameters = say("{parts}, with {size} readings of each", measured, readings);
    return pattern;
  }
  const Message people = counted_levels(operators->runs.classes, operators->name);
  pattern.name = is_nested ? say("Nested gauge study") : say("Crossed gauge study");
  pattern.parameters =
      is_nested ? say("{parts}, shared out among {operators}, with {size} readings of each", measured, people, readings)
                : say("{parts}, each measured {size} times by {operators}", measured, readings, people);
  return pattern;
}

}  // namespace runsheet
