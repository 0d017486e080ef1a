import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { crc32 } from "node:zlib";
import { parseHTML } from "linkedom";
import { getDocumentProxy } from "unpdf";
import { Refusal } from "../../../web/engine/engine.ts";
import { partsOf } from "../../../web/export/document.ts";
import { pictureOf } from "../../../web/export/picture.ts";
import { outlineOf } from "../../../web/export/pictures/outline.ts";
import { pictureAsPdf } from "../../../web/export/pictures/pdf.ts";
import { withResolution } from "../../../web/export/pictures/png.ts";
import { descendants, svgTree, textIn } from "../../../web/export/pictures/svg-tree.ts";
import { exampleProject, pasted, pathOf } from "../support.ts";
import { chartWith, fullReport, LETTERS } from "./samples.ts";

const { document } = parseHTML("<html></html>");

async function read(pdf: Uint8Array) {
  const page = await (await getDocumentProxy(pdf)).getPage(1);
  const items = (await page.getTextContent()).items.filter((item) => "str" in item);
  return { view: page.view, items, text: items.map(({ str }) => str).join("") };
}

/** The reader of PDFs gives ² as 2, and adds spaces of its own. */
const bare = (text: string) => text.normalize("NFKC").replace(/\s/g, "");

test("a figure to publish has its own size and type size, and no title or margin, as SVG and as PDF", async () => {
  const picture = pictureOf(chartWith("Dose"), document, { title: "Unwanted", x: "Unwanted" });
  assert.match(
    picture.svg,
    /^<svg [^>]*width="85mm" height="60mm" viewBox="0 0 321\.2\d* 226\.7\d*".* font-size="12.5"/,
  );
  assert.doesNotMatch(picture.svg, /Unwanted/);
  assert.match(picture.svg, /<g transform="translate\(0 0\)"/);
  const { view, items } = await read(pictureAsPdf(picture));
  assert.deepEqual(
    view.map((points) => Math.round((points * 25_400) / 72) / 1000),
    [0, 0, 85, 60],
  );
  assert.equal(items.find(({ str }) => str === "Dose")?.height, 12.5 * 0.75);
});

test("a PDF holds Greek, accented and Vietnamese letters and signs as text", async () => {
  const { text } = await read(pictureAsPdf(pictureOf(chartWith(LETTERS.normalize("NFD")), document)));
  assert.ok(bare(text).includes(bare(LETTERS)), text);
});

test("a label that the font lacks is drawn by the system, or refused, and never left blank", () => {
  const picture = pictureOf(chartWith("उपज"), document);
  assert.throws(() => pictureAsPdf(picture), Refusal);
  const asked: string[] = [];
  const box = { left: 0, top: -1, width: 1, height: 1 };
  const pdf = pictureAsPdf(picture, (text) => {
    asked.push(text);
    return { advance: 1, box, columns: 1, rows: 1, ink: Uint8Array.of(255) };
  });
  assert.deepEqual(asked, ["उपज"]);
  assert.match(Buffer.from(pdf).toString("latin1"), /\/SMask/);
});

test("every chart of several reports becomes a PDF with all of its labels", async () => {
  const kinds = new Set<string>();
  const projects = [
    await exampleProject("yates-oats-split-plot"),
    await exampleProject("daniel-drill-2x2x2x2"),
    await pasted(readFileSync(pathOf("tests/reference/helicopter.csv"))),
  ];
  for (const project of projects) {
    for (const part of partsOf(await fullReport(project))) {
      if (part.kind !== "chart" || kinds.has(part.chart.type)) continue;
      kinds.add(part.chart.type);
      const picture = pictureOf(part, document);
      const text = bare((await read(pictureAsPdf(picture))).text);
      for (const label of descendants(svgTree(picture.svg)).filter(({ tag }) => tag === "text"))
        assert.ok(text.includes(bare(textIn(label))), `${part.chart.type}: ${textIn(label)}`);
    }
  }
  assert.ok(kinds.size >= 12 && kinds.has("contour"), [...kinds].join());
});

test("an arc becomes curves through the points of its circle", () => {
  const steps = outlineOf({ tag: "path", attributes: { d: "M2,0A2,2,0,1,1,0,-2" }, children: [] });
  assert.deepEqual(
    steps.map(({ points }) => points.slice(-2).map((at) => Math.round(1e6 * at) / 1e6 + 0)),
    [
      [2, 0],
      [0, 2],
      [-2, 0],
      [0, -2],
    ],
  );
});

test("a PNG states its resolution once", () => {
  const dot = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";
  const png = Buffer.from(withResolution(withResolution(Buffer.from(dot, "base64"), 72), 300));
  const at = png.indexOf("pHYs");
  assert.equal(png.lastIndexOf("pHYs"), at);
  assert.deepEqual([png.readUInt32BE(at + 4), png.readUInt32BE(at + 8), png[at + 12]], [11_811, 11_811, 1]);
  assert.equal(png.readUInt32BE(at + 13), crc32(png.subarray(at, at + 13)));
});
