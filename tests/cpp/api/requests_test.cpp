// Small, ragged and degenerate experiments through the calls of the analysis: each gives a result or a refusal.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "runsheet/api/call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

Value word(const std::string& string) {
  Value value(Value::Kind::string);
  value.string = string;
  return value;
}

Value words(const std::string& list) {
  Value value(Value::Kind::list);
  for (const std::string& item : split(list, ',')) {
    if (!item.empty()) value.add(word(item));
  }
  return value;
}

std::string one_of(Random& random, const std::string& choices) {
  const std::vector<std::string> all = split(choices, '|');
  return all[random.below(static_cast<int>(all.size()))];
}

Table ragged_table(Random& random) {
  Table table{{{"A"}, {"B"}, {"b"}, {"c"}, {"x"}, {"n"}, {"y"}}};
  const int runs = 4 * (1 + random.below(9));
  const bool is_regular = random.below(3) > 0;
  const int levels = 2 + random.below(3);
  const int kind = random.below(6);
  for (int run = 0; run < runs; ++run) {
    const int a = is_regular ? run % levels : random.below(levels);
    const int b = is_regular ? run / levels % 2 : random.below(3);
    const int block = is_regular ? run / levels / 2 : random.below(4);
    const double y = kind == 0 ? a + block : kind == 1 ? random.below(2) : a + random.normal();
    const std::vector<std::string> cells{text(a),
                                         text("k", b),
                                         text(block),
                                         text(run / 3),
                                         text(random.below(5)),
                                         text(1 + random.below(3)),
                                         kind == 2 && random.below(6) == 0 ? "" : text(y)};
    for (std::size_t i = 0; i < cells.size(); ++i) table.columns[i].cells.push_back(cells[i]);
  }
  return table;
}

Value random_request(Random& random) {
  Value model(Value::Kind::object);
  model.add("response", word("y"));
  model.add("treatments", word(one_of(random, "A|A*B|A*B|A+B|A/B|A*B*b|A:B|1|A*x+I(x^2)|A+c")));
  model.add("blocks", word(one_of(random, "||b|b|b/A|b+c|b/(A*B)|c")));
  for (const auto& [key, choices] :
       {std::pair("numeric", "x"), {"covariates", "|||||x"}, {"random", "|||||A|B"}, {"pooled", "|||||||A:B"}}) {
    model.add(key, words(one_of(random, choices)));
  }
  model.add("replication", word(one_of(random, "|||||n")));
  Value request(Value::Kind::object);
  request.add("model", std::move(model));
  for (const auto& [key, choices] : {std::pair("term", "A|A|A:B|B|b|"),
                                     {"within", "|||B"},
                                     {"ss", "adjusted|sequential|type3"},
                                     {"procedure", "tukey|lsd|holm|scheffe|dunnett|duncan|snk|bonferroni"},
                                     {"contrasts", "polynomial|helmert|control|1 -1|0 vs rest"}}) {
    request.add(key, word(one_of(random, choices)));
  }
  if (random.below(2)) request.add("method", word(one_of(random, "anova|reml")));
  Value draws(Value::Kind::number);
  draws.number = 5;
  request.add("draws", std::move(draws));
  return request;
}

/// The path of the first number that is NaN, or "".
std::string first_nan(const Value& value, const std::string& path) {
  if (std::isnan(value.number)) return path;
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    std::string found = first_nan(value.items[i], value.keys.empty() ? path : text(path, ".", value.keys[i]));
    if (!found.empty()) return found;
  }
  return "";
}

TEST(Requests, GiveAResultOrARefusal) {
  const char* asked = std::getenv("RUNSHEET_TRIALS");
  int answered = 0;
  // In these the REML residual variance sinks to 0.
  std::vector<int> seeds{1547, 1659, 2238, 2913};
  for (int seed = 0; seed < (asked ? std::stoi(asked) : 300); ++seed) seeds.push_back(seed);
  for (const int seed : seeds) {
    Random random(seed);
    Session session;
    session.use(ragged_table(random));
    const Value request = random_request(random);
    for (const std::string& name :
         split("anova means contrasts effects cases recovery variances random_predictions expected_squares "
               "missing_values spreads fit_summary gains other_tests site_columns sites randomization_test power",
               ' ')) {
      if (asked) std::fprintf(stderr, "%d %s\n", seed, name.c_str());
      try {
        EXPECT_EQ(first_nan(call(session, name, request), name), "") << "seed " << seed;
        ++answered;
      } catch (const Error& refusal) {
        EXPECT_TRUE(std::string(refusal.what()).ends_with('.') || std::string(refusal.what()).ends_with('?'));
      } catch (const std::exception& fault) {
        ADD_FAILURE() << "seed " << seed << ", " << name << ": " << fault.what();
      }
    }
  }
  EXPECT_GT(answered, 2000);
}

}  // namespace
}  // namespace runsheet
