#include "runsheet/recognize/proportions.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/model/frame.hpp"
#include "runsheet/read/events.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/recognize/grades.hpp"
#include "runsheet/table/factor.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// Of the rows with a count, the share that must have a total too.
constexpr double least_share_with_total = 0.8;
/// In fewer rows than this, a constant sum or a ceiling may well be chance.
constexpr int fewest_telling_rows = 4;
/// Past this many columns, only the names are searched for a count's partner.
constexpr std::size_t most_columns_summed = 40;

/// Row for row; NaN where a cell is not a number. Empty unless nearly all are whole numbers, and none is negative.
std::vector<double> counts_in(const Column& column, const std::vector<int>& rows) {
  std::vector<double> counts;
  int numbers = 0;
  int words = 0;
  for (const int row : rows) {
    const std::optional<double> value = parse_number(column.cells[row]);
    if (value && (*value < 0 || *value != std::floor(*value))) return {};
    numbers += value.has_value();
    words += !value && !column.cells[row].empty();
    counts.push_back(value.value_or(NAN));
  }
  return numbers > 4 * words ? counts : std::vector<double>{};
}

/// A response that holds counts, in the rows that have one.
struct CountedColumn {
  const Column& column;
  CountName kind;
  std::vector<int> rows;
  std::vector<double> counts;
  double most = 0;
};

/// How a count stands to the numbers beside it.
struct CountPairing {
  int rows = 0;
  int above = 0;  ///< Rows in which the count is the greater.
  int first_above = 0;
  int equal = 0;
  double least = HUGE_VAL;
  double most = 0;
  double least_sum = HUGE_VAL;
  double most_sum = 0;

  bool is_constant() const { return least == most; }
  bool has_constant_sum() const { return least_sum == most_sum && !is_constant() && rows >= fewest_telling_rows; }
  /// The count reaches the other number more than once, as it would a ceiling.
  bool touches() const { return equal > 1 && equal < rows && rows >= fewest_telling_rows; }
  bool has_only_slips() const { return rows > fewest_telling_rows && above <= std::max(1, rows / 10); }
};

std::optional<CountPairing> pair_counts(const CountedColumn& response, const std::vector<double>& others) {
  CountPairing pairing;
  for (std::size_t at = 0; at < others.size(); ++at) {
    const double count = response.counts[at];
    const double other = others[at];
    if (std::isnan(count + other)) continue;
    ++pairing.rows;
    if (count > other && pairing.above++ == 0) pairing.first_above = response.rows[at];
    pairing.equal += count == other && count > 0;
    pairing.least = std::min(pairing.least, other);
    pairing.most = std::max(pairing.most, other);
    pairing.least_sum = std::min(pairing.least_sum, count + other);
    pairing.most_sum = std::max(pairing.most_sum, count + other);
  }
  if (pairing.rows < least_share_with_total * static_cast<double>(response.rows.size())) return {};
  return pairing;
}

EvidentDistribution binomial_out_of(std::string total, Message why, bool is_sure) {
  return {.distribution = {.kind = DistributionKind::binomial, .out_of = std::move(total)},
          .why = std::move(why),
          .is_doubtful = !is_sure};
}

/// With a few counts above their totals, only what would otherwise be sure is worth a question.
std::optional<EvidentDistribution> allowing_for_slips(EvidentDistribution found, const CountedColumn& response,
                                                      const CountPairing& pairing) {
  if (pairing.above == 0) return found;
  if (found.is_doubtful || response.kind != CountName::event || !pairing.has_only_slips()) return {};
  found.is_doubtful = found.has_slips = true;
  found.why = say("{response} looks like a count out of {total}, but in row {row} it is more than that.",
                  response.column.name, found.distribution.out_of, pairing.first_above + 1);
  return found;
}

std::optional<EvidentDistribution> by_heading(const CountedColumn& response) {
  const std::string& name = response.column.name;
  const std::optional<HeadingTotal> stated = total_in_heading(name);
  if (!stated) return {};
  const CountName kind = count_name_of(stated->subject);
  // Marks out of 20 are written in the same way, and seeds/10 may be those of ten pods.
  const bool is_sure = kind == CountName::event || (kind == CountName::things && stated->is_spelt_out);
  const auto pairing = pair_counts(response, std::vector<double>(response.rows.size(), stated->total));
  if (kind == CountName::none || !pairing) return {};
  const Message why = say("The heading {response} gives a total of {total, number}, and no count is more than that.",
                          name, stated->total);
  CountedColumn named = response;
  named.kind = kind;
  return allowing_for_slips(binomial_out_of(text(stated->total), why, is_sure), named, *pairing);
}

int words_in_common(const std::string& one, const std::string& other) {
  const std::vector<std::string> words = words_of(one);
  return static_cast<int>(std::ranges::count_if(words_of(other), [&](const auto& word) { return has(words, word); }));
}

enum class Likelihood { none, doubtful, sure };

/// What the two names make of a column that the count stays within.
Likelihood likelihood_of_total(const Table& table, const CountedColumn& response, const Column& column, CountName kind,
                               const CountPairing& pairing) {
  using enum CountName;
  const auto sure_if = [](bool holds) { return holds ? Likelihood::sure : Likelihood::doubtful; };
  const bool is_event = response.kind == event;
  if (kind == trials) return sure_if(response.kind != things || pairing.touches());
  if (kind == total) {
    // A constant 100 is as often the sum of some percentages.
    const bool is_fixed = pairing.is_constant() && pairing.most != 100;
    return sure_if(is_event || (response.kind != things && is_fixed) || pairing.touches());
  }
  if (kind == letter_n) {
    // The letter also stands for nitrogen, and for the number of a row.
    const bool is_capital = column.name.starts_with('N');
    const bool is_nutrient = is_capital && (find_column(table, "P") || find_column(table, "K"));
    if (is_nutrient || (looks_set(column) && (is_capital || !is_event || pairing.least == 1))) return Likelihood::none;
    return sure_if(is_event || pairing.touches() || (response.kind == anonymous && !is_capital));
  }
  if (!is_event) return Likelihood::none;
  if (kind == things) {
    const bool is_steady = pairing.least >= 0.8 * pairing.most;
    return sure_if(is_steady || pairing.touches() || words_in_common(response.column.name, column.name) > 0);
  }
  return kind == other && pairing.is_constant() ? Likelihood::doubtful : Likelihood::none;
}

std::optional<EvidentDistribution> by_total(const Table& table, const CountedColumn& response, const Column& total,
                                            CountName kind, const CountPairing& pairing) {
  const Likelihood likelihood = likelihood_of_total(table, response, total, kind, pairing);
  if (likelihood == Likelihood::none || pairing.most < 2) return {};
  const std::string& name = response.column.name;
  const Message why = pairing.is_constant()
                          ? say("{response} holds whole numbers, and none is more than {total}, which is always "
                                "{size, number}.",
                                name, total.name, pairing.most)
                          : say("{response} holds whole numbers, and none is more than its {total}.", name, total.name);
  const bool fits_percentage = response.most <= 100 && pairing.least > 100 && may_be_percentage(name);
  const bool is_sure = likelihood == Likelihood::sure && !fits_percentage;
  return allowing_for_slips(binomial_out_of(total.name, why, is_sure), response, pairing);
}

std::optional<EvidentDistribution> by_failures(const CountedColumn& response, const Column& rest, CountName kind,
                                               const CountPairing& pairing) {
  const std::string& name = response.column.name;
  const bool are_opposed = are_opposites(name, rest.name);
  EvidentDistribution found{.distribution = {.kind = DistributionKind::binomial, .failures = rest.name}};
  if (pairing.has_constant_sum() && pairing.most_sum > 1) {
    const bool is_named = are_opposed || response.kind == CountName::event || kind == CountName::event;
    if (!is_named && pairing.most_sum == 100) return {};
    found.is_doubtful = !is_named;
    found.why = say("{response} and {failures} are whole numbers that add up to {sum, number} in every row.", name,
                    rest.name, pairing.most_sum);
    return found;
  }
  if (!are_opposed || pairing.most_sum < 2) return {};
  found.is_doubtful = event_of(name).is_vague;
  found.why = say("{response} and {failures} are whole numbers, and are named as opposite outcomes.", name, rest.name);
  return found;
}

/// The surest partner: a total before failures, then the one with most words of the count's name, then the nearest.
std::optional<EvidentDistribution> by_partner(const Table& table, const Model& model, const CountedColumn& response) {
  const std::string& name = response.column.name;
  const std::vector<std::string> used = columns_in(model);
  const bool may_have_total = response.kind < CountName::trials;
  std::optional<EvidentDistribution> best;
  std::tuple<bool, bool, bool, int, std::ptrdiff_t> best_rank;
  for (const Column& column : table.columns) {
    if (&column == &response.column || has(used, column.name)) continue;
    const CountName kind = count_name_of(column.name);
    const bool is_unnamed = kind == CountName::other || kind == CountName::anonymous;
    if (kind == CountName::none || (is_unnamed && table.columns.size() > most_columns_summed)) continue;
    const std::optional<CountPairing> pairing = pair_counts(response, counts_in(column, response.rows));
    if (!pairing) continue;
    std::optional<EvidentDistribution> found = by_failures(response, column, kind, *pairing);
    if (!found && may_have_total) found = by_total(table, response, column, kind, *pairing);
    if (!found) continue;
    const std::tuple rank(!found->is_doubtful, found->has_slips, found->distribution.failures.empty(),
                          words_in_common(name, column.name), -std::abs(2 * (&column - &response.column) - 1));
    if (best && rank <= best_rank) continue;
    best = std::move(found);
    best_rank = rank;
  }
  return best;
}

/// Of two words, the success is the outcome that the heading names, or else the one that such results are usually
/// counted by.
std::optional<EvidentDistribution> by_words(const Column& column, const std::vector<int>& rows) {
  const std::vector<std::string> grades = grades_in(column);
  if (grades.size() > 2) {
    return EvidentDistribution{
        .distribution = {.kind = DistributionKind::ordinal},
        .order = grades,
        .why = say("{response} holds the words {grades}.", column.name, and_list(grades, grades.size()))};
  }
  std::set<std::string_view> seen;
  for (const int row : rows) {
    if (seen.insert(column.cells[row]).second && (seen.size() > 2 || parse_number(column.cells[row]))) return {};
  }
  if (seen.size() != 2) return {};
  std::vector<std::string> order = grades.empty() ? as_factor(column, rows).levels : grades;
  const Event asked = event_of(column.name);
  const auto claim = [&](const std::string& label, const std::string& other) {
    const Event own = event_of_label(label);
    const bool is_asked = own.family >= 0 && own.family == asked.family && own.is_chief == asked.is_chief;
    return std::tuple(!negates(label, other), is_asked, own.family < 0 ? 0 : own.is_chief ? 1 : -1);
  };
  if (claim(order[0], order[1]) > claim(order[1], order[0])) std::swap(order[0], order[1]);
  EvidentDistribution found = binomial_out_of(
      "", say("{response} is always \"{success}\" or \"{failure}\".", column.name, order[1], order[0]), true);
  found.order = std::move(order);
  return found;
}

}  // namespace

std::optional<EvidentDistribution> evident_distribution(const Table& table, const Model& model) {
  const Column* column = find_column(table, model.response);
  if (!column || !model.summaries.empty() || !model.replication.empty()) return {};
  const std::set<int> excluded(model.excluded.begin(), model.excluded.end());
  CountedColumn response{*column, count_name_of(column->name)};
  for (int row = 0; row < row_count(table); ++row) {
    if (!column->cells[row].empty() && !excluded.contains(row)) response.rows.push_back(row);
  }
  response.counts = counts_in(*column, response.rows);
  if (response.counts.empty()) return by_words(*column, response.rows);
  for (const double count : response.counts) response.most = std::fmax(response.most, count);
  if (response.most == 0) return {};

  std::optional<EvidentDistribution> found = by_heading(response);
  if ((!found || found->is_doubtful) && response.kind != CountName::none) {
    std::optional<EvidentDistribution> beside = by_partner(table, model, response);
    if (beside && (!found || !beside->is_doubtful)) found = std::move(beside);
  }
  const bool is_yes_or_no = response.most == 1 && has(response.counts, 0.0);
  if (!is_yes_or_no || (found && !found->is_doubtful && response.kind == CountName::event)) return found;
  return binomial_out_of("", say("{response} is always 0 or 1.", column->name), true);
}

std::string proportion_key(const std::string& column) { return "proportion:" + column; }

Guess proportion_guess(const std::string& response, const EvidentDistribution& found) {
  const Distribution& own = found.distribution;
  if (own.kind == DistributionKind::ordinal) {
    return {proportion_key(response),
            sentences({found.why, say("Are they grades, in that order?")}),
            {{"yes", say("Yes, analyse them as ordered grades")}, {"no", say("No, they are only names")}},
            "yes"};
  }
  const Message question =
      !own.failures.empty()
          ? say("Do {response} and {failures} count the two outcomes of the same trials?", response, own.failures)
      : !own.out_of.empty() ? say("Is {response} a count out of {total}?", response, own.out_of)
                            : say("Is {response} a yes-or-no result?", response);
  return {proportion_key(response),
          sentences({found.why, question}),
          {{"yes", say("Yes, analyse it as a proportion")}, {"no", say("No, analyse it as a measurement")}},
          found.is_doubtful ? "no" : "yes"};
}

bool looks_set(const Column& column) {
  constexpr std::size_t most_settings = 8;
  std::map<double, int> runs;
  for (const std::string& cell : column.cells) {
    if (const std::optional<double> value = parse_number(cell)) ++runs[*value];
  }
  if (runs.size() < 2) return false;
  std::set<double> steps;
  int least = runs.begin()->second;
  int most = least;
  for (auto at = std::next(runs.begin()); at != runs.end(); ++at) {
    steps.insert(at->first - std::prev(at)->first);
    least = std::min(least, at->second);
    most = std::max(most, at->second);
  }
  if (most > least + (least > 1)) return false;
  return (least > 1 && runs.size() <= most_settings) || (runs.size() > 2 && steps.size() == 1);
}

}  // namespace runsheet
