import assert from "node:assert/strict";
import { test } from "node:test";
import { entriesOf, exampleEntries } from "../../../web/app/search/entries.ts";
import { finderOf } from "../../../web/app/search/finder.ts";
import { PLAN_NAMES, PLAN_TOPIC_NAMES, TOPIC_NAMES, WAY_NAMES } from "../../../web/app/search/other-names.ts";
import { WAYS } from "../../../web/app/search/ways.ts";
import { gallery } from "../../../web/examples/gallery.ts";
import { engine } from "../support.ts";

const entries = entriesOf(await engine.call("families", {}), []);
const find = finderOf(entries);
const nameOf = (entry) => `${entry.kind} ${entry.id ?? entry.way?.id ?? entry.example?.id ?? ""}`.trim();
const first = (query) => nameOf(find(query)[0].entry);

test("other packages' names lead first to the method", () => {
  const expected = {
    ANCOVA: "way covariate",
    rcbd: "plan randomized-blocks",
    CD: "topic comparisons",
    "LS-means": "topic means",
    "gage r&r": "topic gauge",
    desdobramento: "topic slices",
    "parcela subdividida": "plan split-plot",
    "analise conjunta": "topic sites",
    Tukey: "topic comparisons",
    "sample size": "plan_topic power",
  };
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((query) => [query, first(query)])), expected);
});

test("a word that is half typed or misspelt is found, and nonsense is not", () => {
  assert.equal(first("desdob"), "topic slices");
  assert.equal(first("kruskall wallis"), "topic other-tests");
  assert.deepEqual(find("zzzzqq"), []);
  assert.deepEqual(find(" "), []);
});

test("examples and meanings are found too", () => {
  assert.ok(find("oats").some(({ entry }) => nameOf(entry) === "example yates-oats-split-plot"));
  assert.ok(find("degrees of freedom").some(({ entry }) => entry.kind === "explanation"));
});

test("every other name and every example belongs to something", () => {
  const known = entries.map(nameOf);
  const named = Object.entries({ topic: TOPIC_NAMES, plan: PLAN_NAMES, plan_topic: PLAN_TOPIC_NAMES, way: WAY_NAMES });
  const asked = named.flatMap(([kind, names]) => Object.keys(names).map((id) => `${kind} ${id}`));
  assert.deepEqual(
    asked.filter((each) => !known.includes(each)),
    [],
  );
  assert.deepEqual(
    WAYS.filter(({ example }) => example && !gallery.some(({ id }) => id === example)),
    [],
  );
});

test("the gallery is searched by everyday words, sources and misprints, in either spelling", () => {
  const inGallery = finderOf(exampleEntries());
  const ids = (query) => inGallery(query).map(({ entry }) => nameOf(entry).replace("example ", ""));
  for (const word of ["paired", "regression", "dose"])
    assert.ok(
      ids(word).some((id) => id.startsWith("made-up")),
      word,
    );
  for (const words of [
    "split plot",
    "Yates's algorithm",
    "adjusted means",
    "Tukey's test",
    "aliases",
    "bad value",
    "missing value",
  ])
    assert.ok(ids(words).length > 0, words);
  assert.ok(ids("daniel logs").includes("daniel-drill-2x2x2x2"));
  assert.deepEqual(ids("randomised").toSorted(), ids("randomized").toSorted());
  for (const { id } of gallery.filter(({ misprint }) => misprint)) assert.ok(ids("misprint").includes(id), id);
  assert.deepEqual(ids("zzzzqq"), []);
});
