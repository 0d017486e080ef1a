#include "runsheet/read/series.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t longest_series_heading = 100;

enum class TokenKind { word, numeral, date, occasion, time, ordinal };

struct HeadingToken {
  std::size_t begin = 0;
  std::string text;
  TokenKind kind = TokenKind::word;

  std::size_t end() const { return begin + text.size(); }
};

/// The stretch of a heading that may place it in a series: "wk 4", "1 May", "Baseline".
struct HeadingMark {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::string numeral;
  std::string time_word;
  std::string lead;  ///< The word before it.
  bool is_date = false;
  bool is_occasion = false;

  bool is_timed() const { return is_date || is_occasion || !time_word.empty(); }
};

struct MarkedHeading {
  int column = 0;
  std::string heading;
  std::string pattern;
  std::vector<HeadingMark> marks;

  std::string marked(std::size_t at) const { return heading.substr(marks[at].begin, marks[at].end - marks[at].begin); }
};

bool is_figure(char letter) { return letter >= '0' && letter <= '9'; }
bool is_capital(char letter) { return letter >= 'A' && letter <= 'Z'; }
bool is_small(char letter) { return (letter >= 'a' && letter <= 'z') || static_cast<unsigned char>(letter) >= 0x80; }

/// 2024-05-01, 1.5.24, 5/1 and 08:30, but not 1.5, 0-10 or 1:2.
bool is_date_numeral(const std::string& numeral) {
  const auto stops = std::ranges::count_if(numeral, [](char letter) { return !is_figure(letter); });
  return stops > 1 || has(numeral, '/') || (has(numeral, ':') && numeral.size() == numeral.find(':') + 3);
}

TokenKind kind_of_word(const std::string& word, bool follows_numeral) {
  if (follows_numeral && has_cue(word, Cue::ordinal)) return TokenKind::ordinal;
  if (has_cue(word, Cue::month)) return TokenKind::date;
  if (has_cue(word, Cue::occasion)) return TokenKind::occasion;
  const bool is_unit = follows_numeral && (word == "h" || word == "d" || word == "s");
  return is_unit || has_cue(word, Cue::time) || has_cue(word, Cue::short_time) ? TokenKind::time : TokenKind::word;
}

/// The length of the sign and point that open a number here: "Day -7" and "Dose .5" have them, but "Rep-1" does not.
std::size_t numeral_opening(std::string_view heading, std::size_t at) {
  if (at > 0 && !has(std::string_view(" _=(["), heading[at - 1])) return 0;
  for (const std::string_view opening : {"-", "\u2212", ".", "-."}) {
    const std::size_t next = at + opening.size();
    if (heading.substr(at).starts_with(opening) && next < heading.size() && is_figure(heading[next]))
      return opening.size();
  }
  return 0;
}

std::vector<HeadingToken> heading_tokens(const std::string& heading) {
  std::vector<HeadingToken> tokens;
  const auto letter_at = [&](std::size_t at) { return at < heading.size() ? heading[at] : ' '; };
  for (std::size_t at = 0; at < heading.size();) {
    const std::size_t digits = at + numeral_opening(heading, at);
    std::size_t end = digits + 1;
    if (is_figure(heading[digits])) {
      const auto joins = [&] {
        return has(std::string_view(".,-/:"), letter_at(end)) && is_figure(letter_at(end + 1));
      };
      while (is_figure(letter_at(end)) || joins()) ++end;
      const bool is_date = is_date_numeral(heading.substr(digits, end - digits));
      tokens.push_back({at, heading.substr(at, end - at), is_date ? TokenKind::date : TokenKind::numeral});
    } else if (is_capital(heading[at]) || is_small(heading[at])) {
      while (is_small(letter_at(end)) || (is_capital(letter_at(end)) && is_capital(heading[end - 1]))) ++end;
      const std::string word = heading.substr(at, end - at);
      tokens.push_back({at, word, kind_of_word(word, !tokens.empty() && tokens.back().kind == TokenKind::numeral)});
    }
    at = end;
  }
  const std::string index = split_index(heading).index;
  if (!tokens.empty() && tokens.back().text == index && tokens.back().kind == TokenKind::word)
    tokens.back().kind = TokenKind::numeral;
  return tokens;
}

/// Takes the tokens of one mark, from `at` on. It has one number at most, unless it is a date.
HeadingMark take_mark(const std::vector<HeadingToken>& tokens, std::size_t& at) {
  HeadingMark mark{.begin = tokens[at].begin, .lead = at > 0 ? tokens[at - 1].text : ""};
  for (; at < tokens.size() && tokens[at].kind != TokenKind::word; ++at) {
    const HeadingToken& token = tokens[at];
    const bool leads_number =
        token.kind == TokenKind::time && at + 1 < tokens.size() && tokens[at + 1].kind == TokenKind::numeral;
    if ((token.kind == TokenKind::numeral || leads_number) && !mark.numeral.empty() && !mark.is_date) break;
    if (token.kind == TokenKind::numeral) mark.numeral = token.text;
    if (token.kind == TokenKind::time) mark.time_word = token.text;
    mark.is_date |= token.kind == TokenKind::date;
    mark.is_occasion |= token.kind == TokenKind::occasion;
    mark.end = token.end();
  }
  return mark;
}

MarkedHeading marked_heading(const std::string& heading) {
  MarkedHeading made{.heading = heading};
  if (heading.size() > longest_series_heading) return made;
  if (const std::optional<WrittenNumber> number = scan_number(heading)) {
    const bool is_time = kind_of_word(number->unit, true) == TokenKind::time;
    made.pattern = "#";
    made.marks.push_back({0, heading.size(), heading, is_time ? number->unit : ""});
    return made;
  }
  const std::vector<HeadingToken> tokens = heading_tokens(heading);
  for (std::size_t at = 0; at < tokens.size();) {
    if (tokens[at].kind == TokenKind::word) {
      made.pattern += plain_words(tokens[at++].text);
      continue;
    }
    HeadingMark mark = take_mark(tokens, at);
    const bool places = mark.is_date || mark.is_occasion || !mark.numeral.empty();
    if (places) {
      made.marks.push_back(std::move(mark));
    } else {
      made.pattern += plain_words(mark.time_word);
    }
  }
  // Wherever they stand, so that "Initial weight" goes with "Weight wk1".
  made.pattern.append(made.marks.size(), '#');
  return made;
}

/// The heading without the stretch from `begin` to `end`, and without the stops and brackets that belonged to it.
std::string heading_without(const std::string& heading, std::size_t begin, std::size_t end) {
  constexpr std::string_view stops = " _.,:#-/@";
  std::string before = heading.substr(0, begin);
  std::string after = heading.substr(end);
  for (int turn = 0; turn < 2; ++turn) {
    before.erase(before.find_last_not_of(stops) + 1);
    after.erase(0, after.find_first_not_of(stops));
    if ((before.ends_with('(') && after.starts_with(')')) || (before.ends_with('[') && after.starts_with(']'))) {
      before.pop_back();
      after.erase(0, 1);
    }
  }
  const std::string rest(trim(text(before, before.ends_with('(') || after.starts_with(')') ? "" : " ", after)));
  return rest.starts_with('(') || rest.starts_with('[') ? "" : rest;
}

bool are_years(const std::vector<std::string>& levels) {
  double last = 0;
  return std::ranges::all_of(levels, [&](const std::string& level) {
    const double year = parse_number(level).value_or(0);
    const double step = last == 0 ? 1 : year - last;
    last = year;
    return year > 1800 && year < 2100 && level.size() == 4 && step > 0 && step < 5;
  });
}

/// Names the factor and the values from the words round a heading's mark.
void name_series(HeadingSeries& series, const MarkedHeading& first, std::size_t varying) {
  const HeadingMark& mark = first.marks[varying];
  const std::string stem = heading_without(first.heading, mark.begin, mark.end);
  const std::size_t lead_at = mark.lead.empty() ? mark.begin : first.heading.rfind(mark.lead, mark.begin - 1);
  const std::string rest = heading_without(first.heading, lead_at, mark.end);
  const bool is_letter = has_cue(mark.lead, Cue::time_letter);
  const Sense lead = sense_of(mark.lead);
  // As in "Yield Block 1".
  const bool has_both = sense_of(rest) == Sense::response && lead > Sense::response && lead != Sense::unknown;
  if (series.timing != Timing::sure && (is_letter || has_both)) {
    series.timing = is_letter ? Timing::letter : Timing::none;
    series.factor = mark.lead;
    series.measure = rest;
  } else if (series.timing == Timing::sure || sense_of(stem) == Sense::response) {
    series.measure = stem;
  } else if (const auto amount = scan_number(first.heading.substr(mark.begin));
             amount && !amount->unit.empty() && mark.begin > 0) {
    series.factor = text(heading_without(first.heading, mark.begin, first.heading.size()), " (", amount->unit, ")");
  } else {
    // Not prose: names of columns.
    series.factor = stem == "R" ? "Rep" : trim(stem.substr(0, stem.find_first_of("([")));
  }
}

/// Empty unless the headings differ in just one of their marks.
std::optional<HeadingSeries> series_of(const std::vector<MarkedHeading>& group) {
  const MarkedHeading& first = group[0];
  std::vector<std::size_t> varying;
  for (std::size_t at = 0; at < first.marks.size(); ++at) {
    if (std::ranges::any_of(group, [&](const MarkedHeading& each) { return each.marked(at) != first.marked(at); }))
      varying.push_back(at);
  }
  if (varying.size() != 1) return {};
  const std::size_t at = varying[0];
  const auto all_marks = [&](const auto& test) {
    return std::ranges::all_of(group, [&](const MarkedHeading& each) { return test(each.marks[at]); });
  };
  const auto word_of = [](const HeadingMark& mark) {
    const std::string word = plain_words(mark.time_word);
    return word.size() > 2 && word.ends_with('s') ? word.substr(0, word.size() - 1) : word;
  };
  const bool are_numbered = all_marks([&](const HeadingMark& mark) {
    return !mark.is_date && !mark.is_occasion && word_of(mark) == word_of(first.marks[at]);
  });
  HeadingSeries series{.is_worded = all_marks([](const HeadingMark& mark) { return mark.is_occasion; })};
  for (const MarkedHeading& each : group) {
    series.columns.push_back(each.column);
    series.levels.push_back(are_numbered ? each.marks[at].numeral : each.marked(at));
  }
  // Day-7 and Day7 are two levels, whether or not the hyphen is a sign.
  std::set<std::string> headings;
  for (const MarkedHeading& each : group) headings.insert(each.heading);
  if (std::set(series.levels.begin(), series.levels.end()).size() < headings.size())
    std::ranges::transform(group, series.levels.begin(), &MarkedHeading::heading);
  if (!all_marks([](const HeadingMark& mark) { return !mark.is_timed(); })) {
    series.timing = Timing::sure;
    if (are_numbered && has_cue(first.marks[at].time_word, Cue::time)) series.factor = first.marks[at].time_word;
  } else if (are_years(series.levels) && sense_of(first.marks[at].lead) != Sense::treatment) {
    series.timing = Timing::sure;
    // Not prose: names of columns.
    series.factor = "Year";
  }
  name_series(series, first, at);
  return series;
}

}  // namespace

std::string heading_pattern(const std::string& heading) {
  MarkedHeading marked = marked_heading(heading);
  return marked.marks.empty() ? "" : std::move(marked.pattern);
}

std::vector<HeadingSeries> find_series(const std::vector<std::string>& headings, const std::vector<bool>& eligible) {
  std::map<std::string, std::vector<MarkedHeading>> groups;
  for (int at = 0; at < headings.size(); ++at) {
    if (!eligible[at]) continue;
    MarkedHeading marked = marked_heading(headings[at]);
    marked.column = at;
    if (marked.marks.empty()) continue;
    std::vector<MarkedHeading>& group = groups[marked.pattern];
    group.push_back(std::move(marked));
  }
  std::vector<HeadingSeries> found;
  for (const auto& [pattern, group] : groups) {
    if (std::optional<HeadingSeries> series = series_of(group)) found.push_back(std::move(*series));
  }
  std::ranges::sort(found, {}, [](const HeadingSeries& series) { return series.columns.back(); });
  return found;
}

}  // namespace runsheet
