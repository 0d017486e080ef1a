#include <algorithm>
#include <cmath>

#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/contrasts.hpp"
#include "runsheet/infer/means/controls.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

using Labels = std::vector<std::string>;

std::string with_replaced(std::string source, std::string_view old, std::string_view replacement) {
  for (std::size_t at = 0; (at = source.find(old, at)) != std::string::npos; at += replacement.size()) {
    source.replace(at, old.size(), replacement);
  }
  return source;
}

std::vector<NamedContrast> polynomial_set(const std::vector<double>& values) {
  if (values.empty())
    throw Error(say("Polynomial contrasts need one factor whose levels are numbers. Type the weights instead."));
  const Messages names = {say("linear"), say("quadratic"), say("cubic"), say("quartic"), say("quintic")};
  std::vector<NamedContrast> set;
  for (const std::vector<double>& weights : orthogonal_polynomials(values, {}, static_cast<int>(names.size()))) {
    const std::vector<double> whole_numbers = as_whole_numbers(weights);
    set.push_back({names[set.size()], whole_numbers.empty() ? weights : whole_numbers});
  }
  return set;
}

/// Empty for a word that names no set.
std::vector<NamedContrast> named_set(const std::string& word, const Labels& labels, const std::vector<double>& values) {
  if (word == "polynomial") return polynomial_set(values);
  std::vector<NamedContrast> set;
  if (word != "control" && word != "helmert" && word != "successive") return set;
  const auto count = static_cast<int>(labels.size());
  if (word == "control") {
    const std::optional<int> control = control_place(labels, "");
    if (!control) throw Error(say("No level is named like a control. Name it, as in \"rest vs {level}\".", labels[0]));
    set.push_back({say("the rest vs {level}", labels[*control]), std::vector(count, 1.0 / (count - 1))});
    set[0].weights[*control] = -1;
    return set;
  }
  for (int level = 1; level < count; ++level) {
    const int first = word == "helmert" ? 0 : level - 1;
    NamedContrast& contrast = set.emplace_back();
    contrast.name = level - first > 1 ? say("{level} vs those before", labels[level])
                                      : say("{level} vs {other}", labels[level], labels[first]);
    contrast.weights.resize(count);
    std::fill(&contrast.weights[first], &contrast.weights[level], -1.0 / (level - first));
    contrast.weights[level] = 1;
  }
  return set;
}

// Not prose: "rest" and "vs" are typed, as the syntax of a contrast.
/// Empty for "rest". A level may have a comma in its name.
std::vector<int> side_places(std::string_view side, const Labels& labels) {
  std::vector<int> places;
  if (!has(labels, trim(side)) && (trim(side) == "rest" || trim(side) == "the rest")) return places;
  const Labels parts = split(side, ',');
  for (auto first = parts.begin(); first != parts.end();) {
    auto end = parts.end();
    while (end > first + 1 && !has(labels, trim(join({first, end}, ",")))) --end;
    places.push_back(label_place(labels, std::string(trim(join({first, end}, ",")))));
    first = end;
  }
  return places;
}

std::vector<double> group_weights(const std::string& body, std::size_t versus, const Labels& labels) {
  std::vector<int> plus = side_places(body.substr(0, versus), labels);
  std::vector<int> minus = side_places(body.substr(versus + 4), labels);
  for (const auto& [side, other] : {std::pair(&plus, minus), std::pair(&minus, plus)}) {
    if (!side->empty() || other.empty()) continue;
    for (int place = 0; place < labels.size(); ++place) {
      if (!has(other, place)) side->push_back(place);
    }
  }
  std::vector<double> weights(labels.size());
  for (const int place : plus) weights[place] = 1 / static_cast<double>(plus.size());
  for (const int place : minus) weights[place] = -1 / static_cast<double>(minus.size());
  if (plus.empty() || minus.empty() || std::ranges::count(weights, 0.0) + plus.size() + minus.size() != labels.size()) {
    throw Error(say("Contrast \"{typed}\": each side needs a level, and no level may be named twice.", body));
  }
  return weights;
}

std::vector<double> typed_weights(const std::string& body, const Labels& labels) {
  std::vector<double> weights;
  for (const std::string& word :
       split(with_replaced(with_replaced(with_replaced(body, "−", "-"), ",", " "), "\t", " "), ' ')) {
    if (word.empty()) continue;
    const Labels fraction = split(word, '/');
    const std::optional<double> over = parse_number(fraction[0]);
    const std::optional<double> under = fraction.size() == 2 ? parse_number(fraction[1]) : 1;
    if (!over || under.value_or(0) == 0 || fraction.size() > 2 || std::abs(*over / *under) > 1e12) {
      throw Error(
          say("Contrast \"{typed}\": \"{word}\" is not a weight. Give a number for each level, or write \"{first} vs "
              "{last}\".",
              body, word, labels.front(), labels.back()));
    }
    weights.push_back(*over / *under);
  }
  if (weights.size() != labels.size()) {
    throw Error(
        say("Contrast \"{typed}\" has {count, plural, one {# weight} other {# weights}} for {wanted} levels. Give one "
            "each for {levels}, with points for decimals.",
            body, weights.size(), labels.size(), and_list(labels)));
  }
  if (std::ranges::count(weights, 0.0) == weights.size())
    throw Error(say("Contrast \"{typed}\" is all zeros. Give some level a weight.", body));
  return weights;
}

}  // namespace

std::vector<NamedContrast> parse_contrasts(const std::string& source, const Labels& labels,
                                           const std::vector<double>& values) {
  limits::require(limits::formula_length, static_cast<double>(source.size()), say("Type fewer contrasts."));
  std::vector<NamedContrast> contrasts;
  for (const std::string& line : split(with_replaced(source, "\n", ";"), ';')) {
    std::string body(trim(line));
    if (body.empty()) continue;
    if (labels.size() < 2) throw Error(say("A contrast needs at least two means. Choose a factor."));
    const std::vector<NamedContrast> set = named_set(lower_case(body), labels, values);
    contrasts.insert(contrasts.end(), set.begin(), set.end());
    // A line that names no set is one contrast more.
    limits::require(limits::contrasts, static_cast<double>(contrasts.size() + set.empty()),
                    say("Compare the means in pairs instead."));
    if (!set.empty()) continue;
    const auto is_in_body = [&](const std::string& label) {
      return has(label, '=') && body.find(label) <= body.find('=');
    };
    const std::size_t equals = std::ranges::any_of(labels, is_in_body) ? std::string::npos : body.find('=');
    const std::string name(trim(body.substr(0, equals)));
    if (equals != std::string::npos) body = std::string(trim(body.substr(equals + 1)));
    // Not prose: it is typed.
    const std::size_t versus = lower_case(body).find(" vs ");
    contrasts.push_back({verbatim(name), versus == std::string::npos ? typed_weights(body, labels)
                                                                     : group_weights(body, versus, labels)});
  }
  return contrasts;
}

}  // namespace runsheet
