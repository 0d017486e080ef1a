#pragma once

#include <optional>
#include <string>

#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// The columns of a trial in which each subject gets treatments in turn.
struct CrossoverColumns {
  std::string subject;
  std::string period;
  std::string treatment;
};

/// The column `carry_over`: the treatment that each run's subject had in the period before, and "none" in the first
/// period. Refuses periods whose order is not plain, and a subject with two runs in a period or with a gap.
Column carry_over(const Table& table, const CrossoverColumns& columns);

/// For a model of one treatment factor whose block columns hold one that is named like a period. The subject is the
/// last of the others.
std::optional<CrossoverColumns> crossover_columns(const Model& model);

}  // namespace runsheet
