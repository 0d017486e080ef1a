#include "runsheet/api/convert.hpp"

#include <algorithm>

namespace runsheet {

Value term_value(const TermName& term) {
  Value factors(Value::Kind::list);
  Value powers(Value::Kind::list);
  factors.reserve(term.atoms().size());
  const bool has_powers = std::ranges::any_of(term.atoms(), [](const Atom& atom) { return atom.power > 1; });
  for (const Atom& atom : term.atoms()) {
    factors.add(to_value(atom.column));
    if (has_powers) powers.add(to_value(atom.power));
  }
  Value value(Value::Kind::object);
  value.reserve(4);
  value.add("id", to_value(term.id()));
  value.add("factors", std::move(factors));
  value.add("powers", std::move(powers));
  value.add("negative", to_value(term.is_negative()));
  return value;
}

}  // namespace runsheet
