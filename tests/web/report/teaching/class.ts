// A class on a ready exercise, and what its students would copy from the printed key.
import assert from "node:assert/strict";
import Papa from "papaparse";
import { projectFrom, startingPoints } from "../../../../web/app/classroom/starting-points.ts";
import type { ClassSet } from "../../../../web/engine/engine.ts";
import { keyAsCsv } from "../../../../web/export/class-set.ts";
import { unguarded } from "../../../../web/files/csv.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { classSetOf, layoutOf, studentProject } from "../../../../web/project/class-list.ts";
import type { Exercise } from "../../../../web/project/exercise.ts";
import { linkTo, projectInLink } from "../../../../web/project/link.ts";
import { engine } from "../../support.ts";

export const rowsOf = (csv: string) =>
  Papa.parse<Record<string, string>>(csv, { header: true, skipEmptyLines: true }).data;

export async function readyClass(label: string, more: Partial<Exercise> = {}) {
  const point = startingPoints.find((each) => plainText(each.label) === label);
  assert.ok(point, label);
  const ready = await projectFrom(engine, point, 2024);
  assert.ok(ready.exercise);
  const exercise = { ...ready.exercise, names: "4", ...more };
  const layout = await layoutOf(engine, ready);
  const set = await classSetOf(engine, layout, exercise);
  /** The project that a student's link opens. */
  const opened = (name: string) => {
    const student = set.students.find((each) => each.name === name);
    assert.ok(student, name);
    return projectInLink(linkTo(studentProject(set, student, "Week 3", exercise), ""));
  };
  return { teacher: { ...ready, exercise }, exercise, layout, set, opened };
}

/** One analysis of the key's CSV, typed into the practice table to five digits. */
export function entriesFrom(set: ClassSet, name: string, analysis = "answer"): Record<string, string> {
  const lines = rowsOf(keyAsCsv(set)).filter(
    (row) => unguarded(row.student ?? "") === name && row.analysis === analysis,
  );
  const typed = (key: string, cell = "") => (cell ? [[key, String(Number(Number(cell).toPrecision(5)))]] : []);
  return Object.fromEntries(
    lines.flatMap((line) =>
      line.term === "t test"
        ? Object.entries({ estimate: "estimate", se: "se", t: "t", t_df: "df", t_p: "p" }).flatMap(([key, column]) =>
            typed(`//${key}`, line[column]),
          )
        : ["df", "ss", "ms", "f", "p"].flatMap((column) =>
            typed(`${line.stratum}/${line.term}/${column}`, line[column]),
          ),
    ),
  );
}
