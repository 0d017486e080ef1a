#include <runsheet/runsheet.hpp>

#include "runsheet/core/english.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/recognize/proportions.hpp"
#include "runsheet/recognize/recognize.hpp"

namespace runsheet {
namespace {

std::shared_ptr<const Table> table_of(const std::vector<api::Column>& columns) {
  if (columns.empty()) throw Error(say("There is no table here. Give a column for each factor, and one of results."));
  auto table = std::make_shared<Table>();
  for (const auto& [name, cells] : columns) {
    if (find_column(*table, name)) throw Error(say("Two columns are called \"{name}\". Rename one.", name));
    if (cells.size() != columns.front().cells.size()) {
      throw Error(
          say("The columns \"{name}\" and \"{first}\" differ in length. Give an empty cell for a missing value.", name,
              columns.front().name));
    }
    table->columns.push_back({name, cells});
  }
  return table;
}

Model model_for(const Table& table, const api::Model& given, std::vector<std::string>& notes) {
  Model model{
      .response = given.response, .treatments = given.treatments, .blocks = given.blocks, .numeric = given.numeric};
  if (given.treatments.empty() && !(given.blocks.empty() && given.numeric.empty())) {
    throw Error(say("The model has blocks or slopes but no treatments. Give its treatments too, or \"1\" for none."));
  }
  if (!given.response.empty()) column_named(table, given.response);
  if (given.treatments.empty()) {
    const Recognition found = recognize(table, {.response = given.response});
    for (const Guess& question : found.questions) {
      for (const auto& choice : question.choices) {
        if (choice.answer == question.chosen)
          notes.push_back(in_english(sentences({question.message, say("Taken: {choice}.", choice.label)})));
      }
    }
    model = found.model;
    if (const auto evident = model.response.empty() ? std::nullopt : evident_distribution(table, model);
        evident && !evident->is_doubtful) {
      model.distribution = evident->distribution;
      if (!evident->order.empty()) model.orders[model.response] = evident->order;
      notes.push_back(in_english(sentences({evident->why, say("It is analysed as a proportion.")})));
    }
  } else if (given.response.empty()) {
    model.response = recognize(table).model.response;
  }
  if (model.response.empty()) throw Error(say("No column is the response. Name the one that holds the results."));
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
  for (const auto& each : found.variances) result.variances.push_back({each.term, each.variance});
  for (const Message& note : found.anova.notes) result.notes.push_back(in_english(note));
  return result;
}

api::Plan api::plan(const std::string& kind, const std::map<std::string, std::string>& options, int seed) {
  const runsheet::Plan made = make_plan({.kind = kind, .options = options, .seed = seed});
  api::Plan result{.name = in_english(made.name), .model = published(made.model)};
  for (const Message& note : made.notes) result.notes.push_back(in_english(note));
  for (const auto& [name, cells] : made.runs.columns) result.runs.push_back({name, cells});
  return result;
}

}  // namespace runsheet
