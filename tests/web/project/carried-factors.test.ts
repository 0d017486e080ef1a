import assert from "node:assert/strict";
import { test } from "node:test";
import { carriedFactors } from "../../../web/project/carried-factors.ts";
import { engine } from "../support.ts";

const families = await engine.call("families", {});
const family = (kind: string) => families.find((known) => known.kind === kind) ?? assert.fail(kind);

/** The factors of the plan that the new kind then makes, and the names of what it could not take whole. */
async function changed(kind: string, options: Record<string, string>, to: string) {
  const { left, trimmed, ...draft } = carriedFactors(family(kind), { kind, options, factors: {}, seed: 1 }, family(to));
  const { factors } = await engine.call("plan", { kind: to, ...draft });
  return {
    factors: factors.map(({ name, unit, levels }) => `${name}${unit && ` (${unit})`}=${levels}`).join("; "),
    lists: Object.entries(draft.factors).map(([list, own]) => `${list}: ${own.map(({ name }) => name)}`),
    left: left.map(({ name }) => name),
    trimmed: trimmed.map(({ name }) => name),
  };
}

const levels = "Heat (°C)=180,150,165; Gas=air,argon; Time=20,40";

test("names, units and levels go to any kind that can hold them", async () => {
  const split = await changed("factorial", { levels }, "split-plot");
  const sorted = "Heat (°C)=150,165,180; Gas=air,argon; Time=20,40";
  assert.deepEqual(split, { factors: sorted, lists: ["whole: Heat", "sub: Gas,Time"], left: [], trimmed: [] });
  const treatments = "variety=a,b,c,d,e";
  assert.equal((await changed("randomized-blocks", { treatments }, "latin")).factors, treatments);
  assert.equal((await changed("latin", { treatments }, "factorial")).factors, treatments);
});

test("two lists of factors stay apart", async () => {
  const { lists } = await changed("split-plot", { whole: "a=2; b=2", sub: "c=3" }, "strip-plot");
  assert.deepEqual(lists, ["rows: a,b", "columns: c"]);
});

test("a two-level kind takes the ends of a range, and a fraction takes three levels if all have three", async () => {
  const two = await changed("factorial", { levels }, "plackett-burman");
  assert.deepEqual([two.factors, two.trimmed], ["Heat (°C)=150,180; Gas=air,argon; Time=20,40", ["Heat"]]);
  const three = "a=x,y,z; b=1,5,9; c=2,4,6";
  assert.equal((await changed("factorial", { levels: three }, "fraction")).factors, three);
  const back = await changed("fraction", { factors: "a; b; c", levels: "3" }, "factorial");
  assert.equal(back.factors, "a=1,2,3; b=1,2,3; c=1,2,3");
});

test("what has no place is named, and too few factors are made up with blank ones", async () => {
  const latin = await changed("factorial", { levels }, "latin");
  assert.deepEqual([latin.lists, latin.left], [["treatments: Heat"], ["Gas", "Time"]]);
  const surface = await changed("composite", { factors: "Heat=150,180; Time=20,40" }, "box-behnken");
  assert.deepEqual(surface.lists, ["factors: Heat,Time,"]);
});

test("a form that was not touched carries nothing, and stages of sampling are no factors", async () => {
  assert.deepEqual((await changed("factorial", { reps: "2" }, "fraction")).lists, []);
  assert.deepEqual((await changed("nested", { stages: "lot=4; test=2" }, "factorial")).lists, []);
});
