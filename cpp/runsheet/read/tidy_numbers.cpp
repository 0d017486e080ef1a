#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_set>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_problems_a_column = 20;

/// What a column's cells say about how its numbers are written.
struct NumberSurvey {
  int numbers = 0;
  int words = 0;
  int points = 0;  ///< Cells that fit only a decimal point.
  int commas = 0;
  int plain = 0;         ///< Cells that are tidy numbers as they stand.
  std::string doubtful;  ///< The first cell that fits both conventions with different values.
  bool doubtful_comma = false;
  double log_size = 0;  ///< Summed over the `sized` cells that are neither doubtful nor 0.
  int sized = 0;
  std::map<std::string, int> units;

  bool holds_numbers() const { return numbers > words; }
};

/// Spares the common cell a full scan: a point could separate thousands only in numbers such as 12.345.
bool is_surely_plain(const std::string& cell, CellOrigin origin) {
  if (origin == CellOrigin::numbers || cell.size() < 5 || cell[cell.size() - 4] != '.') return true;
  const std::size_t first = cell[0] == '-' || cell[0] == '+';
  return cell[first] == '0' || cell[first] == '.' || cell.size() - first > 7;
}

NumberSurvey survey_numbers(const Column& column, CellOrigin origin) {
  NumberSurvey survey;
  const auto add_size = [&](double value) {
    if (value == 0 || survey.sized >= 1000) return;
    survey.log_size += std::log10(std::abs(value));
    ++survey.sized;
  };
  for (const std::string& cell : column.cells) {
    if (cell.empty()) continue;
    const std::optional<double> plain = parse_number(cell);
    survey.plain += plain.has_value();
    if (plain && (survey.points > 0 || !survey.doubtful.empty() || is_surely_plain(cell, origin))) {
      ++survey.numbers;
      const bool is_sure = is_surely_plain(cell, origin);
      survey.points += is_sure && std::ranges::count(cell, '.') > 0;
      if (survey.points > 0 || is_sure) add_size(*plain);
    } else if (const std::optional<WrittenNumber> number = scan_number(cell)) {
      ++survey.numbers;
      survey.points += number->if_comma.empty();
      survey.commas += number->if_point.empty();
      if (!number->unit.empty()) ++survey.units[number->unit];
      if (!number->is_ambiguous()) {
        add_size(*parse_number(number->either()));
      } else if (!survey.doubtful_comma) {
        survey.doubtful_comma = cell.find(',') != std::string::npos;
        if (survey.doubtful.empty() || survey.doubtful_comma) survey.doubtful = cell;
      }
    } else {
      survey.words += !is_missing_mark(cell, true);
    }
  }
  return survey;
}

/// True when the doubtful number is nearer to the size of the column's others if its comma is the decimal mark.
bool size_favours_comma(const WrittenNumber& number, const NumberSurvey& survey) {
  const auto distance = [&](const std::string& reading) {
    return std::abs(std::log10(std::abs(*parse_number(reading))) - survey.log_size / survey.sized);
  };
  return distance(number.if_comma) < distance(number.if_point);
}

enum class Decimals { point, comma, mixed };

Decimals choose_decimals(const Column& column, const NumberSurvey& survey, const NumberSurvey& file, CellOrigin origin,
                         Dialogue& dialogue) {
  const std::string& name = column.name;
  const bool typed_both_ways = origin == CellOrigin::numbers && survey.points > 0 && survey.doubtful_comma;
  if ((survey.points > 0 && survey.commas > 0) || typed_both_ways) {
    dialogue.report(
        say("Column \"{column}\" mixes points and commas. Each is read as the decimal mark, unless the size of the "
            "other numbers shows that it separates thousands.",
            name));
    return Decimals::mixed;
  }
  if (survey.doubtful.empty() || (survey.points > 0 && !survey.doubtful_comma)) {
    if (survey.commas > 0) dialogue.report(say("Column \"{column}\" has decimal commas.", name));
    return survey.commas > 0 ? Decimals::comma : Decimals::point;
  }
  const WrittenNumber example = *scan_number(survey.doubtful);
  const bool own_evidence = survey.points + survey.commas > 0;
  const NumberSurvey& evidence = own_evidence ? survey : file;
  bool comma = evidence.commas > 0;
  Doubt doubt = comma || survey.doubtful_comma ? Doubt::repair : Doubt::assumption;
  const bool by_size = survey.sized > 0 && size_favours_comma(example, survey);
  if ((evidence.points > 0) == (evidence.commas > 0)) {
    const bool could_be_comma = survey.doubtful_comma || origin == CellOrigin::semicolons || by_size;
    comma = could_be_comma && (survey.sized > 0 ? by_size : survey.doubtful_comma);
    doubt = could_be_comma ? Doubt::question : Doubt::assumption;
    // A lone 987 among 1.234 and 1.567 is no ground for multiplying them by a thousand unasked.
    if (!survey.doubtful_comma && origin != CellOrigin::semicolons) comma = false;
  } else if (survey.sized > 0 && by_size != comma && (comma || survey.doubtful_comma)) {
    doubt = Doubt::question;
  }
  const std::string chosen = dialogue.settle(
      doubt,
      {text("decimal:", column.name),
       say("Column \"{column}\" has numbers such as {example}, which can be read in two ways.", name, survey.doubtful),
       {{"point", say("Read it as {number}", example.if_point)},
        {"comma", say("Read it as {number}", example.if_comma)}},
       comma ? "comma" : "point"});
  return chosen == "comma" ? Decimals::comma : Decimals::point;
}

/// The unit that most of the numbers carry, or "". Numbers in different units are never mixed.
std::string common_unit(const NumberSurvey& survey) {
  for (const auto& [unit, count] : survey.units) {
    if (2 * count > survey.numbers || (survey.units.size() == 1 && 2 * count == survey.numbers)) return unit;
  }
  return "";
}

void rewrite_numbers(Column& column, const NumberSurvey& survey, Decimals decimals, CellOrigin origin,
                     Dialogue& dialogue) {
  const std::string unit = common_unit(survey);
  Message respelt;
  for (std::string& cell : column.cells) {
    const bool stands = decimals == Decimals::point || is_surely_plain(cell, origin);
    if (cell.empty() || (stands && parse_number(cell))) continue;
    const std::optional<WrittenNumber> number = scan_number(cell);
    if (!number || (!number->unit.empty() && number->unit != unit)) continue;
    const bool by_size = decimals == Decimals::mixed && number->is_ambiguous() && survey.sized > 0;
    const bool comma = by_size ? size_favours_comma(*number, survey) : decimals == Decimals::comma;
    const std::string& tidy = comma && !number->if_comma.empty() ? number->if_comma : number->either();
    if (respelt.empty() && number->unit.empty() && !number->is_ambiguous()) {
      std::string pointed = cell;
      std::ranges::replace(pointed, ',', '.');
      if (pointed != tidy)
        respelt = say("In column \"{column}\", \"{typed}\" is read as {number}, and others like it likewise.",
                      column.name, cell, tidy);
    }
    cell = tidy;
  }
  if (!unit.empty())
    dialogue.report(say("Column \"{column}\" is in {unit}. The unit is taken off its numbers.", column.name, unit));
  if (!respelt.empty()) dialogue.report(respelt);
}

/// The one number in a cell such as "about 1", or "".
std::string number_within(std::string_view cell) {
  std::vector<std::string> words = split(cell, ' ');
  std::erase_if(words, [](const std::string& word) { return !parse_number(word); });
  return words.size() == 1 ? words[0] : "";
}

/// Text may be a level like any other, as Control is among doses; what is left is pointed out.
void point_out_text(const DraftTable& draft, const Column& column, Dialogue& dialogue) {
  std::map<std::string_view, std::vector<int>> words;
  std::unordered_set<std::string_view> distinct;
  int numbers = 0;
  for (int row = 0; row < column.cells.size(); ++row) {
    const std::string& cell = column.cells[row];
    if (cell.empty()) continue;
    if (!parse_number(cell)) {
      words[cell].push_back(row);
    } else if (distinct.size() < 10'000) {
      distinct.insert(cell);
      ++numbers;
    }
  }
  const Sense sense = sense_of(column.name);
  const bool named_as_labels = sense == Sense::treatment || sense == Sense::note || is_grouping(sense);
  const double per_level =
      static_cast<double>(numbers) / static_cast<double>(std::max<std::size_t>(1, distinct.size()));
  std::size_t listed = 0;
  for (const auto& [word, rows] : words) {
    std::string meant = mended_number(word);
    const bool as_common = 2.0 * static_cast<double>(rows.size()) > per_level;
    const bool is_level = sense != Sense::response && as_common && (named_as_labels || per_level >= 2);
    if (is_level && meant.empty()) continue;
    const bool may_be_labels = sense > Sense::response && (named_as_labels || per_level >= 1.5);
    if (may_be_labels && meant.empty() && distinct.contains(number_within(word))) meant = number_within(word);
    if (++listed > most_problems_a_column) {
      draft.point_out({say("More cells of this column are unlike its numbers, such as this one."), column.name, rows},
                      dialogue);
      return;
    }
    const Message message = sentences(
        {may_be_labels ? say("\"{typed}\" stands among numbers. As a label, it is taken as a level of its own.", word)
         : scan_number(word) ? say("\"{typed}\" has a unit that the other numbers lack.", word)
                             : say("\"{typed}\" is not a number.", word),
         rows.size() > 1 ? say("It stands in {count, plural, one {# cell} other {# cells}}.", rows.size()) : Message(),
         meant.empty() ? Message() : say("Did you mean {number}?", meant), say("Correct it or clear the cell.")});
    draft.point_out({message, column.name, rows, meant}, dialogue);
  }
}

/// Bare + and - signs, with 0 for a centre run, become 1, -1 and 0. False for any other column.
bool read_signs(Column& column) {
  const auto is_sign = [](const std::string& cell) {
    return cell.empty() || cell == "+" || cell == "0" || is_dash(cell);
  };
  if (!std::ranges::all_of(column.cells, is_sign) || !has(column.cells, "+")) return false;
  for (std::string& cell : column.cells) cell = cell == "+" ? "1" : is_dash(cell) ? "-1" : cell;
  return true;
}

}  // namespace

std::vector<bool> tidy_numbers(DraftTable& draft, CellOrigin origin, Dialogue& dialogue) {
  std::vector<NumberSurvey> surveys;
  NumberSurvey file;
  int signed_columns = 0;
  for (Column& column : draft.table.columns) {
    if (read_signs(column) && ++signed_columns == 1)
      dialogue.report(say("Columns of + and - signs are read as 1 and -1."));
    const NumberSurvey& survey = surveys.emplace_back(survey_numbers(column, origin));
    if (!survey.holds_numbers()) continue;
    file.points += survey.points;
    file.commas += survey.commas;
  }
  std::vector<bool> holds_numbers;
  for (std::size_t i = 0; i < surveys.size(); ++i) {
    Column& column = draft.table.columns[i];
    const NumberSurvey& survey = surveys[i];
    // Levels such as 30 min, 1 h and 2 h are labels.
    const bool are_labels = survey.units.size() > 1 && sense_of(column.name) != Sense::response &&
                            std::ranges::all_of(survey.units, [](const auto& unit) { return unit.second > 1; });
    holds_numbers.push_back(survey.holds_numbers() && !are_labels);
    if (!holds_numbers.back()) continue;
    const Decimals decimals = choose_decimals(column, survey, file, origin, dialogue);
    if (decimals != Decimals::point || survey.plain < survey.numbers) {
      rewrite_numbers(column, survey, decimals, origin, dialogue);
    }
    empty_missing_marks(column, dialogue);
    if (survey.words > 0 || !survey.units.empty()) point_out_text(draft, column, dialogue);
  }
  return holds_numbers;
}

}  // namespace runsheet
