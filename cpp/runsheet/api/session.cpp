#include "runsheet/api/session.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/infer/surface/surface_fit.hpp"

namespace runsheet {

void Session::use(Table table) {
  recent_.clear();
  table_ = std::make_shared<Table>(std::move(table));
}

std::shared_ptr<const Analysis> Session::analysis(const Model& model, std::optional<Method> method) {
  constexpr std::size_t kept = 6;
  for (const Entry& entry : recent_) {
    if (entry.model == model && entry.method == method) return entry.analysis;
  }
  const auto same_model = std::ranges::find(recent_, model, &Entry::model);
  const Analysis* known = same_model == recent_.end() ? nullptr : same_model->analysis.get();
  auto made = std::make_shared<const Analysis>(known ? known->by(method) : analyze(table_, model, method, fitter_));
  if (recent_.size() == kept) recent_.erase(recent_.begin());
  recent_.push_back({model, method, made});
  return made;
}

std::shared_ptr<const Analysis> Session::analysis_of_data(const Model& model, std::optional<Method> method) {
  if (model.response.empty()) throw Error(say("No column is the response. Choose the one that holds the results."));
  return analysis(model, method);
}

std::shared_ptr<const SurfaceFit> Session::surface(const Model& model, std::optional<Method> method,
                                                   const std::string& candidates) {
  const std::shared_ptr<const Analysis> own = analysis_of_data(model, method);
  std::shared_ptr<const SurfaceFit>& known = std::ranges::find(recent_, own, &Entry::analysis)->surfaces[candidates];
  if (!known) known = std::make_shared<const SurfaceFit>(surface_fit(*own, candidates));
  return known;
}

}  // namespace runsheet
