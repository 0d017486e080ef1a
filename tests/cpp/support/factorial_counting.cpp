#include "support/factorial_counting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/table/factor.hpp"
#include "support/tables.hpp"

namespace runsheet::counting {

Plan plan_of(const std::string& kind, const std::string& options) {
  PlanRequest request{kind};
  for (const std::string& option : split(options, ' ')) {
    if (!option.empty()) request.options[option.substr(0, option.find('='))] = option.substr(option.find('=') + 1);
  }
  return make_plan(request);
}

std::vector<std::vector<std::string>> published(const std::string& name) {
  std::vector<std::vector<std::string>> rows;
  for (const std::string& line : split(project_file("tests/reference/factorial-plans/" + name + ".txt"), '\n')) {
    if (!line.empty()) rows.push_back(split(line, '|'));
  }
  rows.erase(rows.begin());
  return rows;
}

std::vector<double> numbers(const std::string& spaced) {
  std::vector<double> values;
  for (const std::string& part : split(spaced, ' ')) values.push_back(std::stod(part));
  return values;
}

std::vector<Codes> levels_of(const Plan& plan) {
  std::vector<Codes> levels;
  for (const PlanFactor& factor : plan.factors)
    levels.push_back(as_factor(column_named(plan.runs, factor.name)).runs.of);
  return levels;
}

Codes groups_of(const Plan& plan, const std::vector<std::string>& columns) {
  Partition groups = whole(row_count(plan.runs));
  for (const std::string& name : columns) {
    if (const Column* column = find_column(plan.runs, name)) groups = cross(groups, as_factor(*column).runs);
  }
  return groups.of;
}

std::vector<double> word_counts(const std::vector<Codes>& levels, int longest) {
  const int q = std::ranges::max(levels[0]) + 1;
  std::vector<int> at_distance(levels.size() + 1);
  for (std::size_t run = 0; run < levels[0].size(); ++run) {
    int distance = 0;
    for (const Codes& factor : levels) distance += factor[run] != factor[0];
    ++at_distance[distance];
  }
  std::vector<double> counts(longest);
  for (std::size_t distance = 0; distance <= levels.size(); ++distance) {
    std::vector<double> krawtchouk(longest + 1);
    krawtchouk[0] = at_distance[distance];
    for (std::size_t factor = 0; factor < levels.size() && at_distance[distance] > 0; ++factor) {
      for (int j = longest; j > 0; --j) krawtchouk[j] += krawtchouk[j - 1] * (factor < distance ? -1 : q - 1);
    }
    for (int j = 1; j <= longest; ++j) counts[j - 1] += krawtchouk[j];
  }
  for (double& count : counts) count /= static_cast<double>(levels[0].size()) * (q - 1);
  return counts;
}

std::vector<double> lost_by_order(const std::vector<Codes>& levels, const Codes& groups) {
  std::vector<int> sizes;
  for (const Codes& factor : levels) sizes.push_back(std::ranges::max(factor) + 1);
  std::vector<std::vector<int>> members(std::ranges::max(groups) + 1);
  for (int run = 0; run < groups.size(); ++run) members[groups[run]].push_back(run);
  std::vector<double> lost(3);
  for (const std::vector<int>& group : members) {
    for (const int a : group) {
      for (const int b : group) {
        double by_order[4] = {1.0 / static_cast<double>(group.size() * groups.size())};
        for (std::size_t f = 0; f < levels.size(); ++f) {
          const int agreement = levels[f][a] == levels[f][b] ? sizes[f] - 1 : -1;
          for (int order = 3; order > 0; --order) by_order[order] += by_order[order - 1] * agreement;
        }
        for (int order = 1; order <= 3; ++order) lost[order - 1] += by_order[order];
      }
    }
  }
  return lost;
}

bool proportional(const Codes& a, const Codes& b) {
  const Partition first = partition_by(a);
  const Partition second = partition_by(b);
  return link(first, second).classes == 1 && is_orthogonal(first, second);
}

std::vector<double> signs_of(const std::vector<Codes>& levels, const std::vector<int>& factors) {
  std::vector<double> signs(levels[0].size(), 1);
  for (const int factor : factors) {
    for (std::size_t run = 0; run < signs.size(); ++run) signs[run] *= 2 * levels[factor][run] - 1;
  }
  return signs;
}

std::vector<double> variances(const std::vector<std::vector<double>>& columns,
                              std::vector<std::vector<double>> nuisance) {
  // Gauss-Jordan sweeps of X'X.
  const std::size_t first = nuisance.size();
  nuisance.insert(nuisance.end(), columns.begin(), columns.end());
  std::vector<std::vector<double>> matrix;
  for (const auto& a : nuisance) {
    matrix.emplace_back();
    for (const auto& b : nuisance) matrix.back().push_back(std::inner_product(a.begin(), a.end(), b.begin(), 0.0));
  }
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    const double pivot = std::exchange(matrix[k][k], 1);
    if (pivot < 1e-8) return {};
    for (double& entry : matrix[k]) entry /= pivot;
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      const double by = i == k ? 0 : std::exchange(matrix[i][k], 0);
      for (std::size_t j = 0; j < matrix.size(); ++j) matrix[i][j] -= by * matrix[k][j];
    }
  }
  std::vector<double> result;
  for (std::size_t k = first; k < matrix.size(); ++k) result.push_back(matrix[k][k]);
  return result;
}

std::vector<std::vector<double>> indicators(const Codes& groups) {
  std::vector<std::vector<double>> columns(std::ranges::max(groups) + 1, std::vector<double>(groups.size()));
  for (std::size_t run = 0; run < groups.size(); ++run) columns[groups[run]][run] = 1;
  return columns;
}

std::vector<std::string> run_labels(const std::vector<Codes>& levels) {
  std::vector<std::string> labels(levels[0].size());
  for (std::size_t run = 0; run < labels.size(); ++run) {
    for (int factor = 0; factor < levels.size(); ++factor)
      labels[run] += levels[factor][run] ? lower_case(factor_letter(factor)) : "";
    if (labels[run].empty()) labels[run] = "(1)";
  }
  std::ranges::sort(labels);
  return labels;
}

bool no_worse(const std::vector<double>& a, const std::vector<double>& b) {
  for (std::size_t i = 0; i < b.size(); ++i) {
    if (std::abs(a[i] - b[i]) > 1e-6) return a[i] < b[i];
  }
  return true;
}

}  // namespace runsheet::counting
