#include "runsheet/infer/analysis.hpp"

namespace runsheet {

Analysis analyze(std::shared_ptr<const Table> table, const Model& model, std::optional<Method> /*method*/) {
  const auto strata = std::make_shared<const StrataFit>(make_frame(*table, model));
  return {std::move(table), strata, strata, ""};
}

}  // namespace runsheet
