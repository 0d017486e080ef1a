#include "runsheet/infer/factorial/block_effects.hpp"

#include <algorithm>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/two_level.hpp"

namespace runsheet {
namespace {

constexpr int most_blocks_compared = 24;
constexpr std::size_t most_terms_compared = 63;

}  // namespace

EffectsByBlock effects_by_block(const Analysis& analysis) {
  const Frame& frame = analysis.frame();
  if (frame.blocks.empty()) return {};
  const std::optional<TwoLevelDesign> design = two_level_design(frame);
  if (!design) return {};
  const Grouping& grouping = frame.blocks.back();
  if (grouping.runs.classes > most_blocks_compared) {
    return {.why_none =
                say("Effects are given block by block for at most {most} blocks, and there are {count, number}.",
                    most_blocks_compared, grouping.runs.classes)};
  }
  if (frame.terms.size() > most_terms_compared) {
    return {.why_none = say("Effects are given block by block for at most {most} terms, and the model has {count, "
                            "number}. Take some out.",
                            most_terms_compared, frame.terms.size())};
  }
  if (!frame.weights.empty())
    return {.why_none = say("Effects are not given block by block when the runs have weights.")};
  EffectsByBlock found;
  std::vector<const Term*> terms;
  for (const Term& term : frame.terms) {
    if (!design->word_of(term)) continue;
    terms.push_back(&term);
    found.terms.push_back(term.name);
  }
  found.effects.resize(terms.size());
  for (int block = 0; block < grouping.runs.classes; ++block) {
    std::vector<int> places = indices(0, static_cast<int>(design->corner_runs.size()));
    std::erase_if(places, [&](int place) { return grouping.runs.of[design->corner_runs[place]] != block; });
    if (places.empty()) continue;
    std::vector<std::string> labels;
    for (const std::string& column : grouping.columns) {
      labels.push_back(column_named(*analysis.table, column).cells[frame.rows[design->corner_runs[places[0]]]]);
    }
    found.blocks.push_back(join(labels, ":"));
    std::vector<double> y;
    for (const int place : places) y.push_back(frame.y[design->corner_runs[place]]);
    std::vector<std::vector<double>> signs(terms.size(), std::vector<double>(places.size(), 1));
    for (std::size_t term = 0; term < terms.size(); ++term) {
      for (int factor = 0; factor < design->factors(); ++factor) {
        if (!has(terms[term]->variables, design->variables[factor])) continue;
        for (std::size_t i = 0; i < places.size(); ++i) signs[term][i] *= design->signs[factor][places[i]];
      }
    }
    for (std::size_t term = 0; term < terms.size(); ++term) {
      BlockEffect& effect = found.effects[term].emplace_back();
      if (2 * std::ranges::count(signs[term], 1) != places.size()) continue;
      effect.estimate = 2 * dot(signs[term], y) / static_cast<double>(places.size());
      effect.mixed = std::ranges::count_if(signs, [&](const auto& other) { return dot(other, signs[term]) != 0; }) > 1;
    }
  }
  return found;
}

}  // namespace runsheet
