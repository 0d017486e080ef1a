#pragma once

#include <algorithm>

#include "runsheet/model/formula.hpp"

namespace runsheet {

/// True when the column is a term by itself, and does not only come nested or in interactions.
inline bool stands_alone(const Formula& formula, const std::string& column) {
  return std::ranges::any_of(formula.terms, [&](const std::vector<int>& term) {
    return term.size() == 1 && formula.atoms[term[0]] == Atom{column};
  });
}

}  // namespace runsheet
