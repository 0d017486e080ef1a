#include "runsheet/critique/subject.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_slope_levels = 7;

double range_of(const Variate& values) {
  const auto [low, high] = std::ranges::minmax(values);
  return high - low;
}

std::optional<Classifier> variable_classifier(const Frame& frame, int index) {
  const Variable& variable = frame.variables[index];
  // An ingredient cannot change alone, so its levels say nothing by themselves.
  if (variable.covariate || variable.in_mixture || variable.power > 1) return {};
  Classifier found{variable.name, variable.factor.levels, variable.factor.runs, index};
  if (!variable.numeric) return found;
  std::map<double, int> levels;
  for (const double coded : variable.coded) {
    levels[coded];
    if (levels.size() > most_slope_levels) return {};
  }
  for (auto& [coded, level] : levels) {
    level = found.units.classes++;
    found.levels.push_back(number_text(variable.centre + variable.half_range * coded));
  }
  for (const double coded : variable.coded) found.units.of.push_back(levels[coded]);
  return found;
}

Classifier block_classifier(const Table& table, const Frame& frame, const Grouping& block) {
  Classifier found{block.name, std::vector<std::string>(block.runs.classes), block.runs};
  found.settings.resize(block.runs.classes);
  for (const std::string& name : block.columns) {
    const char* joint = &name == block.columns.data() ? "" : ", ";
    const Column& column = column_named(table, name);
    std::vector<bool> named(block.runs.classes);
    for (int run = 0; run < frame.runs(); ++run) {
      const int level = block.runs.of[run];
      if (named[level]) continue;
      found.levels[level] += joint + column.cells[frame.rows[run]];
      found.settings[level].push_back(text(name, " = ", column.cells[frame.rows[run]]));
      named[level] = true;
    }
  }
  return found;
}

void add_classifier(Subject& subject, Classifier of_runs) {
  if (of_runs.units.classes >= subject.count() || !is_nested(subject.units, of_runs.units)) return;
  std::vector<int> of(subject.count());
  for (std::size_t run = 0; run < subject.units.of.size(); ++run) of[subject.units.of[run]] = of_runs.units.of[run];
  of_runs.units.of = std::move(of);
  subject.classifiers.push_back(std::move(of_runs));
}

void doubt(Subject& subject, int unit) {
  for (const int run : members_of(subject.units, unit)) {
    if (!has(subject.doubted, subject.frame().rows[run])) subject.doubted.push_back(subject.frame().rows[run]);
  }
}

}  // namespace

std::string Classifier::formula() const { return term_formula(name.atoms()); }

double Subject::least_variance() const {
  const bool as_typed = is_lowest() && weights.empty() && frame().model.scale.kind == ScaleKind::identity;
  return std::max(as_typed ? frame().step * frame().step / 12 : 0, 1e-20 * range * range + 1e-300);
}

double Subject::p_within(const Residuals& from, Gain gain) const {
  const int df = from.df() - gain.df;
  if (gain.df <= 0 || df <= 0) return 1;
  return f_upper(std::max(gain.ss, 0.0) / gain.df / std::max((from.ss() - gain.ss) / df, least_variance()), gain.df,
                 df);
}

double Subject::p_of(Gain gain) const {
  const int df = left.df() - gain.df;
  if (frame().model.error && is_lowest() && gain.df > 0 && df > 0) {
    const StratumError outside = fit->error(stratum);
    if (f_upper((left.ss() - gain.ss) / df / *outside.variance, df, outside.df) > 0.05) {
      return f_upper(gain.ss / gain.df / *outside.variance, gain.df, outside.df);
    }
  }
  return p_within(left, gain);
}

double Subject::measured(double value) const {
  const double found = from_scale(frame().model.scale, frame().origin + value);
  return std::abs(found) < 1e-6 * frame().step ? 0 : found;
}

void Subject::replace(int unit, double search_charge) {
  if (!left.is_free(unit)) return;
  groups.push_back({std::pow(left.levelled(unit), 2), 1});
  additions.push_back({.replaced = unit});
  charge += search_charge;
  is_untouched = false;
  doubt(*this, unit);
  y[unit] -= left.disturbance(unit);
  range = range_of(y);
  left = left.without(unit);
  mended = mended.without(unit);
  if (of_main_effects) of_main_effects = of_main_effects->without(unit);
}

void Subject::allow_for(const std::vector<Variate>& variates, double search_charge) {
  groups.push_back(left.gain(variates));
  additions.push_back({variates});
  charge += search_charge;
  is_untouched = false;
  left.absorb(variates);
}

void Subject::restore_blocks() {
  if (idle_blocks.empty()) return;
  left.absorb(idle_blocks);
  idle_blocks.clear();
}

std::vector<double> Subject::run_values() const { return at_each_run(units, y); }

Residuals residuals_of(const Subject& subject, const std::shared_ptr<const Strata>& fit, int stratum) {
  Residuals::Projector projector = [fit, stratum](const Variate& values) { return fit->residuals(stratum, values); };
  Variate room;
  if (subject.is_lowest()) {
    for (const double leverage : fit->leverages()) room.push_back(1 - leverage);
  } else {
    projector = [fit, stratum, units = subject.units](const Variate& values) {
      return class_means(units, fit->frame().weights, fit->residuals(stratum, at_each_run(units, values)));
    };
    room = fit->residual_shares(stratum);
    for (auto unit = static_cast<int>(room.size()); unit < subject.count(); ++unit)
      room.push_back(projector(indicator(subject.count(), unit))[unit]);
  }
  return {projector, room, fit->residual_df(stratum), subject.weights, subject.y};
}

Subject subject_of(std::shared_ptr<const Table> table, std::shared_ptr<const Strata> fit, int stratum,
                   const std::vector<double>& y, const ReviewOptions& options) {
  Subject subject{.table = std::move(table), .fit = std::move(fit), .options = options, .stratum = stratum};
  const Frame& frame = subject.frame();
  if (subject.is_lowest()) {
    subject.units = {frame.runs(), indices(0, frame.runs())};
    subject.weights = frame.weights;
    subject.y = y;
  } else {
    subject.units = frame.blocks[stratum].runs;
    subject.weights = class_weights(subject.units, frame.weights);
    subject.y = class_means(subject.units, frame.weights, y);
    subject.single_runs = y;
  }
  subject.given = subject.y;
  subject.range = range_of(subject.y);
  for (int variable = 0; variable < frame.variables.size(); ++variable) {
    if (auto found = variable_classifier(frame, variable)) add_classifier(subject, std::move(*found));
  }
  for (const Grouping& block : frame.blocks) add_classifier(subject, block_classifier(*subject.table, frame, block));
  for (int term = 0; term < frame.terms.size(); ++term) {
    if (subject.fit->term_df(stratum, term) > 0) subject.terms.push_back(term);
  }
  subject.left = residuals_of(subject, subject.fit, stratum);
  choose_equation(subject);
  subject.mended = subject.left;
  return subject;
}

Subject subject_of(const Analysis& analysis, const ReviewOptions& options) {
  return subject_of(analysis.table, analysis.fit->strata(), analysis.strata().units(), analysis.frame().y, options);
}

Subject refitted(const Subject& subject, std::shared_ptr<const Strata> fit, const Variate& given,
                 const Variate& replaced) {
  Subject again =
      subject_of(subject.table, std::move(fit), subject.stratum, at_each_run(subject.units, replaced), subject.options);
  again.level = subject.level;
  again.single_runs = subject.single_runs;
  again.is_untouched = false;
  again.doubted = subject.doubted;
  again.charge = subject.charge;
  if (subject.additions.empty()) return again;
  again.y = again.given = given;
  again.left.respond(given);
  again.mended.respond(given);
  if (again.of_main_effects) again.of_main_effects->respond(given);
  if (subject.idle_blocks.empty()) again.restore_blocks();
  for (const Addition& addition : subject.additions) {
    if (addition.replaced < 0) again.allow_for(addition.variates, 0);
    if (addition.replaced >= 0) again.replace(addition.replaced);
  }
  return again;
}

Subject corrected(const Subject& subject, const std::vector<std::pair<int, double>>& values, double search_charge) {
  Variate given = subject.given;
  Variate replaced = subject.y;
  for (const auto& [unit, value] : values) given[unit] = replaced[unit] = value;
  Subject again = refitted(subject, subject.fit, given, replaced);
  again.charge += search_charge;
  for (const auto& [unit, value] : values) doubt(again, unit);
  return again;
}

std::vector<Variate> indicators_of(const Partition& classes) {
  std::vector<Variate> variates(classes.classes, Variate(classes.of.size()));
  for (std::size_t unit = 0; unit < classes.of.size(); ++unit) variates[classes.of[unit]][unit] = 1;
  return variates;
}

std::vector<int> members_of(const Partition& classes, int index) {
  std::vector<int> members;
  for (int unit = 0; unit < classes.of.size(); ++unit) {
    if (classes.of[unit] == index) members.push_back(unit);
  }
  return members;
}

bool is_affordable(const Subject& subject, int variates) {
  const double each = variates + 10.0 * static_cast<double>(subject.frame().terms.size() + 2);
  return variates * each * subject.frame().runs() <= 2e7;
}

}  // namespace runsheet
