#include "runsheet/critique/checks/hidden_interaction.hpp"

#include <algorithm>
#include <array>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/infer/factorial/two_level.hpp"

namespace runsheet {
namespace {

constexpr int most_restored = 2;
/// Of the test's level, for fits that restore no, one and two main effects.
constexpr std::array<double, most_restored + 1> level_shares{0.5, 0.25, 0.25};

struct SignColumn {
  const Classifier* first = nullptr;
  const Classifier* second = nullptr;  ///< Null for a main effect.
  Variate signs;
};

SignColumn sign_column(const Classifier& first, const Classifier* second) {
  SignColumn column{&first, second};
  for (std::size_t unit = 0; unit < first.units.of.size(); ++unit)
    column.signs.push_back((2 * first.units.of[unit] - 1) * (second ? 2 * second->units.of[unit] - 1 : 1));
  return column;
}

/// For each number of restored main effects, the product that takes the largest share of what they leave.
struct ProductSearch {
  struct Best {
    std::vector<int> restored;
    int product = -1;
    double share = -1;
    int tried = 0;
  };

  int mains = 0;
  std::array<Best, most_restored + 1> best;

  /// `left` has what the fit leaves of the main effects, then of the products, and last of the response.
  void search(const Matrix& left, const std::vector<int>& restored) {
    const std::span<const double> y = left.column(left.columns - 1);
    const double ss = sum_of_squares(y);
    Best& own = best[restored.size()];
    for (int product = mains; product < left.columns - 1 && ss > 0; ++product) {
      const double squares = sum_of_squares(left.column(product));
      if (squares < 1e-6) continue;
      const double along = dot(left.column(product), y);
      const double share = along * along / squares / ss;
      ++own.tried;
      if (share > own.share + 1e-12) own = {restored, product, share, own.tried};
    }
    for (int main = restored.empty() ? 0 : restored.back() + 1; main < mains && restored.size() < most_restored;
         ++main) {
      const double squares = sum_of_squares(left.column(main));
      if (squares < 1e-6) continue;
      Matrix swept = left;
      for (int column = main + 1; column < left.columns; ++column) {
        const double slope = dot(left.column(main), left.column(column)) / squares;
        for (int unit = 0; unit < left.rows; ++unit) swept(unit, column) -= slope * left(unit, main);
      }
      std::vector<int> more = restored;
      more.push_back(main);
      search(swept, more);
    }
  }
};

}  // namespace

std::optional<HiddenInteraction> find_hidden_interaction(const Subject& subject) {
  if (!subject.of_main_effects || !subject.is_lowest() || subject.count() > 64) return {};
  const std::optional<TwoLevelDesign> design = two_level_design(subject.frame());
  if (!design || design->relation.regular || design->factors() > 24 || !design->centre_runs.empty()) return {};
  std::vector<SignColumn> columns;
  for (const Classifier& factor : subject.classifiers) {
    if (!factor.is_block() && factor.units.classes == 2) columns.push_back(sign_column(factor, nullptr));
  }
  ProductSearch products{.mains = static_cast<int>(columns.size())};
  for (int a = 0; a < products.mains; ++a) {
    for (int b = a + 1; b < products.mains; ++b) {
      if (!has_interaction(subject.frame(), *columns[a].first, *columns[b].first))
        columns.push_back(sign_column(*columns[a].first, columns[b].first));
    }
  }
  Matrix left(subject.count(), static_cast<int>(columns.size()) + 1);
  for (int column = 0; column < left.columns; ++column) {
    const Variate values = column < columns.size() ? subject.left.of(columns[column].signs) : subject.left.values();
    std::ranges::copy(values, &left(0, column));
  }
  products.search(left, {});

  std::optional<HiddenInteraction> found;
  for (const ProductSearch::Best& best : products.best) {
    if (best.product < 0) continue;
    const SignColumn& product = columns[best.product];
    HiddenInteraction next{.interaction = {product.first, product.second}, .share = best.share};
    MissingInteraction& own = next.interaction;
    for (const int main : best.restored) {
      own.variates.push_back(columns[main].signs);
      next.restored.push_back(columns[main].first);
    }
    Residuals with_mains = subject.left;
    with_mains.absorb(own.variates);
    if (with_mains.df() < 3) continue;
    own.gain = with_mains.gain({product.signs});
    own.variates.push_back(product.signs);
    own.places = static_cast<int>(best.tried / level_shares[best.restored.size()]);
    own.p = allowing_for(own.places, subject.p_within(with_mains, own.gain));
    if (!found || own.p < found->interaction.p) found = std::move(next);
  }
  return found;
}

}  // namespace runsheet
