// Judges what the columns of a wide sheet are to one another.
#include <algorithm>
#include <cmath>
#include <ranges>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/events.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/read/wide.hpp"
#include "runsheet/table/labels.hpp"
#include "runsheet/table/numbers.hpp"
#include "runsheet/table/partition.hpp"

namespace runsheet {
namespace {

/// More numbered columns than this, under a word that says nothing, are traits.
constexpr int most_unexplained_levels = 24;

struct LayoutGuess {
  std::string layout;
  Doubt doubt = Doubt::repair;
};

/// True when no two rows have the same cells in these columns.
bool tell_rows_apart(const HeadedGrid& sheet, const WideShape& shape, const std::vector<int>& columns) {
  Partition cells = whole(static_cast<int>(shape.rows.size()));
  for (const int at : columns) {
    if (cells.classes == shape.rows.size()) break;
    Labels labels;
    Partition own;
    for (const int row : shape.rows) own.of.push_back(labels.add(sheet.body[row][at]));
    own.classes = labels.size();
    cells = cross(cells, own);
  }
  return cells.classes == shape.rows.size();
}

/// As against a measurement, such as an age, that only describes the row.
bool places_rows(const HeadedGrid& sheet, const WideShape& shape, int at) {
  const ColumnLook& look = shape.looks[at];
  const Sense sense = sense_of(sheet.headings[at]);
  if (sense == Sense::note || (look.values && sense <= Sense::response)) return false;
  return !look.values || look.design || look.counts || sense != Sense::unknown || at == 0;
}

/// What the labels say about the rows, and the values about the columns.
struct LayoutFacts {
  std::size_t labels = 0;    ///< Columns that place the rows.
  bool distinct = false;     ///< No two rows have the same labels.
  bool has_groups = false;   ///< Some label is shared by several rows, and is no block.
  bool grouped = false;      ///< Some label is a block or the like.
  bool subjects = false;     ///< Some label is a subject or a plot.
  bool replicated = false;   ///< Several rows have the same treatment, so each is a unit.
  bool indexed = false;      ///< The only label numbers the runs.
  bool merged = false;       ///< The last label, or a total, is written once for several rows.
  bool spanned = false;      ///< The sheet is headed as a two-way table is.
  bool alike = false;        ///< The values are of about one size.
  bool close = false;        ///< Of very nearly one size.
  std::size_t designed = 0;  ///< Columns of values that look like settings.
};

LayoutFacts facts_of(const HeadedGrid& sheet, const WideShape& shape) {
  LayoutFacts facts;
  std::vector<int> placing;
  std::vector<int> treatments;
  for (const int at : shape.labels) {
    if (!places_rows(sheet, shape, at)) continue;
    placing.push_back(at);
    const Sense sense = sense_of(sheet.headings[at]);
    facts.grouped |= is_grouping(sense);
    facts.subjects |= sense == Sense::subject || sense == Sense::plot;
    facts.indexed = sense == Sense::run_order || sense == Sense::sample || sense == Sense::plot;
    if (!is_grouping(sense) && !shape.looks[at].unique) treatments.push_back(at);
  }
  facts.labels = placing.size();
  facts.indexed &= placing.size() == 1;
  facts.distinct = tell_rows_apart(sheet, shape, placing);
  facts.has_groups = !treatments.empty();
  facts.replicated = !facts.distinct || (placing.size() > 1 && !tell_rows_apart(sheet, shape, treatments));
  const auto is_shared = [&](const SheetMargin& margin) {
    return 2 * shape.looks[margin.at].filled <= shape.looks[shape.values[0]].filled;
  };
  facts.merged = sheet.has_lists || std::ranges::any_of(shape.margin_columns, is_shared) ||
                 (!placing.empty() && sheet.last_filled >= placing.back());
  facts.spanned = !shape.labels.empty() && !sheet.spanning.empty();
  std::vector<double> sizes;
  for (const int at : shape.values) {
    if (shape.looks[at].values) sizes.push_back(shape.looks[at].size);
    facts.designed += shape.looks[at].design;
  }
  facts.alike = std::ranges::max(sizes) <= 4 * std::ranges::min(sizes);
  facts.close = std::ranges::max(sizes) <= 2 * std::ranges::min(sizes);
  return facts;
}

LayoutGuess as_runs(bool is_in_doubt = false) { return {"runs", is_in_doubt ? Doubt::question : Doubt::assumption}; }

LayoutGuess layout_of_times(const HeadedGrid& sheet, const WideShape& shape, const LayoutFacts& facts) {
  const HeadingSeries& series = shape.series[0];
  const auto is_result = [&](int at) { return sense_of(sheet.headings[at]) == Sense::response; };
  if (!shape.rivals.empty()) {
    if (2 * facts.designed >= series.size()) return as_runs();
    if (series.size() < 3 || std::ranges::any_of(shape.rivals, is_result)) return as_runs(true);
  }
  // The first of two measurements is the second's covariate.
  if (series.is_worded && series.size() == 2 && (facts.has_groups || shape.labels.size() > 1)) return as_runs(true);
  if (sheet.has_lists) return {"two-way"};
  if (shape.labels.empty()) {
    const auto length = [&](int at) { return shape.looks[at].filled; };
    const bool is_ragged = length(shape.values[0]) < std::ranges::max(shape.values | std::views::transform(length));
    return {is_ragged ? "groups" : "repeated", Doubt::question};
  }
  const bool is_sure = shape.rivals.empty() && (facts.grouped || has_own_labels(sheet, shape));
  if (facts.replicated) return {"repeated", is_sure ? Doubt::repair : Doubt::question};
  if (facts.labels == 1) return {"two-way"};
  const bool are_blocks = has_cue(series.factor, Cue::working_day) && !facts.subjects && series.levels[0] == "1" &&
                          series.levels[1] == "2" && shape.labels.back() < shape.values[0];
  return {are_blocks ? "two-way" : "repeated", Doubt::question};
}

/// y1, y2, y3, or Trial 1, Trial 2, Trial 3.
LayoutGuess layout_of_readings(const WideShape& shape, const LayoutFacts& facts) {
  const HeadingSeries& series = shape.series[0];
  const bool are_readings = series.measure.empty() || has_cue(series.measure, Cue::reading);
  if (facts.indexed || !facts.alike || series.size() > most_unexplained_levels * (are_readings ? 10 : 1))
    return as_runs();
  const bool are_summed_up = !shape.margin_columns.empty();
  // Beside the factors of a design, y1 and y2 are as often different responses.
  if (!are_readings && !are_summed_up && has_cue(series.measure, Cue::value) && (facts.labels > 1 || !facts.distinct))
    return as_runs(true);
  if (!facts.replicated) return {"replicates", series.size() > 2 ? Doubt::repair : Doubt::question};
  return are_readings || are_summed_up || series.size() > 2 ? LayoutGuess{"repeated", Doubt::question} : as_runs(true);
}

/// Numbers, or a word with numbers, that may be the levels of a factor.
LayoutGuess layout_of_levels(const HeadedGrid& sheet, const WideShape& shape, const LayoutFacts& facts) {
  const HeadingSeries& series = shape.series[0];
  const std::string corner = corner_names(sheet.headings[0]).second;
  const std::string over = sheet.spanning.empty() ? corner : sheet.spanning[shape.values[0]];
  const std::string& name = series.factor.empty() ? over : series.factor;
  const Sense sense = sense_of(name);
  if (sense == Sense::run_order || sense == Sense::sample) return layout_of_readings(shape, facts);
  LayoutGuess two_way{"two-way", name.empty() || sense == Sense::replicate ? Doubt::question : Doubt::repair};
  LayoutGuess repeated{"repeated", Doubt::question};
  // The repeats of the numbered runs of an array.
  if (sense == Sense::replicate && !facts.replicated && facts.labels > 2 && has_own_labels(sheet, shape))
    return {"replicates", Doubt::question};
  if (!facts.replicated || sheet.has_lists) return two_way;
  if (is_grouping(sense)) {
    return sense == Sense::replicate && (facts.subjects || !(facts.distinct || facts.merged)) ? repeated : two_way;
  }
  if (series.timing == Timing::letter) return repeated;
  const bool is_unexplained = sense == Sense::unknown && !series.factor.empty() && series.levels[0] == "1";
  if (is_unexplained && (series.size() < 3 || series.size() > most_unexplained_levels) && !facts.merged)
    return as_runs(series.size() < 3);
  if (facts.subjects) return repeated;
  if (facts.merged || facts.spanned || sense == Sense::treatment) return two_way;
  return facts.grouped && !is_unexplained ? LayoutGuess{"two-way", Doubt::question} : repeated;
}

LayoutGuess layout_of_series(const HeadedGrid& sheet, const WideShape& shape, const LayoutFacts& facts) {
  const HeadingSeries& series = shape.series[0];
  if (series.timing == Timing::sure) return layout_of_times(sheet, shape, facts);
  const std::string& stem = series.factor.empty() ? series.measure : series.factor;
  const Sense sense = sense_of(stem);
  // Not prose: words that are recognised in the data.
  if (has_cue(stem, Cue::trait) || has_word(stem, " factor fator faktor facteur ")) return as_runs();
  const bool has_settings = 2 * facts.designed >= series.size() && (shape.rows.size() > 4 || !facts.alike);
  // X1, X2, X3 or V1, V2, V3 may be the settings and the response, under a program's own names.
  const bool is_anonymous =
      has_cue(stem, Cue::setting) || (has_cue(stem, Cue::variable) && !has_cue(stem, Cue::reading));
  const bool is_telling = stem.empty() || (sense != Sense::unknown && !is_anonymous);
  const bool may_grow = series.timing == Timing::letter && facts.replicated;
  if (!is_telling && (has_settings || !(facts.alike || may_grow))) return as_runs();
  if (has_settings && !shape.rivals.empty()) return as_runs();
  if (shape.labels.empty())
    return series.size() > most_unexplained_levels ? as_runs(true) : LayoutGuess{"groups", Doubt::question};
  if (is_anonymous && (facts.labels > 1 || !facts.distinct) && !facts.merged) return as_runs(true);
  // Not prose: words that are recognised in the data.
  const bool repeats = sense == Sense::response || has_cue(stem, Cue::reading) || has_word(stem, " x r m ");
  return repeats ? layout_of_readings(shape, facts) : layout_of_levels(sheet, shape, facts);
}

bool differ_in_units(const HeadedGrid& sheet, const WideShape& shape) {
  std::set<std::string> units;
  for (const int at : shape.values) {
    const std::string& heading = sheet.headings[at];
    const std::size_t bracket = heading.find_last_of("([");
    if (bracket == std::string::npos) continue;
    const std::string unit = heading.substr(bracket + 1, heading.size() - bracket - 2);
    if (scan_number("1 " + unit)) units.insert(unit);
  }
  return units.size() > 1;
}

/// Two columns of whole numbers that are named as a count and its total, or as successes and failures.
std::optional<LayoutGuess> layout_of_counts(const HeadedGrid& sheet, const WideShape& shape, const LayoutFacts& facts) {
  if (shape.values.size() != 2 || !shape.headed) return {};
  const std::string& first = sheet.headings[shape.values[0]];
  const std::string& second = sheet.headings[shape.values[1]];
  const std::set kinds{count_name_of(first), count_name_of(second)};
  const bool has_total = kinds == std::set{CountName::event, CountName::trials};
  if (shape.labels.empty() || !(has_total || are_opposites(first, second))) return {};
  std::set<double> sums;
  for (const int row : shape.rows) {
    const std::optional<double> one = parse_number(sheet.body[row][shape.values[0]]);
    const std::optional<double> other = parse_number(sheet.body[row][shape.values[1]]);
    if (!one || !other) continue;
    if (*one != std::floor(*one) || *other != std::floor(*other)) return {};
    sums.insert(*one + *other);
  }
  if (sums.size() == 1) return as_runs();
  // Beside blocks or subjects alone, healthy and infected are the treatments.
  const auto groups = [&](int at) { return is_grouping(sense_of(sheet.headings[at])); };
  if (facts.indexed || std::ranges::all_of(shape.labels, groups)) return {};
  return as_runs(!has_total && facts.alike && facts.distinct && shape.labels.size() == 1 &&
                 shape.margin_columns.empty());
}

/// Headings that are words of their own: the levels of a factor, or else different variables.
LayoutGuess layout_of_words(const HeadedGrid& sheet, const WideShape& shape, const LayoutFacts& facts) {
  const std::size_t columns = shape.values.size();
  bool named = !shape.rivals.empty() || differ_in_units(sheet, shape);
  std::size_t level_words = 0;
  const bool beside_control = shape.labels.empty() && std::ranges::any_of(sheet.headings, is_control_word);
  for (const int at : shape.values) {
    const std::string& heading = sheet.headings[at];
    const Sense own = sense_of(heading);
    // Drug A, or anything that stands beside Control with no labels to the rows.
    const bool is_treatment =
        own == Sense::treatment && !shape.looks[at].design && (beside_control || !split_index(heading).index.empty());
    const bool is_level = is_treatment || is_control_word(heading) || has_cue(heading, Cue::level);
    level_words += is_level;
    if (is_level && own != Sense::response) continue;
    named = named || own <= Sense::response || names_statistic(heading) ||
            (own != Sense::unknown && (own != Sense::treatment || !shape.looks[at].unique));
  }
  if (!shape.margin_columns.empty() && !shape.margin_rows.empty() && !shape.labels.empty()) return {"two-way"};
  const auto steady = std::ranges::count_if(shape.values, [&](int at) { return shape.looks[at].steady; });
  const bool has_settings =
      (facts.designed > 0 && (2 * facts.designed >= columns || !facts.alike)) || (steady > 0 && steady < columns);
  if (named || (has_settings && !facts.spanned)) return as_runs();
  if (const std::optional<LayoutGuess> counts = layout_of_counts(sheet, shape, facts)) return *counts;
  if (!shape.headed) {
    if (!shape.labels.empty()) return facts.distinct ? LayoutGuess{"replicates", Doubt::question} : as_runs();
    return {facts.alike ? "row-treatments" : "runs", Doubt::question};
  }
  const bool are_pairs =
      columns == 2 && facts.indexed && facts.distinct && sense_of(sheet.headings[shape.labels[0]]) != Sense::run_order;
  if (are_pairs && facts.alike) return {"two-way", Doubt::question};
  if (shape.labels.empty() || facts.indexed) return facts.alike ? LayoutGuess{"groups", Doubt::question} : as_runs();
  if (facts.spanned) return {"two-way"};
  const bool has_corner = sheet.headings[0].empty() || !corner_names(sheet.headings[0]).second.empty();
  const bool are_levels = 2 * level_words > columns || (level_words > 0 && facts.alike);
  if (facts.replicated && facts.subjects) return are_levels ? LayoutGuess{"repeated"} : as_runs(facts.alike);
  if (facts.merged && has_corner) return {"two-way", facts.alike ? Doubt::repair : Doubt::question};
  if (!facts.distinct || shape.labels.size() > 1) {
    const bool is_table = are_levels || (facts.merged && facts.alike && columns > 2);
    return is_table ? LayoutGuess{"two-way", Doubt::question} : as_runs(facts.alike && facts.distinct);
  }
  // Two columns and their sum are more often the parts of a whole.
  const bool are_parts =
      columns == 2 && !shape.margin_columns.empty() && shape.margin_columns[0].kind == TableMargin::total;
  // Across blocks the columns can only be treatments. Across treatments they may well be traits.
  const bool is_table = facts.alike && !are_parts && (facts.grouped || facts.close);
  if (is_table) return {"two-way", facts.grouped || are_levels || has_corner ? Doubt::repair : Doubt::question};
  return {are_levels || has_corner ? "two-way" : "runs", Doubt::question};
}

/// True when the user asks for a column that stacking would do away with.
bool takes_named_column(const HeadedGrid& sheet, const WideShape& shape, const std::string& layout,
                        const Dialogue& dialogue) {
  for (int at = 0; at < sheet.width(); ++at) {
    const std::string& heading = sheet.headings[at];
    if (dialogue.is_named(heading) && (layout == "groups" || !has(shape.labels, at))) return true;
  }
  return false;
}

Guess layout_guess(const HeadedGrid& sheet, const WideShape& shape, const LayoutGuess& likely) {
  const std::size_t columns = shape.values.size();
  Guess guess{.key = "layout", .chosen = likely.layout};
  if (!shape.headed && shape.labels.empty()) {
    guess.message =
        say("The numbers have no labels. Are the {rows, number} rows or the {columns, number} columns the treatments, "
            "and is the other direction blocks or replicates?",
            shape.rows.size(), columns);
    guess.choices = {{"row-treatments", say("Rows are treatments, columns are blocks")},
                     {"replicates", say("Rows are treatments, columns are replicates")},
                     {"column-treatments", say("Columns are treatments, rows are blocks")},
                     {"groups", say("Columns are treatments, rows are replicates")}};
  } else {
    const Message seen = shape.headed ? say("Columns \"{first}\" to \"{last}\" hold numbers side by side.",
                                            sheet.headings[shape.values[0]], sheet.headings[shape.values.back()])
                                      : say("The last {count, number} columns hold numbers side by side.", columns);
    guess.message = sentences({seen, likely.doubt == Doubt::question ? say("What are they?") : Message()});
    if (!shape.labels.empty()) {
      guess.choices = {{"two-way", say("A two-way table of blocks or levels")},
                       {"replicates", say("Replicates, in no particular order")}};
    } else {
      guess.choices = {{"column-treatments", say("A column for each treatment, and each row is a block or a pair")}};
    }
    guess.choices.push_back({"repeated", say("Each row is one unit, measured several times")});
    if (shape.labels.size() < 2)
      guess.choices.push_back({"groups", say("A column for each treatment, with unrelated rows")});
  }
  guess.choices.push_back({"runs", say("Separate variables, with one row for each run")});
  return guess;
}

}  // namespace

bool has_own_labels(const HeadedGrid& sheet, const WideShape& shape) {
  return std::ranges::any_of(shape.labels, [&](int at) {
    return shape.looks[at].unique && places_rows(sheet, shape, at) && tell_rows_apart(sheet, shape, {at});
  });
}

std::string settle_layout(const HeadedGrid& sheet, const WideShape& shape, Dialogue& dialogue) {
  const LayoutFacts facts = facts_of(sheet, shape);
  LayoutGuess likely =
      shape.series.empty() ? layout_of_words(sheet, shape, facts) : layout_of_series(sheet, shape, facts);
  if (takes_named_column(sheet, shape, likely.layout, dialogue)) likely = as_runs();
  Guess guess = layout_guess(sheet, shape, likely);
  if (std::ranges::count(guess.choices, guess.chosen, &GuessChoice::answer) == 0) guess.chosen = "runs";
  return dialogue.settle(likely.doubt, std::move(guess));
}

}  // namespace runsheet
