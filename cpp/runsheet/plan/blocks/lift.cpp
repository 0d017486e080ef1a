#include "runsheet/plan/blocks/lift.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "runsheet/plan/blocks/thermostat.hpp"

namespace runsheet {
namespace {

/// The standard complex product checks for infinities, which is slow.
struct Wave {
  double re = 0;
  double im = 0;

  Wave conjugate() const { return {re, -im}; }
  Wave operator+(Wave b) const { return {re + b.re, im + b.im}; }
  Wave operator-(Wave b) const { return {re - b.re, im - b.im}; }
  Wave operator*(Wave b) const { return {re * b.re - im * b.im, re * b.im + im * b.re}; }
  Wave operator*(double b) const { return {re * b, im * b}; }
};

/// a + sign * b in the group.
int group_sum(const std::vector<int>& moduli, int a, int b, int sign) {
  int sum = 0;
  int place = 1;
  for (const int modulus : moduli) {
    sum += (a / place % modulus + modulus + sign * (b / place % modulus)) % modulus * place;
    place *= modulus;
  }
  return sum;
}

/// One of the group's characters, standing for its conjugate too, and the design as that character sees it.
struct Character {
  double weight = 1;
  std::vector<Wave> values;
  std::vector<Wave> inverse;  ///< Of I - NN*/(rk).
};

std::vector<Character> characters_of(const std::vector<int>& moduli, int order) {
  std::vector<Wave> roots;
  for (int step = 0; step < order; ++step) {
    // Rounding hides the last digits, in which platforms' sines differ.
    const auto rounded = [](double value) { return std::round(value * 0x1p36) * 0x1p-36; };
    const double angle = 2 * std::numbers::pi * step / order;
    roots.push_back({rounded(std::cos(angle)), rounded(std::sin(angle))});
  }
  std::vector<Character> characters;
  for (int index = 1; index < order; ++index) {
    const int opposite = group_sum(moduli, 0, index, -1);
    if (opposite < index) continue;
    Character& character = characters.emplace_back(Character{opposite == index ? 1.0 : 2.0});
    for (int element = 0; element < order; ++element) {
      int turn = 0;
      int place = 1;
      for (const int modulus : moduli) {
        turn += index / place % modulus * (element / place % modulus) % modulus * (order / modulus);
        place *= modulus;
      }
      character.values.push_back(roots[turn % order]);
    }
  }
  return characters;
}

/// Each item (a block or a treatment, whichever are more) is a column of N, over the n levels of the other side.
class Lifter {
 public:
  Lifter(const Blocks& items, int levels, int order, std::vector<Character> characters)
      : items_(items), n_(levels), order_(order), characters_(std::move(characters)), costs_(order) {
    const auto size = static_cast<double>(items[0].size());
    // The slight shrinking keeps a disconnected design's loss finite.
    scale_ = (1 - 1e-5) * levels / (size * size * static_cast<double>(items.size()));
  }

  const Blocks& shifts() const { return shifts_; }

  void start(Random& random) {
    shifts_.clear();
    for (const std::vector<int>& item : items_) {
      const int first = random.below(order_);
      const std::vector<int> elements = random.permutation(order_);
      std::vector<int>& shifts = shifts_.emplace_back();
      for (int at = 0; at < item.size(); ++at) {
        const auto repeats = static_cast<int>(std::count(item.begin(), item.begin() + at, item[at]));
        shifts.push_back(elements[(first + item[at] * (order_ / 2 + 1) + repeats) % order_]);
      }
    }
    for (Character& character : characters_) {
      character.inverse.assign(static_cast<std::size_t>(n_) * n_, {});
      for (int i = 0; i < n_; ++i) character.inverse[i * n_ + i] = {1, 0};
    }
    for (int item = 0; item < items_.size(); ++item) include(item, 1);
  }

  /// Puts an item's column into every inverse, or with a sign of -1 takes it out (Sherman and Morrison).
  void include(int item, double sign) {
    for (Character& character : characters_) {
      const double form = apply(character, item, -1);
      const double factor = sign * scale_ / (1 - sign * scale_ * form);
      for (int i = 0; i < n_; ++i) {
        const Wave left = image_[i] * factor;
        for (int j = 0; j <= i; ++j) {
          Wave& entry = character.inverse[i * n_ + j];
          entry = entry + left * image_[j].conjugate();
          character.inverse[j * n_ + i] = entry.conjugate();
        }
        character.inverse[i * n_ + i].im = 0;
      }
    }
  }

  /// Chooses anew one shift of an item that has been taken out, and gives the rise in the loss.
  double reshift(int item, int at, double temperature, Random& random) {
    const std::vector<int>& levels = items_[item];
    std::ranges::fill(costs_, 0);
    for (const Character& character : characters_) {
      // With the column x + v e, where v is the character's value, x*Bx and x*BBx are linear in v.
      const Wave* line = &character.inverse[static_cast<std::size_t>(levels[at]) * n_];
      const double rest = 1 / scale_ - apply(character, item, at) - line[levels[at]].re;
      const Wave cross = image_[levels[at]] * 2;
      double square = 0;
      Wave square_cross;
      for (int i = 0; i < n_; ++i) {
        square += (image_[i] * image_[i].conjugate()).re + (line[i] * line[i].conjugate()).re;
        square_cross = square_cross + line[i] * image_[i];
      }
      square *= character.weight;
      square_cross = square_cross * (2 * character.weight);
      for (int element = 0; element < order_; ++element) {
        const Wave v = character.values[element];
        costs_[element] +=
            (square + square_cross.re * v.re + square_cross.im * v.im) / (rest - cross.re * v.re - cross.im * v.im);
      }
    }
    int& shift = shifts_[item][at];
    const double before = costs_[shift];
    for (int other = 0; other < levels.size(); ++other) {
      if (levels[other] == levels[at]) costs_[shifts_[item][other]] = std::numeric_limits<double>::infinity();
    }
    double least = -1e-9;
    double rise = 0;
    for (int element = 0; element < order_; ++element) {
      if (costs_[element] - before > 32 * temperature) continue;
      const double noisy = costs_[element] - before - temperature * thermal_noise(random);
      if (noisy >= least) continue;
      least = noisy;
      rise = costs_[element] - before;
      shift = element;
    }
    return rise;
  }

  double loss() const {
    double sum = 0;
    for (const Character& character : characters_) {
      for (int i = 0; i < n_; ++i) sum += character.weight * (character.inverse[i * n_ + i].re - 1);
    }
    return sum;
  }

  double item_work() const {
    const auto size = static_cast<double>(items_[0].size());
    return static_cast<double>(characters_.size()) *
               (4.0 * n_ * n_ + size * (1.5 * order_ + 1.5 * n_ * (size + 4) + 20)) +
           4 * size * order_;
  }

 private:
  /// Sets the image to Bx for the item's column x, less the entry `skipped`, and gives x*Bx.
  double apply(const Character& character, int item, int skipped) {
    const std::vector<int>& levels = items_[item];
    image_.assign(n_, {});
    for (int at = 0; at < levels.size(); ++at) {
      if (at == skipped) continue;
      const Wave value = character.values[shifts_[item][at]];
      const Wave* line = &character.inverse[static_cast<std::size_t>(levels[at]) * n_];
      for (int i = 0; i < n_; ++i) image_[i] = image_[i] + line[i].conjugate() * value;
    }
    double form = 0;
    for (int at = 0; at < levels.size(); ++at) {
      if (at != skipped) form += (character.values[shifts_[item][at]].conjugate() * image_[levels[at]]).re;
    }
    return form;
  }

  Blocks items_;
  int n_;
  int order_;
  double scale_ = 0;
  std::vector<Character> characters_;
  Blocks shifts_;
  std::vector<Wave> image_;
  std::vector<double> costs_;
};

Blocks best_shifts(Lifter& lifter, const Blocks& items, int order, double work, Random& random) {
  const double sweeps = std::max(2.0, work / lifter.item_work() / static_cast<double>(items.size()));
  const int starts = static_cast<int>(sweeps / 200) + 1;
  const int each = static_cast<int>(sweeps / starts);
  const Cooling cooling{0.3, 0.03};
  const auto plots = static_cast<double>(items.size() * items[0].size() * order);
  Thermostat thermostat;
  Blocks best;
  double least_loss = std::numeric_limits<double>::infinity();
  for (int start = 0; start < starts; ++start) {
    lifter.start(random);
    for (int sweep = 0; sweep < each; ++sweep) {
      const double share = cooling.share_at(1.0 * sweep / each);
      for (int item = 0; item < items.size(); ++item) {
        lifter.include(item, -1);
        for (int at = 0; at < items[item].size(); ++at) {
          const double rise = lifter.reshift(item, at, sweep + 1 < each ? thermostat.temperature : 0, random);
          thermostat.record(rise > 1e-9, 1 / plots, share);
        }
        lifter.include(item, 1);
        if (!best.empty() && !(lifter.loss() < least_loss - 1e-9)) continue;
        least_loss = lifter.loss();
        best = lifter.shifts();
      }
    }
  }
  return best;
}

}  // namespace

Blocks lift(const Blocks& base, const std::vector<int>& moduli, double work, Random& random) {
  int order = 1;
  for (const int modulus : moduli) order *= modulus;
  const Blocks dual = dual_of(base);
  if (dual.size() > base.size()) return dual_of(lift(dual, moduli, work, random));
  Lifter lifter(base, static_cast<int>(dual.size()), order, characters_of(moduli, order));
  const Blocks shifts = best_shifts(lifter, base, order, work, random);
  Blocks blocks;
  for (std::size_t block = 0; block < base.size(); ++block) {
    for (int element = 0; element < order; ++element) {
      std::vector<int>& developed = blocks.emplace_back();
      for (std::size_t at = 0; at < base[block].size(); ++at) {
        developed.push_back(base[block][at] * order + group_sum(moduli, shifts[block][at], element, 1));
      }
    }
  }
  return blocks;
}

}  // namespace runsheet
