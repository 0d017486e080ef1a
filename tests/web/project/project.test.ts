import assert from "node:assert/strict";
import { test } from "node:test";
import { Refusal } from "../../../web/engine/engine.ts";
import { applyChange, type Change } from "../../../web/project/changes.ts";
import { historyOf, reduce } from "../../../web/project/history.ts";
import { analysisOf, emptyProject, type Project, projectOf } from "../../../web/project/project.ts";
import { resolve } from "../../../web/project/resolve.ts";
import { mentionsIn } from "../../../web/project/roles.ts";
import { engine, renamed } from "../support.ts";

const small = () =>
  projectOf(
    {
      columns: [
        { name: "a", cells: ["x", "x", "z", "z"] },
        { name: "y", cells: ["1", "2", "4", "7"] },
        { name: "w", cells: ["3", "1", "4", "1"] },
      ],
    },
    { response: "y", treatments: "a", blocks: "" },
  );

const changed = (project: Project, ...changes: Change[]) => changes.reduce(applyChange, project);

test("a run that is set aside stays so when other rows come and go", async () => {
  const project = changed(
    small(),
    { type: "exclude", rows: [2] },
    { type: "delete_rows", rows: [0] },
    { type: "insert_rows", at: 0, count: 2 },
  );
  const { model, table } = await resolve(engine, project);
  assert.deepEqual(
    model.excluded.map((row) => table.columns[1]?.cells[row]),
    ["4"],
  );
  assert.deepEqual(project.sheet.runs, [5, 6, 2, 3, 4]);
});

test("a paste past the edges grows the sheet, and leaves other columns shared", () => {
  const before = small();
  assert.equal(
    applyChange(before, { type: "cells", row: 0, column: 1, cells: [["9"]] }).sheet.columns[0],
    before.sheet.columns[0],
  );
  const { columns } = applyChange(before, { type: "cells", row: 3, column: 2, cells: [["p", "q"], ["r"]] }).sheet;
  assert.deepEqual(
    columns.map(({ cells }) => cells.slice(3)),
    [
      ["z", ""],
      ["7", ""],
      ["p", "r"],
      ["q", ""],
    ],
  );
});

test("each response has its own scale and exclusions, and starts from the same design", async () => {
  const scale = { kind: "log", shift: 0, power: 1, whole: 1 } as const;
  const second = changed(
    small(),
    { type: "model", model: { scale } },
    { type: "exclude", rows: [0] },
    { type: "response", name: "w" },
  );
  const { model } = await resolve(engine, second);
  assert.deepEqual([model.response, model.treatments, model.scale.kind, model.excluded], ["w", "a", "identity", []]);
  const first = analysisOf(applyChange(second, { type: "response", name: "y" }), "y");
  assert.deepEqual([first.model.scale, first.excluded], [scale, [1]]);
});

test("renaming a column rewrites whole names in formulas, and nothing else", async () => {
  const before = changed(small(), { type: "model", model: { treatments: "a*aa+I(a^2)+`a b`", numeric: ["a"] } });
  const project = await renamed(before, "a", "$& dose");
  const { treatments, numeric } = (await resolve(engine, project)).model;
  assert.equal(treatments, "`$& dose`*aa+I(`$& dose`^2)+`a b`");
  assert.deepEqual(numeric, ["$& dose"]);
  assert.deepEqual((await mentionsIn(engine, { treatments })).treated, ["$& dose", "aa", "a b"]);
  await assert.rejects(renamed(project, "y", "w"), Refusal);
});

test("undo and redo retrace every change, and an edit that changes nothing is not one", () => {
  const start = historyOf(small());
  assert.equal(reduce(start, { type: "cells", row: 0, column: 0, cells: [["x"]] }), start);
  const edited = reduce(reduce(start, { type: "delete_rows", rows: [1] }), {
    type: "setting",
    key: "ss",
    value: "type3",
  });
  const undone = reduce(reduce(edited, "undo"), "undo");
  assert.deepEqual(undone.present, small());
  assert.equal(reduce(reduce(undone, "redo"), "redo").present, edited.present);
  assert.deepEqual(reduce(undone, { type: "add_column" }).future, []);
});

test("a later stage goes below the first, and the project survives JSON", async () => {
  const [plan, next] = [
    await engine.call("plan", { kind: "latin", seed: 1 }),
    await engine.call("plan", { kind: "latin", seed: 2 }),
  ];
  const project = changed(
    emptyProject,
    { type: "use_plan", plan, draft: null, responses: ["y"] },
    { type: "add_stage", plan: next },
  );
  const treatments = ({ columns }: typeof plan.runs) => columns.find(({ name }) => name === "treatment")?.cells ?? [];
  assert.deepEqual(treatments(project.sheet), [...treatments(plan.runs), ...treatments(next.runs)]);
  assert.deepEqual(
    project.stages.map(({ runs }) => [runs[0], runs.length]),
    [
      [1, 25],
      [26, 25],
    ],
  );
  assert.deepEqual(JSON.parse(JSON.stringify(project)), project);
});
