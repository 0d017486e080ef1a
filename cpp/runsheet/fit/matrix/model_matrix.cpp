#include "runsheet/fit/matrix/model_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_kept_entries = 1 << 23;

int contrast_count(const Variable& variable) { return std::max(1, variable.levels() - 1); }

Component variables_in(const TreatmentStructure& structure) {
  Component used;
  for (const TreatmentStructure::Part& part : structure.parts()) {
    for (const int variable : part.variables) {
      if (!has(used, variable)) used.push_back(variable);
    }
  }
  return used;
}

std::uint64_t family_bit(int family) { return family < 64 ? std::uint64_t{1} << family : 0; }

[[gnu::noinline]] std::vector<int> parts_with(const std::vector<std::uint64_t>& families, std::uint64_t all,
                                              std::uint64_t none) {
  std::vector<int> parts;
  for (int part = 0; const std::uint64_t own : families) {
    if (((all & ~own) | (none & own)) == 0) parts.push_back(part);
    ++part;
  }
  return parts;
}

/// Adds a matrix that, with its transpose, makes the row's products.
[[gnu::noinline]] void add_half_square(std::span<const Weighted> row, double weight, Matrix& to) {
  for (std::size_t a = 0; a < row.size(); ++a) {
    double* const column = &to(0, row[a].index);
    const double own = weight * row[a].weight;
    column[row[a].index] += own * row[a].weight / 2;
    for (const Weighted& later : row.subspan(a + 1)) column[later.index] += own * later.weight;
  }
}

bool has_same_points(const Margin& a, const Margin& b) {
  return std::ranges::equal(a.points, b.points, [](Point p, Point q) { return p.at == q.at && p.weight == q.weight; });
}

/// Replaces the entries by their products with each of the factors.
template <typename Entry, typename Factor>
void multiply_out(std::vector<Entry>& entries, const std::vector<Factor>& factors, const auto& times) {
  const std::size_t count = entries.size();
  for (std::size_t f = 1; f < factors.size(); ++f) {
    for (std::size_t i = 0; i < count; ++i) entries.push_back(times(entries[i], factors[f]));
  }
  if (factors.empty()) return entries.clear();
  for (std::size_t i = 0; i < count; ++i) entries[i] = times(entries[i], factors[0]);
}

}  // namespace

double CodedFunctions::times(int function, std::span<const double> coefficients) const {
  double sum = 0;
  for (const Weighted& entry : weights[function]) sum += entry.weight * coefficients[entry.index];
  return sum;
}

Matrix CodedFunctions::dense(int coefficients) const {
  Matrix result(coefficients, size());
  for (int j = 0; j < size(); ++j) {
    for (const Weighted& entry : weights[j]) result(entry.index, j) = entry.weight;
  }
  return result;
}

ModelMatrix::ModelMatrix(const TreatmentStructure& structure, Coding coding, const limits::Limit& limit)
    : structure_(structure), coding_(coding) {
  const Frame& frame = structure.frame();
  const auto require_room = [&](double count, const TermName& name) {
    if (coding == Coding::helmert) return;
    limits::require(limit, count, say("Take {term} out of the model, or make it a block.", name));
  };
  for (const Variable& variable : frame.variables) {
    auto& of_level = level_contrasts_.emplace_back();
    const auto uses = [&](const Term& term) { return has(term.variables, level_contrasts_.size() - 1); };
    if (coding == Coding::helmert || std::ranges::none_of(frame.terms, uses)) continue;
    require_room(variable.levels() - 1, variable.name);
    for (int level = 0; level < variable.levels(); ++level) of_level.push_back(contrasts(variable, level));
  }
  first_column_.push_back(0);
  for (int part = 0; part < structure.parts().size(); ++part) {
    const TreatmentStructure::Part& own = structure.parts()[part];
    double count = 1;
    for (const int variable : own.variables) count *= contrast_count(frame.variables[variable]);
    if (count > 1e18) require_room(count, frame.terms[own.term].name);
    auto& observed = observed_.emplace_back();
    is_sparse_.push_back(coding == Coding::corner && count > frame.runs());
    for (int run = 0; run < frame.runs() && is_sparse_.back(); ++run) {
      part_row(part, run, scratch_);
      for (const Keyed& entry : scratch_) observed.try_emplace(entry.key, observed.size());
    }
    if (is_sparse_.back()) count = static_cast<double>(observed.size());
    require_room(columns() + count, frame.terms[own.term].name);
    first_column_.push_back(columns() + static_cast<int>(count));
  }
}

std::vector<Weighted> ModelMatrix::contrasts(const Variable& variable, double at) const {
  if (variable.numeric) return {{0, structure_.numeric_entry(variable, at)}};
  const int levels = variable.levels();
  const auto level = static_cast<int>(at);
  if (levels == 2) return {{0, 2 * at - 1}};
  std::vector<Weighted> entries;
  if (coding_ == Coding::corner) {
    if (level > 0) entries.push_back({level - 1, 1});
  } else if (coding_ == Coding::sum) {
    if (level < levels - 1) return {{level, 1}};
    for (int j = 0; j < levels - 1; ++j) entries.push_back({j, -1});
  } else {
    for (int j = std::max(level, 1); j < levels; ++j) {
      entries.push_back({j - 1, (j == level ? j : -1) * std::sqrt(levels / (j * (j + 1.0)))});
    }
  }
  return entries;
}

std::vector<int> ModelMatrix::columns_of(const std::vector<int>& parts) const {
  std::vector<int> result;
  for (const int part : parts) {
    for (int column = first_column_[part]; column < first_column_[part + 1]; ++column) result.push_back(column);
  }
  return result;
}

std::vector<int> ModelMatrix::term_columns(int term) const {
  return indices(first_column_[structure_.first_part(term)], first_column_[structure_.first_part(term + 1)]);
}

std::vector<int> ModelMatrix::term_ends() const {
  std::vector<int> ends;
  for (int term = 1; term <= structure_.term_count(); ++term)
    ends.push_back(first_column_[structure_.first_part(term)]);
  return ends;
}

std::int64_t ModelMatrix::stride(int part, int variable) const {
  std::int64_t result = 1;
  for (const int earlier : structure_.parts()[part].variables) {
    if (earlier < variable) result *= contrast_count(structure_.frame().variables[earlier]);
  }
  return result;
}

int ModelMatrix::column_of(int part, std::int64_t key) const {
  if (!is_sparse_[part]) return first_column_[part] + static_cast<int>(key);
  const auto found = observed_[part].find(key);
  return found == observed_[part].end() ? -1 : first_column_[part] + found->second;
}

void ModelMatrix::part_row(int part, int run, std::vector<Keyed>& entries) const {
  entries.assign(1, {0, 1});
  std::int64_t step = 1;
  for (const int index : structure_.parts()[part].variables) {
    const Variable& variable = structure_.frame().variables[index];
    if (variable.numeric) {
      for (Keyed& entry : entries) entry.value *= structure_.numeric_entry(variable, variable.coded[run]);
      continue;
    }
    multiply_out(entries, level_contrasts_[index][variable.factor.runs.of[run]], [&](Keyed entry, Weighted contrast) {
      return Keyed{entry.key + step * contrast.index, entry.value * contrast.weight};
    });
    step *= contrast_count(variable);
  }
}

void ModelMatrix::add_row(int run, std::vector<Weighted>& entries) const {
  for (int part = 0; part < structure_.parts().size(); ++part) {
    part_row(part, run, scratch_);
    for (const Keyed& entry : scratch_) entries.push_back({column_of(part, entry.key), entry.value});
  }
}

const Partition& ModelMatrix::kinds() const {
  if (!row_starts_.empty()) return kinds_;
  const Frame& frame = structure_.frame();
  const Component used = variables_in(structure_);
  const bool has_slope = std::ranges::any_of(used, [&](int variable) { return frame.variables[variable].numeric; });
  kinds_ = has_slope ? Partition{frame.runs(), indices(0, frame.runs())} : cells_of(frame, used);
  const auto parts = static_cast<double>(structure_.parts().size());
  limits::require(limits::multiplications, kinds_.classes * parts * parts,
                  say("Leave out the high-order interactions."));
  first_runs_.resize(kinds_.classes);
  for (int run = frame.runs() - 1; run >= 0; --run) first_runs_[kinds_.of[run]] = run;
  row_starts_ = {0};
  for (int kind = 0; kind < kinds_.classes && kept_rows_.size() < most_kept_entries; ++kind) {
    add_row(first_runs_[kind], kept_rows_);
    row_starts_.push_back(kept_rows_.size());
  }
  return kinds_;
}

std::span<const Weighted> ModelMatrix::row(int kind) const {
  if (kind + 1 < row_starts_.size()) {
    return std::span(kept_rows_).subspan(row_starts_[kind], row_starts_[kind + 1] - row_starts_[kind]);
  }
  last_row_.clear();
  add_row(first_runs_[kind], last_row_);
  return last_row_;
}

Matrix ModelMatrix::products() const {
  const Frame& frame = structure_.frame();
  std::vector<double> sizes(kinds().classes);
  for (int run = 0; run < frame.runs(); ++run) sizes[kinds_.of[run]] += frame.weight(run);
  Matrix result(columns(), columns());
  // Long rows go through a dense product, a batch at a time.
  const int batch_size = std::min(1024, kinds_.classes);
  Matrix batch;
  Matrix dense;
  int batched = 0;
  const auto flush = [&] {
    if (batched > 0 && dense.cells.empty()) dense = Matrix(columns(), columns());
    if (batched > 0) add_to(dense, gram(batch));
    std::ranges::fill(batch.cells, 0);
    batched = 0;
  };
  for (int kind = 0; kind < kinds_.classes; ++kind) {
    const std::span<const Weighted> entries = row(kind);
    if (entries.size() > 32 && 4 * entries.size() > columns()) {
      if (batch.cells.empty()) batch = Matrix(batch_size, columns());
      for (const Weighted& entry : entries) batch(batched, entry.index) = std::sqrt(sizes[kind]) * entry.weight;
      if (++batched == batch_size) flush();
      continue;
    }
    add_half_square(entries, sizes[kind], result);
  }
  for (int j = 0; j < result.columns; ++j) {
    for (int i = j; i < result.rows; ++i) result(i, j) = result(j, i) = result(i, j) + result(j, i);
  }
  flush();
  if (!dense.cells.empty()) add_to(result, dense);
  return result;
}

Matrix ModelMatrix::totals(const std::vector<double>& values) const {
  const Frame& frame = structure_.frame();
  std::vector<double> of_kind(kinds().classes);
  for (int run = 0; run < frame.runs(); ++run) of_kind[kinds_.of[run]] += frame.weight(run) * values[run];
  Matrix result(columns(), 1);
  for (int kind = 0; kind < kinds_.classes; ++kind) {
    if (of_kind[kind] == 0) continue;
    for (const Weighted& entry : row(kind)) result.cells[entry.index] += entry.weight * of_kind[kind];
  }
  return result;
}

std::vector<double> ModelMatrix::times(std::span<const double> coefficients) const {
  std::vector<double> of_kind(kinds().classes);
  for (int kind = 0; kind < kinds_.classes; ++kind) {
    double sum = 0;
    for (const Weighted& entry : row(kind)) sum += entry.weight * coefficients[entry.index];
    of_kind[kind] = sum;
  }
  std::vector<double> result(kinds_.of.size());
  for (std::size_t run = 0; run < result.size(); ++run) result[run] = of_kind[kinds_.of[run]];
  return result;
}

std::vector<ModelMatrix::Keyed> ModelMatrix::part_function(int part,
                                                           const std::vector<const Setting*>& settings) const {
  const Component& variables = structure_.parts()[part].variables;
  const auto times = [](Keyed a, Keyed b) { return Keyed{a.key + b.key, a.value * b.value}; };
  const auto multiply_by = [&](std::vector<Keyed>& entries, int variable, const std::vector<Weighted>& weights) {
    multiply_out(entries, weights, [step = stride(part, variable)](Keyed entry, Weighted contrast) {
      return Keyed{entry.key + step * contrast.index, entry.value * contrast.weight};
    });
  };
  std::vector<Keyed> entries{{0, 1}};
  for (int family = 0; family < settings.size() && !entries.empty(); ++family) {
    const Setting& setting = *settings[family];
    const std::vector<int>& members = averaging_->families[family].members;
    if (std::ranges::none_of(members, [&](int member) { return has(variables, member); })) {
      if (setting.total == 0) return {};
      for (Keyed& entry : entries) entry.value *= setting.total;
    } else if (members.size() == 1) {
      multiply_by(entries, members[0], setting.contrasts);
    } else {
      std::map<std::int64_t, double> sums;
      for (const Combination& combination : setting.combinations) {
        std::vector<Keyed> own{{0, combination.weight}};
        for (std::size_t i = 0; i < members.size(); ++i) {
          if (!has(variables, members[i])) continue;
          multiply_by(own, members[i], contrasts(structure_.frame().variables[members[i]], combination.at[i]));
        }
        for (const Keyed& entry : own) sums[entry.key] += entry.value;
      }
      std::vector<Keyed> summed;
      for (const auto& [key, value] : sums) summed.push_back({key, value});
      multiply_out(entries, summed, times);
    }
  }
  return entries;
}

ModelMatrix::Setting ModelMatrix::setting_for(const VariableFamily& family, const LinearFunction& function,
                                              bool& impossible) const {
  const Frame& frame = structure_.frame();
  Setting setting{weights_on(frame, family, function, impossible)};
  setting.total = exact_total(setting.combinations);
  if (family.members.size() > 1) return setting;
  const Variable& variable = frame.variables[family.members[0]];
  if (function.empty() && coding_ != Coding::corner && !variable.numeric) return setting;
  if (setting.combinations.size() == 1) {
    setting.contrasts = contrasts(variable, setting.combinations[0].at[0]);
    for (Weighted& entry : setting.contrasts) entry.weight *= setting.combinations[0].weight;
  } else {
    for (int i = 0; i < contrast_count(variable); ++i) setting.contrasts.push_back({i, 0});
    for (const Combination& combination : setting.combinations) {
      for (const Weighted& entry : contrasts(variable, combination.at[0]))
        setting.contrasts[entry.index].weight += combination.weight * entry.weight;
    }
  }
  std::erase_if(setting.contrasts, [](const Weighted& entry) { return entry.weight == 0; });
  return setting;
}

const ModelMatrix::Averaging& ModelMatrix::averaging() const {
  if (averaging_) return *averaging_;
  Averaging own{variable_families(structure_), std::vector<int>(structure_.frame().variables.size())};
  for (const VariableFamily& family : own.families) {
    for (const int member : family.members) own.family_of[member] = static_cast<int>(own.averaged.size());
    bool impossible = false;
    own.averaged.push_back(setting_for(family, {}, impossible));
  }
  for (const TreatmentStructure::Part& part : structure_.parts()) {
    std::uint64_t& families = own.in_part.emplace_back();
    for (const int variable : part.variables) families |= family_bit(own.family_of[variable]);
  }
  return averaging_.emplace(std::move(own));
}

CodedFunctions ModelMatrix::code(std::span<const LinearFunction> functions) const {
  const auto& [families, family_of, averaged, in_part] = averaging();
  const auto count = static_cast<int>(functions.size());
  CodedFunctions coded{.weights = std::vector<std::vector<Weighted>>(count), .totals = std::vector(count, 1.0)};
  std::map<std::pair<int, std::int64_t>, std::vector<Weighted>> unobserved;
  std::vector<Setting> asked(families.size());
  std::vector<const Margin*> asked_by(families.size());
  std::vector<const Setting*> settings(families.size());
  for (int j = 0; j < count; ++j) {
    for (std::size_t family = 0; family < families.size(); ++family) settings[family] = &averaged[family];
    bool impossible = false;
    for (const Margin& margin : functions[j]) {
      const int family = family_of[margin.variable];
      const bool is_alone = families[family].members.size() == 1 &&
                            std::ranges::count(functions[j], margin.variable, &Margin::variable) == 1;
      // A series of effects or means asks the same of most factors each time.
      if (!is_alone || !asked_by[family] || !has_same_points(*asked_by[family], margin)) {
        asked[family] = setting_for(families[family], functions[j], impossible);
      }
      asked_by[family] = is_alone ? &margin : nullptr;
      settings[family] = &asked[family];
    }
    if (impossible) unobserved[{-1, j}].push_back({j, 1});

    // Most parts get no weight: they lack a family whose weights add to 0, or have one with no weight on any contrast.
    std::uint64_t needed = 0;
    std::uint64_t silent = 0;
    for (int family = 0; family < settings.size(); ++family) {
      coded.totals[j] *= settings[family]->total;
      if (settings[family]->total == 0) needed |= family_bit(family);
      if (families[family].members.size() == 1 && settings[family]->contrasts.empty()) silent |= family_bit(family);
    }
    for (const int part : parts_with(in_part, needed, silent)) {
      for (const Keyed& entry : part_function(part, settings)) {
        if (const int column = column_of(part, entry.key); column >= 0) {
          coded.weights[j].push_back({column, entry.value});
        } else {
          unobserved[{part, entry.key}].push_back({j, entry.value});
        }
      }
    }
  }
  coded.unobserved = Matrix(static_cast<int>(unobserved.size()), count);
  for (int row = 0; const auto& [combination, entries] : unobserved) {
    for (const Weighted& entry : entries) coded.unobserved(row, entry.index) += entry.weight;
    ++row;
  }
  return coded;
}

}  // namespace runsheet
