// Runsheet as its users get it: installed into an empty folder, and used from there.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { onPath, root } from "../../scripts/run.mjs";
import { toolchainFolder } from "../../scripts/toolchain.mjs";
import { emptyFolder, output } from "./support.ts";

const PROGRAM = `
import { analyze, plan, Refusal } from "runsheet";

const { runs, model } = await plan("factorial", { levels: [2, 3], reps: 2, seed: 1 });
const results = runs.map((run, i) => ({ ...run, y: Math.sin(i) }));
const { anova } = await analyze(results, { treatments: model.treatments, response: "y" });
const df: number[] = anova.map((row) => row.df);
console.log(df.join());
// @ts-expect-error: there is no such kind.
await analyze(results, { ss: "type4" }).catch((fault) => console.log(fault instanceof Refusal));
`;

async function assertUsable(folder: string, env: NodeJS.ProcessEnv) {
  const runsheet = join(folder, "node_modules/.bin/runsheet");
  copyFileSync(join(root, "web/examples/data/montgomery-vascular-graft-rcbd.csv"), join(folder, "grafts.csv"));
  // Montgomery, table 4.4.
  assert.match(output(folder, [runsheet, "analyze", "grafts.csv"], env), /pressure +3 +178\.171 +59\.390 +8\.11/);
  output(folder, [runsheet, "analyze", "grafts.csv", "--out", "report.docx"], env);
  assert.ok(existsSync(join(folder, "report.docx")));

  const server = spawn(runsheet, ["--port", "0"], { cwd: folder, env: { ...process.env, ...env } });
  try {
    const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
    const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(line))?.[0] ?? assert.fail(String(line));
    assert.match(await (await fetch(address)).text(), /<title>Runsheet<\/title>/);
  } finally {
    server.kill();
  }

  writeFileSync(join(folder, "use.mts"), PROGRAM);
  const tsc = join(root, "node_modules/.bin/tsc");
  output(folder, [tsc, "--strict", "--module", "nodenext", "--target", "es2022", "use.mts"]);
  assert.equal(output(folder, [process.execPath, "use.mjs"], env), "1,2,2,6\ntrue\n");
}

test("the packed tarball installs with no compiler, no network, no script and no other package", async (context) => {
  const folder = emptyFolder(context);
  // The build that the other suites tested is packed as it stands.
  const tarball = output(root, ["npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", folder])
    .trim()
    .split("\n")
    .at(-1);
  const bare = join(folder, "path");
  mkdirSync(bare);
  symlinkSync(process.execPath, join(bare, "node"));
  writeFileSync(join(folder, "package.json"), "{}");
  const env = { PATH: bare };
  output(folder, [process.execPath, onPath("npm") ?? "npm", "install", "--offline", `./${tarball}`], env);
  assert.deepEqual(
    readdirSync(join(folder, "node_modules")).filter((name) => !name.startsWith(".")),
    ["runsheet"],
  );
  const { packages } = JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8"));
  assert.equal(packages["node_modules/runsheet"].hasInstallScript, undefined);
  await assertUsable(folder, env);
});

test("the last commit installs from its git URL, and builds itself", async (context) => {
  const folder = emptyFolder(context);
  writeFileSync(join(folder, "package.json"), "{}");
  const commit = output(root, ["git", "rev-parse", "HEAD"]).trim();
  const repository = output(root, ["git", "rev-parse", "--path-format=absolute", "--git-common-dir"]).trim();
  output(folder, ["npm", "install", "--allow-git=root", `git+${pathToFileURL(repository)}#${commit}`], {
    RUNSHEET_TOOLCHAIN: toolchainFolder(),
  });
  await assertUsable(folder, {});
});
