#include "runsheet/teach/working/classifications.hpp"

#include <algorithm>
#include <map>

#include "runsheet/fit/matrix/treatment_structure.hpp"

namespace runsheet::working {
namespace {

constexpr std::size_t most_classifications = 150;
constexpr int most_worked = 16;
constexpr int most_totals = 60;
constexpr int most_across = 7;

/// Renumbers the classes in the order of the factors' levels, the last changing fastest.
Partition in_level_order(const Partition& runs, const std::vector<const Factor*>& factors) {
  if (factors.empty()) return runs;
  std::map<std::vector<int>, int> by_levels;
  for (int run = 0, next = 0; next < runs.classes; ++run) {
    if (runs.of[run] != next) continue;
    std::vector<int> levels;
    for (const Factor* factor : factors) levels.push_back(factor->runs.of[run]);
    by_levels[levels] = next++;
  }
  std::vector<int> place(runs.classes);
  int next = 0;
  for (const auto& [levels, old] : by_levels) place[old] = next++;
  Partition ordered = runs;
  for (int& which : ordered.of) which = place[which];
  return ordered;
}

WorkedLine totals_table(const Worksheet& sheet, const Classification& own, const Math& letter, double grand_mean) {
  const Totals& totals = own.totals;
  const int classes = totals.runs.classes;
  const auto levels_of = [&](int which, std::size_t factors) {
    const auto run = std::ranges::find(totals.runs.of, which) - totals.runs.of.begin();
    Cells cells;
    for (std::size_t f = 0; f < factors; ++f) {
      cells.push_back(user_name(own.factors[f]->levels[own.factors[f]->runs.of[run]]));
    }
    return own.factors.empty() ? Cells{serial(which + 1)} : cells;
  };
  Cells headings(own.factors.empty() ? 1 : 0, say("Group"));
  double crossed = 1;
  for (const Factor* factor : own.factors) {
    headings.push_back(user_name(factor->name));
    crossed *= factor->runs.classes;
  }
  if (own.factors.size() > 1 && crossed == classes && totals.is_even() &&
      own.factors.back()->runs.classes <= most_across) {
    const Factor& across = *own.factors.back();
    headings.pop_back();
    for (const std::string& level : across.levels) headings.push_back(user_name(level));
    const auto line_at = [&](int line) {
      Cells cells = levels_of(line * across.runs.classes, own.factors.size() - 1);
      for (int i = 0; i < across.runs.classes; ++i)
        cells.push_back(sheet.total_of(totals, line * across.runs.classes + i));
      return cells;
    };
    return headed_by(
        table_of(say("Totals {letter}", letter), headings, classes / across.runs.classes, line_at, {}, most_totals),
        across);
  }
  headings.insert(headings.end(), {symbol("n"), say("Total {letter}", letter), say("Mean")});
  if (own.coarser.empty()) headings.emplace_back(say("Less grand mean"));
  const auto line_at = [&](int which) {
    Cells cells = levels_of(which, own.factors.size());
    const double mean = totals.sums[which] / totals.sizes[which];
    cells.insert(cells.end(), {counted(totals.sizes[which]), sheet.total_of(totals, which), number(mean, sheet.mean),
                               number(mean - grand_mean, sheet.mean)});
    return cells;
  };
  return table_of({}, headings, classes, line_at, {}, most_totals);
}

}  // namespace

std::optional<std::vector<Classification>> classify(const Worksheet& sheet, bool with_treatments) {
  const Frame& frame = sheet.frame;
  const TreatmentStructure& structure = sheet.fit.structure();
  std::vector<Classification> all;
  const auto add = [&](const Message& label, const Partition& runs, std::vector<const Factor*> factors) {
    const auto is_same = [&](const Classification& known) { return known.totals.runs == runs; };
    if (runs.classes > 1 && std::ranges::none_of(all, is_same)) all.push_back({label, {runs}, std::move(factors)});
  };
  if (with_treatments && frame.terms.size() > most_classifications) return {};
  std::vector<Partition> term_cells(with_treatments ? frame.terms.size() : 0);
  for (int term = 0; term < term_cells.size(); ++term) {
    const bool is_dropped = frame.terms[term].derived && sheet.options.ss == SumsOfSquares::sequential;
    if (is_dropped || structure.first_part(term) == structure.first_part(term + 1)) continue;
    std::vector<const Factor*> factors;
    for (const int variable : frame.terms[term].variables) factors.push_back(&frame.variables[variable].factor);
    add(sheet.term_label(term), term_cells[term] = cells_of(frame, frame.terms[term].variables), factors);
  }
  const auto treatments = static_cast<std::ptrdiff_t>(all.size());
  for (int stratum = 0; stratum < sheet.units(); ++stratum) {
    add(sheet.stratum_label(stratum), frame.blocks[stratum].runs, sheet.factors_of(frame.blocks[stratum]));
  }
  std::rotate(all.begin(), all.begin() + treatments, all.end());

  for (std::size_t i = 1; i < all.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Partition& a = all[i].totals.runs;
      const Partition& b = all[j].totals.runs;
      if (is_nested(a, b) || is_nested(b, a)) continue;
      if (all.size() > most_classifications || !sheet.has_even_weights() || !is_orthogonal(a, b)) return {};
      add(say("{first} with {second}", all[j].label, all[i].label), link(a, b), {});
    }
  }

  // Each comes as early as those coarser than it allow, so that the order is otherwise the formulas'.
  for (auto later = all.begin(); later != all.end(); ++later) {
    const auto is_finer = [&](const Classification& each) { return is_nested(each.totals.runs, later->totals.runs); };
    std::rotate(std::find_if(all.begin(), later, is_finer), later, later + 1);
  }
  std::vector<Classification> kept;
  for (Classification& own : all) {
    const Partition& runs = own.totals.runs;
    own.df = runs.classes - 1;
    for (int other = 0; other < kept.size(); ++other) {
      if (!is_nested(runs, kept[other].totals.runs)) continue;
      own.coarser.push_back(other);
      own.df -= kept[other].df;
    }
    while (own.stratum < sheet.units() && !is_nested(frame.blocks[own.stratum].runs, runs)) ++own.stratum;
    for (int term = 0; term < term_cells.size() && own.term < 0; ++term) {
      if (is_nested(term_cells[term], runs)) own.term = term;
    }
    own.totals = sheet.totals_by(in_level_order(runs, own.factors));
    if (own.df > 0) kept.push_back(std::move(own));
  }
  return kept;
}

Opening work_opening(Steps& steps, const Worksheet& sheet) {
  const Totals runs = sheet.single_runs();
  const Totals all = sheet.totals_by(whole(sheet.frame.runs()));
  Opening opening{named(symbol("N"), counted(all.sizes[0]))};
  steps.step(say("The grand total and the correction term"));
  steps.tell(sheet.frame.weights.empty()
                 ? say("There are {N} = {count} values of {y}.", symbol("N"), opening.plots, symbol("y"))
                 : say("Each value {y} is the total of {n} plots, and there are {N} = {count} in all.", symbol("y"),
                       symbol("n"), symbol("N"), opening.plots));
  const Math sum = series(runs.runs.classes, [&](int run) { return sheet.total_of(runs, run); }, all.sums[0]);
  opening.grand_total =
      steps.let(symbol("G"), named(sum_of(symbol("y")), sum), sheet.total, "", sheet.sources([](int) { return 1; }));
  opening.correction = steps.let(symbol("C"), squared(opening.grand_total) / opening.plots, sheet.square, "correction");
  opening.total_ss =
      steps.let(ss_of(say("total")), sheet.squares_over_sizes(runs, "y") - opening.correction, sheet.square, "ss");
  return opening;
}

void work_classifications(Steps& steps, const Worksheet& sheet, const Opening& opening,
                          std::vector<Classification>& classifications) {
  int worked = 0;
  for (Classification& own : classifications) {
    if (worked++ == most_worked) {
      steps.tell(
          say("{count, plural, one {The last sum of squares is} other {The other # sums of squares are}} found in the "
              "same way.",
              classifications.size() - most_worked));
      steps.silent = true;
    }
    const Math label = user_name(own.label);
    const std::string letter = own.term < 0 ? "B" : "T";
    steps.step(say("The sum of squares for {source}", own.label));
    if (own.factors.empty())
      steps.tell(say("These two have a comparison in common: that between the following groups."));
    if (own.term >= 0 && own.stratum < sheet.units()) {
      steps.tell(
          say("This is a comparison between the levels of {stratum}.", user_name(sheet.stratum_label(own.stratum))));
    }
    if (!steps.silent) {
      steps.show(totals_table(sheet, own, symbol(letter), opening.grand_total.value() / opening.plots.value()));
    }
    Cells squares;
    Cells df;
    for (const int other : own.coarser) {
      squares.push_back(classifications[other].ss);
      df.emplace_back(classifications[other].df);
    }
    const Math between = sheet.squares_over_sizes(own.totals, letter) - opening.correction;
    own.ss = steps.let(ss_of(label), less(between, squares), sheet.square, "ss");
    steps.let_df(label, less(Math(own.totals.runs.classes) - 1, df));
  }
  steps.silent = false;
}

}  // namespace runsheet::working
