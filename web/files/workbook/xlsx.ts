// An xlsx package. Its relationships say where its parts are, and SheetJS is given only those that cells depend on.
import { strToU8 } from "fflate";
import { Refusal } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import { escaped } from "../markup.ts";
import { elements, type Parts, textOf } from "./archive.ts";
import { RAW_TYPES, STORED, sheetsIn } from "./excel.ts";
import type { Sheet } from "./sheet.ts";
import { CFB, parse_zip } from "./sheetjs.ts";

interface Relation {
  id: string;
  /** The last word of its type, such as worksheet. */
  kind: string;
  path: string;
}

function relationsOf(parts: Parts, path: string): Relation[] {
  const list = parts.get(path.replace(/[^/]*$/, "_rels/$&.rels"));
  // Not prose: the name of an element.
  return elements(list, "Relationship").map(({ Id = "", Type = "", Target = "" }) => ({
    id: Id,
    kind: Type.replace(/.*\//, ""),
    path: decodeURIComponent(new URL(Target, `file:///${path}`).pathname.slice(1)).toLowerCase(),
  }));
}

const isTrue = (flag?: string) => flag === "1" || flag === "true";

/** The library finds these only along with every cell's colours, which takes many times as long. */
function hiddenRowsIn(xml: string): number[] {
  const hidden: number[] = [];
  if (!xml.includes("hidden=")) return hidden;
  let row = 0;
  for (const [tag] of xml.matchAll(/<(?:\w+:)?row\b[^>]*>/g)) {
    row = Number(/\sr=["'](\d+)/.exec(tag)?.[1] ?? row + 1);
    if (isTrue(/\shidden=["'](\w+)/.exec(tag)?.[1])) hidden.push(row - 1);
  }
  return hidden;
}

const withRawTypes = (xml: string) =>
  xml.replace(/(?<=<(?:\w+:)?c\s[^<>]*)\bt=["']([de])["']/g, (_, type: "d" | "e") => `t="${RAW_TYPES[type]}"`);

/** East Asian dates and times have built-in formats that the library does not know. */
const withWesternDates = (styles: string) =>
  styles
    .replace(/(<(?:\w+:)?xf\s[^<>]*numFmtId=")(?:2[7-9]|3[016]|5[0-8])"/g, '$114"')
    .replace(/(<(?:\w+:)?xf\s[^<>]*numFmtId=")3[2-5]"/g, '$121"');

// Not prose: XML.
const SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml";
const WORKSHEET = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet";
const contentTypes = (kinds: string[]) =>
  `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${kinds
    .map((kind) => `<Override PartName="/xl/${kind}.xml" ContentType="${SPREADSHEET}.${kind}+xml"/>`)
    .join("")}</Types>`;
const relationships = (ids: string[]) =>
  `<Relationships>${ids
    .map((id, at) => `<Relationship Id="${escaped(id)}" Type="${WORKSHEET}" Target="${at}.xml"/>`)
    .join("")}</Relationships>`;

const damagedSheet = (sheet: string) =>
  new Refusal(
    say(
      `The sheet "{sheet}" of this workbook is damaged. Open it in a spreadsheet and save it again, or paste its cells.`,
      { sheet },
    ),
  );

export function xlsxSheets(parts: Parts): Sheet[] {
  const main = relationsOf(parts, "").find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
  const relations = relationsOf(parts, main);
  const listed = elements(parts.get(main), "sheet").map(({ name = "", id = "" }) => ({ name, id }));

  const given = CFB.utils.cfb_new();
  const give = (path: string, part: Uint8Array | string | undefined) =>
    CFB.utils.cfb_add(given, path, typeof part === "string" ? strToU8(part) : part, { unsafe: true });
  const shared = ["sharedStrings", "styles"].filter((wanted) => {
    const part = parts.get(relations.find(({ kind }) => kind === wanted)?.path ?? `xl/${wanted.toLowerCase()}.xml`);
    return part && give(`xl/${wanted}.xml`, wanted === "styles" ? withWesternDates(textOf(part)) : part);
  });
  give("[Content_Types].xml", contentTypes(shared));
  give("xl/workbook.xml", parts.get(main));
  give("xl/_rels/workbook.xml.rels", relationships(listed.map(({ id }) => id)));

  const hiddenRows = new Map<string, number[]>();
  for (const [at, { name, id }] of listed.entries()) {
    const relation = relations.find((each) => each.id === id);
    // A chart, a dialogue or a macro has no cells to give.
    if (!id || (relation && relation.kind !== "worksheet")) continue;
    const part = parts.get(relation?.path ?? "");
    const xml = textOf(part);
    if (!/worksheet[^<>]*>\s*$/.test(xml.slice(-1000))) throw damagedSheet(name);
    give(`xl/${at}.xml`, /t=["'][de]["']/.test(xml) ? withRawTypes(xml) : part);
    hiddenRows.set(name, hiddenRowsIn(xml));
  }

  const book = parse_zip(given, { ...STORED });
  const [calculation] = elements(parts.get(main), "calcPr");
  const sheets = sheetsIn(book, isTrue(calculation?.fullCalcOnLoad));
  // The library passes over a sheet that it cannot read.
  for (const [at, { name }] of listed.entries()) {
    if (hiddenRows.has(name) && !book.Sheets[book.SheetNames[at] ?? ""]) throw damagedSheet(name);
  }
  return sheets.map((sheet) => ({ ...sheet, hiddenRows: hiddenRows.get(sheet.name) ?? [] }));
}
