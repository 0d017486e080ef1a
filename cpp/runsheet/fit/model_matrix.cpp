#include "runsheet/fit/model_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/averaging.hpp"

namespace runsheet {
namespace {

int contrast_count(const Variable& variable) { return std::max(1, variable.levels() - 1); }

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

/// What one function asks of one family of variables.
struct ModelMatrix::Setting {
  const VariableFamily* family = nullptr;
  std::vector<Combination> combinations;
  double total = 0;
  std::vector<Weighted> contrasts;  ///< Summed over the combinations, for a family of one.
};

ModelMatrix::ModelMatrix(const TreatmentStructure& structure, Coding coding) : structure_(structure), coding_(coding) {
  const Frame& frame = structure.frame();
  const auto require_room = [&](double count, const std::string& name) {
    if (coding == Coding::helmert) return;
    limits::require(limits::parameters, count, text("Take ", name, " out of the model, or make it a block."));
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

void ModelMatrix::row(int run, std::vector<Weighted>& entries) const {
  entries.clear();
  for (int part = 0; part < structure_.parts().size(); ++part) {
    part_row(part, run, scratch_);
    for (const Keyed& entry : scratch_) entries.push_back({column_of(part, entry.key), entry.value});
  }
}

Matrix ModelMatrix::products() const {
  const Frame& frame = structure_.frame();
  Matrix result(columns(), columns());
  std::vector<Weighted> entries;
  // Long rows go through a dense product, a batch at a time.
  constexpr int batch_size = 256;
  Matrix batch;
  int batched = 0;
  const auto flush = [&] {
    if (batched > 0) add_to(result, gram(batch));
    std::ranges::fill(batch.cells, 0);
    batched = 0;
  };
  for (int run = 0; run < frame.runs(); ++run) {
    row(run, entries);
    const double weight = frame.weight(run);
    if (entries.size() > 32 && 4 * entries.size() > columns()) {
      if (batch.cells.empty()) batch = Matrix(batch_size, columns());
      for (const Weighted& entry : entries) batch(batched, entry.index) = std::sqrt(weight) * entry.weight;
      if (++batched == batch_size) flush();
      continue;
    }
    for (const Weighted& a : entries) {
      for (const Weighted& b : entries) result(b.index, a.index) += weight * a.weight * b.weight;
    }
  }
  flush();
  return result;
}

Matrix ModelMatrix::totals(const std::vector<double>& values) const {
  const Frame& frame = structure_.frame();
  Matrix result(columns(), 1);
  std::vector<Weighted> entries;
  for (int run = 0; run < frame.runs(); ++run) {
    if (values[run] == 0) continue;
    row(run, entries);
    const double value = frame.weight(run) * values[run];
    for (const Weighted& entry : entries) result.cells[entry.index] += entry.weight * value;
  }
  return result;
}

std::vector<double> ModelMatrix::times(std::span<const double> coefficients) const {
  std::vector<double> result(structure_.frame().runs());
  std::vector<Weighted> entries;
  for (int run = 0; run < result.size(); ++run) {
    row(run, entries);
    for (const Weighted& entry : entries) result[run] += entry.weight * coefficients[entry.index];
  }
  return result;
}

std::vector<ModelMatrix::Keyed> ModelMatrix::part_function(int part, const std::vector<Setting>& settings,
                                                           const std::vector<int>& family_of) const {
  const Component& variables = structure_.parts()[part].variables;
  const auto times = [](Keyed a, Keyed b) { return Keyed{a.key + b.key, a.value * b.value}; };
  const auto keyed = [&](int variable, const std::vector<Weighted>& weights) {
    const std::int64_t step = stride(part, variable);
    std::vector<Keyed> result;
    for (const Weighted& contrast : weights) result.push_back({step * contrast.index, contrast.weight});
    return result;
  };
  // Most parts get no weight, so look for that first.
  double outside = 1;
  for (const int variable : variables) {
    const Setting& setting = settings[family_of[variable]];
    if (setting.family->members.size() == 1 && setting.contrasts.empty()) return {};
  }
  std::vector<int> inside;
  for (int family = 0; family < settings.size(); ++family) {
    if (std::ranges::any_of(variables, [&](int variable) { return family_of[variable] == family; })) {
      inside.push_back(family);
    } else {
      outside *= settings[family].total;
    }
    if (outside == 0) return {};
  }

  std::vector<Keyed> entries{{0, outside}};
  for (const int family : inside) {
    const Setting& setting = settings[family];
    const std::vector<int>& members = setting.family->members;
    if (members.size() == 1) {
      multiply_out(entries, keyed(members[0], setting.contrasts), times);
      continue;
    }
    std::map<std::int64_t, double> sums;
    for (const Combination& combination : setting.combinations) {
      std::vector<Keyed> own{{0, combination.weight}};
      for (std::size_t i = 0; i < members.size(); ++i) {
        if (!has(variables, members[i])) continue;
        multiply_out(own, keyed(members[i], contrasts(structure_.frame().variables[members[i]], combination.at[i])),
                     times);
      }
      for (const Keyed& entry : own) sums[entry.key] += entry.value;
    }
    std::vector<Keyed> summed;
    for (const auto& [key, value] : sums) summed.push_back({key, value});
    multiply_out(entries, summed, times);
  }
  return entries;
}

CodedFunctions ModelMatrix::code(std::span<const LinearFunction> functions) const {
  const Frame& frame = structure_.frame();
  const std::vector<VariableFamily> families = variable_families(structure_);
  const auto setting_for = [&](const VariableFamily& family, const LinearFunction& function, bool& impossible) {
    Setting setting{&family, weights_on(frame, family, function, impossible)};
    double size = 0;
    for (const Combination& combination : setting.combinations) {
      setting.total += combination.weight;
      size += std::abs(combination.weight);
    }
    // Weights that should add to 0 or 1 must do so exactly: they multiply the response's origin.
    if (std::abs(setting.total - std::round(setting.total)) < 1e-12 * size) setting.total = std::round(setting.total);
    if (family.members.size() > 1) return setting;
    const Variable& variable = frame.variables[family.members[0]];
    if (function.empty() && coding_ != Coding::corner && !variable.numeric) return setting;
    std::vector<double> sums(contrast_count(variable));
    for (const Combination& combination : setting.combinations) {
      for (const Weighted& entry : contrasts(variable, combination.at[0]))
        sums[entry.index] += combination.weight * entry.weight;
    }
    for (int i = 0; i < sums.size(); ++i) {
      if (sums[i] != 0) setting.contrasts.push_back({i, sums[i]});
    }
    return setting;
  };
  std::vector<int> family_of(frame.variables.size());
  std::vector<Setting> averaged;
  for (const VariableFamily& family : families) {
    for (const int member : family.members) family_of[member] = static_cast<int>(averaged.size());
    bool impossible = false;
    averaged.push_back(setting_for(family, {}, impossible));
  }

  const auto count = static_cast<int>(functions.size());
  CodedFunctions coded{.weights = Matrix(columns(), count)};
  std::map<std::pair<int, std::int64_t>, std::vector<Weighted>> unobserved;
  for (int j = 0; j < count; ++j) {
    std::vector<Setting> settings = averaged;
    bool impossible = false;
    for (const Margin& margin : functions[j]) {
      const int family = family_of[margin.variable];
      settings[family] = setting_for(families[family], functions[j], impossible);
    }
    if (impossible) unobserved[{-1, j}].push_back({j, 1});
    coded.totals.push_back(1);
    for (const Setting& setting : settings) coded.totals.back() *= setting.total;
    for (int part = 0; part < structure_.parts().size(); ++part) {
      for (const Keyed& entry : part_function(part, settings, family_of)) {
        if (const int column = column_of(part, entry.key); column >= 0) {
          coded.weights(column, j) += entry.value;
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
