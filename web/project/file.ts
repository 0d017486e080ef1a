// The project file, which docs/project-file.md describes. The browser's store holds the whole of a project
// in this form, and handing-on.ts says what files, links and workbooks leave out.

import { strFromU8, strToU8 } from "fflate/browser";
import { Refusal } from "../engine/engine.ts";
import { say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { exerciseShape } from "./exercise.ts";
import { type FormerProject, fromFormat1, withoutNewFields } from "./format-1.ts";
import { emptyProject, type Project, type Source } from "./project.ts";
import {
  boolean,
  both,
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
import { idOf, type Sheet } from "./sheet.ts";
import { storedText } from "./stored-text.ts";

const FORMAT = "runsheet";
const VERSION = 2;

const strings = listOf(string);
const columns = listOf(both(fields({ name: string, cells: strings }), someFields({ id: string, formula: string })));
const factors = listOf(fields({ name: string, levels: strings, unit: string }));
const draft = orNull(fields({ kind: string, seed: whole, options: recordOf(string), factors: recordOf(factors) }));
const settings = recordOf(
  such(
    (place) => say("The field {place} is not a setting.", { place }),
    (value) => ["string", "number", "boolean"].includes(typeof value) || !strings(value, ""),
  ),
);

const model = someFields({
  response: string,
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
  summaries: listOf(fields({ mean: string, count: string, spread: string, kind: string })),
  scale: fields({ kind: string, shift: number, power: number, whole: number }),
  distribution: fields({
    kind: string,
    link: orNull(string),
    out_of: string,
    failures: string,
    exposure: string,
    dispersion: orNull(string),
  }),
  error: orNull(fields({ variance: number, df: orNull(number) })),
  repeated: string,
  covariance: orNull(string),
  baseline: boolean,
  variance_by: string,
  spatial: strings,
  spatial_model: string,
  mixture: strings,
  noise: strings,
});

const plan = fields({
  name: storedText,
  kind: string,
  seed: whole,
  runs: fields({ columns }),
  model,
  factors,
  randomization: fields({ layout: string, fixed: strings, relabelled: strings }),
  facts: listOf(both(fields({ label: storedText, text: storedText }), someFields({ id: string }))),
  notes: listOf(storedText),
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

const guesses = listOf(
  fields({
    key: string,
    message: storedText,
    chosen: string,
    choices: listOf(fields({ answer: string, label: storedText })),
  }),
);
const totals = listOf(fields({ rows: listOf(whole), sum: number, tolerance: number }));
const problems = listOf(
  fields({ message: storedText, column: string, rows: listOf(whole), suggestion: string, totals, line: whole }),
);
const remarks = fields({ assumptions: guesses, repairs: guesses, questions: guesses, problems });
const texts = recordOf(string);
const analysis = both(
  fields({ response: string, model, excluded: listOf(whole), settings }),
  someFields({ notes: texts, included: listOf(whole) }),
);

const foundShape = someFields({ seeksProportions: boolean, evident: recordOf(model) });

/** Work that was stored with no word on proportions keeps the results that it had. */
const NONE_SOUGHT = { seeksProportions: false, evident: {} };

const workShape = both(
  foundShape,
  fields({
    stages: listOf(fields({ plan, draft, runs: listOf(whole) })),
    sheet: fields({ columns, runs: listOf(whole), nextRun: whole }),
    read: orNull(both(fields({ answers: texts, remarks, columns: strings }), someFields({ blocks: whole }))),
    reading: listOf(storedText),
    levels: recordOf(texts),
    answers: texts,
    design: model,
    recognised: orNull(model),
    excluded: listOf(whole),
    settings,
    response: string,
    analyses: listOf(analysis),
  }),
);

const table = fields({ columns });
const handedIn = fields({ student: string, given: orNull(table), data: table, entries: texts });

const projectShape = fields({
  title: string,
  notes: string,
  example: string,
  wishes: orNull(wishes),
  draft,
  planSettings: settings,
  source: orNull(
    both(someFields({ text: string, base64: string, isFiled: boolean }), fields({ shelved: listOf(workShape) })),
  ),
  report: both(fields({ topics: recordOf(boolean) }), someFields({ notes: texts })),
  exercise: orNull(exerciseShape),
  handIns: listOf(fields({ source: string, work: orNull(handedIn), fault: storedText })),
  assignment: orNull(fields({ table, model, seal: string })),
  student: string,
  practice: orNull(texts),
  practised: texts,
  mistyped: recordOf(fields({ text: string, message: storedText, over: string })),
  lacksModel: boolean,
});

function sheetFault({ columns, runs, nextRun }: Sheet): Text | undefined {
  const uneven = columns.find(({ cells }) => cells.length !== runs.length);
  if (uneven)
    return say(
      `The column "{column}" has {cells, plural, one {# cell} other {# cells}} for
      {runs, plural, one {# run} other {# runs}}.`,
      { column: uneven.name, cells: uneven.cells.length, runs: runs.length },
    );
  if (new Set(columns.map(({ name }) => name)).size < columns.length) return say("Two columns have one name.");
  if (new Set(columns.map(idOf)).size < columns.length) return say("Two columns have one id.");
  if (new Set(runs).size < runs.length || runs.some((id) => id >= nextRun)) return say("The runs' ids clash.");
  return undefined;
}

/** A larger source would make every save slow, and the file too large to open. */
const MOST_SOURCE_BYTES = 10_000_000;

export const canBeStored = (input: Source["input"]) => input.length <= MOST_SOURCE_BYTES;

type StoredSource = Pick<Source, "shelved"> & { text?: string; base64?: string; isFiled?: boolean };

function storedSource({ input, ...rest }: Source): StoredSource | null {
  if (!canBeStored(input)) return null;
  return typeof input === "string" ? { text: input, ...rest } : { base64: btoa(strFromU8(input, true)), ...rest };
}

function sourceFrom({ text, base64 = "", shelved: stored, isFiled = true }: StoredSource): Source {
  const shelved = stored.map((work) => ({ ...NONE_SOUGHT, ...work }));
  try {
    return { input: text ?? strToU8(atob(base64), true), shelved, isFiled };
  } catch {
    throw damaged(say("The field {place} is not in base 64.", { place: "source.base64" }));
  }
}

const damaged = (cause: Text) =>
  new Refusal(
    sentences(say("This project file is damaged."), cause, say("Open another copy, or mend it in a text editor.")),
  );

export const projectAsText = (project: Project) =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, ...project, source: project.source && storedSource(project.source) })}\n`;

/** Whether a text starts as a project file does, damaged or not. */
export const isProjectText = (start: string) => /^\s*\{.*"format"\s*:\s*"runsheet"/s.test(start);

/** Throws Refusal for a file that is damaged, or newer than this code. */
export function projectFromText(text: string): Project {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw damaged(say("It is cut short, or is not JSON."));
  }
  if (!isRecord(parsed) || parsed.format !== FORMAT)
    throw damaged(say('Its format is not "{format}".', { format: FORMAT }));
  const { format: _, version, ...given } = parsed;
  if (typeof version === "number" && version > VERSION) {
    throw new Refusal(
      say(
        `This project is in format {version}, and this Runsheet reads up to format {known}.
        Open it in a newer Runsheet.`,
        { version, known: VERSION },
      ),
    );
  }
  if (version !== 1 && version !== VERSION) throw damaged(say("Its version is not a known one."));
  const stored = {
    ...emptyProject,
    ...NONE_SOUGHT,
    sheet: undefined,
    ...(version === 1 ? withoutNewFields(given) : given),
  } as unknown as FormerProject & {
    source: StoredSource | null;
  };
  const fault =
    both(workShape, projectShape)(stored, "") ??
    [stored, ...(stored.source?.shelved ?? [])].map(({ sheet }) => sheetFault(sheet)).find(Boolean);
  if (fault) throw damaged(fault);
  const project = { ...stored, source: stored.source && sourceFrom(stored.source) };
  if (version === 1) return fromFormat1(project);
  return { ...project, analyses: project.analyses.map((each) => ({ notes: {}, included: [], ...each })) };
}
