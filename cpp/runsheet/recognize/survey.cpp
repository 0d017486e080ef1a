#include "runsheet/recognize/survey.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/balance.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/factor.hpp"
#include "runsheet/table/labels.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t cells_sampled = 5000;
constexpr std::size_t most_levels_read = 50;
/// For memory alone: the runs in all the partitions that are kept.
constexpr double most_kept_runs = 8e6;

/// From Pearson's statistic, corrected for continuity. Every level has a run, so only the others vary.
double chance_of_evenness(const std::vector<int>& sizes, int runs) {
  const auto levels = static_cast<double>(sizes.size());
  const double mean = runs / levels;
  if (levels < 2 || mean < 1.8) return 1;
  double squares = levels / 4;
  for (const int size : sizes) squares += std::pow(size - mean, 2);
  return chi_square_lower(squares / (mean - 1), levels - 1);
}

bool is_date(std::string_view label) {
  const auto is_mark = [](char mark) { return mark == '-' || mark == '/' || mark == '.'; };
  return label.size() >= 6 && label.size() <= 10 && std::ranges::count_if(label, is_mark) == 2 &&
         label.find_first_not_of("0123456789-/.") == label.npos;
}

void read_labels(const std::vector<std::string>& all, Trait& trait) {
  const std::vector<std::string> labels(all.begin(), all.begin() + std::min(all.size(), most_levels_read));
  const auto all_are = [&](const auto& test) { return std::ranges::all_of(labels, test); };
  trait.has_control = std::ranges::any_of(labels, [](const std::string& label) { return is_control_word(label); });
  const std::string stem = split_index(labels[0]).stem;
  const bool is_series = all_are([&](const std::string& label) {
    const IndexedName parts = split_index(label);
    return parts.stem == stem && !parts.index.empty();
  });
  if (all_are([](const std::string& label) { return label.find_first_not_of("IVXivx") == label.npos; }) ||
      (is_series && lower_case(trait.name).starts_with(lower_case(stem)))) {
    trait.style = LevelStyle::numbered;
  } else if (all_are([](const std::string& label) { return label == "+" || label == "-" || label == "0"; })) {
    trait.style = LevelStyle::coded;
  } else if (all_are([](const std::string& label) { return label.size() == 1; })) {
    trait.style = LevelStyle::letters;
  }
  trait.has_plain_words = trait.style == LevelStyle::words && all_are([](const std::string& label) {
                            return label.find_first_of("0123456789") == label.npos;
                          });
  if (trait.sense() != Sense::unknown) return;
  if (is_series && stem.size() > 2) trait.meaning = meaning_of(stem);
  if (all_are(is_date)) trait.meaning = {Sense::nuisance, Nuance::day, 1};
}

LevelStyle style_of_numbers(const Trait& trait) {
  const std::vector<double>& values = trait.values;
  if (values.empty()) return trait.whole_numbers ? LevelStyle::numbered : LevelStyle::amounts;
  if (values.size() == 2 && (values[0] == -values[1] || (values[0] == 0 && values[1] == 1))) return LevelStyle::coded;
  const bool is_counted = values[0] == 1 || (values[0] > 1 && trait.levels > 5);
  if (trait.counts_up && is_counted && !trait.is_planned_about_centre()) return LevelStyle::numbered;
  // A composite plan may have lost one of its axial runs.
  const auto is_midway = [&](std::size_t at) {
    return std::abs(values[at - 1] + values[at + 1] - 2 * values[at]) < 0.01 * (values[at + 1] - values[at - 1]);
  };
  const bool lacks_a_tip = values.size() == 4 && !trait.counts_up && trait.least == 1 && is_midway(1) != is_midway(2);
  return trait.is_centred() || lacks_a_tip ? LevelStyle::coded : LevelStyle::amounts;
}

Trait trait_of(const Column& column, const std::vector<int>& rows, bool has_given_role) {
  Trait trait{.name = column.name, .meaning = meaning_of(column.name)};
  std::vector<int> filled;
  filled.reserve(rows.size());
  for (const int row : rows) {
    if (!column.cells[row].empty()) filled.push_back(row);
  }
  trait.filled = static_cast<int>(filled.size());
  if (filled.empty()) return trait;
  std::size_t numbers = 0;
  std::size_t fractions = 0;
  Labels distinct;
  const std::size_t sampled = std::min(filled.size(), cells_sampled);
  for (std::size_t i = 0; i < sampled; ++i) {
    const std::optional<double> value = parse_number(column.cells[filled[i]]);
    numbers += value.has_value();
    fractions += value && *value != std::floor(*value);
    distinct.add(column.cells[filled[i]]);
  }
  trait.numeric = 2 * numbers > sampled;
  trait.whole_numbers = trait.numeric && fractions == 0;
  const bool is_measured = 5 * distinct.size() > sampled && (fractions > 0 || trait.sense() <= Sense::response);
  if (filled.size() > cells_sampled && is_measured && !has_given_role) {
    trait.levels = trait.stretches = trait.filled;
    trait.least = trait.most = 1;
    trait.style = trait.numeric ? LevelStyle::amounts : LevelStyle::words;
    return trait;
  }

  const Factor factor = as_factor(column, filled);
  trait.levels = factor.runs.classes;
  trait.values = factor.values;
  // Numbered entries beside named checks are all labels.
  const auto is_check = [](const std::string& level) { return !parse_number(level) && is_control_word(level); };
  if (trait.whole_numbers && trait.values.empty())
    trait.numeric = trait.sense() != Sense::treatment && std::ranges::none_of(factor.levels, is_check);
  const std::vector<int> sizes = class_sizes(factor.runs);
  trait.least = std::ranges::min(sizes);
  trait.most = std::ranges::max(sizes);
  trait.commonest = static_cast<int>(std::ranges::count(sizes, trait.most));
  trait.chance_of_evenness = chance_of_evenness(sizes, trait.filled);
  trait.counts_up =
      !trait.values.empty() && fractions == 0 && trait.values.back() - trait.values[0] + 1 == trait.levels;
  trait.rises = !trait.values.empty() && trait.most == 1 && std::ranges::is_sorted(factor.runs.of);
  if (trait.is_centred()) {
    trait.favours_centre = sizes[trait.levels / 2] == trait.most && std::min(sizes[0], sizes.back()) < trait.most - 1;
    trait.has_even_sides = std::equal(sizes.begin(), sizes.end(), sizes.rbegin());
  }
  if (trait.levels <= 3) {
    std::vector<std::string> sorted = factor.levels;
    std::ranges::sort(sorted);
    trait.few_levels = join(sorted, "\n");
  }
  if (!trait.values.empty() && !trait.counts_up && trait.values[0] >= 1 && trait.values.back() <= trait.filled) {
    double sum = 0;
    for (int level = 0; level < trait.levels; ++level) sum += sizes[level] * trait.values[level];
    trait.are_ranks = trait.levels > 5 && 2 * sum == trait.filled * (trait.filled + 1.0);
  }
  if (trait.numeric) {
    trait.style = style_of_numbers(trait);
  } else {
    read_labels(factor.levels, trait);
  }
  trait.runs.classes = trait.levels + (filled.size() < rows.size());
  trait.runs.of.reserve(rows.size());
  std::size_t next = 0;
  for (const int row : rows) trait.runs.of.push_back(column.cells[row].empty() ? trait.levels : factor.runs.of[next++]);
  return trait;
}

/// Filling its gaps could make its values equally frequent, as a plan's are and a measurement's are not.
bool is_even_but_for_gaps(const Column& column, std::size_t rows) {
  std::unordered_map<std::string_view, std::size_t> sizes;
  std::size_t most = 0;
  for (const std::string& cell : column.cells) {
    if (cell.empty()) continue;
    most = std::max(most, ++sizes[cell]);
    if (most * sizes.size() > rows) return false;
  }
  return most > 1 && sizes.size() > 1;
}

/// A row that is set aside or has no result still shows the plan, unless it lacks a label that nearly all have.
std::vector<int> plot_rows(const Table& table, const DesignHints& hints) {
  const std::unordered_set<int> excluded(hints.excluded.begin(), hints.excluded.end());
  const int count = row_count(table);
  std::vector<char> is_filled(count);
  std::vector<char> lacks_label(count);
  std::vector<char> has_gap(count);
  for (const Column& column : table.columns) {
    for (int row = 0; row < count; ++row) (column.cells[row].empty() ? has_gap : is_filled)[row] = true;
  }
  const auto filled = std::ranges::count(is_filled, true);
  for (const Column& column : table.columns) {
    const auto gaps = std::ranges::count_if(column.cells, &std::string::empty) - (count - filled);
    if (gaps == 0 || 6 * gaps > filled || column.name == hints.response) continue;
    const Sense sense = sense_of(column.name);
    const bool is_worded = !parse_number(*std::ranges::find_if_not(column.cells, &std::string::empty));
    if (sense <= Sense::response) continue;
    if (sense == Sense::unknown && !is_worded && !is_even_but_for_gaps(column, filled)) continue;
    for (int row = 0; row < count; ++row) lacks_label[row] = lacks_label[row] || column.cells[row].empty();
  }
  std::vector<int> rows;
  for (int row = 0; row < count; ++row) {
    if (is_filled[row] && !lacks_label[row] && !(has_gap[row] && excluded.contains(row))) rows.push_back(row);
  }
  return rows;
}

/// A letter stands for a word, such as b for block, unless the columns are simply lettered from A.
void read_initials(std::vector<Trait>& columns) {
  const auto has_column = [&](std::string_view name) {
    return std::ranges::any_of(columns, [&](const Trait& trait) { return lower_case(trait.name) == name; });
  };
  if (has_column("a")) return;
  const bool has_sides = has_column("r") && has_column("c");
  for (Trait& trait : columns) {
    if (trait.name.size() == 1 && trait.sense() == Sense::unknown && trait.style == LevelStyle::numbered &&
        trait.levels > 2)
      trait.meaning = meaning_of_initial(lower_case(trait.name)[0], has_sides);
  }
}

/// False where no column gives the order of the work.
bool put_in_run_order(std::vector<Trait>& columns, int runs) {
  const auto order = std::ranges::find_if(
      columns, [&](const Trait& trait) { return trait.sense() == Sense::run_order && trait.values.size() == runs; });
  if (order == columns.end()) return false;
  const std::vector<int> place = order->runs.of;
  for (Trait& trait : columns) {
    const std::vector<int> before = trait.runs.of;
    for (std::size_t run = 0; run < before.size(); ++run) trait.runs.of[place[run]] = before[run];
  }
  return !order->is(Nuance::observation);
}

}  // namespace

bool Trait::is_centred() const {
  if (values.size() != 3 && values.size() != 5) return false;
  const double centre = values[values.size() / 2];
  const auto is_mirrored = [&](std::size_t at) {
    return std::abs(values[at] + values[values.size() - 1 - at] - 2 * centre) <= 0.03 * (values.back() - values[0]);
  };
  return is_mirrored(0) && is_mirrored(1);
}

ColumnSet set_of(const Traits& traits) {
  ColumnSet set = 0;
  for (const Trait* trait : traits) set |= trait->bit;
  return set;
}

std::vector<std::string> written_names(const Traits& traits) {
  std::vector<std::string> names;
  for (const Trait* trait : traits) names.push_back(formula_name(trait->name));
  return names;
}

TableSurvey::TableSurvey(const Table& table, const DesignHints& hints) {
  const std::vector<int> rows = plot_rows(table, hints);
  runs_ = static_cast<int>(rows.size());
  for (const Column& column : table.columns) {
    columns_.push_back(trait_of(column, rows, hints.answers.contains("role:" + column.name)));
    columns_.back().place = static_cast<int>(columns_.size()) - 1;
  }
  read_initials(columns_);
  has_run_order_ = put_in_run_order(columns_, runs_);
  std::map<std::string, int> with_levels;
  for (const Trait& trait : columns_) ++with_levels[trait.few_levels];
  const double searched = std::max(1.0, static_cast<double>(std::ranges::count(columns_, true, &Trait::numeric)) / 8);
  for (Trait& trait : columns_) {
    if (trait.least < trait.most) trait.chance_of_evenness = std::min(1.0, searched * trait.chance_of_evenness);
    if (!trait.few_levels.empty()) trait.siblings = with_levels[trait.few_levels] - 1;
    if (trait.runs.of.empty()) continue;
    trait.stretches = count_stretches(trait.runs);
    const bool holds_an_experiment = trait.least > 3 && trait.stretches == trait.levels &&
                                     std::ranges::count(columns_, Sense::subject, &Trait::sense) == 0;
    if (trait.is(Nuance::trial) && holds_an_experiment) trait.meaning = {Sense::site, Nuance::none, 0.8};
    if (trait.levels > 1 && trait.levels < trait.filled) places_.push_back(trait.place);
  }
  std::ranges::stable_sort(places_, {}, [&](int place) {
    const Trait& trait = columns_[place];
    const bool is_named = trait.sense() > Sense::response && trait.sense() != Sense::unknown;
    return std::tuple(!is_grouping(trait.sense()), !is_named, trait.numeric ? trait.chance_of_evenness : 0);
  });
  places_.resize(std::min<std::size_t>(places_.size(), 64));
  std::ranges::sort(places_);
  for (std::size_t bit = 0; bit < places_.size(); ++bit) columns_[places_[bit]].bit = ColumnSet{1} << bit;
}

std::shared_ptr<const Partition> TableSurvey::partition(ColumnSet columns) const {
  if (const auto known = partitions_.find(columns); known != partitions_.end()) return known->second;
  std::shared_ptr<const Partition> made;
  if (columns == 0) {
    made = std::make_shared<const Partition>(whole(runs_));
  } else {
    const int last = std::bit_width(columns) - 1;
    made = partition(columns ^ ColumnSet{1} << last);
    if (made->classes < runs_) {
      made = std::make_shared<const Partition>(cross(*made, columns_[places_[last]].runs));
      work_ += runs_;
    }
  }
  if (static_cast<double>(partitions_.size()) * runs_ > most_kept_runs) partitions_.clear();
  return partitions_[columns] = made;
}

std::shared_ptr<const Partition> TableSurvey::cells_of(const Traits& traits) const {
  std::shared_ptr<const Partition> cells = partition(set_of(traits));
  for (const Trait* trait : traits) {
    if (trait->bit || cells->classes == runs_) continue;
    if (trait->runs.of.empty()) {
      Partition singles{runs_, std::vector<int>(runs_)};
      std::iota(singles.of.begin(), singles.of.end(), 0);
      return std::make_shared<const Partition>(std::move(singles));
    }
    cells = std::make_shared<const Partition>(cross(*cells, trait->runs));
  }
  return cells;
}

const Combinations& TableSurvey::combinations(ColumnSet columns) const {
  const auto [known, is_new] = combinations_.try_emplace(columns);
  if (!is_new || runs_ == 0) return known->second;
  const std::shared_ptr<const Partition> cells = partition(columns);
  if (cells->classes == runs_) return known->second = {runs_, 1, 1, runs_, runs_};
  const std::vector<int> sizes = class_sizes(*cells);
  const auto [least, most] = std::ranges::minmax(sizes);
  return known->second = {cells->classes, least, most, static_cast<int>(std::ranges::count(sizes, 1)),
                          count_stretches(*cells)};
}

bool TableSurvey::crosses(ColumnSet a, ColumnSet b, double share) const {
  const double cells = share * count(a) * count(b);
  return runs_ > 0 && cells <= runs_ && cells * combinations(a | b).most <= runs_;
}

bool TableSurvey::connects(ColumnSet a, ColumnSet b) const {
  const auto [known, is_new] = connections_.try_emplace({a, b});
  if (is_new) known->second = link(*partition(a), *partition(b)).classes == 1;
  return known->second;
}

}  // namespace runsheet
