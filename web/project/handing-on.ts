// What leaves the user's hands. The browser keeps all of a project; a file, a link or a workbook may go to anybody, and
// holds only what is on view.
import type { Guess, Remarks } from "../engine/engine.ts";
import { noRemarks } from "../files/guess.ts";
import { projectAsText } from "./file.ts";
import { toIds, toNames } from "./ids.ts";
import { inModel, inWork, type Rewriter } from "./mentions.ts";
import { type Project, parted } from "./project.ts";
import { PURPOSE } from "./purposes.ts";
import type { Resolved } from "./resolve.ts";
import { partsOfKey } from "./setting-kinds.ts";
import { idOf } from "./sheet.ts";

/** Whether a message, or anything that holds messages, has one of the names among its values. */
const speaksOf = (said: unknown, names: ReadonlySet<string>): boolean =>
  typeof said === "string"
    ? names.has(said)
    : typeof said === "object" &&
      said !== null &&
      Object.entries(said).some(([key, part]) => key !== "kind" && speaksOf(part, names));

/** Remarks quote cells, and name the other sheets of a workbook. Those on columns that are `gone` go with them. */
function remarksOnView({ repairs, questions, problems }: Remarks, gone: ReadonlySet<string>): Remarks {
  const settled = (guesses: Guess[]) =>
    guesses
      .filter(({ message }) => !speaksOf(message, gone))
      .map((guess) => ({ ...guess, choices: guess.choices.filter(({ answer }) => answer === guess.chosen) }));
  const ofSource = problems.filter(({ column }) => !column);
  return { ...noRemarks(), repairs: settled(repairs), questions: settled(questions), problems: ofSource };
}

/** A level's id is the name that it first had, which may be the very thing that a new name was meant to hide. */
function withoutFormerLevels(project: Project): Project {
  if (Object.keys(project.levels).length === 0) return project;
  const { known, level } = toNames(project);
  return { ...inWork(project, { known, level }), levels: {} };
}

/** The source may have other sheets, skipped titles, and the original of all that has since been changed or deleted. */
function withoutSource(project: Project): Project {
  const { read, reading, sheet, levels } = project;
  const present = new Set(sheet.columns.map(idOf).filter((id) => !Object.hasOwn(levels, id)));
  const gone = new Set(read?.columns.filter((id) => !present.has(id)));
  return {
    ...withoutFormerLevels(project),
    source: null,
    read: read && { ...read, remarks: remarksOnView(read.remarks, gone) },
    reading: reading.filter((line) => !speaksOf(line, gone)),
  };
}

/** The text of the project file. */
export const projectAsFile = (project: Project) =>
  projectAsText(project.source?.isFiled ? project : withoutSource(project));

/** The settings of a plan that hold the user's own thoughts. */
const isThought = (key: string) => ["objective", "background", "influence"].includes(partsOfKey(key)[0]);

export const hasNotes = ({ notes, analyses, planSettings }: Project) =>
  [notes, ...analyses.flatMap((each) => Object.values(each.notes))].some(Boolean) ||
  Object.keys(planSettings).some(isThought);

/** For a link or a workbook. Neither ever holds the source, a teacher's set-up or the class's work. */
export function handedOn(project: Project, withNotes: boolean): Project {
  const shared = { ...withoutSource(project), exercise: null, handIns: [], read: null, mistyped: {}, practised: {} };
  if (withNotes) return shared;
  const analyses = shared.analyses.map((each) => ({ ...each, notes: {} }));
  return { ...shared, notes: "", analyses, planSettings: parted(project.planSettings, isThought)[1] };
}

/** The filled columns that no plan, model, setting or formula has any use for, such as names or remarks. */
export function unusedColumns(project: Project, { model, design, roles }: Resolved): string[] {
  const { sheet, stages, assignment } = project;
  const [ids, texts] = [new Set([PURPOSE]), sheet.columns.flatMap(({ formula }) => formula ?? [])];
  const noting: Rewriter = {
    known: sheet.columns.map(idOf),
    column(id) {
      ids.add(id);
      return id;
    },
    text(_, text) {
      texts.push(text);
      return text;
    },
  };
  // An order of levels or a role gives a column no use.
  inWork({ ...project, answers: {}, design: { ...project.design, orders: {} } }, noting);
  for (const each of [model, design]) inModel(inModel({ ...each, orders: {} }, toIds(project)), noting);
  const given = [...stages.map(({ plan }) => plan.runs), ...(assignment ? [assignment.table] : [])];
  const laidOut = given.flatMap(({ columns }) => columns.map(({ name }) => name));
  const words = (text: string) =>
    ` ${text
      .split(/[^\p{L}\p{N}_]+/u)
      .filter(Boolean)
      .join(" ")} `;
  const isWritten = (name: string) => texts.some((text) => words(text).includes(words(name)));
  const isIdle = (name: string) => roles.some((each) => each.name === name && each.role === "label");
  return sheet.columns
    .filter((column) => !ids.has(idOf(column)) && !laidOut.includes(column.name) && column.cells.some(Boolean))
    .map(({ name }) => name)
    .filter((name) => isIdle(name) && !isWritten(name));
}

/** `names` are among the unused columns, so no model changes. */
export function withoutUnused(project: Project, names: readonly string[]): Project {
  const { sheet, levels, reading } = project;
  const ids = sheet.columns.filter(({ name }) => names.includes(name)).map(idOf);
  const gone = new Set([...names, ...ids]);
  return {
    ...inWork(project, { known: sheet.columns.map(idOf), column: (id) => (ids.includes(id) ? undefined : id) }),
    sheet: { ...sheet, columns: sheet.columns.filter(({ name }) => !names.includes(name)) },
    levels: parted(levels, (id) => ids.includes(id))[1],
    reading: reading.filter((line) => !speaksOf(line, gone)),
  };
}
