#include "runsheet/model/term_name.hpp"

#include <algorithm>
#include <optional>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/formula/notation.hpp"

namespace runsheet {
namespace {

/// A known column x that stands bare, or a function of one.
std::optional<Atom> bare_base(std::string_view piece, const std::vector<std::string>& known) {
  if (has(known, piece)) return Atom{text(piece)};
  const std::size_t open = piece.find('(');
  if (open == std::string_view::npos || !piece.ends_with(')')) return {};
  const Atom atom{text(trim(piece.substr(open + 1, piece.size() - open - 2))), 1, text(piece.substr(0, open))};
  return has(function_names, atom.function) && has(known, atom.column) ? std::optional(atom) : std::nullopt;
}

/// A power of such a base, as an id has it, I(x^2), or otherwise as a label does.
std::optional<Atom> bare_power(std::string_view piece, const std::vector<std::string>& known, bool is_id = true) {
  if (is_id && !piece.starts_with("I(")) return {};
  const std::string_view rest = piece.substr(is_id ? 2 : 0);
  for (int power = 2; power <= highest_power; ++power) {
    const std::string mark = is_id ? text('^', power, ')') : text(raised_digits[power]);
    if (!rest.ends_with(mark)) continue;
    std::optional<Atom> atom = bare_base(rest.substr(0, rest.size() - mark.size()), known);
    if (atom) atom->power = power;
    return atom;
  }
  return {};
}

/// Where each piece of a term starts and ends, between its colons and multiplication signs.
std::vector<std::pair<std::size_t, std::size_t>> pieces_of(std::string_view term) {
  std::vector<std::pair<std::size_t, std::size_t>> pieces{{0, term.size()}};
  for (std::size_t at = 0; at < term.size(); ++at) {
    const std::size_t width = term[at] == ':' ? 1 : term.substr(at).starts_with(times_sign) ? times_sign.size() : 0;
    if (width == 0) continue;
    pieces.back().second = at;
    pieces.emplace_back(at + width, term.size());
  }
  return pieces;
}

/// Two ids can be alike only if some column's name starts with another's and a joint, or is written as a power is.
bool needs_backticks(const std::string& column, const std::vector<std::string>& beside) {
  if (column.starts_with('`') || bare_power(column, beside)) return true;
  const auto pieces = pieces_of(column);
  return std::any_of(pieces.begin(), pieces.end() - 1, [&](const auto& piece) {
    return has(beside, trim(std::string_view(column).substr(0, piece.second)));
  });
}

/// A column, or a function or power of one, bare or as a formula writes it. Any other piece is taken for a column.
Atom atom_in(std::string_view piece, const std::vector<std::string>& known) {
  if (const std::optional<Atom> power = bare_power(piece, known)) return *power;
  if (!piece.starts_with('`')) {
    if (const std::optional<Atom> base = bare_base(piece, known)) return *base;
    if (const std::optional<Atom> power = bare_power(piece, known, false)) return *power;
  }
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
  const std::string written = needs_backticks(atom.column, beside) ? formula_name(atom.column) : atom.column;
  const std::string column = Atom{written, 1, atom.function}.base();
  parts_ =
      std::make_shared<const Parts>(Parts{atom.power > 1 ? text("I(", column, '^', atom.power, ')') : column, {atom}});
}

std::string TermName::label() const {
  std::vector<std::string> labels;
  for (const Atom& atom : atoms()) {
    const int power = atom.power;
    labels.push_back(atom.base() + (power <= highest_power ? text(raised_digits[power]) : text('^', power)));
  }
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
  limits::require(limits::formula_length, static_cast<double>(typed.size()), say("Name one term."));
  if (trim(typed).empty()) return {};
  const auto places = pieces_of(typed);
  const auto atom_between = [&](std::size_t first, std::size_t end) {
    return atom_in(trim(typed.substr(places[first].first, places[end - 1].second - places[first].first)), known);
  };
  // From the last piece back: an atom takes in the fewest pieces that make a known column and let the rest be read.
  const std::size_t pieces = places.size();
  std::size_t widest = 1;
  for (const std::string& column : known) widest = std::max(widest, pieces_of(column).size());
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
