#include "runsheet/teach/working/closing.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/studentized.hpp"

namespace runsheet::working {
namespace {

constexpr int most_tests_worked = 8;
constexpr int most_means_compared = 200;
constexpr Look ratio_look{2, true};
constexpr Look point_look{3, true};

Message error_label(const Worksheet& sheet, int stratum) {
  return stratum == sheet.units() ? say("error") : say("error ({stratum})", sheet.stratum_label(stratum));
}

Math mean_square(const Source& source) {
  return source.ss / named(df_of(user_name(source.label)), counted(source.df, "df"));
}

}  // namespace

std::vector<Source> gather_sources(Steps& steps, const Worksheet& sheet,
                                   const std::vector<Classification>& classifications, int rest) {
  std::vector<Source> sources;
  for (const Classification& own : classifications) {
    const int term = own.term < 0 ? rest : own.term;
    const auto is_same = [&](const Source& known) { return known.stratum == own.stratum && known.term == term; };
    if (std::ranges::any_of(sources, is_same)) continue;
    Source source{own.term < 0 ? sheet.stratum_label(own.stratum) : sheet.term_label(term), own.stratum, term};
    Cells parts;
    for (const Classification& other : classifications) {
      if (other.stratum != own.stratum || other.term != own.term) continue;
      parts.push_back(other.ss);
      source.df += other.df;
    }
    source.ss = series(static_cast<int>(parts.size()), [&](int i) { return parts[i]; });
    if (parts.size() > 1) {
      steps.step(say("The parts of {source} together", source.label));
      source.ss = steps.let(ss_of(say("{source}, in all", source.label)), source.ss, sheet.square, "ss");
    }
    sources.push_back(source);
  }
  return sources;
}

void work_error(Steps& steps, const Worksheet& sheet, const Opening& opening, std::vector<Source>& sources) {
  Cells squares;
  Cells df;
  for (const Source& source : sources) {
    squares.push_back(source.ss);
    df.emplace_back(source.df);
  }
  if (sheet.filled > 0) df.emplace_back(sheet.filled);
  const Math left = less(Math(sheet.frame.runs()) - 1, df);
  if (left.value() <= 0) return;
  steps.step(say("The error, by subtraction"));
  const Math ss = steps.let(ss_of(say("error")), less(opening.total_ss, squares), sheet.square, "ss");
  if (sheet.filled > 0) steps.tell(say("Each value that was filled in costs the error one degree of freedom."));
  steps.let_df(say("error"), left);
  sources.push_back({say("error"), sheet.units(), Source::error, static_cast<int>(left.value()), ss});
}

Yardsticks work_tests(Steps& steps, const Worksheet& sheet, std::vector<Source> sources,
                      const std::optional<Math>& total_ss) {
  const auto place = [](const Source& source) { return std::pair(source.stratum, static_cast<unsigned>(source.term)); };
  std::ranges::sort(sources, {}, place);
  const auto has_terms = [&](int stratum) {
    return std::ranges::any_of(sources, [&](const Source& each) { return each.stratum == stratum && each.term >= 0; });
  };
  steps.step(say("Mean squares and F"));
  Yardsticks errors(sheet.units() + 1);
  const std::optional<OutsideError>& outside = sheet.frame.model.error;
  for (Source& source : sources) {
    const bool is_units = source.stratum == sheet.units();
    if (source.term != Source::error || !(is_units || has_terms(source.stratum)) || (is_units && outside)) continue;
    const Message label = error_label(sheet, source.stratum);
    const Math variance = steps.let(ms_of(user_name(label)), mean_square(source), sheet.square, "ms");
    if (variance.value() > 0) errors[source.stratum] = {variance, 1.0 * source.df};
    source.label = label;
  }
  if (outside) {
    const Math variance = named(squared(symbol("s")), number(outside->variance, sheet.square, "ms"));
    steps.tell(say("The error variance comes from outside the experiment: {symbol} = {variance}.", squared(symbol("s")),
                   variance));
    errors.back() = {variance, sheet.fit.error(sheet.units()).df};
  }
  if (!errors.back()) steps.tell(say("Nothing is left for the error of single runs, so there is no F to test by."));

  int worked = 0;
  for (const Source& source : sources) {
    const bool is_whole = source.term == Source::whole_stratum;
    const TermName term = source.term >= 0 ? sheet.frame.terms[source.term].name
                          : is_whole       ? TermName()
                                           : residual_term;
    steps.route.squares.push_back({sheet.fit.stratum_name(source.stratum), term, source.df, source.ss.value()});
    if (source.term < 0 || !errors[source.stratum]) continue;
    steps.silent = worked++ >= most_tests_worked;
    const Math label = user_name(source.label);
    const Math own = source.df == 1 ? source.ss : steps.let(ms_of(label), mean_square(source), sheet.square, "ms");
    steps.route.squares.back().f =
        steps.let(symbol("F", label), own / errors[source.stratum]->variance, ratio_look, "f").value();
  }
  steps.silent = false;

  Cells headings{say("Source"), say("df"), say("SS"), say("MS")};
  if (worked > 0) headings.insert(headings.end(), {say("F"), say("P")});
  const auto line_at = [&](int i) {
    const Source& source = sources[i];
    Cells cells{user_name(source.label), counted(source.df, "df"), number(source.ss.value(), sheet.square, "ss"),
                number(source.ss.value() / source.df, sheet.square, "ms")};
    if (const std::optional<double> f = steps.route.squares[i].f) {
      cells.push_back(number(*f, ratio_look, "f"));
      cells.push_back(number(f_upper(*f, source.df, errors[source.stratum]->df), {4, true}, "p"));
    }
    return cells;
  };
  std::vector<Cells> total;
  if (total_ss) total.push_back({say("Total"), counted(sheet.frame.runs() - 1 - sheet.filled, "df"), *total_ss});
  steps.show(table_of({}, headings, static_cast<int>(sources.size()), line_at, total));
  return errors;
}

void work_allowance(Steps& steps, const Worksheet& sheet, const Message& label, const std::vector<double>& means,
                    Math replication, const Yardstick& error, const std::vector<double>& sizes) {
  const auto count = static_cast<int>(means.size());
  if (count > most_means_compared) return;
  const double alpha = 1 - sheet.options.confidence;
  const Math q = named(symbol("q"), number(Studentized::range(count).critical(alpha, error.df), point_look));
  steps.step(say("The allowance for {source}", label));
  steps.tell(say("The upper {level}% point of the studentized range, for {count} means and {df} df, is {q} = {point}.",
                 counted(100 * alpha), Math(count), counted_df(error.df), symbol("q"), q));
  if (!sizes.empty()) {
    steps.tell(say(
        "The groups are unequal, so each pair has its own allowance (Tukey and Kramer). This is for the widest gap."));
    const auto share = [&](const Message& index, const auto mean) {
      return Math(1) / named(symbol("n", index), counted(sizes[mean - means.begin()]));
    };
    const Math both =
        share(say("highest"), std::ranges::max_element(means)) + share(say("lowest"), std::ranges::min_element(means));
    replication = steps.let(symbol("n"), Math(2) / both, {4});
  }
  const Math allowance =
      steps.let(symbol("w", user_name(label)), q * root(error.variance / replication), sheet.mean, "allowance");
  const auto [low, high] = std::ranges::minmax(means);
  const Math gap = number(high, sheet.mean) - number(low, sheet.mean);
  steps.tell(
      say("Means differ when they are more than {w} apart. The widest gap, {difference} = {gap}, {passes, select, true "
          "{passes it} other {does not pass it}}.",
          symbol("w"), gap, number(gap.value(), sheet.mean), gap.value() > allowance.value()));
}

void work_allowance(Steps& steps, const Worksheet& sheet, const Classification& own, const Yardstick& error) {
  if (own.factors.size() != 1 || !own.coarser.empty()) return;
  const Totals& totals = own.totals;
  // Batches differ through the samples within them too, which the error of single runs leaves out.
  const auto lies_within = [&](const Grouping& other) {
    return other.runs.classes > totals.runs.classes && other.runs.classes < sheet.frame.runs() &&
           is_nested(other.runs, totals.runs);
  };
  if (own.term < 0 && std::ranges::any_of(sheet.frame.blocks, lies_within)) return;
  std::vector<double> means;
  for (int i = 0; i < totals.runs.classes; ++i) means.push_back(totals.sums[i] / totals.sizes[i]);
  work_allowance(steps, sheet, own.label, means, named(symbol("n"), counted(totals.sizes[0])), error,
                 totals.is_even() ? std::vector<double>{} : totals.sizes);
}

}  // namespace runsheet::working
