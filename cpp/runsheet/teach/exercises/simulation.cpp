#include "runsheet/teach/exercises/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numeric>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"
#include "runsheet/teach/exercises/seal.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_listed_cells = 64;
constexpr double largest_setting = 1e9;

/// The scale, the distribution, the weights, an outside error and the runs set aside belong to the table's own results.
/// Worded levels are given their present order, which sorting the runs might change.
Model design_model(const Table& table, const Model& given) {
  Model model = given;
  model.baseline = false;
  model = with_plain_errors(model);
  if (model.response.empty()) model.response = "response";
  model.replication.clear();
  model.totals = false;
  model.scale = {};
  model.distribution = {};
  model.error.reset();
  model.excluded.clear();
  model.orders.clear();
  for (const std::string& name : formula_columns(parse_formula(model.treatments))) {
    Factor factor = as_factor(column_named(table, name));
    if (given.orders.contains(name)) factor = in_order(std::move(factor), given.orders.at(name));
    std::erase(factor.levels, "");
    if (!std::ranges::all_of(factor.levels, [](const std::string& level) { return parse_number(level).has_value(); }))
      model.orders[name] = factor.levels;
  }
  return model;
}

Frame frame_of_layout(const Table& table, Model model) {
  model.response.clear();
  Frame frame = make_frame(table, model);
  limits::require(limits::exercise_runs, frame.runs(), say("Start from a smaller plan."));
  limits::require(limits::exercise_terms, static_cast<double>(frame.terms.size()),
                  say("Leave out the high-order interactions."));
  return frame;
}

/// The layout of a single sample.
Table numbered_runs(int runs, const std::string& response) {
  Column numbers{response == "run" ? "order" : "run"};
  for (int run = 1; run <= runs; ++run) numbers.cells.push_back(text(run));
  return {{numbers}};
}

Table sorted_layout(const Table& table, const Model& model) {
  std::vector<std::string> names = formula_columns(parse_formula(model.blocks));
  const auto add = [&](const std::string& name) {
    if (!has(names, name)) names.push_back(name);
  };
  for (const std::string& name : formula_columns(parse_formula(model.treatments))) add(name);
  for (const std::string& name : model.covariates) add(name);
  if (has(names, model.response)) {
    throw Error(say("A column of the layout is called \"{column}\", like the response. Rename it.", model.response));
  }
  const Frame frame = frame_of_layout(table, model);
  const std::vector<int>& rows = frame.rows;
  if (names.empty()) return numbered_runs(frame.runs(), model.response);
  Table layout;
  std::vector<std::vector<int>> keys(rows.size());
  for (const std::string& name : names) {
    layout.columns.push_back(column_named(table, name));
    const Factor factor = factor_of(frame, layout.columns.back());
    for (std::size_t run = 0; run < rows.size(); ++run) keys[run].push_back(factor.runs.of[run]);
  }
  for (std::size_t run = 0; run < rows.size(); ++run) keys[run].push_back(rows[run]);
  std::ranges::sort(keys);
  std::vector<int> order;
  for (const std::vector<int>& key : keys) order.push_back(key.back());
  return select_rows(layout, order);
}

std::vector<std::string> cell_names(const Frame& frame, const Term& term) {
  std::vector<std::string> names{""};
  for (const int each : term.variables) {
    const Variable& variable = frame.variables[each];
    if (variable.numeric || (term.variables.size() > 1 && names.size() * variable.levels() > most_listed_cells))
      return {};
    std::vector<std::string> longer;
    for (const std::string& name : names) {
      for (const std::string& level : variable.factor.levels)
        longer.push_back(name.empty() ? level : text(name, " × ", level));
    }
    names = std::move(longer);
  }
  return names;
}

void add_effect(const Frame& frame, const Term& term, const std::vector<double>& sizes, std::vector<double>& signal) {
  const std::size_t cells = cell_names(frame, term).size();
  if (sizes.size() != 1 && sizes.size() != cells) {
    throw Error(sentences(
        {say("The effect of {term} has {count, plural, one {# number} other {# numbers}}.", term.name, sizes.size()),
         cells == 0                  ? say("Give one size.")
         : term.variables.size() > 1 ? say("Give one size, or {count, number} numbers: one for each cell.", cells)
                                     : say("Give one size, or {count, number} numbers: one for each level.", cells)}));
  }
  if (std::ranges::any_of(sizes, [](double size) { return std::abs(size) > largest_setting; })) {
    throw Error(say("The effect of {term} is too large. Keep it below 1e9, in larger units if need be.", term.name));
  }
  const bool is_square = term.variables.size() == 1 && frame.variables[term.variables[0]].power % 2 == 0;
  const double average = std::accumulate(sizes.begin(), sizes.end(), 0.0) / static_cast<double>(sizes.size());
  for (int run = 0; run < frame.runs(); ++run) {
    double share = is_square ? 1 : 0.5;
    std::size_t cell = 0;
    for (const int each : term.variables) {
      const Variable& variable = frame.variables[each];
      if (variable.numeric) {
        share *= std::pow(variable.coded[run], variable.power);
        continue;
      }
      const int level = variable.factor.runs.of[run];
      share *= 2.0 * level / std::max(1, variable.levels() - 1) - 1;
      cell = cell * variable.levels() + level;
    }
    signal[run] += sizes.size() == 1 ? sizes[0] * share : sizes[cell] - average;
  }
}

Scale planted_scale(Plant plant) {
  if (plant == Plant::log) return {ScaleKind::log};
  if (plant == Plant::square_root) return {ScaleKind::square_root};
  return {plant == Plant::reciprocal ? ScaleKind::reciprocal : ScaleKind::identity};
}

double kept_to_digits(double value, int digits) { return *parse_number(number_text(value, digits)); }

/// Takes the size of the results, their noise and their main effects, rounded. False when the table cannot give them.
bool suggest_from_results(const Table& table, const Model& model, Truth& truth) try {
  const Strata fit(make_frame(table, model));
  const Frame& frame = fit.frame();
  const double variance = fit.error(fit.units()).variance.value_or(0);
  if (variance == 0) return false;
  const double sd = truth.noise[units_stratum] = kept_to_digits(std::sqrt(variance), 2);
  const double digit = std::floor(std::log10(sd));
  truth.decimals = static_cast<int>(std::clamp(std::min(std::round(-std::log10(frame.step)), 2 - digit), 0.0, 8.0));
  const double grain = std::pow(10, digit - 1);
  const auto rounded = [&](double value) { return kept_to_digits(std::round(value / grain) * grain + 0.0, 12); };
  const auto averages = [&](const Partition& classes) {
    const std::vector<int> sizes = class_sizes(classes);
    std::vector<double> sums(classes.classes);
    for (int run = 0; run < frame.runs(); ++run) sums[classes.of[run]] += frame.y[run] / sizes[classes.of[run]];
    return sums;
  };
  const double mean = frame.response_mean() - frame.origin;
  truth.mean = rounded(frame.origin + mean);
  for (const Term& term : frame.terms) {
    const Variable& variable = frame.variables[term.variables[0]];
    if (term.variables.size() > 1 || variable.numeric || is_random_term(frame, term)) continue;
    std::vector<double> effects = averages(variable.factor.runs);
    for (double& effect : effects) effect -= mean;
    if (effects.size() == 2) effects = {effects[1] - effects[0]};
    for (double& effect : effects) effect = rounded(effect);
    truth.effects[term.name] = effects;
  }
  return true;
} catch (const Error&) {
  return false;
}

}  // namespace

ExerciseForm exercise_form(const Table& table, const Model& model) {
  ExerciseForm form{design_model(table, model)};
  const Strata fit(frame_of_layout(table, form.model));
  const Frame& frame = fit.frame();
  form.runs = frame.runs();
  for (const Grouping& block : frame.blocks) form.noises.push_back(block.name);
  for (int index = 0; index < frame.terms.size(); ++index) {
    const Term& term = frame.terms[index];
    if (is_random_term(frame, term)) {
      form.noises.push_back(term.name);
    } else if (!fit.structure().is_merged(index) && !fit.structure().is_constant(index)) {
      form.effects.push_back({term.name, cell_names(frame, term)});
    }
  }
  form.noises.emplace_back(units_stratum);
  Truth& truth = form.suggested;
  if (!suggest_from_results(table, form.model, truth)) truth = {.mean = 50, .noise = {{units_stratum, 2}}};
  const double sd = truth.noise[units_stratum];
  for (const std::string& name : form.noises) truth.noise[name] = sd;
  if (truth.effects.empty() && !form.effects.empty()) truth.effects[form.effects[0].term] = {2.5 * sd};
  return form;
}

Simulator::Simulator(const Table& table, const Model& model, const Truth& truth)
    : model_(design_model(table, model)),
      layout_(sorted_layout(table, model_)),
      truth_(truth),
      scale_(planted_scale(truth.plant)),
      fit_(frame_of_layout(layout_, model_)),
      signal_(fit_.frame().runs()) {
  if (truth.decimals < 0 || truth.decimals > 8)
    throw Error(say("The results can have 0 to 8 decimals. Choose one of those."));
  if (std::abs(truth.mean) > largest_setting || std::abs(truth.bad_size) > 1000) {
    throw Error(say("The mean must be below 1e9 in size, and a bad value within 1000 standard deviations. Give less."));
  }
  if (scale_.kind != ScaleKind::identity && truth.mean <= 0) {
    throw Error(say("Data that need a transformation are positive. Give a mean above 0."));
  }
  const auto sd_of = [&](const TermName& name) {
    const auto given = truth.noise.find(name);
    const double sd = given == truth.noise.end() ? 0 : given->second;
    if (sd >= 0 && sd <= largest_setting) return sd;
    throw Error(name == units_stratum ? say("The noise between single runs is {sd}. Give 0 to 1e9.", sd)
                                      : say("The noise of {source} is {sd}. Give 0 to 1e9.", name, sd));
  };
  sd_ = sd_of(units_stratum);
  if (sd_ == 0) throw Error(say("With no noise between single runs there is nothing to test. Give a size above 0."));
  const Frame& frame = fit_.frame();
  for (const Grouping& block : frame.blocks) sources_.push_back({block.runs, sd_of(block.name)});
  for (const Term& term : frame.terms) {
    if (is_random_term(frame, term)) {
      sources_.push_back({cells_of(frame, term.variables), sd_of(term.name)});
    } else if (const auto given = truth.effects.find(term.name);
               given != truth.effects.end() && !given->second.empty()) {
      add_effect(frame, term, given->second, signal_);
    }
  }
}

/// Empty where the planted scale has no such value.
std::string Simulator::recorded(double deviation) const {
  const double share = deviation / truth_.mean;
  double value = truth_.mean + deviation;
  if (scale_.kind == ScaleKind::log) value = truth_.mean * std::exp(share);
  if (scale_.kind == ScaleKind::square_root) value = share > -2 ? truth_.mean * std::pow(1 + share / 2, 2) : 0;
  if (scale_.kind == ScaleKind::reciprocal) value = truth_.mean / (1 - share);
  const double places = std::pow(10, truth_.decimals);
  // Adding 0 turns a negative zero into a plain one.
  value = std::round(value * places) / places + 0.0;
  if (!(std::abs(value) < 1e15) || (scale_.kind != ScaleKind::identity && value <= 0)) return "";
  std::string cell(32, ' ');
  cell.resize(std::snprintf(cell.data(), cell.size(), "%.*f", truth_.decimals, value));
  return cell;
}

StudentData Simulator::data_for(const std::string& name) const {
  Random random(hash_of(text(truth_.seed, ' ', name)));
  for (int attempt = 0; attempt < 50; ++attempt) {
    // A source with no noise still takes its draws, so that changing one setting leaves the rest of the data alone.
    std::vector<double> deviations = signal_;
    for (double& deviation : deviations) deviation += sd_ * random.normal();
    for (const Source& source : sources_) {
      std::vector<double> draws(source.runs.classes);
      for (double& draw : draws) draw = source.sd * random.normal();
      for (std::size_t run = 0; run < deviations.size(); ++run) deviations[run] += draws[source.runs.of[run]];
    }
    StudentData data;
    for (const double deviation : deviations) data.cells.push_back(recorded(deviation));
    if (has(data.cells, "")) continue;
    if (truth_.plant != Plant::bad_value) return data;
    // A run that the model must fit exactly could not show as bad, so it is the last resort.
    const std::vector<double> leverages = fit_.leverages();
    std::vector<int> runs = indices(0, static_cast<int>(deviations.size()));
    if (std::ranges::min(leverages) < 1) std::erase_if(runs, [&](int run) { return leverages[run] == 1; });
    const int row = runs[random.below(static_cast<int>(runs.size()))];
    const double slip = truth_.bad_size * sd_ * (random.below(2) == 0 ? 1 : -1);
    // It keeps the sign of the good value, since a negative yield needs no statistics to find.
    const double good = truth_.mean + deviations[row];
    data.bad_row = row;
    data.good_value = data.cells[row];
    data.cells[row] = recorded(deviations[row] + (good * (good + slip) < 0 ? -slip : slip));
    return data;
  }
  throw Error(say(
      "On this scale some results would be 0 or impossible. Raise the mean or the decimals, or lower the effects."));
}

std::map<std::string, double> Simulator::powers(double alpha) const {
  std::map<std::string, double> found;
  const Frame& frame = fit_.frame();
  if (!frame.model.random.empty()) return found;
  const Anova noiseless = fit_.with_response(signal_).anova(SumsOfSquares::adjusted);
  for (int term = 0; term < frame.terms.size(); ++term) {
    const int stratum = fit_.stratum_of(term);
    if (stratum != fit_.units() && !fit_.is_orthogonal()) continue;
    double variance = sd_ * sd_;
    for (const Source& source : sources_) {
      if (stratum == fit_.units() || !is_nested(source.runs, frame.blocks[stratum].runs)) continue;
      variance += source.sd * source.sd * frame.runs() / source.runs.classes;
    }
    for (const AnovaRow& row : noiseless.rows) {
      if (row.term != frame.terms[term].name || row.stratum != fit_.stratum_name(stratum) || !row.error_df) continue;
      found[row.term] = f_power(*row.ss / variance, row.df, *row.error_df, alpha);
    }
  }
  return found;
}

}  // namespace runsheet
