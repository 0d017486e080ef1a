// The tables of means and comparisons say what they compare, and name what they leave out.
import assert from "node:assert/strict";
import { test } from "node:test";
import { figuresIn, plainText } from "../../../../web/language/plain.ts";
import { applyChange } from "../../../../web/project/changes.ts";
import { edited, exampleProject, jsonOf, runsheet } from "../../support.ts";
import {
  blocksOf,
  caseCalled,
  claimsOf,
  crossed,
  fileOf,
  messagesOf,
  modelled,
  noise,
  says,
  tablesOf,
} from "./support.ts";

const OATS = "yates-oats-split-plot";

test("comparisons within each level say that each level is its own family", async () => {
  const project = await exampleProject(OATS, { type: "setting", key: "within", value: "variety" });
  const messages = await messagesOf(project, "comparisons");
  assert.ok(says(messages, "is a family of its own") && says(messages, "at the same level of"));
  assert.ok(!says(messages, "among all the pairs"));
  const duncan = applyChange(project, { type: "setting", key: "compare", value: "duncan" });
  assert.ok(!says(await messagesOf(duncan, "comparisons"), "is held within each"));
});

test("all tables of means include an interaction that is not significant", async () => {
  const captions = (await tablesOf(await exampleProject(OATS), "all-means")).flatMap(({ caption }) => caption ?? []);
  assert.deepEqual(captions, ["variety", "nitrogen", "variety × nitrogen"]);
});

test("units are converted on a transformed scale too", async () => {
  const csv = "trt,y\na,10\na,1000\nb,1000\nb,100000";
  const scale = { kind: "log", shift: 0, power: 1, whole: 1 } as const;
  const { means } = await jsonOf(await modelled(csv, { treatments: "trt", scale }, { "unit-factor": 0.5 }), "means");
  assert.deepEqual(
    means.map(({ mean, original }) => [Math.round(mean), Math.round(original)]),
    [
      [2, 50],
      [4, 5000],
    ],
  );
});

test("the table of all responses has the P of the very means that it letters", async () => {
  const csv = caseCalled("control")
    .trim()
    .split("\n")
    .map((line, i) => `${line},${i ? (5 + noise(i)).toFixed(2) : "z"}`)
    .join("\n");
  const project = await edited(await modelled(csv, { treatments: "kind*dose", blocks: "block" }, { term: "kind" }), {
    type: "role",
    column: "z",
    role: "response",
  });
  const [, means] = await tablesOf(project, "responses");
  const [p] = figuresIn(means?.rows.find(({ cells }) => plainText(cells[0] ?? "") === "F test")?.cells ?? []);
  // The control and the kinds together have (48.891 + 11.937)/2 against 1.2908: F = 23.56 on 2 and 12 df.
  assert.ok(Math.abs((p?.value ?? 1) / (1 + (2 * 23.563) / 12) ** -6 - 1) < 1e-3, String(p?.value));
});

test("the letters of many cells compare within slices, unless all pairs are asked for", async () => {
  const csv = crossed(
    { diet: ["lean", "rich", "mixed"], week: [0, 2, 4, 6, 8, 10] },
    3,
    ([diet = 0, week = 0], run) => 10 + week * (1 + diet) + noise(run),
  );
  const project = await modelled(csv, { treatments: "diet*week" });
  const lettersOf = async (given = project) =>
    (await tablesOf(given, "means"))[0]?.rows.map(({ cells }) => plainText(cells.at(-1) ?? ""));
  assert.deepEqual((await lettersOf())?.slice(-3), ["cA", "bA", "aA"]);
  assert.ok((await lettersOf())?.every((letters) => /^[abc]+[A-F–]+$/.test(letters)));
  assert.ok(says(await messagesOf(project, "methods"), "Means for {term} were compared"));
  assert.ok(
    (await lettersOf(applyChange(project, { type: "setting", key: "all-pairs", value: true })))?.some((letters) =>
      /[d-z]/.test(letters),
    ),
  );
});

test("long runs of letters are shortened, and letters past z give way to a note", async () => {
  const entries = (count: number, step: number) =>
    modelled(
      crossed(
        { entry: Array.from({ length: count }, (_, i) => `E${i + 1}`) },
        2,
        ([i = 0], _, rep) => 50 + step * i + (rep ? 1 : -1),
      ),
      { treatments: "entry" },
    );
  const letters = (await tablesOf(await entries(20, 0.9), "means"))[0]?.rows.map(({ cells }) =>
    plainText(cells.at(-1) ?? ""),
  );
  assert.ok(letters?.some((own) => /^[a-z]–[a-z]$/.test(own)) && letters.every((own) => own.length <= 3));
  assert.ok(says(await messagesOf(await entries(60, 3), "means"), "too many groups for letters"));
});

test("past the limit on means compared in pairs, the entries are still ranked, and the other topics say so", async () => {
  const csv = crossed(
    { entry: Array.from({ length: 2600 }, (_, i) => `E${i + 1}`) },
    2,
    ([i = 0], run) => 50 + (i % 7) + noise(run),
  );
  const project = await modelled(csv, { treatments: "entry" });
  assert.equal((await jsonOf(project, "means")).means.length, 2600);
  assert.equal((await claimsOf(project)).told[0].views[0].slices[0].shape, "ranked");
  for (const topic of ["comparisons", "contrasts"]) {
    const limit = (await messagesOf(project, topic)).find(({ key }) => key.includes("the limit is"));
    assert.deepEqual([limit?.values.count, limit?.values.most], [2600, 2500], topic);
  }
});

test("Dunnett's control is the level that is named like one, and is otherwise asked for", async () => {
  const model = { response: "Signal", treatments: "Group" };
  for (const name of ["Vehicle", "Untreated check", "DMSO"]) {
    const project = await modelled(caseCalled("vehicle").replaceAll("Vehicle", name), model, { compare: "dunnett" });
    assert.equal((await jsonOf(project, "comparisons")).comparisons.control, name);
    const [view] = (await claimsOf(project)).told[0]?.views ?? [];
    assert.deepEqual(
      view?.slices[0]?.gaps.flatMap(({ clear, high, low }) => (clear ? [high, low] : [])),
      [name, "Drug C"],
    );
  }
  const unnamed = caseCalled("vehicle").replaceAll("Vehicle", "Drug D");
  const project = await modelled(unnamed, model, { compare: "dunnett" });
  const blocks = await blocksOf(project, "comparisons");
  assert.ok(!blocks.some(({ kind }) => kind === "table"));
  assert.ok(says(await messagesOf(project, "comparisons"), "Which level is the control?"));
  const chosen = applyChange(project, { type: "setting", key: "control:Group", value: "Drug B" });
  assert.equal((await claimsOf(chosen)).told[0]?.views[0]?.control, "Drug B");

  const refused = runsheet(["analyze", "-", "--compare", "dunnett"], unnamed);
  assert.equal(refused.status, 2);
  assert.match(refused.err, /--control/);
  assert.equal(runsheet(["analyze", fileOf("vehicle"), "--compare", "dunnett", "--control", "Drug A"]).status, 0);
});
