import assert from "node:assert/strict";
import { test } from "node:test";
import { exampleFile, runsheet } from "../support.ts";

const flat = (words: string) => words.replace(/-{3,}/g, "").replace(/\s+/g, " ");

/** Treatments a and b never meet c or d, and the blocks are fixed. */
const DISCONNECTED = "day,t,y\n1,a,1\n1,b,3\n2,a,2\n2,b,5\n3,c,4\n3,d,7\n4,c,5\n4,d,7.5\n";

test("a standard error of a difference is said to be that of all pairs only when it is", () => {
  const args = ["analyze", "-", "--treatments", "day+t", "--term", "t", "--show", "comparisons"];
  const sedsOf = (data: string) =>
    JSON.parse(runsheet([...args, "--json"], data).out).comparisons.seds.map(
      ({ pairs, count }: { pairs: string; count: number }) => [pairs, count],
    );
  assert.deepEqual(sedsOf(DISCONNECTED), [["comparable pairs", 2]]);
  assert.match(
    flat(runsheet(args, DISCONNECTED).out),
    /Only 2 of the 6 pairs.*SE of a difference \(comparable pairs\)/,
  );
  // The mean of each pair's differences within its two days.
  assert.deepEqual(
    JSON.parse(runsheet([...args, "--json"], DISCONNECTED).out).comparisons.pairs.map(
      ({ first, second, difference }: { first: string; second: string; difference: number }) => [
        first,
        second,
        difference.toFixed(6),
      ],
    ),
    [
      ["a", "b", "-2.500000"],
      ["c", "d", "-2.750000"],
    ],
  );

  const connected = DISCONNECTED.replaceAll(",c,", ",a,").replaceAll(",d,", ",b,");
  assert.deepEqual(sedsOf(connected), [["all pairs", 1]]);
  assert.doesNotMatch(runsheet(args, connected).out, /can be compared|Comparable/);
});

test("a three-way table has every margin, in the units asked for", () => {
  const tons = String(60 / 2240);
  const potatoes = [exampleFile("yates-potatoes-factorial-rcbd"), "--treatments", "N*K*D", "--blocks", "block"];
  const words = flat(runsheet(["analyze", ...potatoes, "--term", "N:K:D", "--unit-factor", tons]).out);
  // Yates (1937), tables 2 and 3: 11.65 tons an acre with potash and dung, and 7.81 over all.
  assert.match(words, /N: 0 0 2\.85 8\.59 5\.72 1 7\.49 11\.20 9\.34 Mean 5\.17 9\.90 7\.53 N: 1 0 2\.85 9\.35 6\.10/);
  assert.match(words, /Mean over N 0 2\.85 8\.97 5\.91 1 7\.77 11\.65 9\.71 Mean 5\.31 10\.31 7\.81/);
  assert.match(words, /SE of a mean: 0\.25 for N × K × D, 0\.18 for N × K,.* 0\.12 for D and 0\.09 overall/);
});

test("margins are adjusted means, whatever the factors are called and in whichever order they are asked for", () => {
  // Each response is 100 a + 10 b + c, give or take 1, and one cell has a third run.
  const cells = [0, 1].flatMap((a) => [0, 1].flatMap((b) => [0, 1].map((c) => [a, b, c, 100 * a + 10 * b + c])));
  const rows = cells.flatMap(([a, b, c, y = 0]) => [-1, 1].map((noise) => [a, b, c, y + noise].join()));
  const data = ["feed rate,b,c,y", ...rows, "1,1,1,111"].join("\n");
  const { out } = runsheet(["analyze", "-", "--treatments", "`feed rate`*b*c", "--term", "c:`feed rate`:b"], data);
  assert.match(flat(out), /Mean over c 0 0\.50 10\.50 5\.50 1 100\.50 110\.50 105\.50 Mean 50\.50 60\.50 55\.50/);
});

test("unequal standard errors of differences say which pairs have them, or else give their range", () => {
  const sedsOf = (sizes: number[]) => {
    const rows = sizes.flatMap((size, i) => Array.from({ length: size }, (_, run) => `${"abcd"[i]},${i + (run % 2)}`));
    const args = ["analyze", "-", "--treatments", "t", "--response", "y", "--show", "comparisons", "--json"];
    const { seds } = JSON.parse(runsheet(args, `t,y\n${rows.join("\n")}`).out).comparisons;
    return seds.map(({ pairs, count }: { pairs: string; count: number }) => `${pairs}: ${count}`);
  };
  assert.deepEqual(sedsOf([4, 3, 4, 4]), ["other pairs: 3", "pairs with b: 3"]);
  assert.deepEqual(sedsOf([4, 3, 3, 4]), ["smallest: 1", "average: 6", "largest: 1"]);
});
