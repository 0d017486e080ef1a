#include "runsheet/infer/surface/term_search.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/surface/surface.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

constexpr std::size_t beam_width = 100;
constexpr std::size_t most_searched_factors = 15;
constexpr int most_searched_runs = 128;
constexpr std::size_t most_terms_found = 16;
constexpr std::size_t models_listed = 5;

struct CandidateTerm {
  std::vector<int> axes;  ///< One for a main effect; the same twice for a square.
  TermName name;
  std::vector<double> column;  ///< With the mean, the blocks and the covariates taken out.
};

std::vector<double> apart_from(const std::vector<std::vector<double>>& basis, std::vector<double> column) {
  for (const std::vector<double>& unit : basis) {
    const double along = dot(unit, column);
    for (std::size_t run = 0; run < column.size(); ++run) column[run] -= along * unit[run];
  }
  return column;
}

/// Gram and Schmidt's step. False, with no change, where the column adds nothing.
bool extend_basis(std::vector<std::vector<double>>& basis, std::vector<double> column) {
  const double before = sum_of_squares(column);
  column = apart_from(basis, std::move(column));
  const double after = sum_of_squares(column);
  if (!(after > 1e-9 * before)) return false;
  for (double& entry : column) entry /= std::sqrt(after);
  basis.push_back(std::move(column));
  return true;
}

struct SearchProblem {
  std::vector<CandidateTerm> terms;  ///< The main effects first, in the order of their axes.
  int factors = 0;
  std::vector<double> y;
  int df = 0;  ///< Within blocks.
  std::vector<std::string> numeric;
};

/// Empty where the search does not suit the model, as when a factor lies on whole plots.
std::optional<SearchProblem> search_problem(const Analysis& analysis) {
  const std::optional<Model> model = surface_model(analysis.frame());
  if (!model || !analysis.fit->has(Feature::strata) || analysis.frame().runs() > most_searched_runs ||
      !analysis.frame().weights.empty() || !model->mixture.empty())
    return {};
  const Frame frame = make_frame(*analysis.table, *model);
  std::vector<RegionAxis> axes = region_axes(frame);
  std::erase_if(axes,
                [&](const RegionAxis& axis) { return marks_centre(frame, variable_of_column(frame, axis.name)); });
  const auto has_many_levels = [](const RegionAxis& axis) { return axis.levels.size() > 2; };
  if (axes.size() < 3 || axes.size() > most_searched_factors || std::ranges::any_of(axes, has_many_levels)) return {};
  const std::vector<Setting> runs = run_settings(frame, axes);
  const bool has_centre = has_only_centre_runs(frame);
  std::vector<std::vector<double>> basis;
  extend_basis(basis, std::vector<double>(runs.size(), 1));
  for (const Grouping& block : frame.blocks) {
    for (int level = 0; level < block.runs.classes; ++level) {
      std::vector<double> column;
      for (const int own : block.runs.of) column.push_back(own == level);
      extend_basis(basis, column);
    }
  }
  for (const Variable& variable : frame.variables) {
    if (variable.covariate) extend_basis(basis, variable.coded);
  }
  const auto column_of = [&](const std::vector<int>& members) {
    std::vector<double> column(runs.size(), 1);
    for (std::size_t run = 0; run < runs.size(); ++run) {
      for (const int i : members) column[run] *= axes[i].numeric() ? axes[i].coded(runs[run][i]) : 2 * runs[run][i] - 1;
    }
    return column;
  };
  const auto count = static_cast<int>(axes.size());
  // Curvature that no factor can be credited with is taken out, like a block.
  for (int i = 0; i < count && has_centre; ++i) extend_basis(basis, column_of({i, i}));
  SearchProblem problem{{}, count, apart_from(basis, frame.y), frame.runs() - static_cast<int>(basis.size())};
  const auto add = [&](const std::vector<int>& members, const std::vector<Atom>& atoms) {
    std::vector<double> column = apart_from(basis, column_of(members));
    const bool is_left = sum_of_squares(column) > 1e-9;
    if (is_left) problem.terms.push_back({members, name_term(atoms, columns_in(frame.model)), std::move(column)});
    return is_left;
  };
  for (int i = 0; i < count; ++i) {
    if (!add({i}, {{axes[i].name}})) return {};
    if (axes[i].numeric()) problem.numeric.push_back(axes[i].name);
  }
  for (int i = 0; i < count; ++i) {
    add({i, i}, {{axes[i].name, 2}});
    for (int j = i + 1; j < count; ++j) add({i, j}, {{axes[i].name}, {axes[j].name}});
  }
  return problem;
}

/// The chance of a square or an interaction, given which main effects are in.
double prior_chance(const CandidateTerm& term, const std::vector<bool>& is_in) {
  const int parents = is_in[term.axes[0]] + is_in[term.axes[1]];
  return parents == 2 ? 0.25 : parents == 1 ? 0.05 : 0;
}

double log_posterior(const SearchProblem& problem, const std::vector<int>& chosen, double unexplained) {
  std::vector<bool> is_in(problem.terms.size());
  for (const int term : chosen) is_in[term] = true;
  // Any number of main effects is as likely as any other, so that a model of none has a fair chance.
  const auto mains = static_cast<double>(std::count(is_in.begin(), is_in.begin() + problem.factors, true));
  double prior = std::lgamma(mains + 1) + std::lgamma(problem.factors - mains + 1);
  for (std::size_t term = problem.factors; term < is_in.size(); ++term) {
    const double chance = prior_chance(problem.terms[term], is_in);
    prior += std::log(is_in[term] ? chance : 1 - chance);
  }
  std::vector<double> likelihoods;
  for (int step = 0; step < 7; ++step) {
    const double g = problem.df * std::pow(4, step);
    likelihoods.push_back((problem.df - static_cast<double>(chosen.size())) / 2 * std::log1p(g) -
                          problem.df / 2.0 * std::log1p(g * unexplained));
  }
  const double largest = std::ranges::max(likelihoods);
  double sum = 0;
  for (const double each : likelihoods) sum += std::exp(each - largest);
  return prior + largest + std::log(sum);
}

struct ScoredModel {
  std::vector<int> terms;
  double unexplained = 1;
  double score = 0;
};

/// Every model with one more term than some one of these, where heredity allows it.
std::vector<ScoredModel> larger_models(const SearchProblem& problem, const std::vector<ScoredModel>& models) {
  const double total = sum_of_squares(problem.y);
  std::map<std::vector<int>, double> found;
  for (const ScoredModel& model : models) {
    std::vector<std::vector<double>> basis;
    std::vector<bool> is_in(problem.terms.size());
    for (const int term : model.terms) is_in[term] = extend_basis(basis, problem.terms[term].column);
    const std::vector<double> residuals = apart_from(basis, problem.y);
    for (int term = 0; term < problem.terms.size(); ++term) {
      const CandidateTerm& own = problem.terms[term];
      std::vector<int> terms = model.terms;
      terms.insert(std::ranges::upper_bound(terms, term), term);
      if (is_in[term] || (term >= problem.factors && prior_chance(own, is_in) == 0) || found.contains(terms)) continue;
      const std::vector<double> fresh = apart_from(basis, own.column);
      const double size = sum_of_squares(fresh);
      if (size > 1e-9 * sum_of_squares(own.column))
        found[terms] = std::max(model.unexplained - std::pow(dot(fresh, residuals), 2) / size / total, 0.0);
    }
  }
  std::vector<ScoredModel> larger;
  for (const auto& [terms, unexplained] : found)
    larger.push_back({terms, unexplained, log_posterior(problem, terms, unexplained)});
  std::ranges::stable_sort(larger, std::greater{}, &ScoredModel::score);
  larger.resize(std::min(larger.size(), beam_width));
  return larger;
}

std::string formula_of(const SearchProblem& problem, const std::vector<int>& terms) {
  std::set<int> whole(terms.begin(), terms.end());
  for (const int term : terms) whole.insert(problem.terms[term].axes.begin(), problem.terms[term].axes.end());
  std::vector<std::string> written;
  for (const int term : whole) written.push_back(term_formula(problem.terms[term].name.atoms()));
  return whole.empty() ? "1" : sum_of(written);
}

}  // namespace

bool needs_term_search(const Analysis& analysis) {
  const std::optional<SearchProblem> problem = search_problem(analysis);
  if (!problem || problem->df < 6) return false;
  std::vector<std::vector<double>> basis;
  for (const CandidateTerm& term : problem->terms) {
    const auto is_twin = [&](const CandidateTerm& other) {
      return &other < &term && std::pow(dot(other.column, term.column), 2) >
                                   (1 - 1e-9) * sum_of_squares(other.column) * sum_of_squares(term.column);
    };
    if (!extend_basis(basis, term.column) && std::ranges::none_of(problem->terms, is_twin)) return true;
  }
  return false;
}

TermSearch search_terms(const Analysis& analysis) {
  const std::optional<SearchProblem> problem = search_problem(analysis);
  if (!problem || !(sum_of_squares(problem->y) > 0)) {
    throw Error(
        say("The search takes 3 to {factors} factors that are numeric or have two levels, in up to {runs} runs, "
            "with none on whole plots. Choose the terms by hand.",
            most_searched_factors, most_searched_runs));
  }
  std::vector<ScoredModel> beam{{{}, 1, log_posterior(*problem, {}, 1)}};
  std::vector<ScoredModel> all = beam;
  for (int size = 1; size <= std::min<int>(most_terms_found, problem->df - 3); ++size) {
    beam = larger_models(*problem, beam);
    all.insert(all.end(), beam.begin(), beam.end());
  }
  std::ranges::stable_sort(all, std::greater{}, &ScoredModel::score);
  double total = 0;
  for (const ScoredModel& model : all) total += std::exp(model.score - all[0].score);
  TermSearch search{.candidates = formula_of(*problem, indices(0, static_cast<int>(problem->terms.size()))),
                    .numeric = problem->numeric};
  for (const CandidateTerm& term : problem->terms) search.terms.push_back({term.name});
  for (const ScoredModel& model : all) {
    const double probability = std::exp(model.score - all[0].score) / total;
    for (const int term : model.terms) search.terms[term].probability += probability;
    if (search.models.size() == models_listed) continue;
    search.models.push_back({{}, formula_of(*problem, model.terms), probability, 1 - model.unexplained});
    for (const int term : model.terms) search.models.back().terms.push_back(problem->terms[term].name);
  }
  std::erase_if(search.terms, [](const TermChance& each) { return each.probability < 0.1; });
  std::ranges::stable_sort(search.terms, std::greater{}, &TermChance::probability);
  return search;
}

}  // namespace runsheet
