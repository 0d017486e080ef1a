// From a file or a paste to a new project. The page and the command both come in here.
import Papa from "papaparse";
import { type Engine, Refusal } from "../engine/engine.ts";
import { type Project, projectOf } from "./project.ts";

export interface Intake {
  project: Project;
  /** How the input was read, in sentences. */
  notes: string[];
}

export async function takeIn(_engine: Engine, input: Uint8Array | string, _fileName = ""): Promise<Intake> {
  const text = typeof input === "string" ? input : new TextDecoder().decode(input);
  const [names, ...rows] = Papa.parse<string[]>(text, { skipEmptyLines: "greedy" }).data;
  if (!names || rows.length === 0) {
    throw new Refusal("There is no table here. Give a row of column names, and then a row for each run.");
  }
  const columns = names.map((name, i) => ({ name: name.trim(), cells: rows.map((row) => row[i]?.trim() ?? "") }));
  return { project: projectOf({ columns }), notes: [] };
}
