// Repeated measures: a time cannot be randomized, so its levels need not be equally alike.
#include <algorithm>

#include "runsheet/recognize/roles/layout.hpp"

namespace runsheet {

void find_times(Layout& layout) {
  const TableSurvey& survey = layout.survey;
  const Traits factors = layout.with_role(Role::treatment);
  Traits times = factors;
  for (const Trait* slope : layout.with_role(Role::slope)) times.push_back(slope);
  for (const Trait* time : times) {
    // With two times there is only one pair.
    if (!time->bit || time->levels < 3 || !is_timed(*time)) continue;
    const BlockNode* subjects = nullptr;
    for (const BlockNode& node : layout.nodes) {
      if (!survey.holds(node.columns, time->bit) &&
          (!subjects || survey.count(node.columns) >= survey.count(subjects->columns)))
        subjects = &node;
    }
    if (!subjects) continue;
    const ColumnSet visits = subjects->columns | time->bit;
    const auto is_visit = [&](const BlockNode& node) { return survey.alike(node.columns, visits); };
    const auto changes_within = [&](const Trait* factor) {
      return factor != time && !survey.holds(subjects->columns, factor->bit);
    };
    const bool is_subject = subjects->meaning.sense == Sense::subject;
    // Blocks that hold no treatment may well have a plot of its own for each time.
    if ((!is_subject && (!layout.holds_a_treatment(subjects->columns) || time->is(Nuance::setting))) ||
        std::ranges::any_of(factors, changes_within) ||
        (survey.repeats(visits) && std::ranges::none_of(layout.nodes, is_visit)))
      continue;
    const Guess guess{"repeated",
                      say("Was each {unit} measured again at every {time}?", subjects->name, time->name),
                      {{"yes", say("Yes, so allow for times that are closer being more alike")},
                       {"no", say("No, its levels were allotted at random to parts of each")}},
                      "yes"};
    if (layout.dialogue.settle(Doubt::assumption, guess) == "yes") layout.model.repeated = time->name;
    return;
  }
}

}  // namespace runsheet
