// What the search says of each topic is borne out by the gallery.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gallery } from "../../../web/examples/gallery.ts";
import { applicable } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { PREREQUISITES } from "../../../web/report/topics/prerequisites.ts";
import { contextFor, exampleFile, exampleProject, runsheet } from "../support.ts";

const offered = new Map();
for (const { id, settings = {} } of gallery) {
  const changes = Object.entries(settings).map(([key, value]) => ({ type: "setting", key, value }));
  offered.set(id, await applicable(analysisTopics, await contextFor(await exampleProject(id, ...changes))));
}

test("every topic that some example lacks says what it needs", () => {
  assert.deepEqual(Object.keys(PREREQUISITES).sort(), analysisTopics.map(({ id }) => id).sort());
  const silent = analysisTopics.filter(
    (topic) => !topic.requires && [...offered.values()].some((all) => !all.includes(topic)),
  );
  assert.deepEqual(
    silent.map(({ id }) => id),
    [],
  );
});

test("each topic applies to the example that is offered for it", () => {
  const wrong = Object.entries(PREREQUISITES).filter(
    ([id, { example }]) => example && !offered.get(example)?.some((topic) => topic.id === id),
  );
  assert.deepEqual(
    wrong.map(([id]) => id),
    [],
  );
});

test("no design can have more than twelve questions in more depth", () => {
  const onDemand = analysisTopics.filter(({ placement }) => placement === "demand");
  assert.ok(onDemand.every(({ group }) => group));
  assert.ok(new Set(onDemand.map(({ group }) => group)).size <= 12);
});

test("whole plots that are numbered again in each block are not taken for sites", () => {
  assert.deepEqual(
    offered.get("yates-oats-split-plot").filter(({ id }) => ["sites", "stability"].includes(id)),
    [],
  );
});

test("the command too says what a topic needs", () => {
  const { status, err } = runsheet(["analyze", exampleFile("montgomery-vascular-graft-rcbd"), "--show", "slices"]);
  assert.equal(status, 2);
  assert.match(err, /needs two treatment factors/);
});
