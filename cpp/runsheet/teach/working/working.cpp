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

Message row_numbers(const std::vector<int>& rows) {
  std::vector<std::string> numbers;
  for (const int row : rows) numbers.push_back(text(row + 1));
  return and_list(numbers);
}

Math why_two_fits(const Worksheet& sheet) {
  if (std::ranges::any_of(sheet.frame.variables, &Variable::numeric)) {
    return say(
        "No hand formula gives the exact tests here, because the model has slopes. They come from comparing two fits.");
  }
  return say(
      "No hand formula gives the exact tests here, because the terms and blocks are not evenly spread over each other. "
      "They come from comparing two fits.");
}

Message what_was_subtracted(const Worksheet& sheet) {
  const Message constant = to_digits(sheet.constant, 15);
  return sentences({sheet.frame.model.replication.empty()
                        ? say("{constant} has been subtracted from every value.", constant)
                        : say("{constant} has been subtracted from every plot.", constant),
                    sheet.options.subtract ? Message() : say("That keeps the squares short."),
                    say("It changes no sum of squares; add it back to any mean.")});
}

std::vector<Notation> notes_on(const Worksheet& sheet, const Analysis& analysis) {
  const Model& model = sheet.frame.model;
  const std::vector<int>& missing = sheet.frame.missing;
  std::vector<Notation> notes;
  const auto note = [&](const Message& words) { notes.push_back({.words = words}); };
  if (!analysis.fit->has(Feature::sums_of_squares)) {
    note(say("{method} is not worked by hand. This is the analysis by strata, whose tests may differ.",
             analysis.fit->account().name));
  }
  if (!model.random.empty()) {
    note(
        say("Each F here takes {factors} as fixed. The expected mean squares give the divisors for a random factor, "
            "from the same sums of squares.",
            and_list(model.random)));
  }
  if (model.scale.kind != ScaleKind::identity || model.scale.shift != 0) {
    note(sentences({say("The working is on the scale {scale}.", scale_name(model.scale, model.response)),
                    rescaling_note(model.scale, model.response)}));
  }
  if (sheet.constant != 0) note(what_was_subtracted(sheet));
  if (!model.excluded.empty()) {
    note(say("Set aside: {count, plural, one {row} other {rows}} {rows}.", model.excluded.size(),
             row_numbers(model.excluded)));
  }
  if (!missing.empty())
    note(say("Missing: {count, plural, one {row} other {rows}} {rows}.", missing.size(), row_numbers(missing)));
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
  const std::optional<WorkedRoute> t_test = by_student_t(sheet);
  take(by_sums_and_differences);
  const bool is_short = sheet.frame.variables.size() <= most_factors_worked_twice && result.routes.size() == 1;
  if (!is_complete || is_short || has_more_levels) take(by_totals);
  for (HandRoute* route : {by_balanced_blocks, by_chain_blocks, by_filling_in}) {
    if (!is_complete) take(route);
  }
  if (!is_complete) result.notes.push_back(in_numbers(why_two_fits(sheet)));
  // For one factor in blocks the books show both ways.
  if (!is_complete || (sheet.frame.terms.size() == 1 && sheet.units() > 0 && sheet.is_small())) take(by_two_fits);
  // Yates's columns are the hand method only where every factor has two levels.
  if (has_more_levels && result.routes.size() > 1 && result.routes[1].id == "totals") {
    std::swap(result.routes[0], result.routes[1]);
  }
  if (t_test) result.routes.insert(result.routes.begin(), *t_test);
  return result;
}

}  // namespace runsheet
