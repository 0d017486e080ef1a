#include "runsheet/infer/groupings.hpp"

#include "runsheet/model/errors.hpp"

namespace runsheet {

std::vector<NamedClass> classes_in_order(const Analysis& analysis, const Grouping& grouping) {
  const std::vector<int> firsts = first_runs(combined_factor(*analysis.table, analysis.frame(), grouping.columns).runs);
  std::vector<NamedClass> classes;
  for (const int run : firsts) classes.push_back({grouping.runs.of[run]});
  for (const std::string& column : grouping.columns) {
    const Factor factor = factor_of(analysis.frame(), column_named(*analysis.table, column));
    for (std::size_t at = 0; at < firsts.size(); ++at)
      classes[at].levels.push_back(factor.levels[factor.runs.of[firsts[at]]]);
  }
  return classes;
}

}  // namespace runsheet
