// A student's work on its way to the teacher. It travels as a small project, and the teacher keeps only what is marked.
import type { Table } from "../engine/engine.ts";
import { assignmentIn, columnsById, copyOfGiven } from "./assignment.ts";
import type { Work } from "./exercise.ts";
import { type Project, projectOf, shownResponse } from "./project.ts";
import type { Resolved } from "./resolve.ts";
import { idOf } from "./sheet.ts";

const entriesOf = ({ practice, practised }: Project) =>
  Object.fromEntries(Object.entries({ ...practised, ...practice }).filter(([, typed]) => typed));

/** The columns that the model uses, with the results last. */
export function columnsInUse({ table, model, treated, grouped }: Resolved): Table {
  const used = [...grouped, ...treated, ...model.covariates, model.replication];
  const isResponse = (name: string) => name === model.response;
  return {
    columns: [
      ...table.columns.filter(({ name }) => used.includes(name) && !isResponse(name)),
      ...table.columns.filter(({ name }) => isResponse(name)),
    ],
  };
}

/** It is built from nothing, field by field, so that no note or other column of the student's can slip into it. */
export function handInProject(project: Project, resolved: Resolved): Project {
  const assignment = assignmentIn(project);
  const data = assignment
    ? projectOf(copyOfGiven(project.sheet, assignment), assignment.model)
    : projectOf(columnsInUse(resolved), resolved.model);
  return { ...data, title: project.title, student: project.student, assignment, practice: entriesOf(project) };
}

/** From a hand-in, or from the student's whole project. */
export function workIn(project: Project): Work {
  const { student, assignment, sheet } = project;
  const ids = sheet.columns.map(idOf);
  const response = shownResponse(project) || (ids.at(-1) ?? "");
  const data = assignment
    ? copyOfGiven(sheet, assignment)
    : columnsById(sheet, [...ids.filter((id) => id !== response), response]);
  return { student, given: assignment?.table ?? null, data, entries: entriesOf(project) };
}
