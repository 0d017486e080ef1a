// Random requests: each gives a result or a refusal, never a crash or a NaN. RUNSHEET_TRIALS asks for more seeds, and
// RUNSHEET_FIRST_SEED for other ones. With either, each request is printed before it is made, so a crash can be traced.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "api/request_maker.hpp"
#include "runsheet/algebra/matrix.hpp"
#include "runsheet/api/call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

Value words(const std::string& list) {
  Value value(Value::Kind::list);
  for (const std::string& item : split(list, ',')) {
    if (!item.empty()) value.add(text_value(item));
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
  model.add("response", text_value("y"));
  model.add("treatments", text_value(one_of(random, "A|A*B|A*B|A+B|A/B|A*B*b|A:B|1|A*x+I(x^2)|A+c")));
  model.add("blocks", text_value(one_of(random, "||b|b|b/A|b+c|b/(A*B)|c")));
  for (const auto& [key, choices] :
       {std::pair("numeric", "x"), {"covariates", "|||||x"}, {"random", "|||||A|B"}, {"pooled", "|||||||A:B"}}) {
    model.add(key, words(one_of(random, choices)));
  }
  model.add("replication", text_value(one_of(random, "|||||n")));
  Value request(Value::Kind::object);
  request.add("model", std::move(model));
  for (const auto& [key, choices] : {std::pair("term", "A|A|A:B|B|b|"),
                                     {"within", "|||B"},
                                     {"ss", "adjusted|sequential|type3"},
                                     {"procedure", "tukey|lsd|holm|scheffe|dunnett|duncan|snk|bonferroni"},
                                     {"contrasts", "polynomial|helmert|control|1 -1|0 vs rest"}}) {
    request.add(key, text_value(one_of(random, choices)));
  }
  if (random.below(2)) request.add("method", text_value(one_of(random, "anova|reml")));
  Value draws(Value::Kind::number);
  draws.number = 5;
  request.add("draws", std::move(draws));
  return request;
}

bool mentions_nan(const std::string& sentence) {
  for (std::size_t at = sentence.find("nan"); at != std::string::npos; at = sentence.find("nan", at + 1)) {
    const auto is_letter = [&](std::size_t place) { return place < sentence.size() && sentence[place] >= 'A'; };
    if (!is_letter(at - 1) && !is_letter(at + 3)) return true;
  }
  return false;
}

/// The path of the first NaN, as a number or in words, or "".
std::string first_nan(const Value& value, const std::string& path) {
  // In a curve or a map, as in a Float64Array, NaN is how a gap is drawn.
  if (path.starts_with("surface_profile.traces.") || path == "surface_grid.value" || path == "surface_grid.se")
    return "";
  if (std::isnan(value.number) || mentions_nan(value.string)) return path;
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    std::string found = first_nan(value.items[i], value.keys.empty() ? path : text(path, ".", value.keys[i]));
    if (!found.empty()) return found;
  }
  return "";
}

std::vector<int> seeds_to_try(int usual) {
  const char* count = std::getenv("RUNSHEET_TRIALS");
  const char* first = std::getenv("RUNSHEET_FIRST_SEED");
  const int start = first ? std::stoi(first) : 0;
  return indices(start, start + (count ? std::stoi(count) : usual));
}

/// Null for a refusal.
Value checked_call(Session& session, std::string_view name, const Value& request, int seed) {
  const auto trace = [&] { return text("seed ", seed, ": ", name, " ", written(request)); };
  if (std::getenv("RUNSHEET_TRIALS") || std::getenv("RUNSHEET_FIRST_SEED"))
    std::fprintf(stderr, "%s\n", trace().c_str());
  try {
    Value result = call(session, name, request);
    EXPECT_EQ(first_nan(result, std::string(name)), "") << trace();
    return result.kind == Value::Kind::null ? Value(Value::Kind::object) : result;
  } catch (const Error& refused) {
    const std::string message = refused.what();
    EXPECT_TRUE(message.ends_with('.') || message.ends_with('?')) << message << "\n" << trace();
  } catch (const std::exception& fault) {
    ADD_FAILURE() << fault.what() << "\n" << trace();
  }
  return {};
}

TEST(Requests, OfRaggedExperimentsGiveAResultOrARefusal) {
  int answered = 0;
  std::vector<int> seeds = seeds_to_try(300);
  // In these the REML residual variance sinks to 0.
  seeds.insert(seeds.end(), {1547, 1659, 2238, 2913});
  for (const int seed : seeds) {
    Random random(seed);
    Session session;
    session.use(ragged_table(random));
    const Value request = random_request(random);
    for (const std::string& name :
         split("anova means contrasts effects cases recovery variances random_predictions expected_squares "
               "missing_values spreads fit_summary gains other_tests site_columns sites randomization_test power",
               ' ')) {
      answered += checked_call(session, name, request, seed).kind != Value::Kind::null;
    }
  }
  EXPECT_GT(answered, 7 * seeds.size());
}

/// A small plan of any family with made-up results, and its model.
std::pair<Table, Value> planned_experiment(RequestMaker& maker, Random& random, int seed) {
  for (Session session;;) {
    const Value plan = checked_call(session, "plan", maker.make("PlanRequest", ""), seed);
    if (plan.kind == Value::Kind::null) continue;
    Table table;
    for (const Value& column : plan.find("runs")->find("columns")->items) {
      table.columns.push_back({column.find("name")->string});
      for (const Value& cell : column.find("cells")->items) table.columns.back().cells.push_back(cell.string);
    }
    if (row_count(table) > 100) continue;
    Column results{"y"};
    for (int run = 0; run < row_count(table); ++run)
      results.cells.push_back(number_text(9 + run % 3 + random.normal(), 3));
    table.columns.push_back(results);
    Value model = *plan.find("model");
    model.items[std::ranges::find(model.keys, "response") - model.keys.begin()] = text_value("y");
    return {table, model};
  }
}

Table textbook_experiment(Random& random) {
  return example(
      one_of(random,
             "yates-oats-split-plot|montgomery-catalyst-bibd|montgomery-rocket-propellant-latin-square|"
             "daniel-drill-2x2x2x2|daniel-cement-2x2x2-centre|natrella-flame-half-fraction|daniel-rubber-5x4|"
             "yates-potatoes-partial-confounding|yates-hay-factorial-totals|natrella-thermometers-youden|"
             "montgomery-vascular-graft-rcbd|daniel-lettuce-3x3|yates-sugar-beet-uniformity-trial|"
             "daniel-plastic-stage-1-nested|natrella-resistor-noise-bibd|natrella-flame-factorial"));
}

/// Results that are lost, wild, tied, or of extreme size.
void damage_results(Table& table, Random& random) {
  const int kind = random.below(12);
  for (std::string& cell : table.columns.back().cells) {
    if (kind == 0 && random.below(8) == 0) cell = "";
    if (kind == 1 && random.below(8) == 0) cell = one_of(random, "0|-1|1e6");
    if (kind == 2) cell = text(static_cast<int>(random.below(10) == 0));
    if ((kind == 3 || kind == 4) && !cell.empty()) cell += kind == 3 ? "e90" : "e-90";
  }
}

TEST(Requests, OfEveryCallGiveAResultOrARefusal) {
  std::map<std::string_view, int> answered;
  for (const int seed : seeds_to_try(60)) {
    Random random(seed);
    RequestMaker maker(random);
    auto [table, model] = seed % 3 == 0   ? std::pair(ragged_table(random), *random_request(random).find("model"))
                          : seed % 3 == 1 ? std::pair(textbook_experiment(random), Value())
                                          : planned_experiment(maker, random, seed);
    // The texts have no gauge study, and no curves to compare.
    if (seed % 15 == 13) table = example(seed % 2 == 1 ? "made-up-shaft-gauge" : "made-up-herbicide-curves");
    damage_results(table, random);
    Session session;
    session.use(table);
    if (model.kind == Value::Kind::null) model = *call(session, "recognize", Value(Value::Kind::object)).find("model");
    maker.use(table);
    maker.use(model);
    for (const Call& each : all_calls()) {
      // A call that is seldom answered gets more tries.
      const int so_far = answered[each.name];
      for (int tries = so_far == 0 ? 150 : so_far < 3 ? 12 : 1; tries > 0; --tries) {
        Session aside;
        const Value result =
            checked_call(each.name == "use_table" ? aside : session, each.name, maker.request_for(each), seed);
        if (result.kind == Value::Kind::null) continue;
        ++answered[each.name];
        maker.learn(each, result);
        break;
      }
    }
  }
  for (const auto& [name, count] : answered) EXPECT_GT(count, 0) << "No request was plausible enough for " << name;
}

}  // namespace
}  // namespace runsheet
