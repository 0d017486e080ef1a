import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Refusal } from "../../../web/engine/engine.ts";
import { plainText } from "../../../web/language/plain.ts";
import { projectAsText, projectFromText } from "../../../web/project/file.ts";
import { linkTo, projectInLink } from "../../../web/project/link.ts";
import { emptyProject } from "../../../web/project/project.ts";
import { edited, engine, pasted, pathOf, reloaded, textOf } from "../support.ts";

const REPAIRED = "Kind;Yield\nctrl;1,5\nCtrl;1,75\nctrl;NA\ndrug;2,5\ndrug;2,25\ndrug;2,75";

const planned = async () => {
  const plan = await engine.call("plan", { kind: "latin", options: { treatments: "4" }, seed: 1 });
  return { ...emptyProject, stages: [{ plan, draft: null, runs: [] }] };
};

test("remarks and plans are stored as messages, and come back from a file and a link as they were", async () => {
  const project = await pasted(REPAIRED);
  assert.ok(project.reading.length > 1 && project.reading.every((text) => typeof text === "object"));
  assert.deepEqual((await reloaded(project)).read, project.read);
  assert.deepEqual(projectInLink(linkTo(project, "https://example.org/")).reading, project.reading);
  const { stages } = await planned();
  assert.deepEqual((await reloaded(await planned())).stages[0]?.plan.name, stages[0]?.plan.name);
});

test("a repair that is both stored and made again is listed once", async () => {
  const project = await pasted("Kind,Yield\na,1\na,2\nb,4\nb,7");
  const typed = await edited(project, { type: "cells", row: 0, column: 1, cells: [["1,5"]] });
  const former = await reloaded({ ...typed, reading: ['Column "Yield" has decimal commas.'] });
  assert.equal((await textOf(former, "reading")).match(/decimal commas/g)?.length, 1);
});

test("answers are stored by ids and the user's own names", async () => {
  const project = await edited(await pasted(REPAIRED), { type: "reread", key: "case:Kind", answer: "keep" });
  assert.deepEqual(JSON.parse(projectAsText(project)).read.answers, { "case:Kind": "keep" });
});

const message = (key: unknown, values: unknown = {}) => ({ kind: "message", key, values });

const DAMAGED = [
  message("Line {line is short."),
  message("Line {line} is short."),
  message("{count, plural, one {# run}}", { count: 2 }),
  message("<b>Line"),
  message("Line {line}", { line: null }),
  message("Line {line}", { line: message("{lost}") }),
  message("Line", null),
  message(7),
  { kind: "joined", joint: "and", items: "a" },
  { kind: "joined", joint: "but", items: [] },
  { kind: "rounded", value: 1, precision: { decimals: "many" } },
  { kind: "rounded", value: "1", precision: "p" },
  { kind: "name" },
  { kind: "novel" },
  Array.from({ length: 500 }).reduce((inner) => [inner], "deep"),
  null,
  3,
];

test("a damaged message is refused when the file is opened, wherever it stands", async () => {
  const mistyped = { field: { text: "", message: "", over: "" } };
  const text = projectAsText({ ...(await pasted(REPAIRED)), stages: (await planned()).stages, mistyped });
  const places = [
    "reading[0]",
    "read.remarks.repairs[0].message",
    "read.remarks.assumptions[0].choices[0].label",
    "stages[0].plan.name",
    "stages[0].plan.notes[0]",
    "mistyped.field.message",
  ];
  for (const place of places) {
    for (const damaged of DAMAGED) {
      const file = JSON.parse(text);
      const path = place.match(/\w+/g) ?? [];
      path.slice(0, -1).reduce((part, key) => part[key], file)[path.at(-1) ?? ""] = damaged;
      assert.throws(
        () => projectFromText(JSON.stringify(file)),
        (fault) => fault instanceof Refusal && plainText(fault.text).includes(`damaged. The field ${place} is not`),
        `${place}: ${JSON.stringify(damaged)}`,
      );
    }
  }
});

test("plain text of format 1 is no template, and its plan's constraints are still found", async () => {
  const file = JSON.parse(readFileSync(pathOf("tests/web/samples/format-1.runsheet"), "utf8"));
  file.reading = ['Column "{odd" has <b> decimal commas.'];
  file.stages[0].plan.facts = [
    { label: "Constraints", text: "A + B <= 3" },
    { label: "Efficiency", text: "90%" },
  ];
  const project = projectFromText(JSON.stringify(file));
  assert.match(await textOf(project, "reading"), /Column "\{odd" has <b> decimal commas/);
  assert.deepEqual(
    project.stages[0]?.plan.facts.map(({ id }) => id),
    ["constraints", ""],
  );
});
