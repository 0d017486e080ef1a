// The general regression test: a term's sum of squares is the fall in the residual sum of squares when it is added.
#include <algorithm>
#include <map>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/table/class_means.hpp"
#include "runsheet/teach/working/closing.hpp"
#include "runsheet/teach/working/routes.hpp"

namespace runsheet::working {
namespace {

constexpr int most_terms_fitted = 15;

struct Leftover {
  double ss = 0;
  int df = 0;
};

Leftover leftover(const Strata& fit, int stratum) {
  return {weighted_squares(fit.residuals(stratum, fit.frame().y), fit.frame().weights), fit.residual_df(stratum)};
}

/// Fits of some of a model's components, each made once.
class PartialFits {
 public:
  explicit PartialFits(const Strata& full) : full_(full) {}

  Leftover left_by(const std::vector<int>& parts, int stratum) {
    const auto& all = full_.structure().parts();
    if (parts.size() == all.size()) return leftover(full_, stratum);
    const auto [entry, is_new] = known_.try_emplace({stratum, parts});
    if (!is_new) return entry->second;
    Frame frame = full_.frame();
    frame.terms.clear();
    for (const int part : parts)
      frame.terms.push_back({component_name(frame, all[part].variables), all[part].variables});
    return entry->second = leftover(Strata(std::move(frame)), stratum);
  }

 private:
  const Strata& full_;
  std::map<std::pair<int, std::vector<int>>, Leftover> known_;
};

/// What a fit holds, in words.
Math fit_label(const Worksheet& sheet, const Strata& fit, const std::vector<int>& parts, int stratum) {
  Messages names;
  for (int above = 0; above < stratum; ++above) names.push_back(sheet.stratum_label(above));
  for (const int part : parts) {
    std::vector<std::string> factors;
    for (const int variable : fit.structure().parts()[part].variables)
      factors.push_back(fit.frame().variables[variable].name.label());
    names.push_back(verbatim(join(factors, " × ")));
  }
  return names.empty() ? say("the mean alone") : user_name(and_list(names));
}

/// Sequential sums of squares take the columns as written, and nothing that was added for the controls.
Strata as_tested(const Worksheet& sheet) {
  Frame frame = sheet.fit.frame();
  const bool differs =
      std::ranges::any_of(frame.variables, [](const Variable& each) { return each.numeric || each.derived; });
  if (sheet.options.ss != SumsOfSquares::sequential || !differs) return sheet.fit;
  frame.slopes_as_written = true;
  std::erase_if(frame.terms, [](const Term& term) { return term.derived; });
  return Strata(std::move(frame));
}

}  // namespace

std::optional<WorkedRoute> by_two_fits(const Worksheet& sheet) {
  const Strata fit = as_tested(sheet);
  const TreatmentStructure& structure = fit.structure();
  const SumsOfSquares kind = sheet.options.ss;
  const Anova anova = fit.anova(kind);
  Steps steps("fits", say("By two fits"));
  steps.step(say("The general regression test"));
  steps.tell(
      say("A term's sum of squares is the fall in the residual sum of squares, RSS, from a least-squares fit without "
          "the term to one with it."));
  PartialFits fits(fit);
  std::vector<Source> sources;
  int worked = 0;
  for (int own = 0; own < structure.term_count(); ++own) {
    if (structure.is_merged(own)) continue;
    const std::string& name = fit.frame().terms[own].name;
    const int stratum = fit.stratum_of(own);
    const AnovaRow& line = anova.row(fit.stratum_name(stratum), name);
    if (line.df == 0) continue;
    const auto term =
        static_cast<int>(std::ranges::find(sheet.frame.terms, name, &Term::name) - sheet.frame.terms.begin());
    const Math label = user_name(sheet.term_label(term));
    sources.push_back(
        {sheet.term_label(term), stratum, term, line.df, named(ss_of(label), number(*line.ss, sheet.square))});
    if (worked == most_terms_fitted) steps.tell(say("The other terms are found in the same way."));
    if (worked++ >= most_terms_fitted) continue;

    const std::vector<int> before = structure.adjusting_parts(own, kind);
    std::vector<int> after = before;
    for (int part = structure.first_part(own); part < structure.first_part(own + 1); ++part) after.push_back(part);
    std::ranges::sort(after);
    const Leftover with = fits.left_by(after, stratum);
    // A fit that lacks a margin of its own interactions, as under type 3 or where the term is an alias of that margin,
    // has no formula. Its residual then comes from the full fit's equations.
    const bool is_type3 = kind == SumsOfSquares::type3;
    Leftover without = is_type3 ? with : fits.left_by(before, stratum);
    if (without.df != with.df + line.df) without = {with.ss + *line.ss, with.df + line.df};

    steps.step(say("The sum of squares for {source}", sheet.term_label(term)));
    if (stratum < sheet.units())
      steps.tell(say("Both fits are to the means of {stratum}.", user_name(sheet.stratum_label(stratum))));
    const auto line_at = [&](int is_with) {
      const Leftover& left = is_with ? with : without;
      const Math holds = is_with ? say("the same, and {term}", label) : fit_label(sheet, fit, before, stratum);
      return Cells{is_with ? say("With") : say("Without"), holds, number(left.ss, sheet.square, "ss"),
                   counted(left.df, "df")};
    };
    steps.show(
        table_of({}, {say("Fit"), is_type3 ? say("Holds, coded to sum to zero") : say("Holds"), say("RSS"), say("df")},
                 2, line_at));
    const auto rss = [&](const Message& which, double ss) {
      return named(indexed(say("RSS"), which), number(ss, sheet.square));
    };
    sources.back().ss =
        steps.let(ss_of(label), rss(say("without"), without.ss) - rss(say("with"), with.ss), sheet.square, "ss");
    sources.back().df = static_cast<int>(steps.let_df(label, Math(without.df) - with.df).value());
  }
  for (int stratum = 0; stratum <= sheet.units(); ++stratum) {
    const Leftover left = leftover(fit, stratum);
    if (left.df == 0 || (stratum < sheet.units() && std::ranges::count(sources, stratum, &Source::stratum) == 0))
      continue;
    const Message label = stratum == sheet.units() ? say("error") : sheet.stratum_label(stratum);
    sources.push_back({label, stratum, Source::error, left.df,
                       named(indexed(say("RSS"), say("all terms")), number(left.ss, sheet.square, "ss"))});
  }
  work_tests(steps, sheet, sources, {});
  steps.route.complete = true;
  return steps.route;
}

}  // namespace runsheet::working
