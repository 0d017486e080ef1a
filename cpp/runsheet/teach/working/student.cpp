// The t tests of a first course, from the sums and the sums of squares of each group.
#include <cmath>

#include "runsheet/stats/distributions.hpp"
#include "runsheet/teach/working/routes.hpp"

namespace runsheet::working {
namespace {

constexpr Look t_look{3, true};

struct WorkedSample {
  Math count;
  Math mean;
  Math variance;
};

class StudentWorker {
 public:
  StudentWorker(const Worksheet& sheet, const Message& title)
      : sheet_(sheet),
        groups_(*sheet.groups),
        steps_("t", title),
        shift_(sheet.frame.y[0] - sheet.fit.frame().y[0]),
        value_look_(groups_.unit.empty() ? sheet.total : sheet.mean) {
    if (groups_.unit.empty()) return;
    steps_.step(say("The units"));
    steps_.tell(say("The runs of one {unit} are only repeats, so each {unit} counts once, by its mean.", groups_.unit));
  }

  WorkedRoute one_sample() {
    steps_.step(say("The mean and the variance"));
    finish_one(summed(groups_.samples[0], shift_, "y", {}), sheet_.options.hypothesis.value - sheet_.constant);
    return steps_.route;
  }

  WorkedRoute paired() {
    steps_.step(say("The differences"));
    steps_.tell(say("Take {later} less {earlier} within each pair. What the two share drops out.", level(1), level(0)));
    const auto line_at = [&](int pair) {
      const auto [earlier, later] = groups_.pairs[pair];
      return Cells{serial(pair + 1), number(earlier + shift_, value_look_), number(later + shift_, value_look_),
                   number(groups_.differences.values[pair], value_look_)};
    };
    steps_.show(
        table_of({}, {say("Pair"), level(0), level(1), symbol("d")}, static_cast<int>(groups_.pairs.size()), line_at));
    steps_.step(say("Their mean and variance"));
    finish_one(summed(groups_.differences, 0, "d", {}), sheet_.options.hypothesis.value);
    return steps_.route;
  }

  WorkedRoute independent() {
    std::vector<WorkedSample> both;
    for (const int at : {0, 1}) {
      steps_.step(say("The mean and the variance of {level}", levels()[at]));
      both.push_back(summed(groups_.samples[at], shift_, "y", serial(at + 1)));
    }
    const auto& [n1, mean1, variance1] = both[0];
    const auto& [n2, mean2, variance2] = both[1];
    steps_.step(say("The pooled variance"));
    const Math pooled = steps_.let(squared(symbol("s")), ((n1 - 1) * variance1 + (n2 - 1) * variance2) / (n1 + n2 - 2),
                                   sheet_.square, "ms");
    steps_.step(say("The difference and its standard error"));
    const Math gap = steps_.let(symbol("d"), mean2 - mean1, sheet_.mean, "difference");
    const Math se = steps_.let(say("SE"), root(pooled * (Math(1) / n1 + Math(1) / n2)), sheet_.mean, "sed");
    steps_.step(say("The test"));
    test(gap, sheet_.options.hypothesis.value, se, steps_.let(say("df"), n1 + n2 - 2, {0}, "df"));

    steps_.step(say("Welch's test, which does not pool"));
    const Math v1 = steps_.let(symbol("v", serial(1)), variance1 / n1, {sheet_.square.decimals + 1});
    const Math v2 = steps_.let(symbol("v", serial(2)), variance2 / n2, {sheet_.square.decimals + 1});
    const Math own = steps_.let(say("SE"), root(v1 + v2), sheet_.mean, "sed");
    const Math df = squared(v1 + v2) / (squared(v1) / (n1 - 1) + squared(v2) / (n2 - 1));
    test(gap, sheet_.options.hypothesis.value, own, steps_.let(say("df"), df, {2}, "df"));
    return steps_.route;
  }

 private:
  const std::vector<std::string>& levels() const { return sheet_.frame.variables[groups_.variable].factor.levels; }
  Math level(int at) const { return user_name(levels()[at]); }

  WorkedSample summed(const Sample& sample, double shift, const std::string& letter, const std::optional<Math>& index) {
    const auto own = [&](const std::string& letters) { return index ? symbol(letters, *index) : symbol(letters); };
    const auto count = static_cast<int>(sample.values.size());
    const auto value = [&](int i) { return number(sample.values[i] + shift, value_look_); };
    const Math n = named(own("n"), counted(count, "runs"));
    const Math total = steps_.let(sum_of(own(letter)), series(count, value), value_look_);
    const Math squares = steps_.let(sum_of(squared(own(letter))),
                                    series(count, [&](int i) { return squared(value(i)); }), sheet_.square);
    const Math mean = steps_.let(own("m"), total / n, sheet_.mean, "raw_mean");
    return {n, mean, steps_.let(squared(own("s")), (squares - squared(total) / n) / (n - 1), sheet_.square, "ms")};
  }

  void finish_one(const WorkedSample& sample, double stated) {
    const Math se = steps_.let(say("SE"), root(sample.variance / sample.count), sheet_.mean, "se");
    steps_.step(say("The test"));
    test(sample.mean, stated, se, steps_.let(say("df"), sample.count - 1, {0}, "df"));
  }

  void test(const Math& estimate, double stated, const Math& se, const Math& df) {
    const Alternative alternative = sheet_.options.hypothesis.alternative;
    const Math excess = stated == 0 ? estimate : estimate - named(symbol("μ", serial(0)), number(stated, sheet_.mean));
    const Math t = steps_.let(symbol("t"), excess / se, t_look, "t");
    steps_.route.estimates.push_back(t.value());
    const double area = tail_beyond(alternative, sheet_.options.confidence);
    const Math point = named(symbol("t", symbol("α")), number(t_critical(area, df.value()), t_look));
    const double p = p_toward(alternative, t_upper(t.value(), df.value()), t_upper(-t.value(), df.value()));
    steps_.tell(
        say("On {df} df the upper {level}% point of t is {point}. The {isTwoSided, select, true {two-sided} other "
            "{one-sided}} P value is {p}.",
            number(df.value(), {2}, "df"), counted(100 * area), point, alternative == Alternative::two_sided,
            number(p, {4, true}, "p")));
    if (alternative != Alternative::less)
      steps_.let(say("lower limit"), estimate - point * se, sheet_.mean, "interval");
    if (alternative != Alternative::greater)
      steps_.let(say("upper limit"), estimate + point * se, sheet_.mean, "interval");
  }

  const Worksheet& sheet_;
  const TwoGroups& groups_;
  Steps steps_;
  double shift_;  ///< From the groups' values to the worksheet's.
  Look value_look_;
};

}  // namespace

std::optional<WorkedRoute> by_student_t(const Worksheet& sheet) {
  if (!sheet.groups || sheet.frame.model.error || !sheet.frame.weights.empty()) return {};
  const TwoGroups& groups = *sheet.groups;
  const auto varies = [](const Sample& sample) { return sample.variance.value_or(0) > 0; };
  if (groups.layout == GroupLayout::one_sample && varies(groups.samples[0]))
    return StudentWorker(sheet, say("The one-sample t test")).one_sample();
  if (groups.layout == GroupLayout::paired && varies(groups.differences))
    return StudentWorker(sheet, say("The paired t test")).paired();
  const bool has_variances = groups.samples.size() == 2 && groups.samples[0].variance && groups.samples[1].variance;
  if (groups.layout == GroupLayout::independent && has_variances &&
      (varies(groups.samples[0]) || varies(groups.samples[1])))
    return StudentWorker(sheet, say("The two-sample t test")).independent();
  return {};
}

}  // namespace runsheet::working
