#pragma once

#include <string>
#include <vector>

#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// Those of the unused columns that would be taken for treatments beside the model's own, and whose levels were
/// plainly set: in equal numbers, or evenly about a centre.
std::vector<std::string> factors_left_out(const Table& table, const Model& model,
                                          const std::vector<std::string>& unused);

}  // namespace runsheet
