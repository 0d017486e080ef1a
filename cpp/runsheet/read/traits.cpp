// Traits that are stacked in one column, beside a column of their values.
#include <algorithm>
#include <cmath>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/margins.hpp"
#include "runsheet/read/series.hpp"
#include "runsheet/table/labels.hpp"
#include "runsheet/table/partition.hpp"

namespace runsheet {
namespace {

constexpr std::size_t trait_cells_sampled = 5000;

/// The weight of evidence at which the traits are parted. With one less, that is only offered.
constexpr int enough_for_traits = 3;

Partition classes_of(const Column& column, Labels& labels) {
  Partition classes;
  classes.of.reserve(column.cells.size());
  for (const std::string& cell : column.cells) classes.of.push_back(labels.add(cell));
  classes.classes = labels.size();
  return classes;
}

bool has_some_numbers(const Column& column) {
  const std::size_t step = 1 + column.cells.size() / 101;
  std::size_t numbers = 0;
  std::size_t filled = 0;
  for (std::size_t row = 0; row < column.cells.size(); row += step) {
    filled += !column.cells[row].empty();
    numbers += is_value(column.cells[row]);
  }
  return 3 * numbers > filled;
}

/// True when the values of two labels are of quite different sizes, and do not overlap.
bool have_sizes_apart(const Column& names, const Column& values, const Labels& labels) {
  std::vector<CellTally> tallies(labels.size());
  for (std::size_t row = 0; row < names.cells.size(); row += 1 + names.cells.size() / trait_cells_sampled) {
    const std::optional<double> value = rough_value(values.cells[row]);
    if (value) tallies[labels.find(names.cells[row])].add(std::abs(*value));
  }
  std::erase_if(tallies, [](const CellTally& tally) { return tally.count < 2; });
  if (tallies.size() < 2) return false;
  const auto mean = [](const CellTally& tally) { return tally.sum / tally.count; };
  const auto [least, most] = std::ranges::minmax(tallies, {}, mean);
  return mean(most) > 4 * mean(least) && most.low > least.high;
}

int weight_for_traits(const Column& names, const Column& values) {
  Labels labels;
  for (const std::string& cell : names.cells) {
    if (cell.empty() || labels.add(cell) >= limits::columns.most) return 0;
  }
  if (labels.size() < 2 || 2 * labels.size() > names.cells.size()) return 0;
  int like_traits = 0;
  bool are_series = true;
  const std::string pattern = heading_pattern(std::string(labels[0]));
  for (int label = 0; label < labels.size(); ++label) {
    const std::string name(labels[label]);
    like_traits += sense_of(name) == Sense::response && !has_cue(name, Cue::level) && !is_control_word(name);
    are_series = are_series && !pattern.empty() && heading_pattern(name) == pattern;
  }
  const bool is_called_traits = has_cue(names.name, Cue::trait);
  if (are_series && !is_called_traits) return 0;
  const Sense sense = sense_of(names.name);
  const int by_name = is_called_traits                                  ? 2
                      : sense == Sense::treatment || is_grouping(sense) ? -1
                                                                        : has_cue(names.name, Cue::variable);
  return by_name + has_cue(values.name, Cue::value) + 2 * (2 * like_traits > labels.size()) +
         have_sizes_apart(names, values, labels);
}

/// For each stacked row, its row among the units. A unit with a trait several times has several rows.
Partition rows_of_units(const Partition& units, const Partition& traits) {
  const Partition cells = cross(units, traits);
  std::vector<int> seen(cells.classes);
  Partition turns;
  for (const int cell : cells.of) turns.of.push_back(seen[cell]++);
  turns.classes = std::ranges::max(seen);
  return cross(units, turns);
}

/// Which columns describe the unit. The others, such as the time of scoring, would give each trait rows of its own, and
/// are kept only where they are needed to tell a trait's values apart.
std::vector<bool> unit_columns(const Table& table, const std::vector<bool>& is_open, const Partition& traits,
                               Partition& units) {
  std::vector<bool> kept(is_open.size());
  enum class Pass { shared, needed, free };
  for (const Pass pass : {Pass::shared, Pass::needed, Pass::free}) {
    int rows = rows_of_units(units, traits).classes;
    for (std::size_t at = 0; at < kept.size(); ++at) {
      if (!is_open[at] || kept[at]) continue;
      Labels labels;
      const Partition own = classes_of(table.columns[at], labels);
      // Such as the unit of measurement.
      if (own.classes > 1 && is_nested(traits, own)) continue;
      if (pass == Pass::shared && is_nested(own, traits)) continue;
      Partition finer = cross(units, own);
      const int more = rows_of_units(finer, traits).classes;
      kept[at] = pass == Pass::needed ? cross(finer, traits).classes > cross(units, traits).classes
                                      : more <= rows + (pass == Pass::shared ? 1 + rows / 4 : 0);
      if (!kept[at]) continue;
      units = std::move(finer);
      rows = more;
    }
  }
  return kept;
}

struct StackedTraits {
  int names = 0;
  int values = 0;
  int weight = 0;
};

/// The values are in the column that is called so, or else in the last column of numbers.
StackedTraits likeliest_traits(const Table& table) {
  const std::vector<Column>& columns = table.columns;
  std::vector<int> worded;
  StackedTraits best{.values = -1};
  for (int at = 0; at < columns.size(); ++at) {
    if (!has_some_numbers(columns[at])) {
      worded.push_back(at);
    } else if (best.values < 0 || has_cue(columns[at].name, Cue::value) ||
               !has_cue(columns[best.values].name, Cue::value)) {
      best.values = at;
    }
  }
  if (best.values < 0) return {};
  for (const int at : worded) {
    const int weight = weight_for_traits(columns[at], columns[best.values]);
    if (weight > best.weight) best = {at, best.values, weight};
  }
  return best;
}

}  // namespace

void spread_traits(DraftTable& draft, Dialogue& dialogue) {
  const std::vector<Column>& columns = draft.table.columns;
  if (columns.size() < 3) return;
  const StackedTraits stacked = likeliest_traits(draft.table);
  if (stacked.weight < enough_for_traits - 1) return;
  const Column& names = columns[stacked.names];
  const Column& values = columns[stacked.values];
  Labels labels;
  const Partition traits = classes_of(names, labels);
  std::vector<bool> is_open(columns.size(), true);
  is_open[stacked.names] = is_open[stacked.values] = false;
  Partition units = whole(row_count(draft.table));
  const std::vector<bool> kept = unit_columns(draft.table, is_open, traits, units);

  // Parting them again would undo the layout that the user chose.
  const bool was_asked_for = names.name == draft.stacked && dialogue.answers.contains("layout");
  bool is_likely = stacked.weight >= enough_for_traits && !was_asked_for;
  Messages lost;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (kept[at]) continue;
    is_likely = is_likely && !dialogue.is_named(columns[at].name);
    if (is_open[at]) lost.push_back(say("\"{text}\"", columns[at].name));
  }
  std::vector<std::string> trait_names;
  for (int label = 0; label < labels.size(); ++label) trait_names.emplace_back(labels[label]);
  const Guess guess{
      "traits",
      say("Column \"{column}\" may name the traits whose values are in \"{values}\": {traits}.", names.name,
          values.name, and_list(trait_names, 4)),
      {{"columns", say("Make each trait a response")}, {"keep", say("Keep them as the levels of a factor")}},
      is_likely ? "columns" : "keep"};
  if (dialogue.settle(is_likely ? Doubt::repair : Doubt::assumption, guess) == "keep") return;
  if (!lost.empty()) {
    dialogue.report(say(
        "{count, plural, one {Column {columns} differs from trait to trait, and is} other {Columns {columns} differ "
        "from trait to trait, and are}} left out.",
        lost.size(), and_list(lost)));
  }

  const Partition rows = rows_of_units(units, traits);
  limits::require(limits::table_cells, static_cast<double>(rows.classes) * traits.classes,
                  say("Delete the columns that are not used."));
  DraftTable spread{.lines = std::vector<int>(rows.classes)};
  std::vector<Column>& made = spread.table.columns;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (!kept[at]) continue;
    Column& column = made.emplace_back(Column{columns[at].name, std::vector<std::string>(rows.classes)});
    for (std::size_t row = 0; row < rows.of.size(); ++row) column.cells[rows.of[row]] = columns[at].cells[row];
  }
  const std::size_t first_trait = made.size();
  std::vector<std::vector<int>*> lines;
  for (const std::string& name : trait_names) {
    made.push_back({name, std::vector<std::string>(rows.classes)});
    lines.push_back(&(spread.own_lines[name] = std::vector<int>(rows.classes)));
  }
  for (std::size_t row = rows.of.size(); row-- > 0;) {
    made[first_trait + traits.of[row]].cells[rows.of[row]] = values.cells[row];
    spread.lines[rows.of[row]] = (*lines[traits.of[row]])[rows.of[row]] = draft.lines[row];
  }
  draft = std::move(spread);
}

}  // namespace runsheet
