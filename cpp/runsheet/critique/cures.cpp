#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_shifts_named = 4;
/// Past this, a cure that spoils the balance takes seconds to fit.
constexpr int most_tried_parameters = 500;

/// Each term's P value in the lowest stratum that has it. Where that has no error and only single contrasts, Lenth's.
std::map<std::string, double> term_p_values(const Analysis& analysis, SumsOfSquares ss, bool& by_lenth) {
  const Anova anova = analysis.fit->anova(ss);
  std::map<std::string, std::vector<const AnovaRow*>> untested;
  std::map<std::string, double> found;
  for (const AnovaRow& row : anova.rows) {
    if (row.df == 0 || row.term == residual_term) continue;
    found.erase(row.term);
    if (row.p) found[row.term] = *row.p;
    // With df for error and no test, the fit is exact.
    if (!row.p && row.error_df && row.ss) found[row.term] = *row.ss > 0 ? 0 : 1;
    if (!row.p && !row.error_df && row.df == 1 && row.ss) untested[row.stratum].push_back(&row);
  }
  for (const auto& [stratum, rows] : untested) {
    std::vector<double> sizes;
    for (const AnovaRow* row : rows) sizes.push_back(std::sqrt(*row->ss));
    const std::optional<LenthMargins> margins = lenth_margins(sizes, 0.95);
    by_lenth |= margins.has_value();
    for (std::size_t i = 0; margins && i < rows.size(); ++i) {
      found.emplace(rows[i]->term, t_two_sided(sizes[i] / margins->pseudo_se, margins->df));
    }
  }
  return found;
}

Message shifts_in_words(const std::vector<TermShift>& terms, double level) {
  std::vector<std::string> gained;
  std::vector<std::string> lost;
  std::vector<std::string> untestable;
  bool any_before = false;
  bool any_after = false;
  for (const TermShift& shift : terms) {
    any_before |= shift.before.has_value();
    any_after |= shift.after.has_value();
    if (!shift.changes) continue;
    (!shift.after ? untestable : *shift.after < level ? gained : lost).push_back(shift.term.label());
  }
  if (!any_after)
    return any_before ? say("No term could then be tested.") : say("No term can be tested, before or after.");
  if (gained.empty() && lost.empty() && untestable.empty())
    return say("The same terms would be significant at the {level} level.", as_percent(level));
  Messages parts{say("The conclusions would change.")};
  if (!gained.empty()) parts.push_back(say("{terms} would become significant.", and_list(gained, most_shifts_named)));
  if (!lost.empty()) parts.push_back(say("{terms} would no longer be significant.", and_list(lost, most_shifts_named)));
  if (!untestable.empty()) parts.push_back(say("{terms} would have no test.", and_list(untestable, most_shifts_named)));
  return sentences(parts);
}

/// Whether a run is wrong must be settled by the record, so what its loss would make significant is not told.
Message what_rests_on_them(const std::vector<TermShift>& significant, double level) {
  if (significant.empty()) return {};
  std::vector<std::string> lost;
  for (const TermShift& shift : significant) {
    if (shift.changes) lost.push_back(shift.term.label());
  }
  return lost.empty() ? say("Every term that is significant at the {level} level would remain so.", as_percent(level))
                      : say("{terms} would no longer be significant.", and_list(lost, most_shifts_named));
}

/// A saturated model has no room for a lost run, so it gives up its last term: in a factorial, the highest interaction.
void make_room(const Analysis& analysis, Cure& cure) {
  const Strata& fit = *analysis.fit->layout();
  if (!fit.is_quick() || fit.residual_df(fit.units()) > 0 ||
      cure.model.excluded.size() != fit.frame().model.excluded.size() + 1)
    return;
  const Formula formula = parse_formula(cure.model.treatments);
  std::vector<std::string> kept;
  bool is_dropped = false;
  for (auto term = formula.terms.rbegin(); term != formula.terms.rend(); ++term) {
    const auto place = std::ranges::find(fit.frame().terms, atoms_of(formula, *term),
                                         [](const Term& each) { return each.name.atoms(); });
    if (place == fit.frame().terms.end()) return;
    const int df = fit.term_df(fit.units(), static_cast<int>(place - fit.frame().terms.begin()));
    if (!is_dropped && df > 0 && term->size() == 1) return;
    if (is_dropped) kept.insert(kept.begin(), term_formula(formula, *term));
    is_dropped |= df > 0;
  }
  cure.model.treatments = kept.empty() ? "1" : sum_of(kept);
}

}  // namespace

void leave_out_factor(Model& model, const std::string& column) {
  model.treatments = formula_within(model.treatments, column);
  if (model.treatments.empty()) model.treatments = "1";
  std::erase(model.numeric, column);
  std::erase(model.random, column);
}

std::optional<double> p_of_term(const Analysis& analysis, const ReviewOptions& options, const TermName& term) {
  bool by_lenth = false;
  const std::map<std::string, double> all = term_p_values(analysis, options.ss, by_lenth);
  return all.contains(term) ? std::optional(all.at(term)) : std::nullopt;
}

bool try_cure(const Analysis& analysis, const ReviewOptions& options, Cure& cure) {
  make_room(analysis, cure);
  const Strata& fit = *analysis.fit->layout();
  if (!fit.is_quick() || fit.frame().runs() - fit.residual_df(fit.units()) > most_tried_parameters) {
    cure.consequence = say("The model is too large to try this beforehand.");
    return true;
  }
  std::shared_ptr<const Table> table = analysis.table;
  if (cure.added || !cure.exchanged.empty()) {
    Table changed = *table;
    if (cure.added) changed.columns.push_back(*cure.added);
    std::vector<std::string>& cells = std::ranges::find(changed.columns, cure.model.response, &Column::name)->cells;
    if (!cure.exchanged.empty()) std::swap(cells[cure.exchanged[0]], cells[cure.exchanged[1]]);
    table = std::make_shared<const Table>(std::move(changed));
  }
  try {
    const Analysis cured = analysis.of(cure.model, options.method, table);
    const std::map<std::string, double> before = term_p_values(analysis, options.ss, cure.by_lenth);
    const std::map<std::string, double> after = term_p_values(cured, options.ss, cure.by_lenth);
    const double level = 1 - options.confidence;
    for (const Term& term : cured.frame().terms) {
      TermShift shift{term.name};
      if (before.contains(term.name)) shift.before = before.at(term.name);
      if (after.contains(term.name)) shift.after = after.at(term.name);
      shift.changes = (shift.before.value_or(1) < level) != (shift.after.value_or(1) < level);
      if (shift.before || shift.after) cure.terms.push_back(shift);
    }
    cure.picks_values = !cure.exchanged.empty() || cure.model.excluded.size() > fit.frame().model.excluded.size();
    if (cure.picks_values)
      std::erase_if(cure.terms, [&](const TermShift& shift) { return shift.before.value_or(1) >= level; });
    cure.consequence = cure.picks_values ? what_rests_on_them(cure.terms, level) : shifts_in_words(cure.terms, level);
    return true;
  } catch (const Error&) {
    return false;
  }
}

void try_cures(const Analysis& analysis, const ReviewOptions& options, Finding& finding) {
  std::vector<Cure> cures;
  for (Cure& cure : finding.cures) {
    if (!options.try_cures || try_cure(analysis, options, cure)) cures.push_back(std::move(cure));
  }
  finding.cures = std::move(cures);
}

}  // namespace runsheet
