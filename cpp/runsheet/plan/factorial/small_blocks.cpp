#include <cstdlib>

#include "runsheet/model/formula.hpp"
#include "runsheet/plan/factorial/layout.hpp"

namespace runsheet {
namespace {

/// Daniel's (1976, chapter 10) plans in very small blocks that are not whole regular replicates.
Plan small_blocks(const Options& options, Random& random) {
  const std::string choice = options.choice("plan");
  const std::vector<int> sizes = choice == "2x2x2-6"        ? std::vector{2, 2, 2}
                                 : choice.starts_with("2x") ? std::vector{2, 2, 2, 2}
                                                            : std::vector{3, 3};
  Plan plan;
  for (int i = 0; i < sizes.size(); ++i)
    plan.factors.push_back({factor_letter(i), numbered("", all_combinations({sizes[i]})[0]).cells});
  const auto codes = all_combinations(sizes);
  std::vector<std::vector<int>> blocks;
  if (choice == "2x2x2-6") {
    for (const int letter : {1, 2, 4}) blocks.insert(blocks.end(), {{0, letter}, {7 - letter, 7}});
  } else if (choice == "2x2x2x2-4") {
    blocks.resize(4);
    for (int t = 0; t < 16; ++t) {
      const int half = (codes[0][t] + codes[1][t] + codes[2][t]) % 2;
      blocks[2 * half + (codes[2 - half][t] + codes[3][t]) % 2].push_back(t);
    }
  } else if (choice == "2x2x2x2-16") {
    // The even half is paired across AB and across BD, and the odd half across AC and across CD.
    for (int t = 0; t < 16; ++t) {
      const bool odd = (codes[0][t] + codes[1][t] + codes[2][t] + codes[3][t]) % 2 != 0;
      for (const int across : {odd ? 0b1010 : 0b1100, odd ? 0b0011 : 0b0101}) {
        if (t < (t ^ across)) blocks.push_back({t, t ^ across});
      }
    }
  } else {
    for (int a = 0; a < 9; ++a) {
      for (int b = a + 1; b < 9; ++b) {
        const int down = std::abs(a / 3 - b / 3);
        const int across = std::abs(a % 3 - b % 3);
        if (choice == "3x3-36" || (choice == "3x3-18" ? down * across == 0 : down + across == 1))
          blocks.push_back({a, b});
      }
    }
  }
  std::vector<std::vector<int>> levels(sizes.size());
  std::vector<int> block_codes;
  for (int block = 0; block < blocks.size(); ++block) {
    for (const int treatment : blocks[block]) {
      block_codes.push_back(block);
      for (std::size_t factor = 0; factor < sizes.size(); ++factor) levels[factor].push_back(codes[factor][treatment]);
    }
  }
  lay_out_blocks(plan, levels, {block_codes});
  plan.name = say("{sizes} factorial in {count} blocks of {size}", sizes_text(sizes), blocks.size(), blocks[0].size());
  plan.model.treatments = up_to_order(main_effects_formula(plan.factors), 2);
  return randomize(plan, random);
}

}  // namespace

Family small_blocks_family() {
  return {{"small-blocks",
           say("Daniel's small blocks"),
           FamilyGroup::several_factors,
           say("Irregular blocks of two or four that leave every main effect and two-factor interaction estimable."),
           {{.name = "plan",
             .kind = OptionKind::choice,
             .label = say("Plan"),
             .help = say("For whole replicates in pairs, use a full factorial with a block size of 2."),
             .initial = "2x2x2x2-4",
             .choices = {{"2x2x2-6", say("2 × 2 × 2 in 6 pairs")},
                         {"2x2x2x2-4", say("2 × 2 × 2 × 2 in 4 blocks")},
                         {"2x2x2x2-16", say("2 × 2 × 2 × 2 in 16 pairs")},
                         {"3x3-12", say("3 × 3 in 12 pairs")},
                         {"3x3-18", say("3 × 3 in 18 pairs")},
                         {"3x3-36", say("3 × 3 in 36 pairs")}}}},
           true},
          small_blocks};
}

}  // namespace runsheet
