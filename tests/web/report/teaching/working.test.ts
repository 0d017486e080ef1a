// The working against the books' intermediate figures, as the command prints them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { reportAsHtml } from "../../../../web/export/html.ts";
import { reportAsLatex } from "../../../../web/export/latex.ts";
import { reportAsMarkdown } from "../../../../web/export/markdown.ts";
import { figuresIn, inlinesOf, plainText } from "../../../../web/language/plain.ts";
import { applyChange, type Change } from "../../../../web/project/changes.ts";
import { takeIn } from "../../../../web/project/intake.ts";
import type { Project } from "../../../../web/project/project.ts";
import type { workingAsJson } from "../../../../web/report/blocks/working-blocks.ts";
import { workingTopic } from "../../../../web/report/topics/teaching/working.ts";
import { contextFor, engine, exampleFile, exampleProject, runsheet } from "../../support.ts";

type Working = ReturnType<typeof workingAsJson>;

const setting = (key: string, value: string | number): Change => ({ type: "setting", key, value });

function reader({ notes, routes }: Working) {
  const lines = routes.flatMap(({ steps }) => steps.flatMap((step) => step.lines));
  /** A column of the first table that has this heading, and the other one if it is given. */
  const column = (heading: string, other = heading) => {
    const table = lines.find(({ headings }) => headings?.includes(heading) && headings.includes(other));
    return table?.rows?.map((cells) => cells[table.headings.indexOf(heading)]) ?? [];
  };
  const line = (name: string) => lines.find(({ text }) => text.startsWith(`${name} = `));
  return {
    notes,
    routes: routes.map(({ id }) => id),
    text: lines.map(({ text }) => text).join("\n"),
    column,
    line: (name: string) => line(name)?.text,
    values: (...names: string[]) => names.map((name) => line(name)?.value),
  };
}

async function workingFor(project: Project) {
  const json = await workingTopic.json?.(await contextFor(project));
  return reader((json as { working: Working }).working);
}

const workingOf = async (id: string, ...changes: Change[]) => workingFor(await exampleProject(id, ...changes));
const projectFrom = async (csv: string) => (await takeIn(engine, new TextEncoder().encode(csv))).project;

/** Each to the last decimal that the book prints. */
function assertPrinted(got: readonly unknown[], printed: string) {
  const wanted = printed.split(" ");
  const shown = got.map((value, i) => Number(value).toFixed(wanted[i]?.split(".")[1]?.length ?? 0));
  assert.deepEqual(shown, wanted);
}

test("Natrella's flame tests give table 12-2 pass by pass, its checks and its threshold", async () => {
  const { routes, column, line, values, text } = await workingOf("natrella-flame-factorial");
  assert.deepEqual(routes, ["yates"]);
  assert.equal(column("Cell").join(" "), "(1) a b ab c ac bc abc d ad bd abd cd acd bcd abcd");
  assertPrinted(column("(1)"), "7.3 7.4 6.7 7.8 7.0 7.5 6.5 7.3 -1.1 -1.6 -1.1 -1.4 -1.0 -2.5 -1.5 -2.7");
  assertPrinted(column("(2)"), "14.7 14.5 14.5 13.8 -2.7 -2.5 -3.5 -4.2 0.1 1.1 0.5 0.8 -0.5 -0.3 -1.5 -1.2");
  assertPrinted(column("(3)"), "29.2 28.3 -5.2 -7.7 1.2 1.3 -0.8 -2.7 -0.2 -0.7 0.2 -0.7 1.0 0.3 0.2 0.3");
  assertPrinted(column("(4) = g"), "57.5 -12.9 2.5 -3.5 -0.9 -0.5 1.3 0.5 -0.9 -2.5 0.1 -1.9 -0.5 -0.9 -0.7 0.1");
  assert.match(line("(Σ g^2)/N") ?? "", /= 3506\.4\/16 = 219\.15$/);
  assert.equal(column("ab").join(""), "++++−−−−−−−−++++");
  assert.match(line("SS_pooled") ?? "", /= 5\.17\/16 =/);
  assertPrinted(values("G", "check", "MS_error", "w"), "57.5 219.15 0.0646 2.61");
  assert.match(text, /t = 2\.571.*A and AB have a total/s);
});

test("Natrella's half fraction has its relation multiplied out, and each line its aliases", async () => {
  const { column, values, text } = await workingOf("natrella-flame-half-fraction");
  assert.match(text, /D = ABC, so that I = ABCD.*A × ABCD = A\^2 BCD = BCD/s);
  assert.deepEqual(column("Term").slice(1, 5), ["A + BCD", "B + ACD", "AB + CD", "C + ABD"]);
  assertPrinted(column("(3) = g"), "28.8 -6.8 0.8 -2.0 -1.4 -0.2 -0.6 -0.2");
  assertPrinted(values("check", "w"), "110.34 1.18");
});

test("Cameron's example comes out in his signs, with both of his checks", async () => {
  const { column, line, text } = await workingOf("cameron-random-numbers-factorial", setting("differences", "cameron"));
  assertPrinted(column("(1)").slice(0, 10), "80 142 96 52 31 112 72 162 40 24");
  assertPrinted(column("(4) = g"), "747 -111 -189 -11 -17 81 -97 117 -7 71 153 -21 165 215 -115 -21");
  assertPrinted(column("g^2/N").slice(0, 4), "34875.5625 770.0625 2232.5625 7.5625");
  assertPrinted(column("Effect (2 g)/N").slice(1, 3), "-13.875 -23.625");
  assert.match(line("(Σ g^2)/N") ?? "", /= 752176\/16 = 47011$/);
  assert.match(text, /Σ g = .* = 960\ncheck = 16 × 60 = 960/);
  const usual = await workingOf("cameron-random-numbers-factorial");
  assertPrinted(usual.column("(4) = g").slice(0, 4), "747 111 189 -11");
});

test("mixed factorials have Cameron's divisors, his reducing check and his collapsed table", async () => {
  const worked = async (levels: number[], treatments: string) => {
    const cells = levels.reduce((product, count) => product * count);
    const levelsOf = (cell: number) =>
      levels.map((count, i) => Math.floor(cell / levels.slice(0, i).reduce((a, b) => a * b, 1)) % count);
    const rows = Array.from({ length: cells }, (_, cell) => [...levelsOf(cell), (cell * cell * 7) % 23].join());
    const csv = [`${treatments.replaceAll("*", ",")},y`, ...rows].join("\n");
    const changes: Change[] = [{ type: "model", model: { treatments, blocks: "" } }, setting("differences", "cameron")];
    return workingFor(changes.reduce(applyChange, await projectFrom(csv)));
  };
  const twelve = "24 120 24 120 16 80 16 80 48 240 48 240";
  const mixed = await worked([4, 3, 2], "A*B*C");
  assertPrinted(mixed.column("d"), `${twelve} ${twelve}`);
  assertPrinted(mixed.column("df", "Line").slice(0, 8), "1 3 2 6 1 3 2 6");
  assert.equal(mixed.column("Multipliers")[0], "(1, 1, 1, 1) (3, 1, −1, −3) (1, −1, −1, 1) (1, −3, 3, −1)");
  const square = await worked([3, 3], "A*B");
  assertPrinted(square.column("d"), "9 6 18 6 4 12 18 12 36");
  assert.match(square.text, /in turn: \(3, −1, 1\) and \(3, −1, 1\)\./);
  for (const { text } of [mixed, square]) {
    assert.match(text, /Σ g\^2\/d = .* = (\d+)\ncheck = .* = \1\n/);
    assert.match(text, /Σ g = .* = (-?\d+)\ncheck = \1\n/);
  }
});

test("Montgomery's grafts give the sums of example 4.1", async () => {
  const { routes, column, line, values } = await workingOf("montgomery-vascular-graft-rcbd");
  assert.deepEqual(routes, ["totals", "fits"]);
  assertPrinted(column("Total B"), "350.8 359.0 364.0 362.2 341.3 377.8");
  assert.match(line("C") ?? "", /= 2155\.1\^2\/24 =/);
  assert.match(line("SS_total") ?? "", /= 193999\.31 − /);
  assert.match(line("SS_pressure") ?? "", /= \(556\.9\^2 \+ 550\.1\^2 \+ 533\.5\^2 \+ 514\.6\^2\)\/6 − /);
  assertPrinted(values("SS_total", "SS_pressure", "SS_batch", "SS_error"), "480.31 178.17 192.25 109.89");
  assertPrinted(values("df_error", "MS_pressure", "MS_error", "F_pressure"), "15 59.39 7.33 8.11");
});

test("the lost graft is filled in as in equation 4.21 and table 4.8, and then tested exactly", async () => {
  const { notes, routes, line, values, text } = await workingOf("montgomery-vascular-graft-rcbd-missing");
  assert.match(notes.join(), /No hand formula gives the exact tests/);
  assert.deepEqual(routes, ["missing", "fits"]);
  assert.match(line("x") ?? "", /= \(6 × 267\.5 \+ 4 × 455\.4 − 2060\.4\)\/15 = .* = 91\.08$/);
  assertPrinted(values("SS_pressure", "SS_batch", "SS_error", "SS_total"), "166.14 189.52 101.70 457.36");
  assertPrinted(values("df_error", "MS_error"), "14 7.26");
  // The exact figure is from R's aov.
  assert.match(text, /SS_pressure = RSS_without − RSS_with = .* = 163\.3982\n/);
});

test("the Graeco-Latin square, less 25, gives the coded totals of example 4.4", async () => {
  const { notes, column, values } = await workingOf(
    "montgomery-rocket-propellant-graeco-latin",
    setting("subtract", 25),
  );
  assert.match(notes[0] ?? "", /^25 has been subtracted from every value\./);
  const totals = new Map(column("assembly").map((level, i) => [level, column("Total B", "assembly")[i]]));
  assertPrinted(
    ["alpha", "beta", "gamma", "delta", "epsilon"].map((level) => totals.get(level)),
    "10 -6 -3 -4 13",
  );
  assertPrinted(values("SS_formulation", "SS_assembly", "SS_error", "SS_total"), "330 62 66 676");
});

test("the catalysts give the Q, both orders of fitting and the recovery of section 4.4", async () => {
  const { routes, column, line, values } = await workingOf("montgomery-catalyst-bibd");
  assert.deepEqual(routes, ["balanced", "fits"]);
  assert.match(line("Q_1") ?? "", /= 218 − \(221 \+ 224 \+ 218\)\/3 =/);
  const thirds = column("Q").map((q) => 3 * Number(q));
  assertPrinted(thirds, "-9 -7 -4 20");
  assertPrinted(column("Adjusted mean"), "71.375 71.625 72.000 75.000");
  assertPrinted(values("λ", "SS_total", "SS_batch", "SS_catalyst", "SS_error", "SED"), "2 81 55 22.75 3.25 0.6982");
  assertPrinted(values("SS_(catalyst, unadjusted)", "SS_(batch, adjusted)", "V_blocks"), "11.667 66.083 8.02");
  assertPrinted(column("Between blocks"), "10.5 -3.5 -0.5 -6.5");
  assertPrinted(column("Combined"), "-1.09 -0.88 -0.50 2.47");
});

test("the thermometers give the steps of Natrella's Youden square", async () => {
  const { column, values } = await workingOf("natrella-thermometers-youden");
  assertPrinted(values("Q_A", "Q′_1", "SS_thermometer", "SS_set", "SS_order"), "49 -20.67 2640 627.143 15.524");
  assertPrinted(
    values("SS_total", "SS_error", "MS_error", "w_thermometer", "w_order"),
    "3297.81 15.143 2.524 6.13 2.61",
  );
  assertPrinted(column("Adjusted mean").slice(0, 2), "64.238 41.810");
  assertPrinted(column("Effect Q′/(E r)").slice(0, 1), "-8.86");
});

test("the nickel rods give the steps of Natrella's chain block", async () => {
  const { column, values } = await workingOf("natrella-nickel-chain-block");
  assertPrinted(values("D_1", "D_2", "D_3", "L", "H", "β_1", "β_2", "β_3"), "30 -26 -32 112 2.33 4.67 0.50 -5.17");
  assertPrinted(
    column("Adjusted mean").slice(0, 13),
    "4.75 6.25 8.25 4.75 5.92 6.42 8.42 4.92 4.33 5.83 1.83 1.33 6.33",
  );
  assertPrinted(values("S_ring", "S_1", "S_2", "S_3", "SS_error"), "32.667 26.5 34.5 25 118.667");
  assertPrinted(values("SS_plate", "SS_total", "SS_rod", "MS_error"), "1377.333 1918 422 11.867");
});

test("Natrella's allowances for blocks and for a Latin square", async () => {
  assertPrinted((await workingOf("natrella-resistor-gain-rcbd")).values("w_test_set", "w_resistor"), "2.18 1.58");
  const square = await workingOf("natrella-reference-cells-latin-square");
  assertPrinted(square.values("w_day", "w_cell", "w_thermometer"), "6.6 6.6 6.6");
});

test("unequal groups get Kramer's allowance, and no square is shown past the digits that are right", async () => {
  const worked = async (rows: string[]) => workingFor(await projectFrom(["group,yield", ...rows].join("\n")));
  const unequal = await worked(["a,1", "a,4", "a,7", "b,3", "b,6", "c,5", "c,8"]);
  // A table has q = 5.04 for 3 means and 4 df; the error is 27/4, and the sizes are 3 and 2.
  assertPrinted(unequal.values("n", "w_group"), `2.4 ${(5.04 * Math.sqrt(27 / 4 / 2.4)).toFixed(2)}`);
  const long = await worked(
    Array.from({ length: 3000 }, (_, i) => `${"abc"[i % 3]},${(900.1 + 50 * (i % 7)).toFixed(1)}`),
  );
  assert.match(long.line("C") ?? "", new RegExp(`= 3150000\\.0\\^2/3000 = ${3150000n ** 2n}/3000 =`));
});

test("partly confounded totals are those of Yates's clear replicates", async () => {
  const { values } = await workingOf("yates-potatoes-partial-confounding");
  assertPrinted(values("g′_NK", "g′_ND", "g′_KD", "g′_NKD"), "26 208 -526 -33");
});

test("a scale and runs set aside are named, and a total knows its rows in the table", async () => {
  const changes: Change[] = [
    { type: "exclude", rows: [0] },
    { type: "model", model: { blocks: "", scale: { kind: "log", shift: 0, power: 1, whole: 1 } } },
  ];
  const { notes } = await workingOf("montgomery-vascular-graft-rcbd", ...changes);
  assert.deepEqual(notes, ["The working is on the scale log10(yield).", "Set aside: row 1."]);
  const [section] = await workingTopic.build(
    await contextFor(await exampleProject("montgomery-vascular-graft-rcbd", ...changes)),
  );
  const steps = section?.blocks.flatMap((block) => (block.kind === "beside" ? (block.parts[1] ?? []) : []));
  const first = steps?.find((block) => block.kind === "table")?.rows[0]?.cells ?? [];
  assert.equal(plainText(first[0] ?? ""), "8500");
  assert.deepEqual(figuresIn(first).find(({ rows }) => rows)?.rows, [1, 2, 3, 4, 5]);
});

test("a sentence of the working keeps its symbols as mathematics, and its figures explained", async () => {
  const [section] = await workingTopic.build(await contextFor(await exampleProject("montgomery-vascular-graft-rcbd")));
  const steps = section?.blocks.flatMap((block) => (block.kind === "beside" ? (block.parts[1] ?? []) : [])) ?? [];
  const sentence = steps
    .flatMap((block) => (block.kind === "paragraph" ? [block.text] : []))
    .find((text) => figuresIn(text).some(({ explain }) => explain === "df"));
  assert.ok(sentence);
  // A table of the studentized range has 4.08 at 5%, for 4 means and 15 df.
  assertPrinted(
    figuresIn(sentence).map(({ value }) => value),
    "5 4 15 4.08",
  );
  assert.deepEqual(
    inlinesOf(sentence).filter((part) => typeof part === "object" && part.kind === "math"),
    [{ kind: "math", formula: "q" }],
  );
});

test("squares and functions of a column are written as a reader would write them", async () => {
  const rows = Array.from({ length: 12 }, (_, i) => `${1 + (i % 4)},${1 + (i % 3)},${(i * i * 7) % 23}`);
  const project = await projectFrom(["feed rate,dose,y", ...rows].join("\n"));
  const model = {
    treatments: "`feed rate` + I(`feed rate`^2) + log(dose)",
    blocks: "",
    numeric: ["feed rate", "dose"],
  };
  const { text } = await workingFor(applyChange(project, { type: "model", model }));
  assert.match(text, /SS_\(feed rate²\) = .*SS_log\(dose\) = /s);
  assert.doesNotMatch(text, /I\(|`/);
});

test("reports set the formulas, and keep a user's names as text", async () => {
  const csv = "a_b$<i>,y\nx,1\nx,2\nz,4\nz,7\n";
  const project = await projectFrom(csv);
  const report = { title: "", notes: "", sections: await workingTopic.build(await contextFor(project)) };
  const latex = reportAsLatex(report);
  assert.ok(latex.includes("C=\\frac{{G}^{2}}{N}=\\frac{{14}^{2}}{4}=\\frac{196}{4}=49"));
  assert.ok(latex.includes("{\\textrm{SS}}_{\\textrm{a\\_b\\$$<$i$>$}}"));
  const html = reportAsHtml(report, () => "");
  assert.ok(html.includes("<mfrac><msup><mn>14</mn><mn>2</mn></msup><mn>4</mn></mfrac>") && !html.includes("<i>"));
  assert.ok(reportAsMarkdown(report).includes("C = G^2/N = 14^2/4 = 196/4 = 49"));
});

test("the command prints the working when asked, for data and for a plan", () => {
  const args = ["analyze", exampleFile("montgomery-catalyst-bibd")];
  assert.doesNotMatch(runsheet(args).out, /The working/);
  assert.match(runsheet([...args, "--working"]).out, /C = G\^2\/N = 870\^2\/12 = 756900\/12 = 63075/);
  const { working } = JSON.parse(runsheet([...args, "--working", "--json"]).out);
  assertPrinted(reader(working).values("SS_catalyst"), "22.75");
  const plan = runsheet(["plan", "fraction", "--factors", "5", "--generators", "D=AB, E=-AC", "--show", "working"]);
  assert.match(plan.out, /ABD × \(−ACE\) = −A\^2 BCDE = −BCDE/);
  assert.match(plan.out, /I = ABD = −ACE = −BCDE.*A = BD = −CE = −ABCDE/s);
});
