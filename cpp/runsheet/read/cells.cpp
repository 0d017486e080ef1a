#include "runsheet/read/cells.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr auto dashes = std::to_array<std::string_view>({"-", "\u2212", "\u2013", "\u2014", "\u2010", "\u2011"});
constexpr auto blanks = std::to_array<std::string_view>(
    {" ", "\t", "\r", "\n", "\u00a0", "\u202f", "\u2009", "\u2007", "\u2002", "\u2003", "\u3000"});
constexpr auto invisibles = std::to_array<std::string_view>({"\u200b", "\ufeff", "\u200e", "\u200f", "\u00ad"});
constexpr auto currencies = std::to_array<std::string_view>({"$", "€", "£", "¥", "R$"});
constexpr auto group_marks = std::to_array<std::string_view>({" ", "'", "\u2019"});

// Not prose: words that are recognised in the data.
constexpr std::string_view known_units =
    " % ‰ ° °c °f ºc ºf € $ £ kg mg µg μg ug ng lb lbs oz mm cm km µm μm nm ft ml µl μl dl ms sec min mins hr hrs"
    " day days week weeks psi bar pa kpa mpa rpm ppm ppb hz khz kw mv ma kv mol mmol cwt bu ha kcal kj db ";
/// Run on to the number, as in 1a, 2s or 3m, a single letter is as likely to be part of a label.
constexpr std::string_view one_letter_units = " g t m l s h d c f k v w n j ";

/// Removes the first of the prefixes that the text has, and gives it.
std::string_view take_any(std::string_view& rest, const auto& prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (!rest.starts_with(prefix)) continue;
    rest.remove_prefix(prefix.size());
    return prefix;
  }
  return {};
}

bool starts_with_digit(std::string_view rest) { return !rest.empty() && rest[0] >= '0' && rest[0] <= '9'; }

/// Digits and marks as a tidy number, if they fit this decimal mark. Other marks must separate thousands, in the
/// western way or the Indian.
std::string with_decimal_mark(std::string_view figures, char mark) {
  const std::size_t at = figures.find(mark);
  const std::string_view fraction = at == std::string_view::npos ? "" : figures.substr(at + 1);
  if (fraction.find_first_not_of(decimal_digits) != std::string_view::npos) return "";
  std::string whole(figures.substr(0, at));
  if (const std::size_t first = whole.find_first_not_of(decimal_digits); first != std::string::npos) {
    const std::vector<std::string> groups = split(whole, whole[first]);
    if (first == 0 || first > 3 || whole[0] == '0' || groups.back().size() != 3) return "";
    for (std::size_t i = 1; i + 1 < groups.size(); ++i) {
      if (groups[i].size() != 3 && (groups[i].size() != 2 || whole[first] != ',')) return "";
    }
    whole = join(groups, "");
  }
  return at == std::string_view::npos ? whole : text(whole, ".", fraction);
}

bool is_unit(std::string_view suffix, bool spaced) {
  const std::size_t slash = suffix.find('/');
  const std::string first = lower_case(suffix.substr(0, slash));
  if (suffix.size() > 16 || has(first, ' ')) return false;
  return is_listed(first, known_units) ||
         ((spaced || slash != std::string_view::npos || suffix == "g") && is_listed(first, one_letter_units));
}

/// #DIV/0!, #REF!, #NAME? and their like in other languages.
bool is_sheet_error(std::string_view cell) {
  return cell.size() > 3 && cell[0] == '#' && (cell.back() == '!' || cell.back() == '?') && !has(cell, ' ');
}

}  // namespace

bool clean_spaces(std::string& cell) {
  const auto is_plain = [](char letter) { return letter > ' ' && letter < 0x7f; };
  char before = ' ';
  const auto is_in_place = [&](char letter) {
    return is_plain(std::exchange(before, letter)) ? is_plain(letter) || letter == ' ' : is_plain(letter);
  };
  if (cell.empty() || (std::ranges::all_of(cell, is_in_place) && before != ' ')) return false;
  std::string clean;
  bool gap = false;
  for (std::string_view rest = cell; !rest.empty();) {
    if (!is_plain(rest[0]) && !take_any(rest, invisibles).empty()) continue;
    if (!is_plain(rest[0]) && !take_any(rest, blanks).empty()) {
      gap = !clean.empty();
      continue;
    }
    if (static_cast<unsigned char>(rest[0]) >= ' ') {
      clean.append(gap ? " " : "").push_back(rest[0]);
      gap = false;
    }
    rest.remove_prefix(1);
  }
  std::swap(cell, clean);
  return cell != clean;
}

std::optional<WrittenNumber> scan_number(std::string_view cell) {
  if (cell.empty() || cell.size() > 400) return {};
  WrittenNumber number;
  std::string_view rest = cell;
  bool negative = !take_any(rest, dashes).empty();
  if (!negative && rest.starts_with('+')) rest.remove_prefix(1);
  number.unit = take_any(rest, currencies);
  if (!negative && !number.unit.empty()) negative = !take_any(rest, dashes).empty();
  rest = trim(rest);

  std::string figures;
  while (!rest.empty()) {
    std::string_view after = rest;
    if (starts_with_digit(rest) || rest[0] == '.' || rest[0] == ',') {
      figures += rest[0];
      rest.remove_prefix(1);
    } else if (!take_any(after, group_marks).empty() && starts_with_digit(after)) {
      figures += ' ';
      rest = after;
    } else if (rest.starts_with("·") && !figures.empty()) {
      figures += '.';
      rest.remove_prefix(2);
    } else {
      break;
    }
  }
  if (figures.find_first_of(decimal_digits) == std::string::npos || figures.ends_with(',')) return {};

  std::string exponent;
  if (rest.starts_with('e') || rest.starts_with('E')) {
    rest.remove_prefix(1);
    exponent = take_any(rest, dashes).empty() ? "e" : "e-";
    if (rest.starts_with('+')) rest.remove_prefix(1);
    for (; starts_with_digit(rest); rest.remove_prefix(1)) exponent += rest[0];
  }
  if (!rest.empty()) {
    if (!number.unit.empty() || !is_unit(trim(rest), rest[0] == ' ')) return {};
    number.unit = trim(rest);
  }
  const auto reading = [&](char mark) {
    std::string tidy = with_decimal_mark(figures, mark);
    if (negative) tidy.insert(0, 1, '-');
    tidy += exponent;
    return parse_number(tidy) ? tidy : std::string();
  };
  number.if_point = reading('.');
  number.if_comma = reading(',');
  if (number.either().empty()) return {};
  return number;
}

std::optional<double> rough_value(std::string_view cell) {
  if (const std::optional<double> plain = parse_number(cell)) return plain;
  const std::optional<WrittenNumber> number = scan_number(cell);
  return number ? parse_number(number->either()) : std::nullopt;
}

bool is_dash(std::string_view cell) { return has(dashes, cell); }

bool is_missing_mark(std::string_view cell, bool among_numbers) {
  if (cell.empty() || cell.size() > 12 || starts_with_digit(cell.substr(cell.size() - 1))) return false;
  constexpr auto anywhere = std::to_array<std::string_view>({"NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "NULL", "."});
  if (has(anywhere, cell) || cell == "*" || cell == "?" || is_sheet_error(cell)) return true;
  // Not prose: words that are recognised in the data.
  constexpr std::string_view marks =
      " na n/a n.a. nan null nd n.d. n/d s/d k.a. -- --- ** ... … • · missing miss lost #nv #n/d"
      " perdido perdida falta fehlt manquant ";
  return among_numbers && (is_dash(cell) || is_listed(lower_case(cell), marks));
}

bool is_value(std::string_view cell) { return rough_value(cell) || is_missing_mark(cell, true); }

std::string mended_number(std::string_view cell) {
  if (cell.find_first_of(decimal_digits) == std::string_view::npos) return "";
  std::string mended;
  for (const char letter : cell) {
    const bool doubles_mark = (letter == '.' || letter == ',') && mended.ends_with('.');
    if (doubles_mark || letter == '*' || letter == '?' || letter == '`') continue;
    mended += letter == 'O' || letter == 'o'   ? '0'
              : letter == 'l' || letter == 'I' ? '1'
              : letter == ','                  ? '.'
                                               : letter;
  }
  if (mended.ends_with('.')) mended.pop_back();
  return parse_number(mended) ? mended : "";
}

std::string fold_case(std::string_view word) {
  std::string folded = lower_case(word);
  for (std::size_t i = 0; i + 1 < folded.size(); ++i) {
    const auto lead = static_cast<unsigned char>(folded[i]);
    if ((lead & 0xE0) != 0xC0) continue;
    int code = (lead & 0x1F) << 6 | (folded[i + 1] & 0x3F);
    const bool is_capital = (code >= 0xC0 && code <= 0xDE && code != 0xD7) || (code >= 0x391 && code <= 0x3A9) ||
                            (code >= 0x410 && code <= 0x42F);
    if (!is_capital) continue;
    code += 0x20;
    folded[i] = static_cast<char>(0xC0 | code >> 6);
    folded[++i] = static_cast<char>(0x80 | (code & 0x3F));
  }
  return folded;
}

}  // namespace runsheet
