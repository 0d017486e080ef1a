#include "runsheet/plan/blocks/listed.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {

std::vector<int> listed_counts(const Options& options, const std::string& name) {
  std::string list = options.text(name);
  std::ranges::replace_if(list, [](char mark) { return has(std::string_view(";\n\r\t "), mark); }, ',');
  std::vector<int> counts;
  double total = 0;
  for (const std::string& part : split(list, ',')) {
    if (part.empty()) continue;
    const double count = parse_number(part).value_or(0);
    if (count < 1 || count != std::floor(count)) {
      throw Error(say("{option}: \"{given}\" will not do. List whole numbers above 0, such as 4,4,3.",
                      options.label(name), part));
    }
    limits::require(limits::plan_runs, total += count, say("List smaller numbers."));
    counts.push_back(static_cast<int>(count));
  }
  return counts;
}

PlanOption replications_option() {
  return {.name = "replications",
          .kind = OptionKind::text,
          .label = say("Runs of each treatment"),
          .help = say("In the treatments' order: 6,3,3,3."),
          .rare = true};
}

std::vector<int> listed_replications(const Options& options) {
  std::vector<int> replications = listed_counts(options, "replications");
  const int treatments = options.entries("treatments").size();
  if (replications.empty() || replications.size() == treatments) return replications;
  throw Error(
      say("The list has {count, plural, one {# replication} other {# replications}} for {treatments} treatments. List "
          "one for each.",
          replications.size(), treatments));
}

}  // namespace runsheet
