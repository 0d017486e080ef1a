import { say, sentences } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { designOf } from "../../blocks/design-name.ts";
import { note, paragraph } from "../../compose.ts";

export const designTopic: AnalysisTopic = {
  id: "design",
  title: say("Design"),
  placement: "head",
  needs: [],
  async json(context) {
    const { kind, description: design, departures, details, missing } = await designOf(context);
    const { roles, questions, alternatives, notes } = context.recognition;
    const description = sentences(design, ...departures);
    return { design: { kind, description, details, missing, roles, questions, alternatives, notes } };
  },
  async build(context) {
    const { model, recognition } = context;
    const { name, parameters, departures, details } = await designOf(context);
    const heading = sentences(say("<b>{name}</b>: {parameters}.", { name, parameters }), ...details, ...departures);
    // Advice on the scale has been taken once the scale is changed.
    const notes = model.scale.kind === "identity" ? recognition.notes.map(note) : [];
    return [{ id: "design", title: "", blocks: [paragraph(heading), ...notes] }];
  },
};
