#include "runsheet/model/response.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/model/summaries.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr double largest_count = 1e12;

bool is_count(const Distribution& distribution) {
  return distribution.kind == DistributionKind::poisson || distribution.kind == DistributionKind::negative_binomial;
}

std::vector<Link> links_for(DistributionKind kind) {
  if (kind == DistributionKind::normal) return {Link::identity};
  if (kind == DistributionKind::ordinal) return {Link::logit};
  if (kind == DistributionKind::binomial) return {Link::logit, Link::probit, Link::cloglog, Link::log, Link::identity};
  return {Link::log, Link::identity, Link::inverse};
}

/// Null for a number of trials, and where there is none.
const Column* size_column(const Table& table, const Distribution& distribution) {
  if (const std::string& name = distribution.out_of; !name.empty())
    return parse_number(name) && !find_column(table, name) ? nullptr : &column_named(table, name);
  const std::string& name = distribution.failures.empty() ? distribution.exposure : distribution.failures;
  return name.empty() ? nullptr : &column_named(table, name);
}

Message cell_fault(const Column& column, int row, const Message& fault) {
  return say("Row {row}, column \"{column}\": {fault}", row + 1, column.name, fault);
}

/// Where a row holds the mean of several plots, it is their total that must be whole.
void require_count(const Column& column, int row, double count, const Message& cure) {
  const std::string& cell = column.cells[row];
  if (count < 0 || count > largest_count) {
    throw Error(cell_fault(
        column, row, say("a count cannot be {value}. Correct it, or clear the cell if the result was lost.", cell)));
  }
  if (std::abs(count - std::round(count)) > 1e-6 + 1e-12 * count)
    throw Error(sentences({cell_fault(column, row, say("{value} is not a whole count.", cell)), cure}));
}

void read_sizes(const Table& table, Frame& frame) {
  const Distribution& distribution = frame.model.distribution;
  const Column* column = size_column(table, distribution);
  if (!column) {
    const double trials = parse_number(distribution.out_of).value_or(1);
    if (trials != 1) frame.sizes.assign(frame.runs(), trials);
    return;
  }
  const Numbers numbers = numbers_in(*column, frame.rows);
  for (int run = 0; run < frame.runs(); ++run) {
    const int row = frame.rows[run];
    double size = numbers[run];
    if (distribution.exposure.empty()) require_count(*column, row, size, say("Correct it, or choose another column."));
    if (!distribution.failures.empty()) size += std::max(0.0, frame.origin + frame.y[run]);
    if (size < 1e-12 && (distribution.failures.empty() || size < 0)) {
      throw Error(cell_fault(
          *column, row, say("nothing can be counted in {value}. Correct it, or clear the cell.", column->cells[row])));
    }
    frame.sizes.push_back(size);
  }
}

/// Words are scored 1, 2, 3, or where they are yes and no, 0 and 1.
void score_words(const Column& column, Frame& frame) {
  const Distribution& distribution = frame.model.distribution;
  const Factor factor = factor_of(frame, column);
  if (is_proportion(distribution) && factor.levels.size() > 2) {
    throw Error(
        say("Column \"{column}\" holds {words}, and a yes-or-no result has two values. Correct it, or take the words "
            "as ordered grades.",
            column.name, and_list(factor.levels, 5)));
  }
  frame.categories = factor.levels;
  frame.step = 1;
  for (int run = 0; run < frame.runs(); ++run) frame.y[run] = factor.runs.of[run] + !is_proportion(distribution);
}

/// A few words among many numbers are slips, which reading them as numbers will name.
bool holds_words(const Column& column, const Frame& frame) {
  const Model& model = frame.model;
  const bool may_hold = model.distribution.kind == DistributionKind::ordinal || is_proportion(model.distribution) ||
                        (model.distribution.kind == DistributionKind::normal && model.orders.contains(column.name));
  const auto is_word = [&](int row) { return !parse_number(column.cells[row]); };
  if (!(may_hold || is_word(frame.rows[0])) || 2 * std::ranges::count_if(frame.rows, is_word) <= frame.runs())
    return false;
  if (may_hold || 2 * as_factor(column, frame.rows).runs.classes > frame.runs()) return may_hold;
  throw Error(
      say("Column \"{column}\" holds words, such as \"{word}\". If they are ordered grades, or yes and no, choose that "
          "kind "
          "of response: ordinal or binomial. Otherwise choose another column.",
          column.name, column.cells[frame.rows[0]]));
}

void check_value(const Column& column, const Frame& frame, int run, double total) {
  const Distribution& distribution = frame.model.distribution;
  const int row = frame.rows[run];
  const std::string& cell = column.cells[row];
  if (distribution.kind == DistributionKind::gamma && total <= 0) {
    throw Error(cell_fault(column, row,
                           say("the gamma distribution has no {value}, but only values above 0. Correct it, or choose "
                               "another distribution.",
                               cell)));
  }
  if (is_count(distribution)) {
    require_count(column, row, total,
                  say("Give the counts as they were made, with any area or time as their exposure, or take the "
                      "response as a measurement."));
  }
  if (!is_proportion(distribution)) return;
  require_count(column, row, total,
                say("Give the number of successes and not their share, or take the response as a measurement."));
  if (total <= frame.size(run) * frame.weight(run) * (1 + 1e-12)) return;
  const bool has_trials = !distribution.out_of.empty();
  throw Error(cell_fault(
      column, row,
      has_trials ? say("{value} is more than its {trials, number} trials. Correct one of them.", cell, frame.size(run))
                 : say("{value} is neither 0 nor 1. Say how many trials each count is out of.", cell)));
}

}  // namespace

bool is_proportion(const Distribution& distribution) {
  return distribution.kind == DistributionKind::binomial || !distribution.out_of.empty() ||
         !distribution.failures.empty();
}

Link link_of(const Distribution& distribution) { return distribution.link.value_or(links_for(distribution.kind)[0]); }

void check_distribution(const Table& table, const Model& model) {
  const Distribution& given = model.distribution;
  const bool is_normal = given.kind == DistributionKind::normal;
  if (!has(links_for(given.kind), link_of(given)))
    throw Error(say("That link does not suit this distribution. Leave it out, and the usual one is taken."));
  if (!given.out_of.empty() + !given.failures.empty() + !given.exposure.empty() > 1)
    throw Error(say("A count has its trials, its failures or its exposure. Give just one of them."));
  if (is_proportion(given) && !is_normal && given.kind != DistributionKind::binomial)
    throw Error(say("A count out of so many trials is binomial. Choose that distribution, or leave the trials out."));
  if (!given.exposure.empty() && (is_proportion(given) || given.kind == DistributionKind::ordinal))
    throw Error(say("Proportions and grades have no exposure. Leave it out, or choose the Poisson distribution."));
  if (const Column* column = size_column(table, given); column && column->name == model.response)
    throw Error(say("\"{column}\" cannot be divided by itself. Choose another column.", column->name));
  if (const double trials = size_column(table, given) ? 1 : parse_number(given.out_of).value_or(1);
      trials < 1 || trials > largest_count || trials != std::round(trials))
    throw Error(say("There cannot be {trials} trials. Give a whole number above 0, or a column.", given.out_of));
  if (summary_of(model) && given != Distribution{})
    throw Error(say("A table of means and SDs can only be taken as measurements. Paste the single results."));
  if (is_normal) return;
  if (model.scale != Scale{})
    throw Error(say("This distribution has a link in place of a transformation. Leave out the scale."));
  if (model.error) throw Error(say("An outside error is for measurements with normal errors. Remove it."));
  if (given.kind == DistributionKind::gamma && given.dispersion == Dispersion::one)
    throw Error(say("The gamma distribution's dispersion is its spread, and must be estimated. Leave it out."));
  if (given.kind == DistributionKind::ordinal && given.dispersion == Dispersion::estimated)
    throw Error(say("Single grades have no dispersion to estimate. Leave it out."));
}

std::vector<const Column*> result_columns(const Table& table, const Model& model) {
  std::vector columns{&column_named(table, model.response), size_column(table, model.distribution)};
  std::erase(columns, nullptr);
  return columns;
}

bool has_no_trials(const Table& table, const Model& model, int row) {
  if (!size_column(table, model.distribution)) return false;
  return std::ranges::all_of(result_columns(table, model),
                             [&](const Column* column) { return parse_number(column->cells[row]) == 0; });
}

void read_response(const Table& table, Frame& frame) {
  const Model& model = frame.model;
  frame.y.assign(frame.runs(), 0);
  if (!frame.has_response()) return;
  const Column& column = column_named(table, model.response);
  if (holds_words(column, frame)) {
    score_words(column, frame);
  } else {
    Numbers numbers = numbers_in(column, frame.rows);
    frame.step = numbers.step;
    frame.origin = numbers.origin;
    frame.y = std::move(numbers.offsets);
  }
  const bool are_totals = model.totals && !frame.weights.empty();
  if (model.distribution == Distribution{} && !are_totals) return;
  read_sizes(table, frame);
  for (int run = 0; run < frame.runs(); ++run) {
    const double value = frame.origin + frame.y[run];
    if (are_totals && size_column(table, model.distribution)) frame.sizes[run] /= frame.weights[run];
    check_value(column, frame, run, are_totals ? value : value * frame.weight(run));
    frame.y[run] = value / frame.size(run) / (are_totals ? frame.weights[run] : 1);
  }
  frame.origin = 0;
  if (!frame.sizes.empty()) frame.step /= std::ranges::max(frame.sizes);
  if (model.distribution.kind != DistributionKind::ordinal) return;
  if (frame.categories.empty()) frame.categories = factor_of(frame, column).levels;
  limits::require(limits::grades, static_cast<double>(frame.categories.size()),
                  say("Take the response as a measurement."));
}

bool has_single_trials(const Frame& frame) {
  const auto is_single = [](double value) { return value == 0 || value == 1; };
  return frame.has_response() && is_proportion(frame.model.distribution) &&
         std::ranges::all_of(frame.sizes, is_single) && std::ranges::all_of(frame.y, is_single);
}

Message count_within_plots(Frame& frame) {
  if (frame.blocks.empty() || !has_single_trials(frame)) return {};
  Partition plots = whole(frame.runs());
  for (const Grouping& block : frame.blocks) plots = cross(plots, block.runs);
  for (const Variable& variable : frame.variables) {
    std::vector<int> codes = variable.factor.runs.of;
    std::vector<double> sorted = variable.coded;
    std::ranges::sort(sorted);
    for (const double value : variable.coded)
      codes.push_back(static_cast<int>(std::ranges::lower_bound(sorted, value) - sorted.begin()));
    plots = cross(plots, partition_by(codes));
  }
  if (plots.classes < 2 || (plots.classes == frame.runs() && frame.weights.empty())) return {};
  const double singles = frame.total_weight();
  frame.counted.resize(plots.classes);
  for (int run = 0; run < frame.runs(); ++run) frame.counted[plots.of[run]].push_back(frame.rows[run]);
  frame.y = class_means(plots, frame.weights, frame.y);
  frame.sizes = class_weights(plots, frame.weights);
  frame.step = 1 / std::ranges::max(frame.sizes);
  frame.weights.clear();
  const std::vector<int> firsts = first_runs(plots);
  const auto keep_firsts = [&](auto& values) {
    for (std::size_t plot = 0; plot < firsts.size() && !values.empty(); ++plot) values[plot] = values[firsts[plot]];
    values.resize(std::min(values.size(), firsts.size()));
  };
  keep_firsts(frame.rows);
  for (Variable& variable : frame.variables) {
    keep_firsts(variable.coded);
    keep_firsts(variable.factor.runs.of);
  }
  return say(
      "The {singles, number} single results were counted within {plots, number} plots, each with its own blocks "
      "and treatments.",
      singles, plots.classes);
}

void scale_response(const Table& table, Frame& frame) {
  if (!frame.has_response()) return;
  const Scale& scale = frame.model.scale;
  const Column& column = column_named(table, frame.model.response);
  const std::string name = response_in_words(frame);
  for (int run = 0; run < frame.runs() && scale.kind != ScaleKind::identity; ++run) {
    frame.y[run] = to_scale(scale, frame.origin + frame.y[run]);
    if (std::abs(frame.y[run]) < 1e100) continue;
    throw Error(
        say("Row {row}, column \"{column}\": {scale} does not exist for {value}. Add a constant first, or choose "
            "another scale.",
            frame.rows[run] + 1, column.name, scale_name(scale, name), column.cells[frame.rows[run]]));
  }
  frame.origin = scale.kind == ScaleKind::identity ? frame.origin + scale.shift : 0;
  if (std::ranges::count(frame.y, frame.y[0]) == frame.runs()) {
    const bool is_as_typed = frame.sizes.empty();
    throw Error(
        say("Every value of \"{column}\" is {value}, so there is no variation to analyse. Choose another response, or "
            "record more digits.",
            is_as_typed ? column.name : name,
            is_as_typed ? column.cells[frame.rows[0]] : number_text(from_scale(scale, frame.y[0]), 6)));
  }
  if (Message note = rescaling_note(scale, name); !note.empty()) frame.notes.push_back(std::move(note));
}

std::string response_in_words(const Frame& frame) {
  const std::string& y = frame.model.response;
  const Distribution& given = frame.model.distribution;
  if (!given.failures.empty()) return text(y, "/(", y, " + ", given.failures, ")");
  if (is_proportion(given) && frame.categories.size() == 2) return text(y, " = ", frame.categories[1]);
  const std::string& size = given.out_of.empty() ? given.exposure : given.out_of;
  return size.empty() || size == "1" ? y : text(y, "/", size);
}

}  // namespace runsheet
