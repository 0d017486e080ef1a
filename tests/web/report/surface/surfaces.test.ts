import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { applyChange } from "../../../../web/project/changes.ts";
import { emptyProject } from "../../../../web/project/project.ts";
import { augmentTopic } from "../../../../web/report/topics/surface/augment.ts";
import { contextFor, engine, pathOf, runsheet } from "../../support.ts";

const helicopters = (...flags: string[]) =>
  runsheet(
    [
      "analyze",
      "-",
      "--response",
      "ave",
      "--blocks",
      "block",
      "--numeric",
      "A,R,W,L",
      "--treatments",
      "(A+R+W+L)^2+I(A^2)+I(R^2)+I(W^2)+I(L^2)",
      ...flags,
    ],
    readFileSync(pathOf("tests/reference/helicopter.csv"), "utf8"),
  );

test("the command reports a saddle, and every topic of a surface is whole", () => {
  const { out, err } = helicopters("--show", "all");
  assert.match(out.replace(/\s+/g, " "), /has a saddle at A = 12\.916, R = 2\.434.*F = 4\.67 on 10 and 4 df/, err);
  assert.doesNotMatch(out, /NaN|undefined|Infinity|\[object/);
});

test("a limit on a second response holds at the best setting of the first", () => {
  const { out, err } = helicopters("--goal", "ave,maximize", "--goal", "logSD,none,,70", "--json");
  assert.equal(err, "");
  const [flight, spread] = JSON.parse(out).optimum.outcomes;
  assert.ok(flight.prediction.value > 380 && !flight.prediction.outside);
  assert.ok(spread.prediction.value <= 70 + 1e-9);
  assert.match(helicopters("--goal", "ave,maximize,400,300").err, /limits of "ave" are out of order/);
  assert.match(helicopters("--goal", "height,maximize").err, /names no response/);
});

test("axial or optimal runs turn a factorial into a plan for the whole quadratic", async () => {
  const plan = await engine.call("plan", { kind: "factorial", options: { levels: "A=10,20; B=1,3", centre: "3" } });
  const planned = applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["y"] });
  const results = (row: number, count: number) =>
    ({
      type: "cells",
      row,
      column: planned.sheet.columns.length - 1,
      cells: Array.from({ length: count }, (_, i) => [String((i * i) % 11)]),
    }) as const;
  const project = applyChange(planned, results(0, 7));
  const [section] = await augmentTopic.build(await contextFor(project));
  const actions = section?.blocks.flatMap((block) => (block.kind === "actions" ? block.actions : [])) ?? [];
  assert.equal(actions.length, 2);
  for (const action of actions) {
    assert.ok("change" in action);
    const grown = applyChange(project, action.change);
    const { call, fit } = await contextFor(applyChange(grown, results(7, grown.sheet.runs.length - 7)));
    const surface = await call("surface", fit);
    assert.deepEqual([fit.model.blocks, surface.estimable, surface.terms.length], ["stage", true, 6]);
  }
});
