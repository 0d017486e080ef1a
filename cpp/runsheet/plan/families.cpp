#include "runsheet/plan/family.hpp"
#include "runsheet/plan/field/field.hpp"

namespace runsheet {

// Each family has a line in both lists. The picker shows them in the order of the second.
Family completely_randomized_family();
Family randomized_blocks_family();
Family blocks_family();
Family latin_family();
Family crossover_family();
Family youden_family();
Family graeco_latin_family();
Family chain_family();
Family partially_balanced_family();
Family row_column_family();
Family augmented_family();
Family strip_plot_family();
Family lattice_family();
Family lattice_square_family();
Family variety_square_family();
Family nested_family();
Family gauge_family();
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
Family weighing_family();
Family partial_table_family();

Family composite_family();
Family box_behnken_family();
Family optimal_family();
Family mixture_family();
Family robust_family();

const std::vector<Family>& all_families() {
  static const std::vector<Family> families{
      in_the_field(completely_randomized_family()),
      in_the_field(randomized_blocks_family()),
      in_the_field(blocks_family()),
      in_the_field(latin_family()),
      crossover_family(),
      in_the_field(youden_family()),
      in_the_field(graeco_latin_family()),
      chain_family(),
      in_the_field(partially_balanced_family()),

      in_the_field(factorial_family()),
      fraction_family(),
      plackett_burman_family(),
      definitive_screening_family(),
      orthogonal_array_family(),
      split_plot_fraction_family(),
      trend_robust_family(),
      quasi_latin_family(),
      interlaced_family(),
      small_blocks_family(),
      weighing_family(),
      partial_table_family(),

      composite_family(),
      box_behnken_family(),
      optimal_family(),
      mixture_family(),
      robust_family(),

      in_the_field(split_plot_family()),
      in_the_field(row_column_family()),
      in_the_field(augmented_family()),
      in_the_field(strip_plot_family()),
      in_the_field(lattice_family()),
      in_the_field(lattice_square_family()),
      in_the_field(variety_square_family()),
      nested_family(),
      gauge_family(),
  };
  return families;
}

}  // namespace runsheet
