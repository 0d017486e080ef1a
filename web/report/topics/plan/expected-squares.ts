import { say } from "../../../language/say.ts";
import { expectedSquaresTable } from "../../blocks/expected-squares.ts";
import { note } from "../../compose.ts";
import type { PlanContext, PlanTopic } from "../../planning.ts";

const expectationsOf = ({ call, plan }: PlanContext) =>
  call("expected_squares", { model: { ...plan.model, response: "" } });

export const planExpectationsTopic: PlanTopic = {
  id: "expected-squares",
  title: say("Expected mean squares"),
  summary: say("Why each term has the error that it has"),
  placement: "demand",
  applies: ({ plan }) => plan.model.blocks !== "" || plan.model.random.length > 0,
  json: async (context) => ({ expected_squares: (await expectationsOf(context)).lines }),
  async build(context) {
    const found = await expectationsOf(context);
    const block = found.balanced
      ? expectedSquaresTable(found)
      : note(say("The plan is not orthogonal, so its mean squares have no simple expectations."));
    return [{ id: "expected-squares", title: say("Expected mean squares"), blocks: [block] }];
  },
};
