import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "node:test";

export function emptyFolder(context: TestContext): string {
  const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
  context.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** What the program prints. It must succeed. */
export function output(cwd: string, [program = "", ...args]: string[], env: NodeJS.ProcessEnv = {}): string {
  const options = { cwd, encoding: "utf8", env: { ...process.env, ...env }, maxBuffer: 1e8 } as const;
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  assert.equal(status, 0, `${program} ${args.join(" ")}\n${error ?? ""}${stdout}${stderr}`);
  return stdout;
}
