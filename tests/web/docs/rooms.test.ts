// Each room uses only the rooms above it. The order is read from the tables in docs/architecture.md.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const map = readFileSync(join(root, "docs/architecture.md"), "utf8");

const roomsUnder = (folder: string) =>
  [...map.matchAll(new RegExp(`^\\| \`${folder}/(\\w+)/\``, "gm"))].map(([, room = ""]) => room);

const sourcesIn = (folder: string) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.([ch]pp|tsx?)$/.test(file) && !file.includes("generated"))
    .map((file) => ({ file, text: readFileSync(join(root, folder, file), "utf8") }));

const roomOf = (path: string) => path.split("/")[0] ?? "";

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

test("each room of the web code imports only earlier rooms", () =>
  assertInOrder("web", (file, text) =>
    [...text.matchAll(/(?:from|import) \(?"(\.[^"]*)"/g)]
      .map(([, path = ""]) => relative(".", join(dirname(file), path)))
      .filter((path) => !path.startsWith("..")),
  ));

test("the engine knows nothing of Emscripten, and keeps Eigen and Boost.Math out of its headers", () => {
  const strays = sourcesIn("cpp/runsheet").filter(
    ({ file, text }) => /<emscripten/.test(text) || (file.endsWith(".hpp") && /<(Eigen|boost\/math)/.test(text)),
  );
  assert.deepEqual(
    strays.map(({ file }) => file),
    [],
  );
});
