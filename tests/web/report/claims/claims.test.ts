// What the conclusion may claim. Expected figures are worked from the cells' plain means, or are the texts' own.
import assert from "node:assert/strict";
import { test } from "node:test";
import { applyChange } from "../../../../web/project/changes.ts";
import { emptyProject } from "../../../../web/project/project.ts";
import { contextFor, edited, engine, exampleProject, pasted, renamed, textOf } from "../../support.ts";
import { caseCalled, claimsOf, crossed, messagesOf, modelled, noise, says } from "./support.ts";

const near = (got: number | null | undefined, want: number, within: number) =>
  assert.ok(Math.abs((got ?? Number.NaN) - want) <= within, `${got} is not ${want}`);

const flat = (text: string) => text.replace(/\s+/g, " ");

test("a factor whose effect is reversed at another's levels is told by its two effects, with no P of its own", async () => {
  const { told } = await claimsOf(await modelled(caseCalled("type2"), { treatments: "A*B" }));
  assert.deepEqual(
    told.map(({ term, kind }) => [term.id, kind]),
    [["A:B", "interaction"]],
  );
  const gaps = told[0]?.views[0]?.slices.map(({ gaps: [gap] }) => [gap?.high, Math.round(gap?.size ?? 0)]);
  assert.deepEqual(gaps, [
    ["a2", 3],
    ["a1", 4],
  ]);
  assert.deepEqual(told[0]?.averages, []);
});

test("where unequal groups make the table's test differ, the P is that of the means that are shown", async () => {
  // A matters at b1, which has 20 runs a cell, and not at b2, which has 2.
  const csv = crossed({ A: ["a1", "a2"], B: ["b1", "b2"] }, 20, ([a, b], run, rep) =>
    b === 1 && rep > 1 ? null : 10 + (a === 1 && b === 0 ? 1 : 0) + (rep % 2 ? 1 : -1) + 0 * run,
  );
  const project = await modelled(csv, { treatments: "A*B" });
  const claim = (await claimsOf(project)).told.find(({ term }) => term.id === "A");
  // The means differ by 0.5, with variance 1.1 × (1/20 + 1/20 + 1/2 + 1/2)/4, so t = 0.909 on 40 df.
  near(claim?.views[0]?.slices[0]?.gaps[0]?.size, 0.5, 1e-9);
  near(claim?.p, 0.3688, 2e-4);
  assert.ok((claim?.table_p ?? 1) < 0.01);
  assert.equal(claim?.support, "disputed");
  assert.ok(says(await messagesOf(project, "conclusion"), "so this is in doubt"));
});

test("a level that cannot be estimated is named, and the next is not called the highest of all", async () => {
  const csv = crossed({ A: ["a1", "a2", "a3", "a4"], B: ["b1", "b2", "b3"] }, 3, ([a = 0, b], run) =>
    a === 3 && b === 2 ? null : 10 + 5 * a + 0.3 * noise(run),
  );
  const project = await modelled(csv, { treatments: "A*B" }, { confidence: 99.9 });
  const [view] = (await claimsOf(project)).told.find(({ term }) => term.id === "A")?.views ?? [];
  assert.deepEqual([view?.apart, view?.slices[0]?.levels], [["a4"], ["a1", "a2", "a3"]]);
  const messages = await messagesOf(project, "conclusion");
  assert.ok(says(messages, "That leaves out") && says(messages, "no run has {cell}"));
});

test("a dominant three-factor interaction leads, is the table of means, and is not averaged away", async () => {
  const claims = await claimsOf(await modelled(caseCalled("three-factor"), { treatments: "A*B*C" }));
  assert.deepEqual(
    claims.told.map(({ term }) => term.id),
    ["A:B:C"],
  );
  assert.deepEqual([claims.shown.id, claims.told[0]?.averages], ["A:B:C", []]);
});

test("beside a control, the P for kinds goes with the comparison of the kinds alone", async () => {
  const { told } = await claimsOf(await modelled(caseCalled("control"), { treatments: "kind*dose", blocks: "block" }));
  const kind = told.find(({ term }) => term.id === "kind");
  assert.deepEqual(
    kind?.views[0]?.slices.map(({ levels }) => levels),
    [["urea", "can"]],
  );
  // The totals are 131.58 for can and 117.76 for urea, of 8 plots each, and 46.70 for the 4 controls.
  near(kind?.views[0]?.slices[0]?.gaps[0]?.size, (131.58 - 117.76) / 8, 1e-9);
  assert.equal(kind?.table_p, null);
  assert.equal(told[0]?.kind, "control");
  near(told[0]?.views[0]?.slices[0]?.gaps[0]?.size, (131.58 + 117.76) / 16 - 46.7 / 4, 1e-9);
});

test("treatments that no chain of blocks joins are ranked only within their sets", async () => {
  // In the second, the blocks leave an error of their own, against which the sets could have been compared.
  const rows = Array.from(
    { length: 18 },
    (_, i) =>
      `k${Math.floor(i / 3)},${"ABCDEF"[(i % 3) + (i < 9 ? 0 : 3)]},${(2 * (i % 3) + (i < 9 ? 0 : 20) + 0.3 * noise(i)).toFixed(2)}`,
  );
  for (const [csv, sets] of [
    [caseCalled("disconnected"), ["ABCD", "EFGH"]],
    [["block,trt,y", ...rows].join("\n"), ["ABC", "DEF"]],
  ] as const) {
    const project = await modelled(csv, { treatments: "trt", blocks: "block" });
    const [claim] = (await claimsOf(project)).told;
    assert.deepEqual(
      claim?.views[0]?.slices.map(({ levels }) => levels.toSorted().join("")),
      sets,
    );
    assert.equal(claim?.table_p, null);
    assert.ok(says(await messagesOf(project, "means"), "No chain of blocks joins"));
  }
});

test("the oats' nitrogen is a trend, with the size and limits of Yates's table", async () => {
  const { told } = await claimsOf(await exampleProject("yates-oats-split-plot"));
  const [slice] = told[0]?.views[0]?.slices ?? [];
  assert.equal(slice?.shape, "rises");
  // 123.4 less 79.4; the SE of a difference is √(2 × 177.08/18) on 45 df.
  near(slice?.gaps[0]?.size, 44, 1e-9);
  near((slice?.gaps[0]?.upper ?? 0) - 44, 2.0141 * Math.sqrt((2 * 177.0833) / 18), 1e-3);
  assert.deepEqual(
    told.map(({ support }) => support),
    ["clear", "unclear"],
  );
});

test("a trend is named by its shape, and codes that are not in order are ranked", async () => {
  const shapeOf = async (levels: number[], means: number[], scale?: "reciprocal") => {
    const csv = crossed({ x: levels }, 4, ([i = 0], run) => (means[i] ?? 0) + 0.2 * noise(run));
    const project = await modelled(csv, {
      treatments: "x",
      ...(scale && { scale: { kind: scale, shift: 0, power: 1, whole: 1 } }),
    });
    const [slice] = (await claimsOf(project)).told[0]?.views[0]?.slices ?? [];
    return [slice?.shape, slice?.bend, slice?.gaps[0]?.high];
  };
  assert.deepEqual(await shapeOf([0, 10, 20, 30], [10, 16, 19, 20]), ["rises", "slowing", "30"]);
  assert.deepEqual(await shapeOf([0, 10, 20, 30], [20, 19, 16, 10]), ["falls", "quickening", "0"]);
  assert.deepEqual(await shapeOf([0, 10, 20, 30], [10, 16, 19, 14]), ["peaks", "none", "20"]);
  assert.deepEqual(await shapeOf([0, 10, 20, 30], [10, 16, 12, 19]), ["ranked", "none", "30"]);
  assert.deepEqual(await shapeOf([1, 2, 3, 4], [10, 16, 19, 14]), ["ranked", "none", "3"]);
  assert.deepEqual(await shapeOf([0, 10, 20, 30], [10, 13, 16, 19], "reciprocal"), ["rises", "none", "30"]);
});

test("a peak must stand apart from both ends by the test that the letters use", async () => {
  // The error mean square is 4/3 on 12 df. The LSD is 1.78, and Tukey's allowance is q = 4.199 times the root of 1/3.
  const sliceWith = async (last: number) => {
    const rows = [10, 16, 19, last].flatMap((mean, i) => [-1, -1, 1, 1].map((error) => `${10 * i},${mean + error}`));
    return (await claimsOf(await modelled(`x,y\n${rows.join("\n")}`, { treatments: "x" }))).told[0]?.views[0]
      ?.slices[0];
  };
  const doubtful = await sliceWith(17);
  assert.deepEqual([doubtful?.shape, doubtful?.runners_up], ["ranked", ["30"]]);
  const clear = await sliceWith(16);
  assert.equal(clear?.shape, "peaks");
  near((clear?.gaps[1]?.upper ?? 0) - 3, 4.199 / Math.sqrt(3), 1e-3);
});

test("on a log scale a difference is a ratio, with its limits", async () => {
  const model = { response: "Cmax", treatments: "Formulation", blocks: "Subject+Period" };
  const scale = { kind: "log", shift: 0, power: 1, whole: 1 } as const;
  const project = await modelled(caseCalled("crossover"), { ...model, scale }, { confidence: 90 });
  const claims = await claimsOf(project);
  const [gap] = claims.told[0]?.views[0]?.slices[0]?.gaps ?? [];
  // The limits are those that come with the case, from least squares on the logs.
  assert.deepEqual([claims.measure, gap?.high], ["ratio", "T"]);
  for (const [got, want] of [
    [gap?.size, 1.013],
    [gap?.lower, 0.942],
    [gap?.upper, 1.089],
  ])
    near(got, want ?? 0, 6e-4);
  assert.match(flat(await textOf(project, "comparisons")), /Ratio from to .* 0\.987 0\.918 1\.06/);
});

test("random treatments are told as shares of the variation", async () => {
  // Each part is read at 1 above and 1 below its own size, so the error variance is 2 and the parts' is 250 − 1.
  const csv = crossed(
    { part: ["p1", "p2", "p3", "p4", "p5"] },
    2,
    ([part = 0], _, rep) => 50 + 10 * part + (rep ? 1 : -1),
  );
  const project = await modelled(csv, { treatments: "part", random: ["part"] });
  const { shares } = await claimsOf(project);
  assert.deepEqual(
    shares.map(({ term }) => term.id),
    ["part", "residual"],
  );
  near(shares[0]?.share, 249 / 251, 1e-6);
  assert.ok(!says(await messagesOf(project, "conclusion"), "no treatments"));
});

test("a square speaks for its own slope, which is never said to have no effect", async () => {
  const csv = crossed({ Temp: [150, 160, 170] }, 4, ([i], run) => (i === 1 ? 20 : 10) + 0.3 * noise(run));
  const claims = await claimsOf(await modelled(csv, { treatments: "Temp+I(Temp^2)", numeric: ["Temp"] }));
  assert.deepEqual([claims.told.map(({ kind }) => kind), claims.unclear.count], [["curve"], 0]);
  assert.deepEqual(
    claims.told[0]?.views[0]?.slices[0]?.means.map((mean) => Math.round(mean ?? 0)),
    [10, 20, 10],
  );
});

const WITH_CENTRE = [
  "Temp,Time,Stir,Feed,centre,y",
  ...Array.from({ length: 20 }, (_, i) => {
    const signs = [0, 1, 2, 3].map((k) => (i > 15 ? 0 : (i >> k) & 1 ? 1 : -1));
    return [
      ...signs.map((sign) => 20 + 5 * sign),
      Number(i > 15),
      (50 + 4 * (signs[0] ?? 0) + 2 * (signs[1] ?? 0) + (i > 15 ? 5 : 0) + 0.3 * noise(i)).toFixed(2),
    ].join();
  }),
].join("\n");

test("the centre runs are known by where they lie, and make no aliases when inert factors are dropped", async () => {
  const dropped = ["Stir", "Feed"].map((column) => ({ type: "role", column, role: "label" }) as const);
  for (const name of ["centre", "middle"]) {
    const numeric = ["Temp", "Time", "Stir", "Feed", name];
    const whole = await modelled(WITH_CENTRE.replace("centre", name), {
      treatments: `Temp*Time*Stir*Feed+${name}`,
      numeric,
    });
    const { claims, overview } = await contextFor(await edited(whole, ...dropped));
    assert.deepEqual(
      overview.anova.rows.flatMap(({ aliases }) => aliases),
      [],
    );
    const centre = claims.told.find(({ kind }) => kind === "centre")?.views[0];
    assert.equal(centre?.slices[0]?.gaps[0]?.high, centre?.control);
    near(centre?.slices[0]?.gaps[0]?.size, 5, 0.4);
  }
  const { claims, overview } = await contextFor(await edited(await pasted(WITH_CENTRE), ...dropped));
  assert.deepEqual(
    [...overview.anova.rows, ...claims.told].flatMap(({ aliases }) => aliases),
    [],
  );
  const towns = await modelled(caseCalled("column-called-centre"), {
    treatments: "centre+dose+age",
    numeric: ["dose", "age"],
  });
  assert.ok((await claimsOf(towns)).told.every(({ kind }) => kind === "effect"));
});

test("in a plan with centre runs, too, dropping inert factors leaves the effects with no aliases", async () => {
  const options = { levels: "Temp=100,140; Time=10,30; Stir=1,3; Feed=2,4", centre: "4" };
  const plan = await engine.call("plan", { kind: "factorial", options, seed: 3 });
  const at = (name: string, run: number) => Number(plan.runs.columns.find((each) => each.name === name)?.cells[run]);
  const results = Array.from({ length: 20 }, (_, run) => [
    (at("Temp", run) / 4 + at("Time", run) / 2 + 5 * at("centre", run) + noise(run) / 4).toFixed(2),
  ]);
  const project = await edited(
    emptyProject,
    { type: "use_plan", plan, draft: null, responses: ["y"] },
    { type: "cells", row: 0, column: plan.runs.columns.length, cells: results },
    { type: "role", column: "Stir", role: "label" },
    { type: "role", column: "Feed", role: "label" },
  );
  const { claims, overview } = await contextFor(project);
  assert.deepEqual(
    overview.anova.rows.flatMap(({ aliases }) => aliases),
    [],
  );
  assert.deepEqual(claims.told.map(({ term }) => term.id).sort(), ["Temp", "Time", "centre"]);
  const profiler = await textOf(await renamed(project, "centre", "middle"), "optimum");
  assert.match(profiler, /Temp/);
  assert.doesNotMatch(profiler, /middle/);
});

test("among many interactions, one that chance could give does not speak for the main effects", async () => {
  const levels = Object.fromEntries([..."ABCDE"].map((name) => [name, ["lo", "hi"]]));
  const sign = (at: number[]) => at.reduce((product, i) => product * (2 * i - 1), 1);
  // The error variance is 2 on 32 df, so an effect of 0.8 has P = 0.03.
  const csv = crossed(levels, 2, (at, _, rep) => 20 + 5 * (at[0] ?? 0) + 0.4 * sign(at.slice(0, 4)) + (rep ? 1 : -1));
  const claims = await claimsOf(await modelled(csv, { treatments: "A*B*C*D*E" }));
  assert.deepEqual([claims.told[0]?.term.id, claims.weak.first.map(({ term }) => term.id)], ["A", ["A:B:C:D"]]);
});

test("a conclusion that another reading of the design would overturn says so, until the question is answered", async () => {
  const project = await pasted(caseCalled("control"));
  const rival = (await messagesOf(project, "conclusion")).find(({ key }) => key.startsWith("If the answer is"));
  assert.deepEqual(rival?.values.term, { kind: "name", text: "kind" });
  const [question] = (await contextFor(project)).recognition.questions;
  const answered = await edited(project, {
    type: "answer",
    answers: { [question?.key ?? ""]: question?.chosen ?? "" },
  });
  assert.ok(!says(await messagesOf(answered, "conclusion"), "rests on a guess"));
});

test("an interaction is described, and reads as a referee would have it", async () => {
  const means = [
    [8, 17, 26],
    [13, 23, 26],
  ];
  const csv = crossed(
    { feed: ["Powder", "Juice"], dose: [0.5, 1, 2] },
    10,
    ([feed = 0, dose = 0], _, rep) => (means[feed]?.[dose] ?? 0) + (rep % 2 ? 3 : -3),
  );
  // The error variance is 10 on 54 df, so each margin is 2.005 × √2.
  assert.equal(
    flat(await textOf(await modelled(csv, { treatments: "feed*dose" }), "conclusion")).trim(),
    "Conclusion ========== feed Juice gave a higher y than Powder at dose 0.5 and 1 (by 5.0 and 6.0, each ± 2.8), but not " +
      "clearly at 2 (interaction P = 0.0088). With either feed, y rose with dose from 0.5 to 2, by 18.0 ± 2.8 for Powder " +
      "and 13.0 ± 2.8 for Juice. ± gives 95% confidence limits.",
  );
});

test("an excluded run is counted once in Methods", async () => {
  const project = applyChange(await exampleProject("montgomery-vascular-graft-rcbd"), { type: "exclude", rows: [3] });
  const methods = flat(await textOf(project, "methods"));
  assert.match(methods, /23 observations\. 1 run \(row 4\) was excluded/);
  assert.doesNotMatch(methods, /missing/);
});
