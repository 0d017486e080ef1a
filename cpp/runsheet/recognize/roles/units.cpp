// What the unit is, where the table's labels do not say: subjects numbered again in each group, and rows that share a
// plot.
#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/roles/field.hpp"
#include "runsheet/recognize/roles/layout.hpp"

namespace runsheet {
namespace {

/// The evidence that labels which recur under every level of these factors name different units there.
void weigh_restart(const Layout& layout, const BlockNode& unit, const Traits& between, LayoutChoice& choice) {
  const TableSurvey& survey = layout.survey;
  const ColumnSet groups = set_of(between);
  Traits within = layout.with_role(Role::treatment);
  std::erase_if(within, [&](const Trait* factor) { return has(between, factor); });
  const auto timed = [](const Trait* factor) { return is_timed(*factor); };
  const Sense sense = unit.meaning.sense;
  choice.weight = sense == Sense::whole_plot ? 2 : sense == Sense::subject ? -1.5 : -2.5;
  if (std::ranges::any_of(between, timed)) choice.weight -= 3;
  if (std::ranges::any_of(between, [](const Trait* factor) { return factor->is(Nuance::group); }))
    choice.add(2, say("{factor} is named like a group, and a subject is in only one.", cells_name(between)));
  if (!within.empty() && std::ranges::all_of(within, timed))
    choice.add(1, say("{factor} is a time, at which each {unit} is measured again.", cells_name(within), unit.name));
  if (survey.stands_together(groups)) {
    choice.add(1.5, say("The rows of each {factor} stand together, and the labels of {unit} start again in each.",
                        cells_name(between), unit.name));
  } else if (survey.stands_together(unit.columns)) {
    choice.weight -= 1.5;
  }
  if (unit.meaning.nuance == Nuance::material && !layout.samples.empty())
    choice.add(1.5, say("Each {unit} is sampled, as in a nested design.", unit.name));
}

/// Plants or readings that are numbered under each treatment may have shared pots that no column names. Where their
/// numbers start again within a treatment, they have been taken for the units. True where the user says that they are
/// not.
bool share_unnamed_units(Layout& layout, const Traits& factors) {
  const TableSurvey& survey = layout.survey;
  const ColumnSet cells = layout.treated();
  const auto counter = std::ranges::find(layout.samples, Sense::sample, &Trait::sense);
  const BlockNode* unit = layout.nodes.size() == 1 ? layout.nodes.data() : nullptr;
  const bool counts_rows = layout.nodes.empty() && counter != layout.samples.end() && survey.repeats(cells);
  const bool starts_again = unit && unit->meaning.sense == Sense::sample && survey.holds(unit->columns, cells) &&
                            survey.stands_together(cells) && !survey.stands_together(unit->columns);
  if (!counts_rows && !starts_again) return false;
  const Message question =
      say("{column} numbers the rows of each treatment. Did several of them share a plot or a pot?",
          unit ? unit->name : verbatim((*counter)->name));
  const std::vector<LayoutChoice> choices{{"separate", say("No, each was given its treatment separately"), {}, 1},
                                          {"shared", say("Yes, they are samples from shared units")}};
  if (layout.choose("samples", question, choices) == 0) return false;
  layout.nodes.clear();
  for (const Trait* block : layout.with_role(Role::block)) layout.roles[block->place] = Role::label;
  layout.add({cells_formula(factors), say("plot"), {Sense::plot}, plot_depth, -1, cells});
  layout.dialogue.report(
      say("Samples from one unit are not replicates. To test the treatments, add a column that names each row's plot "
          "or pot."));
  return true;
}

}  // namespace

void find_units(Layout& layout) {
  const TableSurvey& survey = layout.survey;
  const Traits factors = layout.with_role(Role::treatment);
  if (layout.nodes.size() != 1 || factors.empty() || factors.size() > 4) return;
  BlockNode& unit = layout.nodes[0];
  const Sense sense = unit.meaning.sense;
  const bool may_restart =
      sense == Sense::subject || sense == Sense::whole_plot || unit.meaning.nuance == Nuance::material;
  const ColumnSet cells = layout.treated();
  if (!may_restart || layout.holds_a_treatment(unit.columns) || survey.filling(unit.columns, cells) < 0.6) return;
  if (factors.size() == 1 && !survey.repeats(unit.columns | cells)) return;

  std::vector<Traits> groupings{{}};
  std::vector<LayoutChoice> choices{{"none", say("No, each {unit} had every treatment", unit.name)}};
  if (survey.stands_together(unit.columns))
    choices[0].add(0.5, say("The rows of each {unit} stand together.", unit.name));
  for (const Trait* factor : factors) {
    groupings.push_back({factor});
    choices.push_back({factor->name, say("Yes, each {unit} had only one {factor}", unit.name, factor->name)});
  }
  Traits untimed = factors;
  std::erase_if(untimed, [](const Trait* factor) { return is_timed(*factor); });
  if (untimed.size() > 1 && untimed.size() < factors.size()) {
    groupings.push_back(untimed);
    choices.push_back({"repeated", say("Yes, each {unit} had only one {factor}", unit.name, cells_name(untimed))});
  }
  for (std::size_t at = 1; at < choices.size(); ++at) weigh_restart(layout, unit, groupings[at], choices[at]);
  // A label that starts again under one of two groups starts again under both.
  if (choices.size() > factors.size() + 1) {
    for (std::size_t at = 1; at <= factors.size(); ++at) {
      if (!is_timed(*factors[at - 1]))
        choices.back().weight = std::max(choices.back().weight, choices[at].weight + 0.1);
    }
  }
  const Message question =
      say("The labels of {unit} recur under every treatment. Do they name different ones there?", unit.name);
  const Traits& between = groupings[layout.choose("whole-plots", question, choices)];
  if (between.empty()) return;
  unit.text = interaction_of({cells_formula(between), unit.text});
  unit.columns |= set_of(between);
}

void find_repeats(Layout& layout) {
  const TableSurvey& survey = layout.survey;
  const Traits factors = layout.with_role(Role::treatment);
  if (factors.empty() || !layout.with_role(Role::slope).empty()) return;
  if (share_unnamed_units(layout, factors) || layout.nodes.empty()) return;
  const ColumnSet plots = layout.blocked() | layout.treated();
  const Combinations& found = survey.combinations(plots);
  if (4 * found.singles > found.count) return;
  const int inner = layout.finest();
  const BlockNode block = layout.nodes[inner];
  const bool has_column = survey.alike(block.columns, plots);
  // Sites and stages are whole experiments, in which a treatment is simply replicated.
  const bool is_site = block.meaning.sense == Sense::site && !has_column;

  std::vector<LayoutChoice> choices{{"subsamples", say("Samples from one plot")},
                                    {"repeated", say("One plot measured at several times"), {}, -0.5}};
  if (!has_column)
    choices.push_back({"plots", say("Separate plots, each randomized on its own"), {}, is_site ? 2.5 : 1});
  const auto names_plots = [&](const Trait& trait) {
    return trait.sense() == Sense::plot && layout.roles[trait.place] == Role::label &&
           (trait.levels == survey.runs() || survey.count(layout.blocked() | trait.bit) == survey.runs());
  };
  const auto sample = std::ranges::find_if(
      layout.samples, [&](const Trait* trait) { return !is_site || trait->sense() == Sense::sample; });
  if (sample != layout.samples.end()) {
    choices[0].add(
        3, say("{column} numbers the rows that have one treatment in one {unit}.", (*sample)->name, block.name));
  } else if (block.meaning.sense == Sense::subject && !has_column) {
    choices[0].add(2, say("One {unit} gives several rows for one treatment.", block.name));
  } else if (!has_column && found.least > 2 && lie_compactly(survey, plots)) {
    choices[0].add(3, say("In the field, the rows of one treatment in one {unit} lie together.", block.name));
  } else if (!has_column && std::ranges::any_of(survey.columns(), names_plots)) {
    choices[2].add(2, say("Every row has a plot of its own."));
  } else if (!has_column && !survey.has_run_order() && survey.stands_together(plots)) {
    choices[0].add(1.5, say("The rows of one treatment in one {unit} stand together.", block.name));
  }
  const Message question = has_column
                               ? say("Each {unit} has several rows. What are they?", block.name)
                               : say("A treatment has several rows in the same {unit}. What are they?", block.name);
  const int chosen = layout.choose("repeats", question, choices);
  if (choices[chosen].answer == "plots") return;
  if (!has_column) {
    // The plots of a square are told apart only by all its sides together.
    const bool needs_sides = !survey.alike(block.columns | layout.treated(), plots);
    Traits applied = factors;
    std::erase_if(applied,
                  [&](const Trait* factor) { return factor->bit && survey.holds(block.columns, factor->bit); });
    const std::string sides = needs_sides ? cells_formula(layout.with_role(Role::block)) : "";
    layout.add({interaction_of({sides, cells_formula(applied)}), say("plot"), {Sense::plot}, plot_depth, inner, plots});
  }
  if (choices[chosen].answer == "repeated" && !layout.samples.empty()) {
    layout.roles[layout.samples[0]->place] = Role::treatment;
    return;
  }
  layout.plots = found.count;
  if (choices[chosen].answer == "repeated") {
    layout.dialogue.report(
        say("Add a column for the time of each measurement to see how the treatments change with time."));
  }
}

}  // namespace runsheet
