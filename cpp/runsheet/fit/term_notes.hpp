#pragma once

#include <functional>
#include <vector>

#include "runsheet/core/message.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"

/// What every kind of fit says about the terms that it cannot wholly estimate.
namespace runsheet {

/// As the table heads it: "plot in block" where plots occur only within blocks, and otherwise "row × column".
Message stratum_label(const Frame& frame, int block);

/// The name of the first block term within which a term is constant, or that of the units.
std::string stratum_holding(const Frame& frame, const Term& term);

/// Whether a term with these df has fewer than it would in a complete design. A nested factor's are as the data have
/// them.
bool has_lost_df(const TreatmentStructure& structure, int term, int df);

struct LostDf {
  int term = 0;
  int df = 0;  ///< Those that it still has.
};

/// Finds the terms that one cannot be separated from, where a fit knows them.
using Entangled = std::function<std::vector<int>(int term)>;

/// Gives the reason for each of these terms, and then for those that are the same in every run.
Messages lost_df_notes(const TreatmentStructure& structure, const std::vector<LostDf>& lost,
                       const Entangled& entangled = {});

}  // namespace runsheet
