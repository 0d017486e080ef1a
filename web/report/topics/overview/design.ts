import { name, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { levelsInOrder } from "../../../project/resolve.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { designOf } from "../../blocks/design-name.ts";
import { note, paragraph } from "../../compose.ts";

/** What a proportion is a proportion of. */
function proportionInWords({ model, columns }: AnalysisContext): Text {
  const { kind, out_of, failures } = model.distribution;
  const response = name(model.response);
  if (kind !== "binomial") return "";
  if (failures)
    return say("{response} is analysed as a proportion of {response} and {failures} together.", {
      response,
      failures: name(failures),
    });
  if (out_of) return say("{response} is analysed as a proportion, out of {total}.", { response, total: name(out_of) });
  const column = columns.find((each) => each.name === model.response);
  const success = column && !column.numeric ? (levelsInOrder(column, model.orders).at(-1) ?? "") : "1";
  return say("{response} is a yes-or-no result, analysed as the proportion that are “{success}”.", {
    response,
    success,
  });
}

export const designTopic: AnalysisTopic = {
  id: "design",
  title: say("Design"),
  placement: "head",
  needs: [],
  async json(context) {
    const { kind, description: design, departures, details, missing } = await designOf(context);
    const { roles, questions, alternatives, notes } = context.recognition;
    const description = sentences(design, ...departures, proportionInWords(context));
    return { design: { kind, description, details, missing, roles, questions, alternatives, notes } };
  },
  async build(context) {
    const { model, recognition } = context;
    const { name: title, parameters, departures, details } = await designOf(context);
    const named = say("<b>{name}</b>: {parameters}.", { name: title, parameters });
    const heading = sentences(named, ...details, ...departures, proportionInWords(context));
    // Advice on the scale has been taken once the scale is changed.
    const notes = model.scale.kind === "identity" ? recognition.notes.map(note) : [];
    return [{ id: "design", title: "", blocks: [paragraph(heading), ...notes] }];
  },
};
