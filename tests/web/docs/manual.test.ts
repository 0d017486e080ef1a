// The manual's commands run as they are written, and its links lead somewhere.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { pathOf } from "../support.ts";

const pages = [
  "README.md",
  ...readdirSync(pathOf("docs")).flatMap((file) => (file.endsWith(".md") ? `docs/${file}` : [])),
];
const textOf = (page: string) => readFileSync(pathOf(page), "utf8");

/** Those that build or install Runsheet are the business of tests/install. */
const scriptsIn = (page: string) =>
  [...textOf(page).matchAll(/^```(sh|js)\n(.*?)^```/gms)].filter(([, , code = ""]) => !/^(npm|cmake) /m.test(code));

for (const page of pages.filter((each) => scriptsIn(each).length > 0)) {
  test(`the commands of ${page} run`, (context) => {
    const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
    context.after(() => rmSync(folder, { recursive: true }));
    for (const name of ["bin", "node_modules"]) mkdirSync(join(folder, name));
    const links = { web: "web", lib: "lib", "bin/runsheet": "lib/cli.cjs", "node_modules/runsheet": "" };
    for (const [name, target] of Object.entries(links)) symlinkSync(pathOf(target), join(folder, name));
    const env = { ...process.env, PATH: join(folder, "bin") + delimiter + process.env.PATH };
    for (const [, language, code = ""] of scriptsIn(page)) {
      const [program, ...flags] = language === "sh" ? ["bash", "-ec"] : ["node", "--input-type=module", "-e"];
      const { status, stderr } = spawnSync(program, [...flags, code], { cwd: folder, env, encoding: "utf8" });
      assert.equal(status, 0, `${code}\n${stderr}`);
    }
  });
}

const anchorsIn = (page: string) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading = ""]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link in the manual leads to a file and a heading, and the README lists every page", () => {
  for (const page of pages) {
    for (const [link, path = "", anchor] of textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(pathOf(target)), `${page}: ${link}`);
      if (anchor) assert.ok(anchorsIn(target).includes(anchor), `${page}: ${link}`);
    }
    assert.ok(page === "README.md" || textOf("README.md").includes(`(${page})`), page);
  }
});
