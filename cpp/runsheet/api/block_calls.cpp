#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/plan/blocks/properties.hpp"
#include "runsheet/plan/field/field.hpp"
#include "runsheet/plan/field/uniformity.hpp"
#include "runsheet/plan/squares/carry_over.hpp"

namespace runsheet {

struct LayoutRequest {
  Model model;
};

namespace {

std::optional<BlockProperties> answer_block_properties(Session& session, const LayoutRequest& request) {
  return block_properties(session.table(), request.model);
}

bool answer_has_incomplete_blocks(Session& session, const LayoutRequest& request) {
  return has_incomplete_blocks(session.table(), request.model);
}

std::vector<BlockSize> answer_nearest_balanced(Session& /*session*/, const BlockSize& size) {
  return nearest_balanced(size);
}

FieldMap answer_field_map(Session& session, const LayoutRequest& request) {
  return field_map(session.table(), request.model.blocks);
}

std::vector<Blocking> answer_blockings(Session& session, const LayoutRequest& request) {
  return compare_blockings(session.table(), request.model.response);
}

std::optional<CrossoverColumns> answer_crossover_columns(Session& /*session*/, const LayoutRequest& request) {
  return crossover_columns(request.model);
}

Column answer_carry_over(Session& session, const CrossoverColumns& columns) {
  return carry_over(session.table(), columns);
}

}  // namespace

std::vector<Call> block_calls() {
  return {
      define_call<answer_block_properties>("block_properties"),
      define_call<answer_has_incomplete_blocks>("has_incomplete_blocks"),
      define_call<answer_nearest_balanced>("nearest_balanced"),
      define_call<answer_field_map>("field_map"),
      define_call<answer_blockings>("blockings"),
      define_call<answer_crossover_columns>("crossover_columns"),
      define_call<answer_carry_over>("carry_over"),
  };
}

}  // namespace runsheet
