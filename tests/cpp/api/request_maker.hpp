#pragma once

#include <map>
#include <string>
#include <vector>

#include "runsheet/api/call.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// Makes a random request for any call, from the types that the call declares. To reach deep code, most values are
/// plausible: they come from the table, from the field's name, or from what earlier calls gave back.
class RequestMaker {
 public:
  explicit RequestMaker(Random& random);

  /// Names, levels and models will come from this table.
  void use(const Table& table);
  /// Most requests will carry this model.
  void use(Value model) { model_ = std::move(model); }

  Value request_for(const Call& call);
  Value make(const std::string& type, const std::string& field);

  /// Keeps the parts of a result, by their types and the names of their fields.
  void learn(const Call& call, const Value& result);

 private:
  bool one_in(int count) { return random_.below(count) == 0; }
  std::string one_of(const std::vector<std::string>& choices);
  std::string one_of(const char* choices);
  std::string column() { return one_of(columns_); }

  void learn(const std::string& type, const std::string& field, const Value& value);
  Value make_struct(const std::string& type);
  Value make_model();
  Value make_plan_request();
  std::string make_formula();
  std::string make_cell(int at, int row);
  std::string make_column(int at);
  std::string make_cells();
  std::string make_text(const std::string& field);
  double make_number(const std::string& field);

  Random& random_;
  Table table_;
  std::vector<std::string> columns_;
  Value model_;
  bool is_wild_ = false;  ///< The request in hand may have absurd values.
  bool is_full_ = false;  ///< It leaves no field to its default.
  int usual_length_ = 1;  ///< Of its lists, which must often match.
  std::map<std::string, std::vector<Value>> by_type_;
  std::map<std::string, std::vector<std::string>> by_field_;
};

Value text_value(const std::string& text);

/// As JSON would have it, near enough to repeat a request by hand.
std::string written(const Value& value);

}  // namespace runsheet
