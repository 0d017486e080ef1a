#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/plan/squares/carry_over.hpp"
#include "runsheet/plan/squares/orthogonal_squares.hpp"

namespace runsheet {
namespace {

/// Williams (1949): the shifts of 0, 1, t - 1, 2, t - 2, ...; and for an odd number, their reverses too.
std::vector<int> williams_sequences(int treatments, Random& random) {
  const std::vector<int> names = random.permutation(treatments);
  std::vector<int> sequences;
  for (int shift = 0; shift < treatments; ++shift) {
    for (int period = 0; period < treatments; ++period) {
      sequences.push_back(names[(shift + (period % 2 == 1 ? (period + 1) / 2 : treatments - period / 2)) % treatments]);
    }
  }
  if (treatments % 2 == 1) {
    const std::vector<int> forward = sequences;
    sequences.insert(sequences.end(), forward.rbegin(), forward.rend());
  }
  return sequences;
}

Plan crossover(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const int periods = treatment.size();
  const bool is_williams = options.choice("sequences") == "williams" && periods > 2;
  const std::vector<int> sequences =
      is_williams ? williams_sequences(periods, random) : random_latin_square(periods, random);
  const int different = static_cast<int>(sequences.size()) / periods;
  const int subjects = options.has("subjects") ? options.count("subjects") : (11 / different + 1) * different;
  if (const int spare = subjects % different; spare != 0) {
    std::vector<std::string> near{text(subjects - spare + different)};
    if (subjects > different) near.insert(near.begin(), text(subjects - spare));
    throw Error(say("{subjects} subjects cannot be shared equally among {sequences} sequences. Use {counts}.", subjects,
                    different, or_list(near)));
  }
  const auto codes = all_combinations({subjects, periods});
  std::vector<int> given;
  for (std::size_t run = 0; run < codes[0].size(); ++run) given.push_back(sequences[run % sequences.size()]);
  Plan plan =
      randomize({.name = is_williams ? say("Williams crossover in {periods} periods", periods)
                                     : say("Crossover in {periods} periods", periods),
                 .runs = {{numbered("subject", codes[0]), numbered("period", codes[1]), labelled(treatment, given)}},
                 .model = {.treatments = crossed_formula({treatment}), .blocks = "subject+period"},
                 .factors = {treatment},
                 .randomization = {.fixed = {"period"}},
                 .facts = {{say("Sequences"),
                            say("{sequences}, with {subjects, plural, one {# subject} other {# subjects}} on each",
                                different, subjects / different)}}},
                random);
  if (is_williams) {
    plan.runs.columns.push_back(carry_over(plan.runs, {"subject", "period", treatment.name}));
    plan.model.treatments = sum_of({plan.model.treatments, "carry_over"});
    plan.facts.push_back(
        {say("Carry-over"),
         say("each treatment follows each other one in {subjects, plural, one {# subject} other {# subjects}}",
             subjects / periods)});
  }
  if (periods == 2)
    plan.notes.push_back(
        say("Two periods cannot tell carry-over from the treatments within subjects. Allow a long enough wash-out."));
  return plan;
}

}  // namespace

Family crossover_family() {
  return {{"crossover",
           say("Crossover"),
           FamilyGroup::treatments,
           say("Each subject gets every treatment in turn, so that differences between subjects cancel."),
           {{"treatments", OptionKind::entries, say("Treatments"),
             say("How many, or their names. There are as many periods."), "4", 2, 60},
            {"subjects", OptionKind::count, say("Subjects"),
             say("Shared equally among the sequences. Left out, 12 or the next number that can be."), "", 2},
            {.name = "sequences",
             .kind = OptionKind::choice,
             .label = say("Sequences"),
             .help = say("In Williams's, each treatment follows every other equally often."),
             .initial = "williams",
             .choices = {{"williams", say("Balanced for carry-over")}, {"latin", say("Any Latin square")}}}}},
          crossover};
}

}  // namespace runsheet
