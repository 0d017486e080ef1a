#pragma once

#include <string>
#include <vector>

#include "runsheet/plan/factorial/block_keys.hpp"
#include "runsheet/plan/factorial/written_words.hpp"
#include "runsheet/plan/family.hpp"

/// What the factorial families share: their factors, their columns and their centre runs.
namespace runsheet {

/// The option's factors, all at this number of levels. Those given none get -1, 1 or -1, 0, 1 or 1, 2, 3, ...
std::vector<PlanFactor> factors_at_levels(const Options& options, const std::string& name, int levels,
                                          int first_letter = 0);

std::vector<std::string> factor_names(const std::vector<PlanFactor>& factors);

/// The words of a text option, in which factors go by their names or their letters.
std::vector<WrittenWord> option_words(const Options& options, const std::string& name,
                                      const std::vector<PlanFactor>& factors);

/// A+B+C.
std::string main_effects_formula(const std::vector<PlanFactor>& factors);

/// Lays out replicates of the runs `levels[factor][run]`, block by block. `blocks[replicate][run]` is a run's block,
/// from 0, within its replicate. Adds the columns `rep` and `block_name` where they apply, and the block formula.
void lay_out_blocks(Plan& plan, const std::vector<std::vector<int>>& levels,
                    const std::vector<std::vector<int>>& blocks, const std::string& block_name = "block");

/// Reads the option `unblocked`: the replicates are mixed together, and the model has no blocks.
void mix_replicates(Plan& plan, const Options& options);

/// Reads the option `centre`, and adds so many runs to each block, midway on every numeric factor and at each
/// combination of the others. The model gains the column `centre`, whose effect is the curvature.
void add_centre_runs(Plan& plan, const Options& options);

PlanOption centre_option();
PlanOption unblocked_option();

/// The level midway between two that are numbers; otherwise "".
std::string middle_level(const PlanFactor& factor);

/// Names for `pseudo_factors`: a factor's own, or with _1, _2, ... when it has several.
std::vector<std::string> pseudo_factor_names(const std::vector<int>& levels, const std::vector<std::string>& names);

/// What a key confounds, in words.
Message confounded_text(const BlockKey& key, const std::vector<PlanFactor>& factors);

}  // namespace runsheet
