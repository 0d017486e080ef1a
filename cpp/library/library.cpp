#include <runsheet/runsheet.hpp>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/recognize/recognize.hpp"

namespace runsheet {
namespace {

std::shared_ptr<const Table> table_of(const std::vector<api::Column>& columns) {
  if (columns.empty()) throw Error("There is no table here. Give a column for each factor, and one of results.");
  auto table = std::make_shared<Table>();
  for (const auto& [name, cells] : columns) {
    if (find_column(*table, name)) throw Error(text("Two columns are called ", in_quotes(name), ". Rename one."));
    if (cells.size() != columns.front().cells.size()) {
      throw Error(text("The columns ", in_quotes(name), " and ", in_quotes(columns.front().name),
                       " differ in length. Give an empty cell for a missing value."));
    }
    table->columns.push_back({name, cells});
  }
  return table;
}

Model model_for(const Table& table, const api::Model& given, std::vector<std::string>& notes) {
  Model model{
      .response = given.response, .treatments = given.treatments, .blocks = given.blocks, .numeric = given.numeric};
  if (given.treatments.empty() && !(given.blocks.empty() && given.numeric.empty())) {
    throw Error("The model has blocks or slopes but no treatments. Give its treatments too, or \"1\" for none.");
  }
  if (!given.response.empty()) column_named(table, given.response);
  if (given.treatments.empty()) {
    const Recognition found = recognize(table, {.response = given.response});
    for (const Guess& question : found.questions) {
      for (const auto& choice : question.choices) {
        if (choice.answer == question.chosen) notes.push_back(text(question.message, " Taken: ", choice.label, "."));
      }
    }
    model = found.model;
  } else if (given.response.empty()) {
    model.response = recognize(table).model.response;
  }
  if (model.response.empty()) throw Error("No column is the response. Name the one that holds the results.");
  return model;
}

api::Model published(const Model& model) { return {model.response, model.treatments, model.blocks, model.numeric}; }

std::optional<Method> method_of(api::Method method) {
  if (method == api::Method::automatic) return std::nullopt;
  return method == api::Method::reml ? Method::mixed : Method::fixed;
}

SumsOfSquares kind_of(api::SumsOfSquares kind) {
  if (kind == api::SumsOfSquares::sequential) return SumsOfSquares::sequential;
  return kind == api::SumsOfSquares::type3 ? SumsOfSquares::type3 : SumsOfSquares::adjusted;
}

}  // namespace

api::Analysis api::analyze(const std::vector<api::Column>& columns, const AnalyzeOptions& options) {
  api::Analysis result;
  const auto table = table_of(columns);
  const runsheet::Model model = model_for(*table, options.model, result.notes);
  const runsheet::Analysis analysis = runsheet::analyze(table, model, method_of(options.method));
  const Overview found = overview(analysis, kind_of(options.ss));
  result.model = published(model);
  for (const auto& row : found.anova.rows) {
    result.anova.push_back({row.stratum, row.term, row.df, row.ss, row.ms, row.f, row.p, row.efficiency});
  }
  for (const std::string& term : found.mean_terms) {
    const MeansTable means = means_table(estimate_means(analysis, term));
    for (const auto& mean : means.means) result.means.push_back({term, mean.levels, mean.mean, mean.se, mean.letters});
  }
  for (const auto& [term, variance] : found.variances) result.variances.push_back({term, variance});
  result.notes.insert(result.notes.end(), found.anova.notes.begin(), found.anova.notes.end());
  return result;
}

api::Plan api::plan(const std::string& kind, const std::map<std::string, std::string>& options, int seed) {
  const runsheet::Plan made = make_plan({.kind = kind, .options = options, .seed = seed});
  api::Plan result{.name = made.name, .model = published(made.model), .notes = made.notes};
  for (const auto& [name, cells] : made.runs.columns) result.runs.push_back({name, cells});
  return result;
}

}  // namespace runsheet
