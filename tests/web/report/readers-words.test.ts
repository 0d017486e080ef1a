// A report shows terms and scales as a reader would write them, and a formula may be typed in the same way.
import assert from "node:assert/strict";
import { test } from "node:test";
import { resolve, stating } from "../../../web/project/resolve.ts";
import { contextFor, edited, engine, pasted, runsheet } from "../support.ts";

const runs = (heading: string) =>
  [
    heading,
    ...Array.from({ length: 18 }, (_, run) => {
      const [time, feed] = [run % 3, Math.floor(run / 3) % 3];
      const weight = 20 + 3 * time + 4 * (time - 1) ** 2 + 2 * time * feed + ((run * run * 37) % 11) / 10;
      return [10 + 5 * time, 1 + feed, weight].join();
    }),
  ].join("\n");

test("no topic shows the syntax of a formula, a flag, or Box and Cox's expression as a name", () => {
  const model = ["--treatments", "Time*`Feed rate`+I(Time^2)", "--numeric", "Time,Feed rate", "--response", "weight"];
  const flags = [...model, "--scale", "power", "--lambda=-0.5", "--show", "all"];
  const { status, out } = runsheet(["analyze", "-", ...flags], runs("Time,Feed rate,weight"));
  assert.equal(status, 0);
  assert.deepEqual(out.match(/.*(I\(|`|\(--|\^-|Time:Feed).*/g), null);
  for (const words of ["Time²", "Time × Feed rate", "Analysis of variance of 1/√weight", "2 × (1 − 1/√weight)"])
    assert.ok(out.replace(/\s+/g, " ").includes(words), words);
});

async function termsFrom(heading: string, treatments: string, numeric: string[]) {
  const project = await edited(await pasted(runs(heading)), { type: "show", column: "weight" });
  const typed = await edited(project, stating(await resolve(engine, project), { treatments, numeric, blocks: "" }));
  return (await contextFor(typed)).overview.terms.map(({ name }) => name.id);
}

test("a formula may be typed as the page writes its terms", async () => {
  const terms = await termsFrom("Time,Feed rate,weight", "Time + Feed rate + Time² + Time × Feed rate", ["Time"]);
  assert.deepEqual(terms, ["Time", "Feed rate", "I(Time^2)", "Time:Feed rate"]);
});

test("a column whose name ends as a square does is still that column", async () => {
  assert.deepEqual(await termsFrom("Time,m²,weight", "Time*m²", []), ["Time", "m²", "Time:m²"]);
});
