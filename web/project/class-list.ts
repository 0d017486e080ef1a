// From a teacher's project to the students' own.
import type { ClassSet, Engine, StudentKey, Table } from "../engine/engine.ts";
import type { Assignment, Exercise } from "./exercise.ts";
import { type Project, projectOf } from "./project.ts";
import { resolve } from "./resolve.ts";

// Not prose: the word of exercises that have none of their own.
const NUMBERED = "Student";

const tidied = (names: readonly string[]) =>
  names.flatMap((name) => name.normalize().replace(/\s+/g, " ").trim() || []);

/** One line is several names if it has semicolons, or reads as a list. "Lee, Ann" is one name. */
function namesOnLine(line: string): string[] {
  if (line.includes(";")) return tidied(line.split(";"));
  const parts = tidied(line.split(/[,、，]|(?<=,.*)\s(?:and|&)\s/));
  return parts.length > 2 ? parts : [line];
}

/** A name on each line, a list on one line, or a number of students such as "12" or "12 students". A name that comes
 * again gets (2), (3), ... after it. */
export function classList(typed: string, numbered = NUMBERED): { names: string[]; repeated: string[] } {
  const lines = tidied(typed.split(/[\r\n]+/));
  const [, count] = /^(\d{1,4}) ?[\p{L}\p{M}]*\.?$/u.exec(lines.join("\n")) ?? [];
  if (count) {
    return { names: Array.from({ length: Number(count) }, (_, i) => `${numbered} ${i + 1}`), repeated: [] };
  }
  const given = lines.length === 1 ? lines.flatMap(namesOnLine) : lines;
  const taken = new Set(given);
  const seen = new Set<string>();
  const repeated: string[] = [];
  const names = given.map((name) => {
    if (!seen.has(name)) {
      seen.add(name);
      return name;
    }
    let count = 2;
    while (taken.has(`${name} (${count})`)) count++;
    const numbered = `${name} (${count})`;
    taken.add(numbered);
    repeated.push(numbered);
    return numbered;
  });
  return { names, repeated };
}

/** The project's runs and model, and what there is to choose for an exercise on them. */
export async function layoutOf(engine: Engine, project: Project) {
  const { table, model } = await resolve(engine, project);
  const request = { model };
  return { table, request, form: await engine.call("exercise_form", request, table) };
}

export type Layout = Awaited<ReturnType<typeof layoutOf>>;

export function classSetOf(engine: Engine, { table, request }: Layout, exercise: Exercise): Promise<ClassSet> {
  const { seed, mean, effects, noise, decimals, plant, badSize } = exercise;
  const truth = { seed, mean, effects, noise, decimals, plant, bad_size: badSize };
  return engine.call(
    "class_set",
    { ...request, truth, names: classList(exercise.names, exercise.numbered).names },
    table,
  );
}

export const studentTable = ({ layout, model }: ClassSet, { data }: StudentKey): Table => ({
  columns: [...layout.columns, { name: model.response, cells: data.cells }],
});

export function assignmentFor(set: ClassSet, student: StudentKey): Assignment {
  const { response, treatments, blocks, numeric, covariates, random, dummies, pooled, orders, mixture, noise } =
    set.model;
  const model = { response, treatments, blocks, numeric, covariates, random, dummies, pooled, orders, mixture, noise };
  return { table: studentTable(set, student), model, seal: student.seal };
}

/** It is built from nothing, field by field, so that no part of the teacher's project can slip into it. */
export function studentProject(
  set: ClassSet,
  student: StudentKey,
  title: string,
  { task, practice }: Exercise,
): Project {
  const assignment = assignmentFor(set, student);
  return {
    ...projectOf(assignment.table, assignment.model),
    title: `${title}: ${student.name}`,
    notes: task,
    assignment,
    student: student.name,
    practice: practice ? {} : null,
  };
}
