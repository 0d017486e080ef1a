// Damaged formulas and project files: each is read or refused, and no fault of the program reaches the user.
// RUNSHEET_TRIALS asks for more than the few of a quick run.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { Refusal } from "../../../web/engine/engine.ts";
import { sectionsAsText } from "../../../web/export/text.ts";
import { applyChange } from "../../../web/project/changes.ts";
import { withComputed } from "../../../web/project/computed.ts";
import { projectAsText, projectFromText } from "../../../web/project/file.ts";
import { builtSections } from "../../../web/report/standing.ts";
import { applicable } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { contextFor, engine, exampleProject, pathOf } from "../support.ts";

const TRIALS = Number(process.env.RUNSHEET_TRIALS ?? 150);

/** Park and Miller's generator. */
function chance(seed) {
  let state = seed;
  const below = (count) => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
  return { below, oneOf: (items) => items[below(items.length)] };
}

async function firstView(project) {
  const context = await contextFor(project);
  const shown = analysisTopics.filter(({ placement }) => placement !== "demand");
  for (const topic of await applicable(shown, context))
    assert.doesNotMatch(sectionsAsText(await builtSections(topic, context)), /NaN|\[object /);
}

/** Fails with the inputs that broke the program, and where all or none were read, since the test would then show little. */
async function assertSurvives(make, read) {
  const [faults, random] = [[], chance(7)];
  let refused = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const { input, about = input } = make(random);
    try {
      await read(input);
    } catch (fault) {
      if (fault instanceof Refusal && !/^Runsheet failed/.test(fault.message)) refused++;
      else
        faults.push(
          `${about}: ${String(fault).slice(0, 200)} ${fault.stack.split("\n").find((line) => / at /.test(line))}`,
        );
    }
  }
  assert.deepEqual(faults, []);
  assert.ok(refused > 0 && refused < TRIALS, `${refused} were refused`);
}

const SIGNS = [
  ..."+-*/:^(),`×²\\ .=~|%'\"\0\n−",
  "I(",
  "log(",
  "sqrt(",
  "^2",
  "^99",
  "1",
  "0",
  "1e999",
  "-1",
  "((((",
  "é",
  "😀",
];

/** A sound formula with a few pieces put in or taken out. */
const damaged =
  (sound, words) =>
  ({ below, oneOf }) => {
    const pieces = oneOf(sound).match(/\w+|./g);
    for (let edits = 1 + below(3); edits > 0; edits--)
      pieces.splice(below(pieces.length + 1), below(3), ...[oneOf(oneOf([SIGNS, words]))].slice(below(4) ? 0 : 1));
    return { input: pieces.join("") };
  };

const oats = await exampleProject("yates-oats-split-plot");
const COLUMNS = ["variety", "nitrogen", "block", "whole_plot", "row", "yield"];

for (const field of ["treatments", "blocks"]) {
  test(`a damaged formula of ${field}`, () =>
    assertSurvives(
      damaged(
        ["variety*nitrogen", "block/whole_plot", "(variety+nitrogen+row)^2", "variety+I(nitrogen^2)", "block+`row`"],
        COLUMNS,
      ),
      (formula) => firstView(applyChange(oats, { type: "model", model: { [field]: formula } })),
    ));
}

test("a damaged formula of a computed column", () =>
  assertSurvives(
    damaged(
      ["100*yield/row", "log(yield)-nitrogen^2", "sqrt(yield)+(row-1)", "yield/nitrogen"],
      [...COLUMNS, "exp(", "mean(", "abs("],
    ),
    async (formula) =>
      firstView(applyChange(await withComputed(engine, oats, "made", formula), { type: "response", name: "made" })),
  ));

const ODD = [
  null,
  true,
  0,
  -1,
  0.5,
  1e308,
  2 ** 31,
  "",
  "nobody",
  "__proto__",
  "a:b",
  [],
  [[]],
  [null],
  [-1],
  ["nobody"],
  {},
  { kind: "x" },
];

const placesIn = (value, path = []) =>
  typeof value === "object" && value !== null
    ? Object.keys(value)
        .slice(0, Array.isArray(value) ? 2 : undefined)
        .flatMap((key) => [[...path, key], ...placesIn(value[key], [...path, key])])
    : [];

test("a damaged project file", () => {
  const samples = readdirSync(pathOf("tests/web/samples")).filter((name) => name.endsWith(".runsheet"));
  return assertSurvives(
    ({ below, oneOf }) => {
      const name = oneOf(samples);
      const project = JSON.parse(readFileSync(pathOf(`tests/web/samples/${name}`), "utf8"));
      const [path, value] = [oneOf(placesIn(project)), below(8) ? oneOf(ODD) : undefined];
      path.slice(0, -1).reduce((at, key) => at[key], project)[path.at(-1)] = value;
      return { input: JSON.stringify(project), about: `${name} ${path.join(".")} = ${JSON.stringify(value)}` };
    },
    (text) => firstView(projectFromText(projectAsText(projectFromText(text)))),
  );
});
