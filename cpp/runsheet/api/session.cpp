#include "runsheet/api/session.hpp"

namespace runsheet {

void Session::use(Table table) {
  recent_.clear();
  table_ = std::make_shared<Table>(std::move(table));
}

}  // namespace runsheet
