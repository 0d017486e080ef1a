// The design belongs to the experiment, a simplification to one response, and goals to the project.

import assert from "node:assert/strict";
import { test } from "node:test";
import { tableAsCsv } from "../../../web/files/csv.ts";
import type { Change } from "../../../web/project/changes.ts";
import type { Project } from "../../../web/project/project.ts";
import { resolve, stating } from "../../../web/project/resolve.ts";
import { testsOf } from "../../../web/report/analysis.ts";
import { choosing } from "../../../web/report/blocks/screening.ts";
import { notesOn } from "../../../web/report/contents.ts";
import { FIELD_TRIAL, PROCESS } from "../made-up.ts";
import { actionIn, contextFor, edited, engine, jsonOf, pasted, reloaded, textOf } from "../support.ts";

const show = (column: string) => ({ type: "show", column }) as const;
const setting = (key: string, value: string | number | string[]): Change => ({ type: "setting", key, value });
const modelOf = async (project: Project, response: string) =>
  (await resolve(engine, await edited(project, show(response)))).model;
const typing = async (project: Project, model: object) =>
  edited(project, stating(await resolve(engine, project), model));

test("a whole-plot error found with one response holds for one that was viewed earlier", async () => {
  const viewed = await edited(await pasted(FIELD_TRIAL), show("Height"), show("Yield"));
  const cured = await edited(viewed, await actionIn(viewed, "checks", /Test Irrigation against that variation/));
  const { overview } = await contextFor(await edited(cured, show("Height")));
  // Four blocks of two whole plots leave (4 - 1)(2 - 1) df.
  assert.equal(testsOf(overview).get("Irrigation")?.error_df, 3);
  assert.match(await textOf(cured, "responses"), /Yield\s+Height\s+Protein/);
});

test("the next response starts from the whole model, not from one that was reduced", async () => {
  const trial = await edited(await pasted(FIELD_TRIAL), show("Yield"));
  const reduced = await edited(trial, choosing(await contextFor(trial), "Variety"));
  assert.equal((await modelOf(reduced, "Yield")).treatments, "Variety");
  const next = await contextFor(await edited(reduced, show("Protein")));
  assert.deepEqual([next.model.treatments, next.candidates], ["Irrigation*Variety", ""]);
});

test("a note, a covariate, a scale and an exclusion stay with their response", async () => {
  const scale = { kind: "log", shift: 0, power: 1, whole: 1 } as const;
  const trial = await edited(
    await pasted(FIELD_TRIAL),
    show("Yield"),
    { type: "note", topic: "anova", text: "Lodged." },
    { type: "role", column: "Height", role: "covariate" },
    { type: "model", model: { scale } },
    { type: "exclude", rows: [4] },
    { type: "exclude", rows: [7], responses: ["Protein"] },
  );
  const parts = async (response: string) => {
    const { covariates, scale, excluded, treatments } = await modelOf(trial, response);
    return [covariates, scale.kind, excluded, treatments, notesOn(trial, response).anova];
  };
  assert.deepEqual(await parts("Yield"), [["Height"], "log", [4], "Irrigation*Variety", "Lodged."]);
  assert.deepEqual(await parts("Protein"), [[], "identity", [7], "Irrigation*Variety", undefined]);
  assert.deepEqual(await parts("Height"), [[], "identity", [], "Irrigation*Variety", undefined]);
});

test("a change of role keeps a typed formula and a random factor", async () => {
  const typed = await typing(await edited(await pasted(FIELD_TRIAL), show("Yield")), {
    treatments: "Irrigation + Variety",
    random: ["Variety"],
  });
  const unblocked = await edited(typed, show("Height"), { type: "role", column: "Block", role: "label" });
  const { treatments, blocks, random } = await modelOf(unblocked, "Yield");
  assert.deepEqual([treatments, blocks, random], ["Irrigation + Variety", "", ["Variety"]]);
  const third = await edited(unblocked, { type: "role", column: "Block", role: "treatment" });
  assert.equal((await modelOf(third, "Yield")).treatments, "Irrigation + Variety+Block");
});

test("whole plots stay in the blocks while another treatment leaves and comes back", async () => {
  const split = await typing(await pasted(FIELD_TRIAL), { blocks: "Block/Irrigation" });
  const role = (given: "label" | "treatment") => ({ type: "role", column: "Variety", role: given }) as const;
  assert.equal(
    (await modelOf(await edited(split, role("label"), role("treatment")), "Yield")).blocks,
    "Block/Irrigation",
  );
  const plain = await typing(await pasted(FIELD_TRIAL), { blocks: "Block" });
  assert.equal((await modelOf(await edited(plain, role("label")), "Yield")).blocks, "Block");
});

test("a run that is set aside for every response is so for one added later, and can be brought back for one", async () => {
  const trial = await pasted(FIELD_TRIAL);
  const cells = trial.sheet.runs.map((id) => String(Math.sin(id)));
  const wider = await edited(
    trial,
    { type: "exclude", rows: [3], responses: "all" },
    { type: "add_column", name: "Oil", cells },
    { type: "include", rows: [3], responses: ["Height"] },
  );
  const aside = async (response: string) => (await modelOf(wider, response)).excluded;
  assert.deepEqual([await aside("Oil"), await aside("Yield"), await aside("Height")], [[3], [3], []]);
});

test("typed weights move with their levels when the order changes", async () => {
  const typed = await edited(
    await pasted(FIELD_TRIAL),
    setting("contrasts:Variety", "First two = 1 -1 0; 1, 1, -2"),
    setting("contrasts:Irrigation:Variety", "1 0 0 0 -1 0"),
  );
  const swapped = await edited(typed, { type: "order", column: "Variety", levels: ["Ajax", "Clare", "Bond"] });
  const estimates = async (project: Project, term: string) =>
    (await jsonOf(await edited(project, setting("term", term)), "contrasts")).contrasts.map(
      ({ estimate }: { estimate: number }) => estimate.toFixed(9),
    );
  for (const term of ["Variety", "Irrigation:Variety"])
    assert.deepEqual(await estimates(swapped, term), await estimates(typed, term));
  assert.equal(swapped.settings["contrasts:Variety"], "First two = 1 0 -1; 1 -2 1");
});

test("confirmation runs stay out of the fit when their column is renamed, and when they come back as CSV", async () => {
  const process = await edited(await pasted(PROCESS), show("Yield"));
  const added = await edited(process, await actionIn(process, "optimum", /confirmation runs/));
  const made = await edited(added, { type: "cells", row: 13, column: 2, cells: [["80"], ["80.1"], ["79.9"]] });
  const renamed = await edited(made, { type: "rename_column", from: "purpose", to: "why" });
  assert.equal(await textOf(renamed, "confirmation"), await textOf(made, "confirmation"));
  const { treatments, excluded } = await modelOf(await pasted(tableAsCsv(made.sheet)), "Yield");
  assert.deepEqual([treatments, excluded], [(await modelOf(made, "Yield")).treatments, [13, 14, 15]]);
});

test("a new column changes no design, whatever is typed into it", async () => {
  const trial = await pasted(FIELD_TRIAL);
  const cells = trial.sheet.runs.map((_, row) => [String((row % 6) + 1)]);
  const wider = await edited(trial, { type: "add_column" }, { type: "cells", row: 0, column: 6, cells });
  const [before, after] = [await resolve(engine, trial), await resolve(engine, wider)];
  assert.deepEqual(after.model, before.model);
  assert.deepEqual(after.recognition.roles.at(-1), { name: "Untitled", role: "label", given: true });
});

test("when the response's column or a factor's is deleted, the analysis goes on without it", async () => {
  const trial = await typing(await edited(await pasted(FIELD_TRIAL), show("Height"), show("Yield")), {
    treatments: "Irrigation+Variety",
  });
  const without = async (...names: string[]) =>
    (await contextFor(await edited(trial, setting("term", "Variety"), { type: "delete_columns", names }))).model;
  assert.notEqual((await without("Yield")).response, "Yield");
  assert.equal((await without("Variety")).treatments, "Irrigation");
});

const AIMS = [setting("upper:Impurity", 2.2), setting("constraints", "Heat + 2*Time <= 233")];
const bestOf = async (project: Project) => (await jsonOf(project, "optimum")).optimum.outcomes[0].prediction;

test("goals are the project's, whichever response is on show", async () => {
  const process = await edited(await pasted(PROCESS), show("Yield"), ...AIMS);
  const best = await bestOf(process);
  // On the line 0.4 x + 0.5 z = 0.2 the true yield is highest at x = 0.26, z = 0.19.
  assert.ok(Math.abs(Number(best.at.Heat) - 172.6) < 1.2 && Math.abs(best.value - 79.7) < 0.2);
  assert.deepEqual(await bestOf(await edited(process, show("Impurity"))), best);
});

test("goals, constraints, the profiler and the term for the means all follow a rename", async () => {
  const process = await edited(await pasted(PROCESS), show("Yield"), ...AIMS, setting("at", ["Heat=165", "Time=31"]));
  const renamed = await reloaded(
    await edited(
      process,
      { type: "rename_column", from: "Impurity", to: "Tar, %" },
      { type: "rename_column", from: "Heat", to: "Oven (°C)" },
      { type: "rename_column", from: "Time", to: "Heat" },
    ),
  );
  assert.equal((await bestOf(renamed)).value, (await bestOf(process)).value);
  assert.deepEqual((await jsonOf(renamed, "profiler")).prediction.at, { "Oven (°C)": "165", Heat: "31" });
  assert.deepEqual(renamed.settings, { ...process.settings, constraints: "Oven (°C) + 2*Heat <= 233" });

  const trial = await edited(await pasted(FIELD_TRIAL), setting("term", "Irrigation:Variety"), {
    type: "rename_column",
    from: "Variety",
    to: "Line",
  });
  assert.match(await textOf(trial, "means"), /Means for Irrigation × Line/);
});

test("a plan's constraint follows a rename", async () => {
  const options = { levels: "Heat=150,190; Time=20,40", constraints: "Heat + Time <= 220", runs: "10" };
  const plan = await engine.call("plan", { kind: "optimal", options, seed: 1 });
  const planned = await edited(await pasted("a\n1"), { type: "use_plan", plan, draft: null, responses: ["y"] });
  const [heat = [], time = []] = ["Heat", "Time"].map(
    (name) => plan.runs.columns.find((each) => each.name === name)?.cells,
  );
  const cells = heat.map((cell, row) => [String(Number(cell) + Number(time[row]) + Math.sin(row) / 100)]);
  const project = await edited(
    planned,
    { type: "cells", row: 0, column: planned.sheet.columns.length - 1, cells },
    { type: "rename_column", from: "Heat", to: "Oven" },
  );
  assert.ok(Math.abs((await bestOf(project)).value - 220) < 0.5);
});

test("a control and contrasts wait for their own term while the means of another are shown", async () => {
  const chosen = await edited(
    await pasted(FIELD_TRIAL),
    setting("term", "Variety"),
    setting("compare", "dunnett"),
    setting("control:Variety", "Bond"),
    setting("contrasts:Variety", "Ajax vs Clare"),
  );
  const other = await edited(chosen, setting("term", "Irrigation"));
  // No name shows which level of Irrigation is the control, so none is taken.
  assert.equal((await jsonOf(other, "comparisons")).comparisons.control, null);
  assert.doesNotMatch(await textOf(other, "contrasts"), /Warning|Ajax/);
  const back = await edited(other, setting("term", "Variety"));
  assert.equal((await jsonOf(back, "comparisons")).comparisons.control, "Bond");
  assert.equal((await jsonOf(back, "contrasts")).contrasts[0].name, "Ajax vs Clare");
});

test("a mistyped constraint is pointed at, and the topics stand without it", async () => {
  const process = await edited(await pasted(PROCESS), show("Yield"));
  const mistyped = await reloaded(await edited(process, setting("constraints", "Haet <= 171")));
  for (const topic of ["surface", "optimum", "profiler"]) {
    const text = await textOf(mistyped, topic);
    assert.match(text, /Warning: “Haet <= 171” is not applied\. The rule "Haet <= 171" cannot be read\./);
    assert.ok(text.length > (await textOf(process, topic)).length);
  }
});

test("a level is renamed or merged in one step, and keeps its place and its settings", async () => {
  const trial = await edited(
    await pasted(FIELD_TRIAL.replace("Clare", "Clara").replace("Clare", "Clara")),
    show("Yield"),
    setting("term", "Variety"),
    setting("compare", "dunnett"),
    setting("control:Variety", "Bond"),
    setting("contrasts:Variety", "Ajax, Bond vs Clare"),
    { type: "rename_level", column: "Variety", from: "Clara", to: "Clare" },
  );
  const clean = await edited(await pasted(FIELD_TRIAL), show("Yield"));
  assert.deepEqual((await contextFor(trial)).overview.anova, (await contextFor(clean)).overview.anova);
  const renamed = await edited(
    trial,
    { type: "rename_level", column: "Variety", from: "Bond", to: "Old Bond" },
    { type: "rename_level", column: "Variety", from: "Ajax", to: "Bond" },
    { type: "rename_level", column: "Irrigation", from: "dry", to: "high" },
    { type: "rename_level", column: "Irrigation", from: "wet", to: "low" },
  );
  assert.equal((await jsonOf(renamed, "comparisons")).comparisons.control, "Old Bond");
  const figures = async (project: Project) => [
    (await jsonOf(project, "contrasts")).contrasts[0].estimate,
    (await jsonOf(project, "effects")).effects[0].estimate,
  ];
  assert.deepEqual(await figures(renamed), await figures(trial));
});

test("a name that misleads recognition changes nothing when it is given later", async () => {
  const trial = await pasted(FIELD_TRIAL);
  const renamed = await edited(trial, { type: "rename_column", from: "Block", to: "Dose" });
  const { blocks, treatments } = (await resolve(engine, await edited(renamed, { type: "delete_rows", rows: [0] })))
    .model;
  assert.deepEqual([blocks, treatments], ["Dose", "Irrigation*Variety"]);
  assert.equal((await resolve(engine, await pasted(FIELD_TRIAL.replace("Block", "Dose")))).model.blocks, "");
});
