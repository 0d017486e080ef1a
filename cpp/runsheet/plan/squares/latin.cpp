#include "runsheet/core/text.hpp"
#include "runsheet/plan/family.hpp"

namespace runsheet {
namespace {

Plan latin_square(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const int side = treatment.size();
  const auto codes = all_combinations({side, side});
  std::vector<int> letters;
  for (int run = 0; run < side * side; ++run) letters.push_back((codes[0][run] + codes[1][run]) % side);
  return randomize({.name = sizes_text({side, side}) + " Latin square",
                    .runs = {{numbered("row", codes[0]), numbered("column", codes[1]), labelled(treatment, letters)}},
                    .model = {.treatments = crossed_formula({treatment}), .blocks = "row+column"},
                    .factors = {treatment},
                    .randomization = {.relabelled = {treatment.name}}},
                   random);
}

}  // namespace

Family latin_family() {
  return {{"latin",
           "Latin square",
           "Compare treatments",
           "The runs differ in two ways, such as day and operator. Each treatment is once in every row and column.",
           {{"treatments", OptionKind::entries, "Treatments", "How many, or their names.", "5", 2, 100}}},
          latin_square};
}

}  // namespace runsheet
