import { strong } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { designOf } from "../../blocks/surface.ts";
import { note, paragraph } from "../../compose.ts";

export const designTopic: AnalysisTopic = {
  id: "design",
  title: "Design",
  placement: "head",
  needs: [],
  async json(context) {
    const { kind, description, details, missing } = await designOf(context);
    const { roles, questions, alternatives, notes } = context.recognition;
    return { design: { kind, description, details, missing, roles, questions, alternatives, notes } };
  },
  async build(context) {
    const { model, recognition } = context;
    const { name, description, details } = await designOf(context);
    const sentences = [strong(name), [description.slice(name.length), ...details].join(" ")];
    // Advice on the scale has been taken once the scale is changed.
    const notes = model.scale.kind === "identity" ? recognition.notes.map(note) : [];
    return [{ id: "design", title: "", blocks: [paragraph(sentences), ...notes] }];
  },
};
