#include "runsheet/teach/working/working.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/teach/working/routes.hpp"

namespace runsheet {
namespace working {
namespace {

/// With more two-level factors, the totals would only repeat Yates's columns at length.
constexpr std::size_t most_factors_worked_twice = 3;

Math rows_in_words(const std::vector<int>& rows) {
  std::vector<std::string> numbers;
  for (const int row : rows) numbers.push_back(text(row + 1));
  return text(rows.size() == 1 ? "row " : "rows ", list_in_words(numbers));
}

Notation why_two_fits(const Worksheet& sheet) {
  const bool has_slopes = std::ranges::any_of(sheet.frame.variables, &Variable::numeric);
  return sentence("No hand formula gives the exact tests here, because {}. They come from comparing two fits.",
                  {has_slopes ? "the model has slopes" : "the terms and blocks are not evenly spread over each other"});
}

std::vector<Notation> notes_on(const Worksheet& sheet, const Analysis& analysis) {
  const Model& model = sheet.frame.model;
  std::vector<Notation> notes;
  if (!analysis.fit->has(Feature::sums_of_squares)) {
    notes.push_back(sentence("{} is not worked by hand. This is the analysis by strata, whose tests may differ.",
                             {analysis.fit->account().name}));
  }
  if (!model.random.empty()) {
    notes.push_back(
        sentence("Each F here takes {} as fixed. The expected mean squares give the divisors for a random "
                 "factor, from the same sums of squares.",
                 {user_name(list_in_words(model.random))}));
  }
  if (const std::string scale = scale_name(model.scale, model.response); scale != model.response) {
    notes.push_back(sentence("The working is on the scale {}.", {user_name(scale)}));
  }
  if (sheet.constant != 0) {
    const char* why = sheet.options.subtract ? "" : ", to keep the squares short";
    notes.push_back(
        sentence("{} has been subtracted from every {}{}. That changes no sum of squares; add it back to "
                 "any mean.",
                 {number_text(sheet.constant, 15), model.replication.empty() ? "value" : "plot", why}));
  }
  if (!model.excluded.empty()) notes.push_back(sentence("Set aside: {}.", {rows_in_words(model.excluded)}));
  if (!sheet.frame.missing.empty()) notes.push_back(sentence("Missing: {}.", {rows_in_words(sheet.frame.missing)}));
  return notes;
}

}  // namespace
}  // namespace working

Working show_working(const Analysis& analysis, const WorkingOptions& options) {
  using namespace working;
  check_confidence(options.confidence);
  const Worksheet sheet(analysis, options);
  Working result;
  bool is_complete = false;
  const auto take = [&](HandRoute* route) {
    std::optional<WorkedRoute> worked = route(sheet);
    if (!worked) return;
    is_complete |= worked->complete;
    result.routes.push_back(std::move(*worked));
  };
  take(multiply_out_relation);
  if (!sheet.frame.has_response()) return result;
  result.notes = notes_on(sheet, analysis);
  if (sheet.is_small()) result.data = data_table(sheet);
  const bool has_more_levels =
      std::ranges::any_of(sheet.frame.variables, [](const Variable& each) { return each.levels() > 2; });
  take(by_sums_and_differences);
  const bool is_short = sheet.frame.variables.size() <= most_factors_worked_twice && result.routes.size() == 1;
  if (!is_complete || is_short || has_more_levels) take(by_totals);
  for (HandRoute* route : {by_balanced_blocks, by_chain_blocks, by_filling_in}) {
    if (!is_complete) take(route);
  }
  if (!is_complete) result.notes.push_back(why_two_fits(sheet));
  // For one factor in blocks the books show both ways.
  if (!is_complete || (sheet.frame.terms.size() == 1 && sheet.units() > 0 && sheet.is_small())) take(by_two_fits);
  // Yates's columns are the hand method only where every factor has two levels.
  if (has_more_levels && result.routes.size() > 1 && result.routes[1].id == "totals") {
    std::swap(result.routes[0], result.routes[1]);
  }
  return result;
}

}  // namespace runsheet
