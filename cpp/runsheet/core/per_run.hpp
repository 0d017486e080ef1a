#pragma once

#include <vector>

namespace runsheet {

/// One number for each row of the table, NaN where there is none. JavaScript gets it as a Float64Array.
struct PerRun {
  std::vector<double> values;
};

}  // namespace runsheet
