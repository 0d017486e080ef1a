#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "runsheet/fit/choice.hpp"
#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

struct Analysis;
struct SurfaceFit;

/// The table that calls refer to, and the last few analyses of it. It only saves work: no result depends on what
/// was asked before.
class Session {
 public:
  explicit Session(Fitter fitter = fit_frame) : fitter_(fitter) {}

  void use(Table table);
  const Table& table() const { return *table_; }

  std::shared_ptr<const Analysis> analysis(const Model& model, std::optional<Method> method);

  /// The same, but refuses a model with no response.
  std::shared_ptr<const Analysis> analysis_of_data(const Model& model, std::optional<Method> method);

  /// What predictions are made from. `candidates` is the formula from which the model's terms were chosen.
  std::shared_ptr<const SurfaceFit> surface(const Model& model, std::optional<Method> method,
                                            const std::string& candidates);

 private:
  struct Entry {
    Model model;
    std::optional<Method> method;
    std::shared_ptr<const Analysis> analysis;
    std::map<std::string, std::shared_ptr<const SurfaceFit>> surfaces = {};
  };

  Fitter fitter_;
  std::shared_ptr<const Table> table_ = std::make_shared<Table>();
  std::vector<Entry> recent_;
};

}  // namespace runsheet
