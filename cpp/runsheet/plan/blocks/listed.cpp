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
      throw Error(text("--", name, ": ", in_quotes(part), " will not do. List whole numbers above 0, such as 4,4,3."));
    }
    limits::require(limits::plan_runs, total += count, "List smaller numbers.");
    counts.push_back(static_cast<int>(count));
  }
  return counts;
}

PlanOption replications_option() {
  return {.name = "replications",
          .kind = OptionKind::text,
          .label = "Runs of each treatment",
          .help = "In the treatments' order: 6,3,3,3.",
          .rare = true};
}

std::vector<int> listed_replications(const Options& options) {
  std::vector<int> replications = listed_counts(options, "replications");
  const int treatments = options.entries("treatments").size();
  if (replications.empty() || replications.size() == treatments) return replications;
  throw Error(text("The list has ", count_of(std::ssize(replications), "replication"), " for ", treatments,
                   " treatments. List one for each."));
}

}  // namespace runsheet
