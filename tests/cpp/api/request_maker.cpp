#include "api/request_maker.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/teach/exercises/seal.hpp"

namespace runsheet {
namespace {

using Kind = Value::Kind;
using Fields = std::vector<std::pair<std::string, std::string>>;

/// What the calls declare for TypeScript, read back.
struct DeclaredTypes {
  std::map<std::string, Fields> structs;
  std::map<std::string, std::vector<std::string>> enums;
  std::map<std::string_view, Fields> calls;  ///< The request's type, then the result's.
};

/// From "{ name: type; ... }".
Fields fields_in(const std::string& body) {
  Fields fields;
  for (const std::string& field : split(body.substr(1, body.size() - 2), ';')) {
    const std::vector<std::string> parts = split(field, ':');
    if (parts.size() == 2) fields.emplace_back(trim(parts[0]), trim(parts[1]));
  }
  return fields;
}

const DeclaredTypes& declared() {
  static const DeclaredTypes all = [] {
    DeclaredTypes types;
    Declarations declarations;
    for (const Call& each : all_calls()) types.calls[each.name] = fields_in(each.declare(declarations));
    for (const auto& [name, body] : declarations) {
      if (body[0] == '{') types.structs[name] = fields_in(body);
      for (const std::string& part : body[0] == '{' ? std::vector<std::string>{} : split(body, '"')) {
        if (!part.empty() && part[0] != '|') types.enums[name].push_back(part);
      }
    }
    return types;
  }();
  return all;
}

/// The T in a type that is written `before` T `after`, or "".
std::string inner_type(const std::string& type, std::string_view before, std::string_view after) {
  if (!type.starts_with(before) || !type.ends_with(after)) return "";
  return type.substr(before.size(), type.size() - before.size() - after.size());
}

Value number_value(double number, Kind kind = Kind::number) {
  Value value(kind);
  value.number = number;
  return value;
}

void set_field(Value& object, const std::string& key, Value field) {
  const auto place = std::ranges::find(object.keys, key) - object.keys.begin();
  if (place == object.keys.size()) return object.add(key, std::move(field));
  object.items[place] = std::move(field);
}

bool is_among(const std::string& field, std::string_view names) {
  return names.find(text(" ", field, " ")) != std::string_view::npos;
}

}  // namespace

Value text_value(const std::string& text) {
  Value value(Kind::string);
  value.string = text;
  return value;
}

std::string written(const Value& value) {
  if (value.kind == Kind::string) return in_quotes(value.string.substr(0, 300));
  if (value.kind < Kind::string) return value.kind == Kind::null ? "null" : number_text(value.number, 17);
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < std::min<std::size_t>(value.items.size(), 40); ++i) {
    parts.push_back((value.keys.empty() ? "" : value.keys[i] + ":") + written(value.items[i]));
  }
  return value.kind == Kind::object ? text("{", join(parts, ","), "}") : text("[", join(parts, ","), "]");
}

RequestMaker::RequestMaker(Random& random) : random_(random) {}

void RequestMaker::use(const Table& table) {
  table_ = table;
  columns_ = column_names(table);
}

std::string RequestMaker::one_of(const std::vector<std::string>& choices) {
  return choices.empty() ? "" : choices[random_.below(static_cast<int>(choices.size()))];
}

std::string RequestMaker::one_of(const char* choices) { return one_of(split(choices, '|')); }

Value RequestMaker::request_for(const Call& call) {
  is_wild_ = one_in(4);
  is_full_ = one_in(3);
  usual_length_ = random_.below(4);
  Value request = make_struct(declared().calls.at(call.name)[0].second);
  if (call.name == "use_table" && !is_wild_) {
    Value names(Kind::list);
    for (const std::string& name : columns_) names.add(text_value(name));
    set_field(request, "names", names);
    Value columns(Kind::list);
    for (int at = 0; at < columns_.size(); ++at) columns.add(text_value(make_column(at)));
    set_field(request, "columns", columns);
  }
  return request;
}

Value RequestMaker::make(const std::string& type, const std::string& field) {
  if (const std::string inner = inner_type(type, "", " | null"); !inner.empty()) {
    return one_in(2) ? Value() : make(inner, field);
  }
  if (type == "boolean") return number_value(random_.below(2), Kind::boolean);
  if (type == "number") return number_value(make_number(field));
  if (type == "string") return text_value(make_text(field));
  if (declared().enums.contains(type)) return text_value(one_of(declared().enums.at(type)));
  const std::string item = inner_type(type, "Array<", ">");
  const std::string entry = inner_type(type, "Record<string, ", ">");
  if (item.empty() && entry.empty() && type != "Float64Array") return make_struct(type);
  Value many(!item.empty() ? Kind::list : !entry.empty() ? Kind::object : Kind::numbers);
  for (int left = many.kind == Kind::numbers && !one_in(3) ? row_count(table_)
                  : one_in(4)                              ? random_.below(4)
                                                           : usual_length_;
       left > 0; --left) {
    if (many.kind == Kind::numbers) many.numbers.push_back(random_.normal());
    if (many.kind == Kind::list) many.add(make(item, field));
    if (many.kind != Kind::object) continue;
    const std::string key = field != "answers" ? column() : one_in(2) ? "role:" + column() : make_text("key");
    set_field(many, key, make(entry, key.starts_with("role:") ? "role" : field == "answers" ? "answer" : field));
  }
  return many;
}

Value RequestMaker::make_struct(const std::string& type) {
  if (type == "Model") return make_model();
  if (type == "PlanRequest") return make_plan_request();
  const std::vector<Value>& seen = by_type_[type];
  const Fields& fields = declared().structs.at(type);
  if (!seen.empty() && !one_in(5)) {
    Value value = seen[random_.below(static_cast<int>(seen.size()))];
    for (const auto& [name, of_type] : fields) {
      if (is_wild_ && one_in(4)) set_field(value, name, make(of_type, name));
    }
    return value;
  }
  Value value(Kind::object);
  for (const auto& [name, of_type] : fields) {
    const bool is_needed =
        declared().structs.contains(of_type) || is_among(name, " term cells kind id factors across up ");
    if (is_needed || is_full_ || one_in(2)) value.add(name, make(of_type, name));
  }
  return value;
}

Value RequestMaker::make_model() {
  Value model = model_.kind == Kind::object ? model_ : Value(Kind::object);
  for (const auto& [name, type] : declared().structs.at("Model")) {
    const bool is_lacking = !model.find(name) && is_among(name, " response treatments blocks ");
    if (is_lacking || one_in(is_wild_ ? 12 : 60)) set_field(model, name, make(type, name));
  }
  return model;
}

/// A family's options are text, so they are made from its own declarations.
Value RequestMaker::make_plan_request() {
  const FamilyForm& family = all_families()[random_.below(static_cast<int>(all_families().size()))].form;
  Value options(Kind::object);
  for (const PlanOption& option : family.options) {
    std::string given;
    if (option.kind == OptionKind::choice) {
      given = option.choices[random_.below(static_cast<int>(option.choices.size()))].value;
    } else if (option.kind == OptionKind::flag) {
      given = one_of("true|false");
    } else if (option.kind == OptionKind::count) {
      given = text(std::max(option.least, 0.0) + random_.below(6));
    } else if (option.kind == OptionKind::number) {
      given = one_of("0|0.5|1|1.5|2|-1|1e-9");
    } else if (option.kind == OptionKind::entries) {
      given = one_in(2) ? text(2 + random_.below(14)) : one_of("a,b,c|Dose (mg)=0,5,10|x,x|run=1,2|`=a,b,c,d|1");
    } else if (option.kind == OptionKind::text) {
      given = one_of("A|B|A,B|AB|ABC|D=ABC|E=-ABCD; F=AB|A:B|AB2C|2,3|1,1,2|A+B<1|A=1 & B=1|A*B+I(A^2)|x,y|7");
    } else {
      given =
          one_of("2|3|4|5|2,2|2,3|2,2,2|3,3,3|2,2,2,2|4,2,3|5,5|A=1,2,3; B=x,y|Heat (°C)=150,180; Speed|a b=1,2; c=3");
    }
    if (is_wild_ && one_in(6)) given = one_of("|0|-1|1e300|2147483648|=|;|,|(|\xff|A=|2,,2");
    // More effort only makes a search longer.
    const bool is_effort = option.name == "effort";
    if (is_effort && option.kind == OptionKind::count) options.add(option.name, text_value(text(option.least)));
    if (!is_effort && one_in(option.rare ? 5 : 2)) options.add(option.name, text_value(given));
  }
  Value request(Kind::object);
  request.add("kind", text_value(family.kind));
  request.add("options", std::move(options));
  request.add("seed", make("number", "seed"));
  if (is_wild_ && one_in(2)) request.add("search", make_struct("PlanSearch"));
  return request;
}

std::string RequestMaker::make_formula() {
  std::string formula = formula_name(column());
  for (int more = random_.below(3); more > 0; --more) {
    formula += one_of("+|+|*|*|/|:|-");
    formula += one_in(10) ? text("I(", formula_name(column()), "^2)") : formula_name(column());
    if (one_in(10)) formula = text("(", formula, ")^2");
  }
  return formula;
}

/// The table as it crosses the boundary, with a few cells spoilt.
std::string RequestMaker::make_cell(int at, int row) {
  if (one_in(40)) return one_of("|NA|1,5|9O.6|-|total|12 kg|A=24|\xff|1e400|(1)");
  return row < 0 ? columns_[at] : table_.columns[at].cells[row];
}

std::string RequestMaker::make_column(int at) {
  std::string cells;
  for (int row = 0; row < row_count(table_); ++row) cells += make_cell(at, row) + '\x1f';
  return cells;
}

std::string RequestMaker::make_cells() {
  const auto width = static_cast<int>(columns_.size());
  std::string cells;
  for (int row = -1; row < row_count(table_); ++row) {
    for (int at = 0; at < width; ++at) cells += make_cell(at, row) + (at + 1 < width ? '\x1f' : '\x1e');
  }
  return cells;
}

std::string RequestMaker::make_text(const std::string& field) {
  if (is_wild_ && one_in(6)) return one_of("| |`|:|((|1e400|-0|\xff\xfe|units|residual|A:A|a;b=|__proto__");
  if (field == "cells") return make_cells();
  if (field == "seal" && !columns_.empty() && !one_in(4))
    return seal_of(table_, {.response = columns_.back(), .excluded = {random_.below(4)}});
  if (is_among(field, " treatments blocks candidates interactions layout formula "))
    return one_in(5) ? "" : make_formula();
  if (field == "response") return one_in(5) || columns_.empty() ? column() : columns_.back();
  if (field == "contrasts") return one_of("polynomial|helmert|control|successive|1 -1|1 1 -2|0 vs rest|a = 1/0 1; 0 0");
  if (const Value* slopes = model_.find("numeric");
      slopes && !slopes->items.empty() && is_among(field, " across up ")) {
    return (field == "across" ? slopes->items.front() : slopes->items.back()).string;
  }
  if (field == "role") return one_of("response|treatment|slope|block|covariate|run_order|position|label");
  if (is_among(field, " constraints forbidden ")) {
    std::string rule = column();
    rule += one_of("| + 2*| - ");
    if (!has(columns_, rule)) rule += column();
    return rule + one_of(" < 1| >= 0| = 1| > 1e9| <= -1");
  }
  if (is_among(field, " level levels control at ") && row_count(table_) > 0) {
    return one_of(find_column(table_, column())->cells);
  }
  // Failing all else, what a result had under this name, or a column.
  const std::vector<std::string>& seen = by_field_[is_among(field, " within pooled split word ") ? "term" : field];
  return seen.empty() || one_in(5) ? column() : one_of(seen);
}

double RequestMaker::make_number(const std::string& field) {
  if (is_wild_ && one_in(3)) {
    return std::stod(one_of("0|-1|0.5|1|1e-300|1e300|-1e300|1e9|2147483647|-2147483648|inf|nan"));
  }
  if (is_among(field, " confidence power ")) return std::stod(one_of("0.5|0.8|0.95|0.999999"));
  if (field == "alpha") return std::stod(one_of("0.05|0.01|0.4"));
  if (is_among(field, " excluded rows row ")) return random_.below(std::max(1, row_count(table_)));
  if (is_among(field, " runs budget seed ")) return 1 + random_.below(40);
  return one_in(8) ? random_.normal() : 1 + random_.below(5);
}

void RequestMaker::learn(const Call& call, const Value& result) {
  learn(declared().calls.at(call.name)[1].second, "", result);
}

void RequestMaker::learn(const std::string& type, const std::string& field, const Value& value) {
  constexpr std::size_t most_kept = 60;
  if (value.kind == Kind::null) return;
  if (const std::string inner = inner_type(type, "", " | null"); !inner.empty()) return learn(inner, field, value);
  if (type == "string" && by_field_[field].size() < most_kept) by_field_[field].push_back(value.string);
  if (const auto known = declared().structs.find(type); known != declared().structs.end()) {
    if (by_type_[type].size() < most_kept) by_type_[type].push_back(value);
    for (std::size_t i = 0; i < value.items.size(); ++i) learn(known->second[i].second, value.keys[i], value.items[i]);
  } else if (const std::string item = inner_type(type, "Array<", ">"); !item.empty()) {
    for (std::size_t i = 0; i < std::min<std::size_t>(value.items.size(), 12); ++i) learn(item, field, value.items[i]);
  }
}

}  // namespace runsheet
