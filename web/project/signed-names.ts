// A formula reads m² as a power and G×E as an interaction, so a column that is called so needs backticks. Formulas that
// were typed, or saved by an earlier version, may lack them.
import type { Engine } from "../engine/engine.ts";
import { inModel, inWork, type Rewriter } from "./mentions.ts";
import type { Project } from "./project.ts";

const rewritten = (project: Project, by: Rewriter): Project => ({
  ...inWork(project, by),
  stages: project.stages.map((stage) => ({ ...stage, plan: { ...stage.plan, model: inModel(stage.plan.model, by) } })),
});

export async function withSignedNamesQuoted(engine: Engine, project: Project): Promise<Project> {
  const columns = project.sheet.columns.map(({ name }) => name).filter((name) => /[×²³⁴-⁹]/.test(name));
  if (columns.length === 0) return project;
  const formulas: string[] = [];
  rewritten(project, {
    text(kind, text) {
      if (kind === "formula") formulas.push(text);
      return text;
    },
  });
  const renamed = Object.fromEntries(columns.map((name) => [name, name]));
  const made = await engine.call("rename_columns", { columns, renamed, formulas, terms: [] });
  return rewritten(project, {
    text: (kind, text) => (kind === "formula" && made.formulas[formulas.indexOf(text)]) || text,
  });
}
