import assert from "node:assert/strict";
import { test } from "node:test";
import { plainText } from "../../../../web/language/plain.ts";
import { applyChange, type Change } from "../../../../web/project/changes.ts";
import { emptyProject, type Project } from "../../../../web/project/project.ts";
import { confirmationTopic } from "../../../../web/report/topics/surface/confirmation.ts";
import { actionIn, contextFor, edited, engine, jsonOf, textOf } from "../../support.ts";

const cellsOf = ({ sheet }: Project, column: string) => sheet.columns.find(({ name }) => name === column)?.cells ?? [];

const typing = (project: Project, column: string, row: number, values: readonly number[]): Change => ({
  type: "cells",
  row,
  column: project.sheet.columns.findIndex(({ name }) => name === column),
  cells: values.map((value) => [value.toFixed(2)]),
});

/** Yield peaks at 90 in the centre, where impurity is 2. Three confirmation runs follow the 13 of the plan. */
async function awaitingConfirmation(impurityLimit: number | null): Promise<Project> {
  const plan = await engine.call("plan", { kind: "composite", options: { factors: "2" } });
  const planned = applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["Yield", "Impurity"] });
  const [a = [], b = []] = ["A", "B"].map((factor) => cellsOf(planned, factor).map(Number));
  const results = (of: (x: number, y: number) => number) =>
    a.map((x, run) => of(x, b[run] ?? 0) + 0.1 * Math.sin(run * run));
  const measured = await edited(
    planned,
    typing(
      planned,
      "Yield",
      0,
      results((x, y) => 90 - 4 * x * x - 3 * y * y),
    ),
    typing(
      planned,
      "Impurity",
      0,
      results((x) => 2 + 0.5 * x),
    ),
    { type: "setting", key: "aim:Yield", value: "maximize" },
    { type: "setting", key: "upper:Impurity", value: impurityLimit },
  );
  return edited(measured, await actionIn(measured, "optimum", /confirmation runs/));
}

async function confirmedWith(impurityLimit: number | null, impurities: readonly number[]) {
  const added = await awaitingConfirmation(impurityLimit);
  const typed = await edited(added, typing(added, "Yield", 13, [90, 90.05, 89.95]));
  const project = impurities.length ? await edited(typed, typing(typed, "Impurity", 13, impurities)) : typed;
  const { confirmed_responses } = await jsonOf(project, "confirmation");
  const verdicts = confirmed_responses.map(({ response, agrees, above }: Record<string, unknown>) => [
    response,
    agrees,
    above,
  ]);
  const [section] = await confirmationTopic.build(await contextFor(project));
  return { verdicts, blocks: section?.blocks ?? [], project };
}

test("a second response that is far past its limit is named first, and the agreement of the other does not lead", async () => {
  const { verdicts, blocks } = await confirmedWith(3, [7.9, 8.1, 8]);
  assert.deepEqual(verdicts, [
    ["Yield", true, 0],
    ["Impurity", false, 3],
  ]);
  const [first, second] = blocks;
  assert.ok(first?.kind === "note" && first.level === "warning");
  assert.match(plainText(first.text), /upper limit of 3 for Impurity: 3 of 3 are above it, and the highest is 8\.1\./);
  assert.ok(second?.kind === "paragraph" && !second.lead);
  assert.equal(plainText(second.text), "For Yield, the confirmation runs agree with the prediction.");
});

test("runs that bear out every response name them all", async () => {
  const { verdicts, project } = await confirmedWith(3, [2, 2.05, 1.95]);
  assert.deepEqual(verdicts, [
    ["Yield", true, 0],
    ["Impurity", true, 0],
  ]);
  assert.match(await textOf(project, "confirmation"), /For Yield and Impurity, the confirmation runs agree/);
});

test("one result past a limit counts, although the mean agrees with the prediction", async () => {
  assert.deepEqual((await confirmedWith(3, [0.9, 2, 3.1])).verdicts[1], ["Impurity", true, 1]);
});

test("a response with no goal is judged by its prediction, and one with a goal and no results is not passed over", async () => {
  assert.deepEqual((await confirmedWith(null, [7.9, 8.1, 8])).verdicts[1], ["Impurity", false, 0]);
  const { verdicts, project } = await confirmedWith(3, []);
  assert.deepEqual(verdicts[1], ["Impurity", null, 0]);
  assert.match(await textOf(project, "confirmation"), /Impurity is not yet confirmed/);
});
