#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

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
  if (survey.doubtful.empty() || (survey.points > 0 && !survey.doubtful_comma))
    return survey.commas > 0 ? Decimals::comma : Decimals::point;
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
  if (!respelt.empty()) dialogue.report(respelt);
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
  Messages with_commas;
  for (std::size_t i = 0; i < surveys.size(); ++i) {
    Column& column = draft.table.columns[i];
    const NumberSurvey& survey = surveys[i];
    // Levels such as 30 min, 1 h and 2 h are labels.
    const bool are_labels = survey.units.size() > 1 && sense_of(column.name) != Sense::response &&
                            std::ranges::all_of(survey.units, [](const auto& unit) { return unit.second > 1; });
    holds_numbers.push_back(survey.holds_numbers() && !are_labels);
    if (!holds_numbers.back()) continue;
    const Decimals decimals = choose_decimals(column, survey, file, origin, dialogue);
    if (decimals == Decimals::comma && survey.doubtful.empty()) with_commas.push_back(say("\"{text}\"", column.name));
    if (decimals != Decimals::point || survey.plain < survey.numbers) {
      rewrite_numbers(column, survey, decimals, origin, dialogue);
    }
    if (const std::string unit = common_unit(survey); !unit.empty()) draft.units[column.name] = unit;
    empty_missing_marks(column, dialogue);
    if (survey.words > 0 || !survey.units.empty()) point_out_text(draft, column, dialogue);
  }
  if (!with_commas.empty()) {
    dialogue.report(say("{count, plural, one {Column {columns} has} other {Columns {columns} have}} decimal commas.",
                        with_commas.size(), and_list(with_commas, 6)));
  }
  return holds_numbers;
}

}  // namespace runsheet
