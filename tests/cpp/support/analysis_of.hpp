#pragma once

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

inline Analysis analysis_of(Table table, const Model& model, std::optional<Method> method = {}) {
  return analyze(std::make_shared<Table>(std::move(table)), model, method);
}

}  // namespace runsheet
