// The project file, which docs/saving.md describes. The browser's store, links and workbooks hold the same text.
import { Refusal } from "../engine/engine.ts";
import { exerciseShape } from "./exercise.ts";
import { emptyProject, type Project } from "./project.ts";
import {
  boolean,
  fields,
  isRecord,
  listOf,
  number,
  orNull,
  recordOf,
  someFields,
  string,
  such,
  whole,
} from "./shape.ts";

const FORMAT = "runsheet";
const VERSION = 1;

const strings = listOf(string);
const columns = listOf(fields({ name: string, cells: strings }));
const factors = listOf(fields({ name: string, levels: strings, unit: string }));
const draft = orNull(fields({ kind: string, seed: whole, options: recordOf(string), factors: recordOf(factors) }));
const settings = recordOf(
  such("a setting", (value) => ["string", "number", "boolean"].includes(typeof value) || !strings(value, "")),
);

const model = someFields({
  treatments: string,
  blocks: string,
  numeric: strings,
  covariates: strings,
  random: strings,
  replication: string,
  totals: boolean,
  dummies: listOf(fields({ factor: string, when: string, level: string })),
  pooled: strings,
  orders: recordOf(strings),
  scale: fields({ kind: string, shift: number, power: number, whole: number }),
  error: orNull(fields({ variance: number, df: orNull(number) })),
});

const plan = fields({
  name: string,
  kind: string,
  seed: whole,
  runs: fields({ columns }),
  model,
  factors,
  randomization: fields({ layout: string, fixed: strings, relabelled: strings }),
  facts: listOf(fields({ label: string, text: string })),
  notes: strings,
});

const wishes = fields({
  purpose: string,
  factors,
  hard: listOf(whole),
  interactions: string,
  block_size: whole,
  budget: whole,
  sd: number,
  difference: number,
});

const projectShape = fields({
  title: string,
  notes: string,
  wishes: orNull(wishes),
  draft,
  planSettings: settings,
  stages: listOf(fields({ plan, draft, runs: listOf(whole) })),
  sheet: fields({ columns, runs: listOf(whole), nextRun: whole }),
  reading: strings,
  answers: recordOf(string),
  response: string,
  analyses: listOf(fields({ response: string, model, excluded: listOf(whole), settings })),
  report: fields({ topics: recordOf(boolean), notes: recordOf(string) }),
  exercise: orNull(exerciseShape),
  practice: orNull(recordOf(string)),
});

function sheetFault({ sheet: { columns, runs, nextRun } }: Project): string | undefined {
  const uneven = columns.find(({ cells }) => cells.length !== runs.length);
  if (uneven) return `the column "${uneven.name}" has ${uneven.cells.length} cells for ${runs.length} runs`;
  if (new Set(columns.map(({ name }) => name)).size < columns.length) return "two columns have one name";
  if (new Set(runs).size < runs.length || runs.some((id) => id >= nextRun)) return "the runs' ids clash";
  return undefined;
}

const damaged = (cause: string) =>
  new Refusal(`This project file is damaged: ${cause}. Open another copy, or mend it in a text editor.`);

export const projectAsText = (project: Project) =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, ...project })}\n`;

/** Whether a text starts as a project file does, damaged or not. */
export const isProjectText = (start: string) => /^\s*\{.*"format"\s*:\s*"runsheet"/s.test(start);

/** Throws Refusal for a file that is damaged, or newer than this code. */
export function projectFromText(text: string): Project {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw damaged("it is cut short, or is not JSON");
  }
  if (!isRecord(parsed) || parsed.format !== FORMAT) throw damaged(`its format is not "${FORMAT}"`);
  const { format: _, version, ...given } = parsed;
  if (typeof version === "number" && version > VERSION) {
    throw new Refusal(
      `This project is in format ${version}, and this Runsheet reads up to format ${VERSION}. Open it in a newer Runsheet.`,
    );
  }
  if (version !== VERSION) throw damaged("its version is not a known one");
  const project = { ...emptyProject, sheet: undefined, ...given } as unknown as Project;
  const fault = projectShape(project, "") ?? sheetFault(project);
  if (fault) throw damaged(fault);
  return project;
}
