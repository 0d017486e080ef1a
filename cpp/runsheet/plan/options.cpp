#include "runsheet/plan/options.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/table/factor.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// By its label, since the page shows this too.
[[noreturn]] void refuse_option(const PlanOption& option, const Message& cause) {
  throw Error(say("{option}: {cause}", option.label, cause));
}

Message will_not_do(std::string_view written) {
  return trim(written).empty() ? say("Nothing is given.") : say("\"{given}\" will not do.", written);
}

double option_number(const PlanOption& option, std::string_view written, bool whole, double least, double most) {
  const std::optional<double> value = parse_number(trim(written));
  if (value && *value >= least && *value <= most && (!whole || *value == std::floor(*value))) return *value;
  refuse_option(option,
                sentences({will_not_do(written), whole ? say("Give a whole number from {least} to {most}.", least, most)
                                                       : say("Give a number from {least} to {most}.", least, most)}));
}

std::vector<std::string> filled_parts(std::string_view list, char separator) {
  std::vector<std::string> parts;
  for (const std::string& part : split(list, separator)) {
    if (!trim(part).empty()) parts.emplace_back(trim(part));
  }
  return parts;
}

/// Lines with three or more names each, and none twice. A line such as "Smith, early" is one name.
bool are_lines_of_names(const std::vector<std::string>& lines) {
  const std::vector<std::string> names = filled_parts(join(lines, ","), ',');
  const auto is_list = [](const std::string& line) {
    return line.ends_with(',') || filled_parts(line, ',').size() > 2;
  };
  return lines.size() > 1 && std::all_of(lines.begin(), lines.end() - 1, is_list) &&
         std::set(names.begin(), names.end()).size() == names.size();
}

/// A word such as "Entry" or "Variety" above three or more entries is their heading.
void take_heading(PlanFactor& factor) {
  if (factor.size() < 4) return;
  const std::string first(trim(factor.levels[0]));
  const std::string word = lower_case(first);
  // Not prose: words that are recognised in the data.
  constexpr std::string_view headings =
      " entry entries variety varieties cultivar cultivars genotype genotypes treatment treatments line lines name "
      "names operator operators ";

  if (has(word, ' ') || headings.find(" " + word + " ") == std::string_view::npos) return;
  if (trim(factor.name).empty()) factor.name = first;
  factor.levels.erase(factor.levels.begin());
}

/// A list pasted from a spreadsheet is split by lines or tabs, so that its entries may hold commas.
std::vector<std::string> written_levels(const PlanOption& option, std::string_view written) {
  std::string list(trim(written));
  const bool is_pasted = list.find_first_of("\n\r\t") != std::string::npos;
  std::ranges::replace(list, '\r', '\n');
  std::ranges::replace(list, '\t', list.find('\n') == std::string::npos ? '\n' : ' ');
  std::vector<std::string> levels = filled_parts(list, is_pasted ? '\n' : ',');
  if (is_pasted && are_lines_of_names(levels)) levels = filled_parts(join(levels, ","), ',');
  if (levels.size() != 1 || !parse_number(levels[0])) return levels;
  const bool is_entries = option.kind == OptionKind::entries;
  const double count = option_number(option, levels[0], true, is_entries ? option.least : 2,
                                     is_entries ? option.most : limits::plan_runs.most);
  return numbered("", all_combinations({static_cast<int>(count)})[0]).cells;
}

/// "Heat (°C)" is the factor Heat, in °C.
PlanFactor headed_factor(std::string_view written) {
  const std::string_view heading = trim(written);
  const std::size_t open = heading.rfind('(');
  if (open == std::string_view::npos || open == 0 || !heading.ends_with(')')) return {std::string(heading)};
  return {.name = std::string(trim(heading.substr(0, open))),
          .unit = std::string(trim(heading.substr(open + 1, heading.size() - open - 2)))};
}

PlanFactor written_factor(const PlanOption& option, std::string_view written) {
  const std::size_t equals = written.find('=');
  if (equals == std::string_view::npos || written.substr(0, equals).find_first_of(",\n") != std::string_view::npos ||
      written.find('=', equals + 1) != std::string_view::npos) {
    return {.levels = written_levels(option, written)};
  }
  PlanFactor factor = headed_factor(written.substr(0, equals));
  factor.levels = written_levels(option, written.substr(equals + 1));
  return factor;
}

std::vector<PlanFactor> written_factors(const PlanOption& option, std::string written) {
  const bool is_list = option.kind == OptionKind::factor_list;
  if (is_list && parse_number(written)) {
    return std::vector<PlanFactor>(static_cast<int>(option_number(option, written, true, option.least, option.most)));
  }
  std::ranges::replace(written, '\n', ';');
  std::vector<PlanFactor> factors;
  for (const std::string& part : filled_parts(written, written.find_first_of("=;") == std::string::npos ? ',' : ';')) {
    factors.push_back(is_list && !has(part, '=') ? headed_factor(part) : written_factor(option, part));
  }
  return factors;
}

void tidy_factor(const PlanOption& option, PlanFactor& factor, const std::string& unnamed) {
  factor.name = trim(factor.name).empty() ? unnamed : std::string(trim(factor.name));
  for (std::string& level : factor.levels) level = std::string(trim(level));
  std::erase(factor.levels, "");
  if (factor.levels.empty() && option.kind == OptionKind::factor_list) return;
  if (factor.size() < 2) {
    refuse_option(option, say("\"{factor}\" has {count, plural, one {# level} other {# levels}}, so there is nothing "
                              "to compare. Give a number of levels, or list two or more.",
                              factor.name, factor.size()));
  }
  for (const std::string& level : factor.levels) {
    if (!is_missing_mark(level, false)) continue;
    refuse_option(option,
                  say("\"{level}\" would be read back from the sheet as an empty cell. Give it another name.", level));
  }
  const Partition same = as_factor({factor.name, factor.levels}).runs;
  const std::vector<int> times = class_sizes(same);
  for (int level = 0; level < factor.size(); ++level) {
    if (times[same.of[level]] == 1) continue;
    refuse_option(option, say("\"{level}\" is listed more than once. Remove or rename one.", factor.levels[level]));
  }
}

}  // namespace

Options::Options(std::vector<PlanOption> declared, std::map<std::string, std::string> values,
                 std::map<std::string, std::vector<PlanFactor>> factors)
    : declared_(std::move(declared)), values_(std::move(values)), factors_(std::move(factors)) {
  std::vector<std::string> flags;
  for (const PlanOption& option : declared_) flags.push_back("--" + option.name);
  const auto require_known = [&](const std::string& name) {
    if (runsheet::has(flags, "--" + name)) return;
    throw Error(say("This plan has no option {option}. It takes {options}.", "--" + name, and_list(flags, 30)));
  };
  for (const auto& given : values_) require_known(given.first);
  for (const auto& given : factors_) require_known(given.first);
}

const Message& Options::label(const std::string& name) const { return declared(name).label; }

const PlanOption& Options::declared(const std::string& name) const {
  const auto option = std::ranges::find(declared_, name, &PlanOption::name);
  if (option == declared_.end()) throw std::logic_error("The family does not declare the option " + name);
  return *option;
}

std::string Options::text(const std::string& name) const {
  const auto given = values_.find(name);
  return given == values_.end() ? declared(name).initial : std::string(trim(given->second));
}

bool Options::has(const std::string& name) const {
  if (!factors_.contains(name)) return !text(name).empty();
  const std::vector<PlanFactor>& given = factors_.at(name);
  return !given.empty() && (declared(name).kind != OptionKind::entries || !given[0].levels.empty());
}

int Options::count(const std::string& name) const {
  const PlanOption& option = declared(name);
  return static_cast<int>(option_number(option, text(name), true, option.least, option.most));
}

double Options::number(const std::string& name) const {
  const PlanOption& option = declared(name);
  return option_number(option, text(name), false, option.least, option.most);
}

bool Options::flag(const std::string& name) const {
  const std::string value = text(name);
  if (value == "true" || value == "false" || value.empty()) return value == "true";
  refuse_option(declared(name), sentences({will_not_do(value), say("Give true or false.")}));
}

std::string Options::choice(const std::string& name) const {
  std::string value = text(name);
  std::vector<std::string> values;
  for (const OptionChoice& each : declared(name).choices) values.push_back(each.value);
  if (runsheet::has(values, value)) return value;
  refuse_option(declared(name), sentences({will_not_do(value), say("Choose from {choices}.", and_list(values, 30))}));
}

PlanFactor Options::entries(const std::string& name, const std::string& unnamed) const {
  const PlanOption& option = declared(name);
  PlanFactor factor =
      factors_.contains(name) && !factors_.at(name).empty() ? factors_.at(name)[0] : written_factor(option, text(name));
  take_heading(factor);
  tidy_factor(option, factor, unnamed);
  if (factor.size() >= option.least && factor.size() <= option.most) return factor;
  refuse_option(option, say("{count, plural, one {# is} other {# are}} listed. List from {least} to {most}.",
                            factor.size(), option.least, option.most));
}

std::vector<PlanFactor> Options::factors(const std::string& name, int first_letter) const {
  const PlanOption& option = declared(name);
  std::vector<PlanFactor> list = factors_.contains(name) ? factors_.at(name) : written_factors(option, text(name));
  const auto size = static_cast<int>(list.size());
  if (size < option.least || size > option.most) {
    refuse_option(
        option,
        say("This plan cannot have {count, plural, one {# factor} other {# factors}}. Give from {least} to {most}.",
            size, option.least, option.most));
  }
  for (int i = 0; i < size; ++i) {
    tidy_factor(option, list[i], factor_letter(first_letter + i));
    // In the analysis's order, so that the two agree on which level is high.
    list[i].levels = as_factor({list[i].name, list[i].levels}).levels;
  }
  return list;
}

std::string factor_letter(int index) {
  constexpr std::string_view letters = "ABCDEFGHJKLMNOPQRSTUVWXYZ";
  return index < letters.size() ? std::string(1, letters[index]) : text('F', index + 1);
}

}  // namespace runsheet
