#include "runsheet/model/term_name.hpp"

#include <algorithm>
#include <optional>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

/// The power in I(x^2) of a known column x, where x stands bare.
std::optional<Atom> bare_power(std::string_view piece, const std::vector<std::string>& known) {
  if (piece.size() < 6 || !piece.starts_with("I(") || !piece.ends_with(')') || piece[piece.size() - 3] != '^')
    return {};
  const Atom atom{text(piece.substr(2, piece.size() - 5)), piece[piece.size() - 2] - '0'};
  return atom.power > 1 && atom.power <= 9 && has(known, atom.column) ? std::optional(atom) : std::nullopt;
}

/// Two ids can be alike only if some column's name starts with another's and a colon, or is written as a power is.
bool needs_backticks(const std::string& column, const std::vector<std::string>& beside) {
  const auto leads = [&](const std::string& other) { return column.starts_with(other + ':'); };
  return column.starts_with('`') || bare_power(column, beside) ||
         (has(column, ':') && std::ranges::any_of(beside, leads));
}

/// A column as it stands, a power of one, or either as a formula writes it. Any other piece is taken for a column.
Atom atom_in(std::string_view piece, const std::vector<std::string>& known) {
  if (const std::optional<Atom> power = bare_power(piece, known)) return *power;
  if (has(known, piece) && !piece.starts_with('`')) return {text(piece)};
  if (!has(piece, '`') && !piece.starts_with("I(")) return {text(piece)};
  try {
    const Formula formula = parse_formula(piece);
    return formula.atoms.size() == 1 && (has(known, formula.atoms[0].column) || !has(known, piece)) ? formula.atoms[0]
                                                                                                    : Atom{text(piece)};
  } catch (const Error&) {
    return {text(piece)};
  }
}

}  // namespace

TermName::TermName() {
  static const auto none = std::make_shared<const Parts>();
  parts_ = none;
}

TermName::TermName(const std::string& word) : TermName(Parts{word, {{word}}}) {}

TermName::TermName(const Atom& atom, const std::vector<std::string>& beside) {
  const std::string column = needs_backticks(atom.column, beside) ? formula_name(atom.column) : atom.column;
  parts_ =
      std::make_shared<const Parts>(Parts{atom.power > 1 ? text("I(", column, '^', atom.power, ')') : column, {atom}});
}

std::string TermName::label() const {
  std::vector<std::string> labels;
  for (const auto& [column, power] : atoms())
    labels.push_back(column + (power == 1 ? "" : power == 2 ? "²" : power == 3 ? "³" : text('^', power)));
  return join(labels, " × ");
}

TermName TermName::operator*(const TermName& other) const { return interaction_name({this, &other}); }

TermName TermName::operator-() const {
  return TermName(Parts{is_negative() ? id().substr(1) : '-' + id(), atoms(), !is_negative()});
}

TermName TermName::quoted() const { return TermName(Parts{text('`', id(), '`'), atoms()}); }

TermName interaction_name(const std::vector<const TermName*>& factors) {
  if (factors.size() == 1) return *factors[0];
  TermName::Parts parts;
  parts.atoms.reserve(factors.size());
  for (const TermName* factor : factors) {
    if (!parts.atoms.empty() && !factor->empty()) parts.id += ':';
    parts.id += factor->id();
    parts.atoms.insert(parts.atoms.end(), factor->atoms().begin(), factor->atoms().end());
  }
  return TermName(std::move(parts));
}

std::vector<Atom> read_term(std::string_view typed, const std::vector<std::string>& known) {
  limits::require(limits::formula_length, static_cast<double>(typed.size()), "Name one term.");
  if (trim(typed).empty()) return {};
  std::vector<std::size_t> starts{0};
  for (std::size_t at = 0; at <= typed.size(); ++at) {
    if (at == typed.size() || typed[at] == ':') starts.push_back(at + 1);
  }
  const auto atom_between = [&](std::size_t first, std::size_t end) {
    return atom_in(trim(typed.substr(starts[first], starts[end] - 1 - starts[first])), known);
  };
  // From the last piece back: an atom takes in the fewest pieces that make a known column and let the rest be read.
  const std::size_t pieces = starts.size() - 1;
  std::size_t widest = 1;
  for (const std::string& column : known) widest = std::max<std::size_t>(widest, 1 + std::ranges::count(column, ':'));
  std::vector<std::size_t> ends(pieces + 1);
  std::vector<int> unknown(pieces + 1);
  for (std::size_t first = pieces; first-- > 0;) {
    unknown[first] = unknown[first + 1] + 1;
    ends[first] = first + 1;
    for (std::size_t end = first + 1; end <= std::min(pieces, first + widest); ++end) {
      if (unknown[end] >= unknown[first] || !has(known, atom_between(first, end).column)) continue;
      unknown[first] = unknown[end];
      ends[first] = end;
    }
  }
  std::vector<Atom> atoms;
  for (std::size_t first = 0; first < pieces; first = ends[first]) atoms.push_back(atom_between(first, ends[first]));
  return atoms;
}

TermName name_term(const std::vector<Atom>& atoms, const std::vector<std::string>& beside) {
  TermName name;
  for (const Atom& atom : atoms) name = name * TermName(atom, beside);
  return name;
}

}  // namespace runsheet
