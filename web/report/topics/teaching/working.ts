import type { SignConvention } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import { textbookErrors } from "../../../project/errors.ts";
import type { ChoiceOption, NumberOption, SwitchOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { hypothesisAsTyped } from "../../blocks/group-tests.ts";
import { routeBlocks, tableOf, textOf, workingAsJson } from "../../blocks/working-blocks.ts";
import { note, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

const WORKING: SwitchOption = {
  kind: "switch",
  key: "working",
  label: say("The working"),
  help: say("Print the hand calculation, line by line."),
  default: false,
};

const SUBTRACT: NumberOption = {
  kind: "number",
  key: "subtract",
  label: say("Subtract from every value"),
  help: say(`A constant that the working takes from every response first, as one does by hand to keep the numbers
    small.`),
  default: null,
};

const DIFFERENCES: ChoiceOption<SignConvention> = {
  kind: "choice",
  key: "differences",
  label: say("Differences"),
  help: say("The sign of the differences in the working's Yates columns: second minus first, or first minus second."),
  choices: [
    { value: "yates", label: say("Second minus first (Yates)") },
    { value: "cameron", label: say("First minus second (Cameron)") },
  ],
  default: "yates",
};

function workingOf(context: AnalysisContext) {
  const { call, fit, get, overview, confidence } = context;
  const options = { ss: overview.ss, confidence, signs: get(DIFFERENCES), subtract: get(SUBTRACT) };
  const model = { ...fit.model, ...textbookErrors(fit.model) };
  return call("working", { ...fit, model, options: { ...options, hypothesis: hypothesisAsTyped(context) } });
}

export const workingTopic: AnalysisTopic = {
  id: "working",
  title: say("The working"),
  summary: say("The hand calculation, line by line"),
  placement: "demand",
  needs: [],
  applies: ({ has }) => has("strata") || (has("covariance") && !has("distribution")),
  options: [WORKING, SUBTRACT, DIFFERENCES],
  json: async (context) => ({ working: workingAsJson(await workingOf(context)) }),
  async build(context) {
    const { notes, data, routes } = await workingOf(context);
    const options = routes.some(({ id }) => id === "yates") ? [SUBTRACT, DIFFERENCES] : [SUBTRACT];
    const steps = routeBlocks(routes);
    const blocks: Block[] = [
      paragraph(
        say("Figures are rounded only for show, so the last digits may differ from those that you carry forward."),
      ),
      { kind: "controls", controls: options.map((option) => context.control(option)) },
      ...(context.has("covariance")
        ? [note(say("This is the textbook's analysis, with independent and equal errors. The report's tests differ."))]
        : []),
      ...notes.map((line) => note(textOf(line))),
      ...(data ? [{ kind: "beside", parts: [[tableOf(data)], steps], lights: true } as const] : steps),
    ];
    return [{ id: "working", title: say("The working"), blocks }];
  },
};
