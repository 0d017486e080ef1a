#include "runsheet/plan/family.hpp"

namespace runsheet {

// Each family has a line in both lists. The picker shows them in the order of the second.
Family completely_randomized_family();
Family randomized_blocks_family();
Family latin_family();
Family split_plot_family();

Family factorial_family();

const std::vector<Family>& all_families() {
  static const std::vector<Family> families{
      completely_randomized_family(),
      randomized_blocks_family(),
      latin_family(),
      split_plot_family(),

      factorial_family(),
  };
  return families;
}

}  // namespace runsheet
