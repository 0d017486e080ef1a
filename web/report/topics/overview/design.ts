import { listed, name, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { levelsInOrder } from "../../../project/resolve.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { designOf } from "../../blocks/design-name.ts";
import { note, paragraph, warning } from "../../compose.ts";

/** What a proportion is a proportion of, or in which order worded grades are taken. */
function responseInWords({ model, columns }: AnalysisContext): Text {
  const { kind, out_of, failures } = model.distribution;
  const response = name(model.response);
  const column = columns.find((each) => each.name === model.response);
  const words = column && !column.numeric ? levelsInOrder(column, model.orders) : undefined;
  if (kind === "ordinal" && words)
    return say("{response} is analysed as ordered grades, from low to high: {grades}.", {
      response,
      grades: listed(words),
    });
  if (kind !== "binomial") return "";
  if (failures)
    return say("{response} is analysed as a proportion of {response} and {failures} together.", {
      response,
      failures: name(failures),
    });
  if (out_of) return say("{response} is analysed as a proportion, out of {total}.", { response, total: name(out_of) });
  const success = words ? (words.at(-1) ?? "") : "1";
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
    const { kind, description: design, departures, details, missing, slips } = await designOf(context);
    const { roles, questions, alternatives, notes } = context.recognition;
    const description = sentences(design, ...departures, responseInWords(context));
    return {
      design: { kind, description, details, missing, roles, questions, alternatives, notes: [...slips, ...notes] },
    };
  },
  async build(context) {
    const { model, project, recognition } = context;
    const {
      name: title,
      parameters,
      departures,
      details,
      slips,
      presumes_replicates,
      unused_blocks,
    } = await designOf(context);
    const named = say("<b>{name}</b>: {parameters}.", { name: title, parameters });
    // A plan made here has randomized each run by itself.
    const units =
      presumes_replicates && project.stages.length === 0 && !recognition.planned_kind
        ? say("Each row is taken as a separate unit, not as a sample from a shared plot or pot.")
        : "";
    const ignored = unused_blocks.length
      ? say(
          "{columns} {count, plural, one {seems} other {seem}} to group the runs, but the model's blocks leave that out.",
          {
            columns: listed(unused_blocks.map((column) => name(column))),
            count: unused_blocks.length,
          },
        )
      : "";
    const heading = sentences(named, ...details, ...departures, responseInWords(context), ignored || units);
    // Advice on the scale has been taken once the scale is changed.
    const notes = model.scale.kind === "identity" ? recognition.notes.map(note) : [];
    return [{ id: "design", title: "", blocks: [paragraph(heading), ...slips.map(warning), ...notes] }];
  },
};
