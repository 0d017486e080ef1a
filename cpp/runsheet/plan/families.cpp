#include "runsheet/plan/family.hpp"

namespace runsheet {

// Each family has a line in both lists. The picker shows them in the order of the second.
Family completely_randomized_family();
Family randomized_blocks_family();
Family latin_family();
Family split_plot_family();

Family factorial_family();
Family fraction_family();
Family plackett_burman_family();
Family definitive_screening_family();
Family orthogonal_array_family();
Family split_plot_fraction_family();
Family trend_robust_family();
Family quasi_latin_family();
Family interlaced_family();
Family small_blocks_family();

const std::vector<Family>& all_families() {
  static const std::vector<Family> families{
      completely_randomized_family(),
      randomized_blocks_family(),
      latin_family(),
      split_plot_family(),

      factorial_family(),
      fraction_family(),
      plackett_burman_family(),
      definitive_screening_family(),
      orthogonal_array_family(),
      split_plot_fraction_family(),
      trend_robust_family(),
      quasi_latin_family(),
      interlaced_family(),
      small_blocks_family(),
  };
  return families;
}

}  // namespace runsheet
