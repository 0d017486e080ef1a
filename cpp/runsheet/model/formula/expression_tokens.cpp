#include "runsheet/model/formula/expression_tokens.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula/expression.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// Signs as they are printed or as other programs have them, and what they stand for.
constexpr std::array<std::pair<std::string_view, std::string_view>, 8> other_signs{
    {{"**", "^"}, {"×", "*"}, {"·", "*"}, {"÷", "/"}, {"−", "-"}, {"²", "^2"}, {"³", "^3"}, {";", ","}}};

bool is_figure(char mark) { return mark >= '0' && mark <= '9'; }

bool starts_in_word(std::string_view rest) {
  const auto is_sign = [&](const auto& sign) { return rest.starts_with(sign.first); };
  if (rest.empty() || std::ranges::any_of(other_signs, is_sign)) return false;
  const auto mark = static_cast<unsigned char>(rest[0]);
  return mark >= 0x80 || std::isalnum(mark) || mark == '_' || mark == '.';
}

std::size_t number_length(std::string_view rest) {
  const auto digits_from = [&](std::size_t at) {
    return std::min(rest.find_first_not_of("0123456789", at), rest.size());
  };
  std::size_t end = digits_from(0);
  if (rest.substr(end).starts_with('.')) end = digits_from(end + 1);
  if (!parse_number(rest.substr(0, end))) return 0;
  if (end + 1 >= rest.size() || (rest[end] != 'e' && rest[end] != 'E')) return end;
  const std::size_t exponent = end + 1 + (rest[end + 1] == '-' || rest[end + 1] == '+');
  return exponent < rest.size() && is_figure(rest[exponent]) ? digits_from(exponent) : end;
}

/// Words with only spaces between them are one name.
std::size_t name_length(std::string_view rest) {
  std::size_t end = 0;
  for (std::size_t at = 0; at < rest.size() && (rest[at] == ' ' || starts_in_word(rest.substr(at))); ++at) {
    if (rest[at] != ' ') end = at + 1;
  }
  return end;
}

bool opens_next(std::string_view rest) { return trim(rest).starts_with('('); }

std::size_t known_length(std::string_view rest, const std::vector<std::string>& known) {
  std::size_t longest = 0;
  for (const std::string& name : known) {
    if (name.size() <= longest || !rest.starts_with(name) || parse_number(name)) continue;
    const std::string_view after = rest.substr(name.size());
    if (!starts_in_word(trim(after)) && !opens_next(after)) longest = name.size();
  }
  return longest;
}

/// A backslash makes the next character plain, as in a formula.
ExpressionToken quoted_name(std::string_view source, std::size_t start) {
  ExpressionToken token{ExpressionToken::Kind::column, "", start, start + 1};
  for (; token.end < source.size() && source[token.end] != '`'; ++token.end)
    token.text += source[source[token.end] == '\\' && token.end + 1 < source.size() ? ++token.end : token.end];
  if (token.end++ >= source.size()) throw Error(say("A backtick is not closed. Put one on each side of the name."));
  return token;
}

ExpressionToken token_at(std::string_view source, std::size_t at, const std::vector<std::string>& known) {
  using Kind = ExpressionToken::Kind;
  const std::string_view rest = source.substr(at);
  const auto taken = [&](Kind kind, std::size_t length) {
    return ExpressionToken{kind, std::string(rest.substr(0, length)), at, at + length};
  };
  if (rest[0] == '`') return quoted_name(source, at);
  if (const std::size_t length = known_length(rest, known)) return taken(Kind::column, length);
  if (const std::size_t length = number_length(rest)) return taken(Kind::number, length);
  if (const std::size_t length = name_length(rest)) {
    const bool is_function = opens_next(rest.substr(length)) || rest.substr(0, length) == "pi";
    return taken(is_function ? Kind::function : Kind::column, length);
  }
  for (const auto& [written, meant] : other_signs) {
    if (rest.starts_with(written)) return {Kind::sign, std::string(meant), at, at + written.size()};
  }
  return taken(Kind::sign, 1);
}

}  // namespace

std::string expression_name(const std::string& column) {
  const bool is_plain = !column.empty() && !is_figure(column[0]) && column[0] != '.' && column != "pi" &&
                        !has(column, ' ') && name_length(column) == column.size();
  if (is_plain) return column;
  std::string quoted = "`";
  for (const char mark : column) quoted.append(mark == '`' || mark == '\\', '\\').push_back(mark);
  return quoted + '`';
}

std::vector<ExpressionToken> expression_tokens(std::string_view source, const std::vector<std::string>& known) {
  limits::require(limits::formula_length, static_cast<double>(source.size()), say("Work it out in several columns."));
  std::vector<ExpressionToken> tokens;
  for (std::size_t at = 0; (at = source.find_first_not_of(" \t\r\n", at)) < source.size(); at = tokens.back().end)
    tokens.push_back(token_at(source, at, known));
  return tokens;
}

Expression spell_expression(std::string_view typed, const std::vector<std::string>& known,
                            const std::map<std::string, std::string>& renamed) {
  Expression made;
  std::size_t written = 0;
  for (const ExpressionToken& token : expression_tokens(typed, known)) {
    if (token.kind != ExpressionToken::Kind::column) continue;
    const std::string& name = renamed.contains(token.text) ? renamed.at(token.text) : token.text;
    made.text.append(typed.substr(written, token.start - written)).append(expression_name(name));
    written = token.end;
    if (!has(made.columns, name)) made.columns.push_back(name);
  }
  made.text += typed.substr(written);
  return made;
}

}  // namespace runsheet
