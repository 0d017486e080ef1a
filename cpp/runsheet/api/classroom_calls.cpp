#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/teach/exercises/class_set.hpp"
#include "runsheet/teach/exercises/practice.hpp"
#include "runsheet/teach/exercises/seal.hpp"
#include "runsheet/teach/seeing/seeing.hpp"
#include "runsheet/teach/tables/tail_areas.hpp"

namespace runsheet {

struct ExerciseRequest {
  Model model;
  Truth truth;
  std::vector<std::string> names;
};

/// Each call reads those of the fields that bear on it.
struct LessonRequest {
  Model model;
  std::optional<Method> method;
  SumsOfSquares ss = SumsOfSquares::adjusted;
  std::vector<PracticeEntry> entries;
  std::vector<MovedRun> moves;
  std::string factor;
  Hypothesis hypothesis;
  Standard standard = Standard::own_model;
  std::string seal;
};

namespace {

ExerciseForm answer_exercise_form(Session& session, const ExerciseRequest& request) {
  return exercise_form(session.table(), request.model);
}

ClassSet answer_class_set(Session& session, const ExerciseRequest& request) {
  return make_class_set(session.table(), request.model, request.truth, request.names);
}

std::vector<EntryMark> answer_marks(Session& session, const LessonRequest& request) {
  return mark_entries(*session.analysis_of_data(request.model, request.method), request.ss, request.entries,
                      request.hypothesis, request.standard);
}

Model answer_key_model(Session& session, const LessonRequest& request) {
  return unseal(session.table(), request.model, request.seal);
}

DataSplit answer_split_data(Session& session, const LessonRequest& request) {
  return split_data(session.analysis_of_data(request.model, request.method)->strata());
}

MovedData answer_move_runs(Session& session, const LessonRequest& request) {
  return move_runs(*session.analysis_of_data(request.model, request.method), request.moves, request.ss, request.factor);
}

TailAnswer answer_tail(Session& /*session*/, const TailQuestion& question) { return look_up_tail(question); }

}  // namespace

std::vector<Call> classroom_calls() {
  return {define_call<answer_exercise_form>("exercise_form"), define_call<answer_class_set>("class_set"),
          define_call<answer_marks>("mark_entries"),          define_call<answer_split_data>("split_data"),
          define_call<answer_move_runs>("move_runs"),         define_call<answer_tail>("tail_area"),
          define_call<answer_key_model>("key_model")};
}

}  // namespace runsheet
