#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace runsheet {

/// One value for each unit of a stratum.
using Variate = std::vector<double>;

/// What some more variates would take from the residuals.
struct Gain {
  double ss = 0;
  int df = 0;
};

/// What a least-squares fit leaves. Variates can be added to the fit without making it again: setting a unit aside,
/// for one, is adding its indicator. Residuals are multiplied by the roots of the weights.
class Residuals {
 public:
  using Projector = std::function<Variate(const Variate&)>;

  Residuals() = default;
  /// `room` is the projector's diagonal, one less the leverages. No weights are weights of 1.
  Residuals(Projector projector, Variate room, int df, const std::vector<double>& weights, const Variate& y);

  int df() const { return df_; }
  double ss() const { return ss_; }
  const Variate& values() const { return values_; }

  /// False for a unit that the fit passes through whatever its value.
  bool is_free(int unit) const { return room_[unit] > 1e-7; }
  double room(int unit) const { return room_[unit]; }
  /// The residual, rescaled to the variance of the errors; 0 for a unit that is not free.
  double levelled(int unit) const;
  /// The residual in the response's own units.
  double raw(int unit) const { return values_[unit] / roots_[unit]; }
  /// The unit's value less the value that the others imply.
  double disturbance(int unit) const { return raw(unit) / room_[unit]; }
  /// The unit with the largest levelled residual.
  int largest() const;

  /// The residuals that another response would have.
  Variate of(const Variate& response) const;
  void respond(const Variate& response);

  /// Residuals that are equal in size for a random response are so for all, and make one test between them.
  int distinct_places() const { return probe().places; }
  /// The free units whose levelled residuals always have the size of this one's, itself among them.
  std::vector<int> twins_of(int unit) const;

  /// False when the fit leaves nothing of the variate.
  bool leaves_any_of(const Variate& variate) const { return !directions({variate}).empty(); }

  Gain gain(const std::vector<Variate>& variates) const;
  /// The same for the indicators of some sets of units, no two of which share a unit.
  Gain gain_of_sets(const std::vector<std::vector<int>>& sets) const;
  void absorb(const std::vector<Variate>& variates);
  Residuals without(int unit) const;

 private:
  struct Probe {
    Variate sizes;
    int places = 0;
  };

  const Probe& probe() const;
  std::vector<Variate> directions(const std::vector<Variate>& variates) const;

  Projector projector_;
  Variate roots_;
  Variate room_;
  Variate values_;
  std::vector<Variate> absorbed_;
  int df_ = 0;
  double ss_ = 0;
  /// Copies share it until they absorb something.
  std::shared_ptr<std::optional<Probe>> probe_ = std::make_shared<std::optional<Probe>>();
};

Variate indicator(int units, int unit);
Variate indicator_of_set(int units, const std::vector<int>& set);

}  // namespace runsheet
