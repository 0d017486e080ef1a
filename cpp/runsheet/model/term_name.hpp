#pragma once

#include <compare>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace runsheet {

/// A column, a function of one such as log(x), or a power of either, written I(x^2).
struct Atom {
  std::string column;
  int power = 1;
  std::string function = {};  ///< log, log10, log2 or sqrt; "" for the column itself.

  /// What the power is taken of: x, log(x).
  std::string base() const { return function.empty() ? column : function + '(' + column + ')'; }

  auto operator<=>(const Atom&) const = default;
};

/// A term as results carry it. Code reads its atoms. Its id, such as A:B, only tells it from the model's other terms,
/// and is what the JSON prints. Lines that no column makes, such as the residual, have a word for an atom.
class TermName {
 public:
  /// Of no atoms, with the id "".
  TermName();
  explicit TermName(const std::string& word);
  /// The id has backticks only where it could be read as another term of the columns in `beside`.
  TermName(const Atom& atom, const std::vector<std::string>& beside);

  const std::string& id() const { return parts_->id; }
  const std::vector<Atom>& atoms() const { return parts_->atoms; }
  bool empty() const { return atoms().empty(); }
  /// An alias may have the opposite sign, and then has "-" before its id.
  bool is_negative() const { return parts_->is_negative; }
  /// For a sentence, with no sign: dose × variety, x².
  std::string label() const;

  /// The interaction of both, which has no sign.
  TermName operator*(const TermName& other) const;
  TermName operator-() const;
  /// With backticks, for a column of the user's that has the name of one of Runsheet's own lines.
  TermName quoted() const;

  operator const std::string&() const { return id(); }
  operator std::string_view() const { return id(); }
  bool operator==(const TermName& other) const { return id() == other.id(); }
  bool operator==(const std::string& other) const { return id() == other; }

  friend TermName interaction_name(const std::vector<const TermName*>& factors);

 private:
  struct Parts {
    std::string id;
    std::vector<Atom> atoms;
    bool is_negative = false;
  };

  explicit TermName(Parts parts) : parts_(std::make_shared<const Parts>(std::move(parts))) {}

  std::shared_ptr<const Parts> parts_;
};

TermName interaction_name(const std::vector<const TermName*>& factors);

/// The atoms of a term as it was typed, or of an id or a label. A column among `known` needs no backticks, whatever is
/// in its name.
std::vector<Atom> read_term(std::string_view typed, const std::vector<std::string>& known);

/// The term of these atoms, as a model of the columns in `beside` would name it.
TermName name_term(const std::vector<Atom>& atoms, const std::vector<std::string>& beside);

}  // namespace runsheet
