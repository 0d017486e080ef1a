// From a teacher's project to the students' own.
import type { ClassSet, Engine, StudentKey, Table } from "../engine/engine.ts";
import type { Exercise } from "./exercise.ts";
import { type Project, projectOf } from "./project.ts";
import { resolve } from "./resolve.ts";

/** A name on each line, or a number of students. A name that comes again gets (2), (3), ... after it. */
export function classList(typed: string): { names: string[]; repeated: string[] } {
  if (/^\s*\d{1,3}\s*$/.test(typed)) {
    // Not prose: a name seeds its student's data, which must not change with the language.
    return { names: Array.from({ length: Number(typed) }, (_, i) => `Student ${i + 1}`), repeated: [] };
  }
  const given = typed.split(/[\r\n]+/).flatMap((line) => line.normalize().replace(/\s+/g, " ").trim() || []);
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
  return engine.call("class_set", { ...request, truth, names: classList(exercise.names).names }, table);
}

export const studentTable = ({ layout, model }: ClassSet, { data }: StudentKey): Table => ({
  columns: [...layout.columns, { name: model.response, cells: data.cells }],
});

/** It is built from nothing, field by field, so that no part of the teacher's project can slip into it. */
export function studentProject(
  set: ClassSet,
  student: StudentKey,
  title: string,
  { task, practice }: Exercise,
): Project {
  const { response, treatments, blocks, numeric, covariates, random, dummies, pooled, orders, mixture, noise } =
    set.model;
  const model = { response, treatments, blocks, numeric, covariates, random, dummies, pooled, orders, mixture, noise };
  return {
    ...projectOf(studentTable(set, student), model),
    title: `${title}: ${student.name}`,
    notes: task,
    practice: practice ? {} : null,
  };
}
