// Seeded sequences of edits, renames, changes of response, undos and reloads.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Refusal } from "../../../web/engine/engine.ts";
import { sectionsAsText } from "../../../web/export/text.ts";
import type { Change } from "../../../web/project/changes.ts";
import { projectAsText } from "../../../web/project/file.ts";
import { type History, historyOf, reduce } from "../../../web/project/history.ts";
import type { Project } from "../../../web/project/project.ts";
import { resolve, responseNames, simplifying, stating } from "../../../web/project/resolve.ts";
import type { Revision } from "../../../web/project/revisions.ts";
import { idOf } from "../../../web/project/sheet.ts";
import type { Block, Section } from "../../../web/report/section.ts";
import { builtSections } from "../../../web/report/standing.ts";
import { applicable } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { FIELD_TRIAL, PROCESS } from "../made-up.ts";
import { contextFor, edited, engine, pasted, reloaded } from "../support.ts";

const SEQUENCES = Number(process.env.RUNSHEET_SEQUENCES ?? 8);
const STEPS = 14;

const TOPICS = analysisTopics.filter(({ id }) =>
  ["anova", "means", "comparisons", "contrasts", "effects", "responses", "optimum", "profiler"].includes(id),
);

const NAMES = [
  "Block",
  "Yield",
  "Dose",
  "Heat",
  "Time",
  "a:b",
  "x`y",
  "N (kg/ha)",
  "plot",
  "Größe",
  "I",
  "high",
  "low",
];

function randomFrom(seed: number) {
  let state = seed * 2_654_435_761;
  const below = (count: number) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return { below, oneOf: <Item>(items: readonly Item[]) => items[below(items.length)] as Item };
}

type Random = ReturnType<typeof randomFrom>;
type Edit = Change | Revision;

function numbersIn(value: unknown): number[] {
  if (typeof value !== "object" || value === null) return [];
  if ("kind" in value && (value.kind === "chart" || value.kind === "actions")) return [];
  if ("kind" in value && value.kind === "figure")
    return [Number((value as { value?: number }).value?.toPrecision(7) ?? -1)];
  return Object.values(value as Section | Block).flatMap(numbersIn);
}

const responsesIn = ({ sheet }: Project) =>
  sheet.columns
    .filter((column) => ["Yield", "Height", "Protein", "Impurity"].includes(idOf(column)))
    .map(({ name }) => name);

/** Every figure of several topics, for each response, in the order of the columns. */
async function figuresOf(project: Project): Promise<(number[] | "refused")[]> {
  const figures: (number[] | "refused")[] = [];
  for (const column of responsesIn(project)) {
    try {
      const context = await contextFor(await edited(project, { type: "show", column }));
      for (const topic of await applicable(TOPICS, context)) {
        const sections = await builtSections(topic, context);
        assert.doesNotMatch(sectionsAsText(sections), /is\s+not\s+applied/);
        figures.push(numbersIn(sections));
      }
    } catch (fault) {
      if (!(fault instanceof Refusal)) throw fault;
      figures.push("refused");
    }
  }
  return figures;
}

/** Something that a user might do to the response on show. */
async function anEdit(project: Project, { below, oneOf }: Random): Promise<Edit> {
  const resolved = await resolve(engine, project);
  const { model, columns, treated, grouped } = resolved;
  const factor = oneOf(treated) ?? "";
  const levels = columns.find(({ name }) => name === factor)?.levels ?? [];
  const [row, column] = [below(project.sheet.runs.length), columns.findIndex(({ name }) => name === model.response)];
  const other = oneOf(responseNames(resolved));
  const additive = await engine.call("write_formula", { columns: treated });
  const setting = (key: string, value: string | number | string[]): Change => ({ type: "setting", key, value });
  const value = Number(project.sheet.columns[column]?.cells[row]) || 1;
  const forSurfaces = [
    setting(`upper:${other}`, 2.2),
    setting("constraints", `${factor} <= ${levels[3]}`),
    setting("at", [`${factor}=${levels[1]}`]),
  ];
  const forFactors: Edit[] = [
    setting("term", factor),
    { type: "several", changes: [setting("compare", "dunnett"), setting(`control:${factor}`, oneOf(levels))] },
    setting(`contrasts:${factor}`, `${levels[0]} vs ${levels.at(-1)}`),
    { type: "model", model: { orders: { ...model.orders, [factor]: levels.toReversed() } } },
    { type: "role", column: grouped[0] ?? columns[0]?.name ?? "", role: grouped.length ? "label" : "block" },
    ...(other === model.response ? [] : [{ type: "role", column: other, role: "covariate" } as const]),
  ];
  return oneOf<Edit>([
    { type: "cells", row, column, cells: [[below(4) ? (1.01 * value).toFixed(3) : ""]] },
    { type: "exclude", rows: [row] },
    { type: "model", model: { scale: { kind: oneOf(["log", "identity"] as const), shift: 0, power: 1, whole: 1 } } },
    simplifying(resolved, additive),
    stating(resolved, { blocks: model.blocks }),
    { type: "add_column" },
    ...(model.numeric.length ? forSurfaces : forFactors),
  ]);
}

async function aRename(project: Project, { below, oneOf }: Random): Promise<Revision> {
  const { name, numeric, levels } = oneOf((await resolve(engine, project)).columns);
  const taken = [...project.sheet.columns.map((column) => column.name), ...levels];
  const to = oneOf(NAMES.filter((each) => !taken.includes(each)));
  return numeric || !levels.length || below(2) || to.includes(":")
    ? { type: "rename_column", from: name, to }
    : { type: "rename_level", column: name, from: oneOf(levels), to };
}

for (let seed = 1; seed <= SEQUENCES; seed++) {
  test(`no rename, view, undo or reload changes a figure (seed ${seed})`, async () => {
    const random = randomFrom(seed);
    const start = await pasted(seed % 3 ? FIELD_TRIAL : PROCESS);
    let history: History = historyOf(start);
    // The twin takes the same edits, but its user looks at other responses between them.
    let twin = start;
    const twins: Project[] = [];
    const done: string[] = [];
    const make = async (edit: Edit) => {
      done.push(JSON.stringify(edit));
      const { model } = await resolve(engine, twin);
      const glance = random.oneOf(responsesIn(twin));
      twins.push(twin);
      twin = await edited(twin, { type: "show", column: glance }, { type: "show", column: model.response }, edit);
      history = reduce(history, { type: "replace", project: { ...(await edited(history.present, edit)) } });
    };
    for (let step = 0; step < STEPS; step++) {
      const before = history.present;
      const kind = random.oneOf(["edit", "edit", "edit", "rename", "rename", "show", "undo", "reload"]);
      if (kind === "edit") await make(await anEdit(before, random));
      if (kind === "rename") await make(await aRename(before, random));
      if (kind === "show") await make({ type: "show", column: random.oneOf(responsesIn(before)) });
      if (kind === "undo" && history.past.length) {
        const saved = projectAsText(history.past.at(-1) ?? before);
        [history, twin] = [reduce(history, "undo"), twins.pop() ?? twin];
        done.push("undo");
        assert.equal(projectAsText(history.present), saved);
        assert.equal(reduce(history, "redo").present, before);
      }
      if (kind === "reload") {
        history = { ...history, present: await reloaded(before) };
        assert.deepEqual(history.present, before);
      }
      if (["rename", "show", "reload"].includes(kind))
        assert.deepEqual(await figuresOf(history.present), await figuresOf(before), done.join("\n"));
    }
    const figures = await figuresOf(history.present);
    assert.ok(figures.flat().length > 50, done.join("\n"));
    assert.deepEqual(await figuresOf(twin), figures, done.join("\n"));
    while (history.past.length) history = reduce(history, "undo");
    assert.deepEqual(history.present, start);
  });
}
