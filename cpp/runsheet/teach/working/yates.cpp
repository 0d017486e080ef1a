// From Yates's last column to the analysis of variance, allowing for what the blocks confound.
#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/teach/working/closing.hpp"
#include "runsheet/teach/working/column_steps.hpp"
#include "runsheet/teach/working/routes.hpp"

namespace runsheet::working {
namespace {

/// Every component is compared with every block.
constexpr double most_confounding_work = 2e7;
constexpr int most_terms_summed = 15;

/// Where a component's information lies.
struct Placed {
  int stratum = 0;                 ///< -1 when it is spread over several.
  std::vector<double> block_sums;  ///< Then: the sum of its multipliers in each of the smallest blocks.
};

std::optional<std::vector<Placed>> place_components(const Worksheet& sheet, const Columns& columns) {
  const Frame& frame = sheet.frame;
  std::vector<Placed> places(columns.size(), {sheet.units()});
  const auto is_complete = [&](const Grouping& block) {
    return is_orthogonal(block.runs, columns.cells.runs) && link(block.runs, columns.cells.runs).classes == 1;
  };
  if (std::ranges::all_of(frame.blocks, is_complete)) return places;
  if (1.0 * columns.size() * frame.runs() > most_confounding_work) return {};
  const auto passes = static_cast<int>(columns.passes.size());
  for (int line = 1; line < columns.size(); ++line) {
    std::vector<double> contrast;
    for (const int cell : columns.cells.runs.of) contrast.push_back(columns.multiplier(passes, line, cell));
    Placed& place = places[line];
    const double whole_length = (1 - 1e-9) * sum_of_squares(contrast);
    while (place.stratum >= 0 && sum_of_squares(sheet.fit.project(place.stratum, contrast)) < whole_length)
      --place.stratum;
    if (place.stratum >= 0) continue;
    const Partition& blocks = frame.blocks.back().runs;
    place.block_sums.resize(blocks.classes);
    for (int run = 0; run < frame.runs(); ++run) place.block_sums[blocks.of[run]] += contrast[run];
  }
  return places;
}

/// True when the partly confounded components are still orthogonal to each other within the smallest blocks, and every
/// other block term holds those.
bool can_adjust_singly(const Worksheet& sheet, const std::vector<Placed>& places, const std::vector<int>& partial) {
  constexpr std::size_t most_adjusted = 64;
  const Partition& blocks = sheet.frame.blocks.back().runs;
  const auto holds_them = [&](const Grouping& other) { return is_nested(blocks, other.runs); };
  if (partial.size() > most_adjusted || !std::ranges::all_of(sheet.frame.blocks, holds_them)) return false;
  const std::vector<int> sizes = class_sizes(blocks);
  for (const int a : partial) {
    for (const int b : partial) {
      double product = 0;
      for (int i = 0; i < blocks.classes; ++i) product += places[a].block_sums[i] * places[b].block_sums[i] / sizes[i];
      if (a != b && std::abs(product) > 1e-9) return false;
    }
  }
  return true;
}

/// Says, under the columns, which of their lines the blocks disturb.
void tell_confounding(Steps& steps, const Worksheet& sheet, const Columns& columns, const std::vector<Placed>& places) {
  std::vector<std::string> lost;
  std::vector<std::string> partial;
  for (int line = 1; line < columns.size(); ++line) {
    if (places[line].stratum < sheet.units())
      (places[line].stratum < 0 ? partial : lost).push_back(columns.labels[line]);
  }
  std::vector<WorkedLine>& lines = steps.route.steps.front().lines;
  const auto add = [&](const Message& words) { lines.push_back({WorkedKind::sentence, {.words = words}}); };
  if (!lost.empty()) add(say("Wholly between blocks: {terms}.", and_list(lost, 16)));
  if (!partial.empty())
    add(say("Partly confounded with blocks, and so not to be read from this table: {terms}.", and_list(partial, 16)));
}

/// Takes the blocks' share out of a partly confounded component, and gives what is then its sum of squares.
Math work_partial(Steps& steps, const Worksheet& sheet, const Columns& columns, int line, const Placed& place) {
  const Totals blocks = sheet.totals_by(sheet.frame.blocks.back().runs);
  const double weight = sheet.frame.weight(0);
  Math total = named(symbol("g"), last_entry(sheet, columns, line));
  Cells shares;
  double lost = 0;
  for (int i = 0; i < blocks.runs.classes; ++i) {
    const double mean = place.block_sums[i] * weight / blocks.sizes[i];
    if (mean == 0) continue;
    shares.push_back(counted(mean) * sheet.total_of(blocks, i));
    lost += mean * mean * blocks.sizes[i];
  }
  const Math mean = symbol("c");
  const Math sum = series(static_cast<int>(shares.size()), [&](int i) { return shares[i]; });
  const Math label = columns.line_label(line);
  total = steps.let(symbol("g′", label), total - named(sum_of(mean * symbol("B")), sum), sheet.mean);
  const Math divisor = named(symbol(columns.two_level ? "N" : "d"), counted(columns.divisors[line])) -
                       named(sum_of(symbol("n") * squared(mean)), counted(lost));
  return steps.let(ss_of(label), squared(total) / divisor, sheet.square, "ss");
}

void work_threshold(Steps& steps, const Worksheet& sheet, const Columns& columns, const std::vector<int>& lines,
                    const Yardstick& error) {
  const double alpha = 1 - sheet.options.confidence;
  const Math t = named(symbol("t"), number(t_critical(alpha / 2, error.df), {3, true}));
  steps.step(say("The least significant total"));
  steps.tell(say("The two-sided {level}% point of Student's distribution on {df} df is {t} = {point}.",
                 counted(100 * alpha), counted_df(error.df), symbol("t"), t));
  const Math plots = named(symbol("N"), counted(columns.divisors[0]));
  const Math least = steps.let(symbol("w"), t * root(plots * error.variance), sheet.mean);
  steps.let(indexed(say("SE"), say("effect")), Math(2) * root(error.variance / plots), sheet.mean, "se");
  std::vector<std::string> passing;
  for (const int line : lines) {
    if (std::abs(columns.entries.back()[line]) > least.value()) passing.push_back(columns.labels[line]);
  }
  const Message terms = and_list(passing, 16);
  steps.tell(sheet.units() > 0 ? say("Of the terms that are clear of blocks, {count, plural, =0 {none has} one "
                                     "{{terms} has} other {{terms} have}} a total {g} larger in size than {w}.",
                                     passing.size(), terms, symbol("g"), symbol("w"))
                               : say("Of the terms, {count, plural, =0 {none has} one {{terms} has} other {{terms} "
                                     "have}} a total {g} larger in size than {w}.",
                                     passing.size(), terms, symbol("g"), symbol("w")));
}

/// A line of the table for each term in each stratum, from the squares of its components.
std::vector<Source> term_sources(Steps& steps, const Worksheet& sheet, const Cells& squares,
                                 const std::vector<int>& terms, const std::vector<int>& strata) {
  std::vector<std::vector<int>> lines(sheet.frame.terms.size() * (sheet.units() + 1));
  for (int line = 1; line < squares.size(); ++line) {
    if (terms[line] >= 0 && strata[line] >= 0) lines[terms[line] * (sheet.units() + 1) + strata[line]].push_back(line);
  }
  std::vector<Source> sources;
  int summed = 0;
  for (const std::vector<int>& own : lines) {
    if (own.empty()) continue;
    const auto df = static_cast<int>(own.size());
    const Message label = sheet.term_label(terms[own[0]]);
    if (df > 1 && summed++ == 0) steps.step(say("The terms of the model"));
    steps.silent = df == 1 || summed > most_terms_summed;
    const Math sum = series(df, [&](int i) { return number(squares[own[i]].value(), sheet.square); });
    sources.push_back(
        {label, strata[own[0]], terms[own[0]], df, steps.let(ss_of(user_name(label)), sum, sheet.square, "ss")});
    steps.silent = false;
  }
  return sources;
}

/// What is left of each stratum of blocks when the terms in it are taken out.
void add_block_errors(Steps& steps, const Worksheet& sheet, const std::vector<Source>& blocks,
                      std::vector<Source>& sources) {
  for (Source block : blocks) {
    Cells within;
    for (const Source& source : sources) {
      if (source.stratum != block.stratum) continue;
      within.push_back(source.ss);
      block.df -= source.df;
    }
    if (block.df > 0 && !within.empty()) {
      steps.step(say("What is left of {source}", block.label));
      block.label = say("{source}, left", block.label);
      block.ss = steps.let(ss_of(user_name(block.label)), less(block.ss, within), sheet.square, "ss");
    }
    if (block.df > 0) sources.push_back(block);
  }
}

}  // namespace

std::optional<WorkedRoute> by_sums_and_differences(const Worksheet& sheet) {
  const std::optional<Columns> found = make_columns(sheet);
  const std::optional<std::vector<Placed>> places = found ? place_components(sheet, *found) : std::nullopt;
  if (!places) return {};
  const Columns& columns = *found;
  Steps steps("yates", say("By Yates's sums and differences"));
  work_passes(steps, sheet, columns);
  tell_confounding(steps, sheet, columns, *places);

  std::vector<int> term_of(1 << columns.passes.size(), -1);
  for (const TreatmentStructure::Part& part : sheet.fit.structure().parts())
    term_of[columns.factors_in(part.variables)] = part.term;
  std::vector<int> terms;
  std::vector<int> strata;
  std::vector<int> partial;
  std::vector<int> clear;
  Cells squares;
  for (int line = 0; line < columns.size(); ++line) {
    terms.push_back(line == 0 ? -1 : term_of[columns.factors_in(line)]);
    strata.push_back((*places)[line].stratum);
    squares.push_back(number(columns.square(line), sheet.square));
    if (terms[line] >= 0 && strata[line] < 0) partial.push_back(line);
    if (terms[line] >= 0 && strata[line] == sheet.units()) clear.push_back(line);
  }
  // Slopes that are taken as written, and not about their centres, have other sums of squares.
  Frame as_written = sheet.frame;
  as_written.slopes_as_written = sheet.options.ss == SumsOfSquares::sequential;
  const bool has_slopes = std::ranges::any_of(as_written.variables, &Variable::numeric);
  if (has_slopes && !TreatmentStructure(as_written).is_coded()) return steps.route;
  std::optional<std::vector<Classification>> groupings = classify(sheet, false);
  if (!groupings || (!partial.empty() && !can_adjust_singly(sheet, *places, partial))) return steps.route;

  const Opening opening = work_opening(steps, sheet);
  work_classifications(steps, sheet, opening, *groupings);
  const std::vector<Source> blocks =
      gather_sources(steps, sheet, *groupings, partial.empty() ? Source::error : Source::whole_stratum);
  steps.route.complete = true;
  if (!partial.empty()) {
    steps.step(say("Adjusting for partial confounding"));
    steps.tell(
        say("In a block of {n} plots with the total {B}, let {c} be the mean of the term's multipliers. It is 0 where "
            "the block is clear of the term.",
            symbol("n"), symbol("B"), symbol("c")));
    for (int line = 1; line < columns.size(); ++line) {
      if (has(partial, line)) squares[line] = work_partial(steps, sheet, columns, line, (*places)[line]);
      steps.route.complete &= terms[line] < 0 || strata[line] < 0 || strata[line] == sheet.units();
      strata[line] = strata[line] < 0 || strata[line] == sheet.units() ? sheet.units() : -1;
    }
  }
  std::vector<Source> sources = term_sources(steps, sheet, squares, terms, strata);
  add_block_errors(steps, sheet, blocks, sources);
  work_error(steps, sheet, opening, sources);

  std::vector<int> pooled;
  for (int line = 1; line < columns.size(); ++line) {
    if (terms[line] < 0 && (*places)[line].stratum == sheet.units()) pooled.push_back(line);
  }
  if (!pooled.empty() && pooled.size() == sheet.fit.residual_df(sheet.units())) {
    std::vector<std::string> labels;
    for (const int line : pooled) labels.push_back(columns.labels[line]);
    steps.tell(say("That is just the components that the model leaves out, {components}, pooled.", and_list(labels)));
    const auto square = [&](int i) {
      return columns.two_level ? squared(last_entry(sheet, columns, pooled[i])) : squares[pooled[i]];
    };
    const Math sum = series(static_cast<int>(pooled.size()), square);
    steps.let(ss_of(say("pooled")), columns.two_level ? sum / counted(columns.divisors[0]) : sum, sheet.square, "ss");
  }
  const std::optional<Yardstick> error = work_tests(steps, sheet, sources, opening.total_ss).back();
  if (error && columns.two_level && !clear.empty()) work_threshold(steps, sheet, columns, clear, *error);
  return steps.route;
}

}  // namespace runsheet::working
