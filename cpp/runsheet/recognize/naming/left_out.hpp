#pragma once

#include <string>
#include <vector>

#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// What some unused columns would be taken for, beside the model's own.
struct LeftOut {
  std::vector<std::string>
      factors;  ///< Those whose levels were plainly set: in equal numbers, or evenly about a centre.
  std::vector<std::string> blocks;
};

LeftOut left_out_of(const Table& table, const Model& model, const std::vector<std::string>& unused);

}  // namespace runsheet
