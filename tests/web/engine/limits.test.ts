import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { constants, deflateRawSync } from "node:zlib";
import { zipSync } from "fflate";
import { Refusal } from "../../../web/engine/engine.ts";
import { LIMITS } from "../../../web/files/limits.ts";
import { takeIn } from "../../../web/project/intake.ts";
import { xlsxParts, zipped } from "../files/support.ts";
import { engine, exampleFile, pathOf, runsheet } from "../support.ts";

const names = (limit: RegExp) => (fault: unknown) => fault instanceof Refusal && limit.test(fault.message);
const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

test("the manual lists every limit as the code has it", () => {
  const header = readFileSync(pathOf("cpp/runsheet/core/limits.hpp"), "utf8");
  const coded = [...header.matchAll(/Limit \w+\{([\d']+),[^"]*"(.*)"\)/g)].map(([, most = "", what]) => [
    most.replaceAll("'", ","),
    what,
  ]);
  assert.equal(coded.length, header.match(/constexpr Limit/g)?.length);
  const listed = [...readFileSync(pathOf("docs/limits.md"), "utf8").matchAll(/^\| +([\d,]+) \| (.*?) +\|/gm)];
  assert.deepEqual(
    listed.map(([, most, what]) => [most, what]),
    coded,
  );
});

test("a file that is too large is refused by its size", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "large.csv");
  writeFileSync(path, "a,y\n");
  truncateSync(path, LIMITS.file_bytes.most + 1);
  const { status, err } = runsheet(["analyze", path]);
  assert.equal(status, 2);
  assert.match(err, /^This needs 150,000,001 bytes in a file or a paste, and the limit is 150,000,000\./);
});

test("too many rows or columns are refused", async () => {
  await assert.rejects(takeIn(engine, "a,y\n".repeat(4_100_000)), names(/rows, and the limit is 2,000,000/));
  await assert.rejects(takeIn(engine, `${"1,".repeat(5001)}\n`.repeat(3)), names(/columns, and the limit is 5,000/));
});

test("a workbook is refused by the sizes that it lists, or for a far stray cell", async () => {
  const sheet = '<worksheet><sheetData><row r="900000"><c r="XFD900000"><v>1</v></c></row></sheetData></worksheet>';
  const bytes = zipped({ ...xlsxParts({ Data: [] }), "xl/worksheets/sheet0.xml": sheet });
  await assert.rejects(takeIn(engine, bytes), names(/cells in a table, .* stray cells/));
  const large = Buffer.from(zipSync({ "xl/sharedStrings.xml": randomBytes(400_000) }));
  // The unpacked size, in the archive's list of its parts.
  large.writeUInt32LE(4e8, large.lastIndexOf("PK\x01\x02") + 24);
  await assert.rejects(takeIn(engine, large), names(/400,000,000 bytes in an unpacked workbook/));
});

test("a link that unpacks to too much is refused", async () => {
  const megabyte = deflateRawSync(Buffer.alloc(1e6), { finishFlush: constants.Z_FULL_FLUSH });
  const link = `#project=${Buffer.concat(Array(2000).fill(megabyte)).toString("base64url")}`;
  await assert.rejects(takeIn(engine, link), names(/unpacked workbook or link, and the limit is 300,000,000/));
});

test("an identifier taken as a factor is refused by name", () => {
  const data = `id,dose,y\n${lines(3000, (i) => `s${i},${i % 4},${(i * i) % 17}`)}`;
  const { status, err } = runsheet(["analyze", "-", "--treatments", "id*dose", "--response", "y"], data);
  assert.equal(status, 2);
  assert.match(err, /3,000 levels .* the limit is 1,000\. If "id" only identifies the runs/);
});

test("twenty factors fully crossed, and a huge unbalanced model, are refused", () => {
  const factors = [..."ABCDEFGHJKLMNOPQRSTU"];
  const data = `${factors},y\n${lines(9000, (i) => `${factors.map((_, at) => ((i * 7919) % (101 + 3 * at)) % 3)},${i % 17}`)}`;
  const refusal = (...flags: string[]) => runsheet(["analyze", "-", "--response", "y", ...flags], data).err;
  assert.match(refusal("--treatments", factors.join("*")), /more than 8,191 terms, which is the limit/);
  assert.match(refusal("--treatments", `(${factors.join("+")})^3`), /parameters .* the limit is 5,000/);
  assert.match(refusal("--treatments", "A", "--blocks", "B*C*D*E*F*G*H"), /127 terms in a block formula/);
});

test("twelve factors fully crossed, with a run repeated, are refused their adjusted sums of squares", () => {
  const factors = [..."ABCDEFGHJKLM"];
  const data = `${factors},y\n${lines(4097, (run) => `${factors.map((_, bit) => (run >> bit) & 1)},${run % 7}`)}`;
  const { status, err } = runsheet(["analyze", "-", "--response", "y", "--treatments", factors.join("*")], data);
  assert.equal(status, 2);
  assert.match(err, /multiplications in a least-squares fit, .* Use sequential sums of squares/);
});

test("200 typed contrasts are estimated, and 201 are refused", () => {
  const typed = (count: number) => ["--contrasts", lines(count, (i) => `${i + 1} -${i + 1} 0 0`)];
  const grafts = ["analyze", exampleFile("montgomery-vascular-graft-rcbd"), "--json"];
  assert.equal(runsheet([...grafts, ...typed(200)]).status, 0);
  assert.match(runsheet([...grafts, ...typed(201)]).err, /201 contrasts/);
});
