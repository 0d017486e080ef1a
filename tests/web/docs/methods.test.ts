// docs/methods.md may name only what exists. Its lines end with commands in code, and the page's topics in bold.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { adviseCommand } from "../../../web/cli/advise.ts";
import { analyzeCommand } from "../../../web/cli/analyze.ts";
import type { Terminal } from "../../../web/cli/command.ts";
import { planCommand } from "../../../web/cli/plan.ts";
import { plainText } from "../../../web/language/plain.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { planTopics } from "../../../web/report/topics/plan/list.ts";
import { engine, pathOf } from "../support.ts";

/** Each line under a subject reads "Methods (Text sections; Text sections): where." */
const rows = readFileSync(pathOf("docs/methods.md"), "utf8")
  .replace(/^.*?(?=^## )/ms, "")
  .replaceAll("\n  ", " ")
  .split("\n")
  .filter((line) => line && !line.startsWith("## "))
  .map((line) => {
    const [, method = "", reference = "", where = ""] = /^- (.+) \((.+?)\): (.+)$/.exec(line) ?? [];
    return { line, method, where, reference };
  });

const families = await engine.call("families", {});
const titles = new Set([
  ...[...analysisTopics, ...planTopics].map(({ title }) => plainText(title)),
  ...families.map(({ label }) => plainText(label)),
]);

const verbs = [adviseCommand, analyzeCommand, planCommand];
const findings = /FindingKind = (.*);/.exec(readFileSync(pathOf("web/engine/generated/types.ts"), "utf8"))?.[1] ?? "";

/** What is wrong with a command such as `plan latin --shared rows --show power`, or with the kind of a finding. */
async function faultsOf(command: string): Promise<string[]> {
  const [head = "", ...flags] = command.split(/ (?=--)/);
  const [verb, kind = ""] = head.split(" ");
  const known = verbs.find(({ name }) => name === verb);
  if (!known) return findings.includes(`"${command}"`) ? [] : [command];
  if (verb === "plan" ? !families.some((family) => family.kind === kind) : kind) return [head];
  const help = await known.help([kind], { engine } as unknown as Terminal);
  const topics = (verb === "plan" ? planTopics : analysisTopics).map(({ id }) => id);
  return flags.filter((given) => {
    const [flag = "", value] = given.split(" ");
    const usage = new RegExp(`^  ${flag}(?: (\\S+))?(?: |$)`, "m").exec(help);
    if (!usage || value === undefined) return !usage;
    const allowed = flag === "--show" ? topics : (usage[1] ?? "").split("|");
    return !value.split(",").every((each) => allowed.includes(each));
  });
}

test("a family, flag, choice or topic that does not exist is a fault", async () => {
  assert.deepEqual(await faultsOf("plan latin --squares --shared rows --show power"), []);
  for (const unknown of ["plan greek", "bad_luck"]) assert.deepEqual(await faultsOf(unknown), [unknown]);
  assert.deepEqual(await faultsOf("analyze --work --ss type4 --show gains,power"), [
    "--work",
    "--ss type4",
    "--show gains,power",
  ]);
});

test("every method says where it is, and names only topics, families and flags that exist", async () => {
  const faults: string[] = [];
  for (const { line, method, where, reference } of rows) {
    const commands = [...where.matchAll(/`(.*?)`/g)].map(([, command = ""]) => command);
    const topics = [...where.matchAll(/\*\*(.*?)\*\*/g)].map(([, title = ""]) => title);
    if (!method || !reference || commands.length + topics.length === 0) faults.push(`${line} is incomplete`);
    const unknown = [
      ...(await Promise.all(commands.map(faultsOf))).flat(),
      ...topics.filter((title) => !titles.has(title)),
    ];
    faults.push(...unknown.map((each) => `${method}: ${each}`));
  }
  assert.deepEqual(faults, []);
});

test("every method gives its sections in the texts, and all five texts are there", () => {
  const cited = rows.flatMap(({ reference }) => reference.split("; "));
  assert.deepEqual([...new Set(cited.map((each) => /^(\w+) S?\d/.exec(each)?.[1] ?? each))].sort(), [
    "Cameron",
    "Daniel",
    "Montgomery",
    "Natrella",
    "Yates",
  ]);
});
