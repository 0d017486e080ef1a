#include "runsheet/infer/factorial/aliasing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/components.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_mapped = 128;
constexpr std::size_t most_aliases_listed = 48;
constexpr std::size_t most_fitted_columns = 256;
constexpr std::size_t most_omitted_columns = 4096;
constexpr double most_alias_cells = 2e6;

struct AliasedContrast {
  TermName name;
  std::string column;
  std::vector<double> values;
};

std::vector<AliasedContrast> main_contrasts(const Frame& frame, const std::vector<int>& variables) {
  std::vector<AliasedContrast> contrasts;
  for (const int index : variables) {
    const Variable& variable = frame.variables[index];
    std::vector<double> values = variable.coded;
    for (const int level : variable.factor.runs.of) {
      values.push_back(variable.factor.values.empty() ? level : variable.factor.values[level]);
    }
    const auto polynomials = orthogonal_polynomials(values, {}, variable.numeric ? 1 : variable.levels() - 1);
    for (int degree = 1; degree <= polynomials.size(); ++degree) {
      const std::string suffix = polynomials.size() > 1 ? text(" (", degree_id(degree), ")") : "";
      AliasedContrast& contrast =
          contrasts.emplace_back(AliasedContrast{suffix.empty() ? variable.name : TermName(variable.name.id() + suffix),
                                                 variable.column, polynomials[degree - 1]});
      for (double& value : contrast.values) value *= std::sqrt(frame.runs());
    }
  }
  return contrasts;
}

std::vector<AliasedContrast> product_contrasts(const std::vector<AliasedContrast>& main) {
  std::vector<AliasedContrast> products;
  for (std::size_t a = 0; a < main.size(); ++a) {
    for (std::size_t b = a + 1; b < main.size(); ++b) {
      if (main[a].column == main[b].column) continue;
      AliasedContrast& product =
          products.emplace_back(AliasedContrast{main[a].name * main[b].name, "", main[a].values});
      for (std::size_t run = 0; run < product.values.size(); ++run) product.values[run] *= main[b].values[run];
    }
  }
  return products;
}

/// The contrasts as columns, each less its means in the given groups.
Matrix within_groups(const std::vector<AliasedContrast>& contrasts, const Partition& groups) {
  Matrix matrix(static_cast<int>(groups.of.size()), static_cast<int>(contrasts.size()));
  for (int column = 0; column < matrix.columns; ++column) {
    const std::vector<double>& values = contrasts[column].values;
    const std::vector<double> means = class_means(groups, {}, values);
    for (int run = 0; run < matrix.rows; ++run) matrix(run, column) = values[run] - means[groups.of[run]];
  }
  return matrix;
}

CorrelationMap correlation_map(const std::vector<AliasedContrast>& contrasts, int main_effects, int runs) {
  CorrelationMap map{{}, main_effects};
  const Matrix products = gram(within_groups(contrasts, whole(runs)));
  for (int a = 0; a < products.rows; ++a) {
    map.terms.push_back(contrasts[a].name);
    for (int b = 0; b < products.rows; ++b) {
      const double scale = std::sqrt(products(a, a) * products(b, b));
      map.values.push_back(std::abs(products(a, b)) > 1e-9 * runs ? products(a, b) / scale : 0);
    }
  }
  return map;
}

AliasRow weighted_row(const TermName& name, const std::vector<AliasedContrast>& omitted, const Matrix& weights,
                      int row) {
  AliasRow result{name};
  for (int column = 0; column < omitted.size(); ++column) {
    if (std::abs(weights(row, column)) > 1e-9) result.aliases.push_back({omitted[column].name, weights(row, column)});
  }
  std::ranges::stable_sort(result.aliases, std::greater{},
                           [](const AliasTerm& each) { return std::round(1e6 * std::abs(each.weight)); });
  result.more = static_cast<int>(result.aliases.size() - std::min(result.aliases.size(), most_aliases_listed));
  result.aliases.resize(result.aliases.size() - result.more);
  return result;
}

/// Within the smallest blocks that leave the main effects, which stand first, estimable. A later column that those
/// before it already span counts as omitted.
void add_alias_matrix(Aliasing& aliasing, const Frame& frame, const std::vector<AliasedContrast>& fitted,
                      int main_effects, std::vector<AliasedContrast> omitted) {
  const auto count = static_cast<int>(fitted.size());
  for (int block = static_cast<int>(frame.blocks.size()) - 1; block >= -1; --block) {
    const Matrix columns = within_groups(fitted, block < 0 ? whole(frame.runs()) : frame.blocks[block].runs);
    const Cholesky factored = cholesky(gram(columns), std::vector<double>(count, frame.runs()), indices(1, count + 1));
    if (std::ranges::any_of(factored.aliased, [&](int column) { return column < main_effects; })) continue;
    std::vector<std::string> lost;
    for (const int column : factored.aliased) {
      omitted.push_back(fitted[column]);
      lost.push_back(fitted[column].name.label());
    }
    const Matrix weights = factored.solve(cross_product(columns, within_groups(omitted, whole(frame.runs()))));
    for (const int row : factored.pivots)
      aliasing.rows.push_back(weighted_row(fitted[row].name, omitted, weights, row));
    if (!lost.empty()) {
      aliasing.notes.push_back(
          say("These runs cannot separate {terms} from the blocks and the earlier terms, so {count, plural, one {it "
              "counts} other {they count}} as left out.",
              and_list(lost), lost.size()));
    }
    return;
  }
  aliasing.notes.push_back(say("These runs cannot separate the main effects, so there is no alias matrix."));
}

/// A two-level factor as -1 and 1, a slope as its coded value, and another factor as its orthogonal polynomials.
std::vector<AliasedContrast> coded_contrasts(const Frame& frame, int index) {
  const Variable& variable = frame.variables[index];
  if (variable.levels() > 2) return main_contrasts(frame, {index});
  AliasedContrast contrast{variable.name, variable.column};
  for (const double coded : variable.coded) contrast.values.push_back(std::pow(coded, variable.power));
  for (const int level : variable.factor.runs.of) contrast.values.push_back(2 * level - 1);
  return {contrast};
}

std::vector<AliasedContrast> component_contrasts(const Frame& frame, const std::vector<Component>& components,
                                                 std::size_t most) {
  std::vector<AliasedContrast> all;
  for (const Component& component : components) {
    std::vector<AliasedContrast> products{{{}, "", std::vector(frame.runs(), 1.0)}};
    for (const int variable : component) {
      const std::vector<AliasedContrast> earlier = std::exchange(products, {});
      for (const AliasedContrast& own : coded_contrasts(frame, variable)) {
        for (AliasedContrast product : earlier) {
          if (all.size() + products.size() >= most) {
            throw Error(say("The alias matrix would be too large. Name fewer terms, fitted or left out."));
          }
          product.name = product.name * own.name;
          for (int run = 0; run < frame.runs(); ++run) product.values[run] *= own.values[run];
          products.push_back(std::move(product));
        }
      }
    }
    all.insert(all.end(), products.begin(), products.end());
  }
  return all;
}

/// A term spans the margins that come of dropping its factors, whether or not the formula names them.
void add_with_margins(const Frame& frame, const Component& component, std::vector<Component>& components) {
  if (component.empty() || has(components, component) || components.size() > most_fitted_columns) return;
  for (const int variable : component) {
    Component margin = component;
    std::erase(margin, variable);
    if (!frame.variables[variable].numeric) add_with_margins(frame, margin, components);
  }
  components.push_back(component);
}

/// The main effects and interactions of the model's factors: of up to three, or of two if there are more than 12.
std::string usual_interactions(const Frame& frame) {
  std::vector<std::string> names;
  for (const Variable& variable : frame.variables) {
    if (variable.covariate || variable.derived || has(names, formula_name(variable.column))) continue;
    names.push_back(formula_name(variable.column));
  }
  return up_to_order(sum_of(names), names.size() > 12 ? 2 : 3);
}

void add_alias_strings(Aliasing& aliasing, const Frame& frame, const TwoLevelDesign& design) {
  const DefiningRelation& relation = design.relation;
  aliasing.regular = true;
  aliasing.resolution = resolution(relation);
  for (const Word& word : defining_words(relation, 63)) aliasing.words.push_back(design.term_name(word));
  aliasing.word_count = std::ldexp(1.0, static_cast<int>(relation.generators.size())) - 1;
  aliasing.word_counts = word_length_pattern(relation, std::min(8, design.factors()));
  aliasing.order = relation.generators.size() <= 2 && design.factors() <= 12 ? design.factors()
                   : design.factors() <= 10                                  ? 3
                                                                             : 2;
  for (const AliasString& string : alias_strings(relation, aliasing.order, 1000)) {
    AliasRow row{design.term_name(string.words[0])};
    for (const Grouping& block : frame.blocks) {
      std::vector<int> of_block(block.runs.classes);
      bool constant = true;
      for (std::size_t i = 0; constant && i < design.corner_runs.size(); ++i) {
        int sign = 1;
        for (const int factor : string.words[0].factors) sign *= design.signs[factor][i];
        constant = std::exchange(of_block[block.runs.of[design.corner_runs[i]]], sign) != -sign;
      }
      if (constant && row.blocks.empty()) row.blocks = block.name;
    }
    if (string.words[0].length() > 2 && row.blocks.empty() && relation.basic.size() > 5) continue;
    for (std::size_t i = 1; i < string.words.size(); ++i) {
      const Word& word = string.words[i];
      if (i <= most_aliases_listed) row.aliases.push_back({design.term_name({word.factors}), 1.0 * word.sign});
      row.more += i > most_aliases_listed;
    }
    aliasing.rows.push_back(std::move(row));
  }
}

}  // namespace

Aliasing find_aliasing(const Frame& frame) {
  Aliasing aliasing;
  const std::optional<TwoLevelDesign> design = two_level_design(frame);
  std::vector<int> variables = design ? design->variables : std::vector<int>{};
  double contrasts = 0;
  for (int v = 0; v < frame.variables.size(); ++v) {
    const Variable& variable = frame.variables[v];
    if (variable.covariate || variable.power > 1) continue;
    if (!design) variables.push_back(v);
    contrasts += variable.numeric ? 1 : variable.levels() - 1;
  }
  for (const int variable : variables) aliasing.factors.push_back(frame.variables[variable].name);
  if (design && design->relation.regular) add_alias_strings(aliasing, frame, *design);
  if (variables.size() < 2) return aliasing;
  const bool is_mapped = contrasts <= most_mapped && contrasts * frame.runs() <= most_alias_cells;
  const bool has_room = is_mapped && contrasts * contrasts / 2 * frame.runs() <= most_alias_cells;
  if (!aliasing.regular && !has_room) {
    aliasing.notes.push_back(
        say("The alias matrix of {count, number} contrasts in {runs, number} runs is too large to work out.", contrasts,
            frame.runs()));
  }
  if (!is_mapped) return aliasing;

  std::vector<AliasedContrast> mapped = main_contrasts(frame, variables);
  const auto main_effects = static_cast<int>(mapped.size());
  const std::vector<AliasedContrast> products = has_room ? product_contrasts(mapped) : std::vector<AliasedContrast>{};
  if (!aliasing.regular && has_room) add_alias_matrix(aliasing, frame, mapped, main_effects, products);
  if (mapped.size() + products.size() <= most_mapped) mapped.insert(mapped.end(), products.begin(), products.end());
  aliasing.correlations = correlation_map(mapped, main_effects, frame.runs());
  return aliasing;
}

Aliasing alias_matrix(const Table& table, const Model& model, const std::string& omitted) {
  const Frame own = make_frame(table, model);
  Model wide = with_candidates(model, trim(omitted).empty() ? usual_interactions(own) : omitted);
  wide.pooled.clear();
  const Frame frame = make_frame(table, wide);
  std::vector<Component> fitted;
  for (const Term& term : own.terms) {
    Component component;
    for (const int variable : term.variables) {
      const auto place = std::ranges::find(frame.variables, own.variables[variable].name, &Variable::name);
      if (place != frame.variables.end()) component.push_back(static_cast<int>(place - frame.variables.begin()));
    }
    std::ranges::sort(component);
    add_with_margins(frame, component, fitted);
  }
  if (fitted.empty()) throw Error(say("The alias matrix needs a fitted term. Name one or more."));
  // Squares follow the main effects, since centre runs alone cannot tell one square from another.
  const auto later = std::ranges::stable_partition(
      fitted, [&](const Component& each) { return each.size() == 1 && frame.variables[each[0]].power == 1; });
  const std::vector<Component> main(fitted.begin(), later.begin());
  std::vector<Component> left_out;
  for (const Term& term : frame.terms) {
    if (!has(fitted, term.variables)) left_out.push_back(term.variables);
  }
  const auto room = static_cast<std::size_t>(most_alias_cells / frame.runs());
  Aliasing aliasing;
  for (const Variable& variable : frame.variables) aliasing.factors.push_back(variable.name);
  const std::vector<AliasedContrast> columns = component_contrasts(frame, fitted, std::min(room, most_fitted_columns));
  add_alias_matrix(aliasing, frame, columns, static_cast<int>(component_contrasts(frame, main, room).size()),
                   component_contrasts(frame, left_out, std::min(room, most_omitted_columns)));
  return aliasing;
}

}  // namespace runsheet
