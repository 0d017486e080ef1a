#include "runsheet/teach/working/math.hpp"

#include <algorithm>
#include <cmath>

namespace runsheet::working {

struct Math::Node {
  enum class Form { written, sum, product, named };

  Form form = Form::written;
  Notation own;  ///< Its value, and for `written` all but its parts.
  std::vector<Math> parts;
  std::vector<bool> minus;  ///< Of a sum: which parts are taken off.
};

namespace {

using Form = Math::Node::Form;
enum class View { symbols, numbers };

constexpr int most_terms = 8;
constexpr const char* ellipsis = "⋯";

Math made(Math::Node node) { return Math(std::make_shared<const Math::Node>(std::move(node))); }

Math written(NotationKind kind, const std::string& text, double value = 0, std::vector<Math> parts = {}) {
  return made({.own = {.kind = kind, .text = text, .value = value}, .parts = std::move(parts)});
}

Math joined(const Math& a, const Math& b, bool minus) {
  Math::Node sum = a.node().form == Form::sum ? a.node() : Math::Node{Form::sum, {}, {a}, {false}};
  sum.own.value = minus ? a.value() - b.value() : a.value() + b.value();
  sum.parts.push_back(b);
  sum.minus.push_back(minus);
  return made(std::move(sum));
}

const Math::Node& seen(const Math& math, View view) {
  const Math::Node& node = math.node();
  return node.form == Form::named ? seen(node.parts[view == View::numbers], view) : node;
}

bool is_kind(const Math::Node& node, NotationKind kind) { return node.form == Form::written && node.own.kind == kind; }

bool starts_with_minus(const Math::Node& node, View view) {
  if (node.form == Form::product || is_kind(node, NotationKind::fraction))
    return starts_with_minus(seen(node.parts[0], view), view);
  return is_kind(node, NotationKind::number) && node.own.value < 0;
}

bool may_have_exponent(const Notation& part) {
  return part.kind == NotationKind::number && (part.decimals > 8 || part.value >= 1e15);
}

Notation sign(const char* text) { return {.kind = NotationKind::symbol, .text = text}; }

Notation bracketed(Notation inner) {
  return {.kind = NotationKind::row, .parts = {sign("("), std::move(inner), sign(")")}};
}

/// True when a product needs no sign before this factor: 2k and r(k − 1), but r × MS.
bool needs_no_times(const Notation& factor) {
  if (factor.kind == NotationKind::words) return false;
  if (!factor.parts.empty()) return factor.kind != NotationKind::fraction && needs_no_times(factor.parts[0]);
  const auto letters = std::ranges::count_if(factor.text, [](char byte) { return (byte & 0xc0) != 0x80; });
  return factor.kind == NotationKind::symbol && letters == 1;
}

Notation print(const Math& math, View view) {
  const Math::Node& node = seen(math, view);
  Notation out = node.own;
  if (node.form != Form::written) out.kind = NotationKind::row;
  for (std::size_t i = 0; i < node.parts.size(); ++i) {
    const Math::Node& part = seen(node.parts[i], view);
    const bool is_sum = part.form == Form::sum;
    const bool is_signed = starts_with_minus(part, view);
    bool wraps = false;
    if (node.form == Form::sum) wraps = i > 0 && (is_sum || is_signed);
    if (node.form == Form::product) wraps = is_sum || (i > 0 && is_signed);
    if (is_kind(node, NotationKind::power) && i == 0) {
      wraps = part.form != Form::written || is_signed || is_kind(part, NotationKind::fraction) ||
              may_have_exponent(part.own);
    }
    Notation piece = print(node.parts[i], view);
    if (wraps) piece = bracketed(std::move(piece));
    if (i > 0 && node.form == Form::sum) out.parts.push_back(sign(node.minus[i] ? "−" : "+"));
    if (i > 0 && node.form == Form::product && (view == View::numbers || !needs_no_times(piece))) {
      out.parts.push_back(sign("×"));
    }
    out.parts.push_back(std::move(piece));
  }
  return out;
}

bool has_symbols(const Math& math) {
  return math.node().form == Form::named || std::ranges::any_of(math.node().parts, has_symbols);
}

bool is_plain_number(const Math& math) { return is_kind(seen(math, View::numbers), NotationKind::number); }

/// A sum or a fraction with each of its parts worked out; empty when they are plain already, or some are left out.
std::optional<Math> with_parts_worked_out(const Math& formula, const Look& look) {
  Math::Node node = seen(formula, View::numbers);
  const auto is_gap = [](const Math& part) { return part.node().own.text == ellipsis; };
  const bool is_fraction = is_kind(node, NotationKind::fraction);
  if (node.form != Form::sum && !is_fraction) return {};
  if (std::ranges::all_of(node.parts, is_plain_number) || std::ranges::any_of(node.parts, is_gap)) return {};
  for (Math& part : node.parts) {
    if (is_plain_number(part)) continue;
    const int for_five_digits = part.value() == 0 ? 0 : 4 - static_cast<int>(std::log10(std::abs(part.value())));
    part = number(part.value(), {std::max(look.decimals, is_fraction ? for_five_digits : 0), false, look.noise});
  }
  return made(std::move(node));
}

}  // namespace

Math::Math() : Math(Message()) {}
Math::Math(const Message& words) : Math(made({.own = {.words = words}})) {}
Math::Math(int whole) : Math(written(NotationKind::number, "", whole)) {}
Math::Math(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
Math::Math(const Math& other) = default;
Math& Math::operator=(const Math& other) = default;
Math::~Math() = default;

double Math::value() const { return node_->own.value; }

Math with_notation(const Message& words, const std::vector<const Math*>& notation) {
  Math::Node node{.own = {.words = words}};
  for (std::size_t at = 0; at < notation.size(); ++at) {
    if (notation[at]) node.parts.push_back(written(NotationKind::argument, words.names[at], 0, {*notation[at]}));
  }
  return made(std::move(node));
}

int decimals_shown(double value, const Look& look) {
  int decimals = look.decimals;
  const double scaled = std::abs(value) * std::pow(10.0, decimals + 2);
  if (!look.fixed && scaled < 1e15 && std::abs(scaled - std::round(scaled)) < 1e-3) {
    decimals += 2;
    for (auto digits = std::llround(scaled); decimals > 0 && digits % 10 == 0; digits /= 10) --decimals;
  }
  if (std::abs(value) < 1) return decimals;
  return std::clamp(trusted_digits - 1 - static_cast<int>(std::log10(std::abs(value))), 0, decimals);
}

Math number(double value, const Look& look, const char* explain, Sources sources) {
  if (std::abs(value) <= look.noise) value = 0;
  return made({.own = {NotationKind::number, explain, value, decimals_shown(value, look), std::move(sources.added),
                       std::move(sources.subtracted)}});
}

Math counted(double value, const char* explain) { return number(value, {4}, explain); }

Math counted_df(double df) { return std::isfinite(df) ? counted(df, "df") : Math(verbatim("∞")); }

Math symbol(const std::string& letters) { return written(NotationKind::symbol, letters); }

Math symbol(const std::string& letters, const Math& index) { return indexed(symbol(letters), index); }
Math indexed(const Math& base, const Math& index) { return written(NotationKind::index, "", 0, {base, index}); }
Math user_name(const std::string& name) { return user_name(verbatim(name)); }
Math user_name(const Message& label) { return made({.own = {.kind = NotationKind::name, .words = label}}); }

Math ss_of(const Math& source) { return indexed(say("SS"), source); }
Math ms_of(const Math& source) { return indexed(say("MS"), source); }
Math df_of(const Math& source) { return indexed(say("df"), source); }
Math serial(int place) { return verbatim(std::to_string(place)); }
Math row(const std::vector<Math>& parts) { return written(NotationKind::row, "", 0, parts); }
Math sum_of(const Math& term) { return row({symbol("Σ"), term}); }

Math named(const Math& symbols, const Math& numbers) {
  return made({Form::named, {.value = numbers.value()}, {symbols, numbers}});
}

Math operator+(const Math& a, const Math& b) { return joined(a, b, false); }
Math operator-(const Math& a, const Math& b) { return joined(a, b, true); }
Math operator*(const Math& a, const Math& b) { return made({Form::product, {.value = a.value() * b.value()}, {a, b}}); }

Math operator/(const Math& a, const Math& b) {
  return written(NotationKind::fraction, "", b.value() == 0 ? 0 : a.value() / b.value(), {a, b});
}

Math raised(const Math& base, int power) {
  return written(NotationKind::power, "", std::pow(base.value(), power), {base, power});
}

Math squared(const Math& base) { return raised(base, 2); }
Math root(const Math& of) { return written(NotationKind::root, "", std::sqrt(of.value()), {of}); }

Math series(int terms, const std::function<Math(int)>& term, std::optional<double> value) {
  if (terms < 2) return terms == 0 ? Math(0) : term(0);
  Math::Node sum{Form::sum};
  for (int i = 0; i < terms; ++i) {
    const bool is_shown = terms <= most_terms || i < 2 || i == terms - 1;
    if (!is_shown && i == 2) sum.parts.push_back(symbol(ellipsis));
    if (!is_shown && value) continue;
    const Math each = term(i);
    sum.own.value += each.value();
    if (is_shown) sum.parts.push_back(each);
  }
  sum.own.value = value.value_or(sum.own.value);
  sum.minus.resize(sum.parts.size());
  return made(std::move(sum));
}

Math less(const Math& from, const std::vector<Math>& others) {
  if (others.size() > most_terms)
    return from - series(static_cast<int>(others.size()), [&](int i) { return others[i]; });
  Math left = from;
  for (const Math& other : others) left = left - other;
  return left;
}

Notation in_numbers(const Math& math) { return print(math, View::numbers); }

Notation equation(const Math& name, const Math& formula, const Math& result, const Look& look) {
  Notation line{.kind = NotationKind::row, .parts = {print(name, View::symbols)}};
  const auto equals = [&](const Math& form, View view) {
    line.parts.push_back(sign("="));
    line.parts.push_back(print(form, view));
  };
  if (has_symbols(formula)) equals(formula, View::symbols);
  if (!is_plain_number(formula)) equals(formula, View::numbers);
  if (const std::optional<Math> shorter = with_parts_worked_out(formula, look)) equals(*shorter, View::numbers);
  equals(result, View::numbers);
  return line;
}

}  // namespace runsheet::working
