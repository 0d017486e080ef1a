import type { AnalysisTopic } from "../analysis.ts";
import { note, paragraph, strong } from "../compose.ts";

export const designTopic: AnalysisTopic = {
  id: "design",
  title: "Design",
  placement: "head",
  async json({ call, model, recognition }) {
    const { kind, description, details, missing } = await call("name_design", { model });
    const { roles, questions, alternatives, notes } = recognition;
    return { design: { kind, description, details, missing, roles, questions, alternatives, notes } };
  },
  async build({ call, model, recognition }) {
    const { name, description, details } = await call("name_design", { model });
    const sentences = [strong(name), [description.slice(name.length), ...details].join(" ")];
    // Advice on the scale has been taken once the scale is changed.
    const notes = model.scale.kind === "identity" ? recognition.notes.map(note) : [];
    return [{ id: "design", title: "", blocks: [paragraph(sentences), ...notes] }];
  },
};
