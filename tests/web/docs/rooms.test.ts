// Each room uses only the rooms above it, and keeps its own secrets. The order is read from the tables in docs/architecture.md.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const map = readFileSync(join(root, "docs/architecture.md"), "utf8");

const roomsUnder = (folder: string) =>
  [...map.matchAll(new RegExp(`^\\| \`${folder}/(\\w+)/\``, "gm"))].map(([, room = ""]) => room);

const sourcesIn = (folder: string) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.([ch]pp|tsx?)$/.test(file) && !file.includes("generated"))
    .map((file) => ({ file, text: readFileSync(join(root, folder, file), "utf8") }));

const roomOf = (path: string) => path.split("/")[0] ?? "";

const importsOf = (file: string, text: string) =>
  [...text.matchAll(/(?:from |import ?\(?)"(\.[^"]*)"/g)]
    .map(([, path = ""]) => relative(".", join(dirname(file), path)))
    .filter((path) => !path.startsWith(".."));

function faults(rooms: string[], uses: [file: string, used: string][]): string[] {
  return uses
    .filter(([file, used]) => !rooms.slice(0, rooms.indexOf(roomOf(file)) + 1).includes(roomOf(used)))
    .map(([file, used]) => `${file} uses ${used}`);
}

function assertInOrder(folder: string, usedBy: (file: string, text: string) => string[]) {
  const sources = sourcesIn(folder);
  const rooms = roomsUnder(folder);
  assert.deepEqual(rooms.toSorted(), [...new Set(sources.map(({ file }) => roomOf(file)))].sort());
  const uses = sources.flatMap(({ file, text }) => usedBy(file, text).map((used): [string, string] => [file, used]));
  assert.ok(uses.some(([file, used]) => roomOf(file) !== roomOf(used)));
  assert.deepEqual(faults(rooms, uses), []);
}

test("a use of a later room is a fault", () => {
  const uses: [string, string][] = [
    ["b/x", "a/y"],
    ["a/y", "b/x"],
  ];
  assert.deepEqual(faults(["a", "b"], uses), ["a/y uses b/x"]);
});

test("each room of the engine includes only earlier rooms", () =>
  assertInOrder("cpp/runsheet", (_, text) =>
    [...text.matchAll(/^#include "runsheet\/(.*)"/gm)].map(([, path = ""]) => path),
  ));

test("each room of the web code imports only earlier rooms", () => assertInOrder("web", importsOf));

/** A file that is reached again from itself, or undefined. */
function inCycle(uses: Map<string, string[]>): string | undefined {
  const cleared = new Set<string>();
  const visit = (file: string, path: string[]): string | undefined => {
    if (path.includes(file)) return [...path.slice(path.indexOf(file)), file].join(" > ");
    if (cleared.has(file)) return undefined;
    const found = (uses.get(file) ?? []).reduce<string | undefined>(
      (one, used) => one ?? visit(used, [...path, file]),
      undefined,
    );
    cleared.add(file);
    return found;
  };
  return [...uses.keys()].map((file) => visit(file, [])).find(Boolean);
}

test("no files of the web code import each other in a ring", () => {
  assert.equal(
    inCycle(
      new Map([
        ["a", ["b"]],
        ["b", ["a"]],
      ]),
    ),
    "a > b > a",
  );
  assert.equal(inCycle(new Map(sourcesIn("web").map(({ file, text }) => [file, importsOf(file, text)]))), undefined);
});

/** Each match, with its file. */
const matchesIn = (sources: { file: string; text: string }[], pattern: RegExp) =>
  sources.flatMap(({ file, text }) =>
    text
      .split("\n")
      .filter((line) => pattern.test(line))
      .map((line) => `${file}: ${line.trim()}`),
  );

const engineSources = sourcesIn("cpp").filter(({ file }) => !file.startsWith("library/include/"));
const webSources = sourcesIn("web").filter(({ file }) => !file.startsWith("examples/"));

test("no code above fit/ names a kind of fit, casts to one, or asks which it has", () => {
  const isFit = ({ file }: { file: string }) => file.startsWith("runsheet/fit/");
  const declared = engineSources
    .filter(isFit)
    .flatMap(({ file, text }) =>
      [...text.matchAll(/class (\w+) : public Fit\b/g)].map(([, kind]) => ({ kind, folder: dirname(file) })),
    );
  assert.ok(declared.length >= 2);
  const kinds = declared.flatMap(({ kind, folder }) => [`\\b${kind}\\b`, `"${folder}/`]).join("|");
  const inEngine = new RegExp(
    `${kinds}|: public Fit\\b|(dynamic|static)_(pointer_)?cast<[^>]*Fit\\b|typeid|[=!]= Method::|case Method::|method\\(\\) [=!]=|account\\(\\)\\.(id|name) [=!]=`,
  );
  const inWeb = /\b(method|fit\.(id|name|how)) [=!]==|switch \([^)]*\b(method|fit\.id)\)|\[[\w.]*fit\.id\]/;
  for (const line of [
    "const RemlFit reml(frame);",
    '#include "runsheet/fit/mixed/reml_fit.hpp"',
    "if (own == Method::mixed)",
  ])
    assert.match(line, inEngine);
  assert.match('overview.fit.id === "reml"', inWeb);
  assert.deepEqual(
    matchesIn(
      engineSources.filter((source) => !isFit(source)),
      inEngine,
    ),
    [],
  );
  assert.deepEqual(matchesIn(webSources, inWeb), []);
});

test("only model/formula reads or writes a formula", () => {
  const inEngine = /split\(.*, ':'\)|"I\(|join\(.*, "[+*/]"\)|"\)\^|(treatments|blocks) \+=/;
  const inWeb = /\.split\(":"\)|replace(All)?\(":"|["`/^]I\\?\(|\.join\("[+*]"\)|\$\{[\w.]*(treatments|blocks)\}[+*]/;
  assert.match("split(term, ':')", inEngine);
  assert.match('name.split(":")', inWeb);
  assert.deepEqual(
    matchesIn(
      engineSources.filter(({ file }) => !file.startsWith("runsheet/model/formula/")),
      inEngine,
    ),
    [],
  );
  // The R script is written in R's own syntax.
  assert.deepEqual(
    matchesIn(
      webSources.filter(({ file }) => file !== "export/r/names.ts"),
      inWeb,
    ),
    [],
  );
});

test("the engine knows nothing of Emscripten, and keeps Eigen within algebra/ and Boost.Math out of its headers", () => {
  const strays = sourcesIn("cpp/runsheet").filter(
    ({ file, text }) =>
      /<emscripten/.test(text) ||
      (file.endsWith(".hpp") && /<boost\/math/.test(text)) ||
      (/<Eigen|algebra\/eigen\.hpp/.test(text) && (!file.startsWith("algebra/") || /(?<!eigen)\.hpp$/.test(file))),
  );
  assert.deepEqual(
    strays.map(({ file }) => file),
    [],
  );
});

// The linker would silently take one's instance of a template, such as std::optional, for the other's.
test("no two headers of the engine define a type of the same name", () => {
  const names = sourcesIn("cpp/runsheet")
    .filter(({ file }) => file.endsWith(".hpp"))
    .flatMap(({ text }) => [...text.matchAll(/^(?:struct|class|enum class) (\w+) [{:]/gm)].map(([, name]) => name));
  assert.ok(names.length > 300);
  assert.deepEqual(
    names.filter((name, i) => names.indexOf(name) !== i),
    [],
  );
});
