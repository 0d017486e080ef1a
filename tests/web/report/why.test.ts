import assert from "node:assert/strict";
import { test } from "node:test";
import { contextFor, edited, pasted, runsheet, textOf } from "../support.ts";
import { crossed, messagesOf, noise, says, tablesOf } from "./claims/support.ts";

const SITES = crossed({ site: ["north", "south"], variety: ["a", "b", "c"] }, 3, (_, run) => 20 + noise(run));

test("each column has its evidence, and only a role that the user gave is put down to the user", async () => {
  const project = await pasted(SITES);
  const { roles } = (await contextFor(project)).recognition;
  assert.deepEqual(
    roles.map(({ role, given }) => [role, given]),
    [
      ["block", false],
      ["treatment", false],
      ["block", false],
      ["response", false],
    ],
  );
  assert.equal((await tablesOf(project, "why"))[0]?.rows.length, 4);
  const messages = await messagesOf(project, "why");
  assert.ok(says(messages, "has every treatment") && !says(messages, "You said so"));
  assert.ok(
    says(await messagesOf(await edited(project, { type: "role", column: "rep", role: "label" }), "why"), "You said so"),
  );
});

test("the command says what each other answer would change, and gives the reasons as data", () => {
  const { err, out } = runsheet(["analyze", "-", "--show", "why", "--json"], SITES);
  assert.match(err, /role:rep=label \(.*4 degrees of freedom fewer/);
  assert.ok(
    JSON.parse(out).reasons.some(
      ({ column, weight }: { column: string; weight: number }) => column === "site" && weight > 0,
    ),
  );
});

test("the conclusion warns when an open question about a covariate would reverse a test", async () => {
  // The treatments differ only because their plants did.
  const size = (i: number) => 10 + 2 * (i % 2) + noise(i);
  const rows = Array.from(
    { length: 20 },
    (_, i) => `${i % 2 ? "new" : "old"},${size(i).toFixed(2)},${(3 * size(i) + noise(i + 50) / 2).toFixed(2)}`,
  );
  const project = await pasted(["method,girth,yield", ...rows].join("\n"));
  assert.match((await textOf(project, "conclusion")).replace(/\s+/g, " "), /rests on a guess.*adjust for girth/);
});
