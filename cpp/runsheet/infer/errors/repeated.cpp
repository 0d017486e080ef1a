#include "runsheet/infer/errors/repeated.hpp"

#include <algorithm>
#include <array>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/errors.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

/// With all its times, and their occasions.
Frame timed_frame(const Analysis& analysis) {
  Model model = analysis.frame().model;
  if (model.repeated.empty()) {
    const std::optional<Occasions> likely = likely_occasions(analysis);
    if (!likely) throw Error(say("No subject is measured at several times here. Name the column of the times."));
    model.repeated = likely->times.name;
  }
  model.baseline = false;
  model.spatial.clear();
  return make_frame(*analysis.table, model);
}

Profiles profiles_in(const Table& table, const Frame& frame) {
  const Occasions& occasions = *frame.errors.repeated;
  const Partition& subjects = occasions.subjects.runs;
  std::vector<int> order = indices(0, occasions.times.runs.classes);
  std::ranges::sort(order, {}, [&](int level) { return occasions.at[level]; });
  Profiles found{.time = occasions.times.name, .subject = occasions.subjects.columns.back()};
  std::vector<int> place_of(order.size());
  for (int place = 0; const int level : order) {
    place_of[level] = place++;
    found.levels.push_back(occasions.times.levels[level]);
    if (occasions.are_dated) found.at.push_back(occasions.at[level]);
  }
  for (const Variable& variable : frame.variables) {
    if (!variable.numeric && !variable.derived && is_nested(subjects, variable.factor.runs))
      found.factors.push_back(variable.column);
  }
  const Factor groups = combined_factor(table, frame, found.factors);
  const Factor labels = combined_factor(table, frame, occasions.subjects.columns);
  found.groups = groups.levels;
  found.subjects.resize(subjects.classes, {.values = std::vector<std::optional<double>>(order.size())});
  const std::vector<double> visits = class_means(occasions.visits, frame.weights, frame.y);
  for (int run = 0; run < frame.runs(); ++run) {
    SubjectProfile& own = found.subjects[subjects.of[run]];
    own.label = labels.levels[labels.runs.of[run]];
    own.group = groups.runs.of[run];
    own.values[place_of[occasions.times.runs.of[run]]] = frame.origin + visits[occasions.visits.of[run]];
    own.rows.push_back(frame.rows[run]);
  }
  found.averages.resize(groups.levels.size(), std::vector<std::optional<double>>(order.size()));
  Matrix counts(groups.runs.classes, static_cast<int>(order.size()));
  for (const SubjectProfile& own : found.subjects) {
    for (int time = 0; time < counts.columns; ++time) {
      if (!own.values[time]) continue;
      std::optional<double>& average = found.averages[own.group][time];
      average = average.value_or(0) + (*own.values[time] - average.value_or(0)) / ++counts(own.group, time);
    }
  }
  return found;
}

std::optional<double> summary_of(const Profiles& all, const SubjectProfile& subject, SubjectSummary kind) {
  std::vector<double> times;
  std::vector<double> values;
  for (int place = 0; place < subject.values.size(); ++place) {
    if (!subject.values[place]) continue;
    times.push_back(all.at.empty() ? place : all.at[place]);
    values.push_back(*subject.values[place]);
  }
  if (kind == SubjectSummary::slope) {
    if (times.size() < 2) return {};
    const Partition together = whole(static_cast<int>(times.size()));
    sweep_out(together, {}, times);
    sweep_out(together, {}, values);
    return dot(times, values) / sum_of_squares(times);
  }
  if (!subject.values.front() || !subject.values.back()) return {};
  if (kind == SubjectSummary::change) return values.back() - values.front();
  double area = 0;
  for (std::size_t i = 1; i < times.size(); ++i) area += (times[i] - times[i - 1]) * (values[i] + values[i - 1]) / 2;
  return area;
}

}  // namespace

std::optional<Occasions> likely_occasions(const Analysis& analysis) {
  const Frame& frame = analysis.frame();
  if (frame.errors.repeated || frame.blocks.empty() || !frame.has_response()) return frame.errors.repeated;
  for (const Variable& time : frame.variables) {
    const Meaning meaning = meaning_of(time.column);
    if (time.covariate || !is_occasion(meaning) || !find_column(*analysis.table, time.column)) continue;
    std::optional<Occasions> found = occasions_in(*analysis.table, frame, time.column);
    if (!found) continue;
    const auto is_held = [&](const Variable& each) {
      return !each.numeric && is_nested(found->subjects.runs, each.factor.runs);
    };
    if (meaning_of(found->subjects.columns.back()).sense == Sense::subject ||
        (meaning.nuance != Nuance::setting && std::ranges::any_of(frame.variables, is_held)))
      return found;
  }
  return {};
}

std::vector<CovarianceFit> compare_covariances(const Analysis& analysis) {
  std::vector<CovarianceFit> fits;
  Model model = analysis.frame().model;
  for (const Covariance covariance : {Covariance::equal, Covariance::power, Covariance::unstructured}) {
    CovarianceFit& own = fits.emplace_back(CovarianceFit{covariance});
    model.covariance = covariance;
    try {
      const bool is_known = analysis.fit->errors().covariance == covariance && analysis.fit->errors().deviance;
      const FittedErrors found = (is_known ? analysis : analysis.of(model, Method::mixed)).fit->errors();
      own.parameters = found.parameters;
      own.deviance = found.deviance;
      if (found.deviance) own.aic = *found.deviance + 2 * found.parameters;
    } catch (const Error& error) {
      own.problem = error.message();
    }
  }
  return fits;
}

Profiles subject_profiles(const Analysis& analysis) { return profiles_in(*analysis.table, timed_frame(analysis)); }

Summarised summarise_subjects(const Analysis& analysis, SubjectSummary kind) {
  const Frame frame = timed_frame(analysis);
  const Profiles profiles = profiles_in(*analysis.table, frame);
  const Partition& subjects = frame.errors.repeated->subjects.runs;
  const Model& given = frame.model;
  Summarised result{.model = {.treatments = given.treatments, .orders = given.orders}};
  Model& model = result.model;
  std::vector<int> firsts;
  for (const SubjectProfile& subject : profiles.subjects) firsts.push_back(subject.rows[0]);
  const std::vector<std::string> used = columns_in(given);
  for (const Column& column : analysis.table->columns) {
    if (!has(used, column.name)) continue;
    if (!is_nested(subjects, as_factor(column, frame.rows).runs)) {
      model.treatments = formula_within(model.treatments, column.name);
      model.orders.erase(column.name);
      continue;
    }
    result.table.columns.push_back(select_rows({{column}}, firsts).columns[0]);
    for (const auto list : {&Model::numeric, &Model::covariates, &Model::random}) {
      if (has(given.*list, column.name)) (model.*list).push_back(column.name);
    }
  }
  if (model.treatments.empty()) model.treatments = "1";
  for (const Grouping& block : frame.blocks) {
    if (block.runs != subjects && is_nested(subjects, block.runs))
      model.blocks = sum_of({model.blocks, term_formula(block.name.atoms())});
  }
  // Not prose: the names of columns.
  Column summary{std::array{"slope", "change", "area"}[static_cast<int>(kind)]};

  while (find_column(result.table, summary.name)) summary.name += '_';
  for (const SubjectProfile& subject : profiles.subjects) {
    const std::optional<double> value = summary_of(profiles, subject, kind);
    summary.cells.push_back(value ? number_text(*value, 12) : "");
    result.lacking += !value;
  }
  model.response = summary.name;
  result.table.columns.push_back(std::move(summary));
  return result;
}

}  // namespace runsheet
