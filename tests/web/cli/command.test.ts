import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import type { AnovaRow } from "../../../web/engine/engine.ts";
import { exampleFile, pathOf, runsheet } from "../support.ts";

const OATS = [exampleFile("yates-oats-split-plot"), "--treatments", "variety*nitrogen", "--blocks", "block/whole_plot"];

test("analyze --json has the contract's fields", () => {
  const { model, anova, effects, means } = JSON.parse(runsheet(["analyze", ...OATS, "--json"]).out);
  assert.deepEqual([model.response, model.numeric, effects], ["yield", [], []]);
  assert.deepEqual(
    anova.map(({ stratum, term, df }: Record<string, string>) => `${stratum} ${term} ${df}`),
    [
      "block residual 5",
      "block:whole_plot variety 2",
      "block:whole_plot residual 10",
      "units nitrogen 3",
      "units variety:nitrogen 6",
      "units residual 45",
    ],
  );
  // Yates (1937), tables 75 and 76.
  assert.ok(Math.abs(anova[1].f - 1.4853404) < 1e-7);
  assert.equal(anova[2].f, null);
  assert.equal(means.find(({ level }: { level: string }) => level === "Victory").mean.toFixed(1), "97.6");
});

test("the text tables align their decimal points", () => {
  const lines = runsheet(["analyze", ...OATS])
    .out.replace(/^.*?\nAnalysis of variance\n/s, "")
    .split("\n");
  const rows = lines.filter((line) => /^\s*(variety|Residual|Total) +\d/.test(line));
  assert.equal(rows.length, 4);
  assert.equal(new Set(rows.map((line) => line.indexOf("."))).size, 1);
});

test("a plan's run sheet, filled in, goes back through standard input", () => {
  const args = ["plan", "latin", "--treatments", "Oil=a,b,c,d", "--seed", "7"];
  const { out } = runsheet(args);
  assert.equal(runsheet(args).out, out);
  const filled = out
    .trim()
    .split("\n")
    .map((line, i) => `${line},${i ? (i * i) % 7 : "y"}`);
  const { anova } = JSON.parse(
    runsheet(["analyze", "-", "--response=y", "--treatments=Oil", "--blocks=row+column", "--json"], filled.join("\n"))
      .out,
  );
  assert.deepEqual(
    anova.map(({ df }: AnovaRow) => df),
    [3, 3, 3, 6],
  );
});

test("read gives tidy CSV", () => {
  assert.equal(runsheet(["read", "-"], "kind;y\na, b;1,5\nc;\nc;2,25\n").out, 'kind,y\n"a, b",1.5\nc,\nc,2.25\n');
});

const model = (treatments: string) => ["analyze", "-", "--response", "y", "--treatments", treatments];
const DATA = "a,y\nu,1\nu,2\nv,4\nv,7\n";

const REFUSED: [string, string[], string, RegExp][] = [
  ["empty input", ["analyze", "-"], "", /Paste|Give|Copy/],
  ["no numeric column", ["analyze", "-"], "a,b\nu,p\nv,q\nu,q\nv,p\n", /numbers/],
  ["a factor with one level", model("a"), "a,y\nu,1\nu,2\nu,4\n", /"a".*one level/],
  ["a constant response", model("a"), "a,y\nu,3\nu,3\nv,3\nv,3\n", /"y"/],
  ["an unknown name", model("b"), DATA, /"b"/],
  ["bad syntax", model("a+*"), DATA, /formula/i],
  ["an unknown flag", [...model("a"), "--colour"], DATA, /no flag --colour.*--help/],
  ["an unknown choice", [...model("a"), "--ss", "type4"], DATA, /Choose from sequential, adjusted, type3/],
  ["a row that is not there", [...model("a"), "--exclude", "5"], DATA, /from 1 to 4/],
  ["a missing file", ["read", "absent.csv"], "", /no such file/],
  ["an impossible plan", ["plan", "latin", "--treatments", "1"], "", /^Treatments: "1".*from 2/],
];

for (const [what, args, input, message] of REFUSED) {
  test(`${what} exits with 2 and one line`, () => {
    const { status, out, err } = runsheet(args, input);
    assert.deepEqual([status, out, err.trim().split("\n").length], [2, "", 1], err);
    assert.match(err, message);
  });
}

test("--help lists the flags of topics and of families", () => {
  assert.match(runsheet(["--help"]).out, /runsheet plan KIND/);
  assert.match(runsheet(["analyze", "--help"]).out, /--error-variance N.*--term TEXT/s);
  assert.match(runsheet(["plan", "split-plot", "--help"]).out, /--reps N/);
});

test("with no command it serves the page on loopback, and nothing else", async (t) => {
  const server = spawn(process.execPath, [pathOf("lib/cli.cjs"), "--port", "0"]);
  t.after(() => server.kill());
  const [address = ""] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, "data"))) ?? [];
  assert.match(await (await fetch(address)).text(), /<title>Runsheet/);
  assert.equal((await fetch(`${address}package.json`)).status, 404);
});

test("a switch that is turned off does not ask for its topic", () => {
  const shows = (flag: string) =>
    runsheet(["analyze", exampleFile("montgomery-catalyst-bibd"), flag]).out.includes("The working");
  assert.deepEqual([shows("--working"), shows("--no-working")], [true, false]);
});
