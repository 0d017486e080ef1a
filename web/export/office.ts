// The zip file that holds a Word document or a workbook (ECMA-376, part 2).
import { strToU8, zipSync } from "fflate";

export const SCHEMAS = "http://schemas.openxmlformats.org";
export const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

export interface OfficePart {
  /** Relative to the main part's folder. */
  path: string;
  /** How the main part is related to it: "styles", "worksheet", "image". */
  relation: string;
  /** XML, or the bytes of a picture. */
  content: string | Uint8Array;
}

/** The id by which the main part refers to the part at this position. */
export const relationId = (position: number) => `rId${position + 1}`;

// Not prose: XML.
const xml = (body: string) => strToU8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${body}`);

const relationsOf = (parts: readonly Omit<OfficePart, "content">[]) =>
  xml(
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${parts
      .map(
        ({ path, relation }, i) =>
          `<Relationship Id="${relationId(i)}" Type="${RELATIONS}/${relation}" Target="${path}"/>`,
      )
      .join("")}</Relationships>`,
  );

const KINDS = {
  document: { folder: "word", language: "wordprocessingml", type: "document.main" },
  workbook: { folder: "xl", language: "spreadsheetml", type: "sheet.main" },
};

export function officeFile(kind: keyof typeof KINDS, main: string, parts: readonly OfficePart[]) {
  const { folder, language, type } = KINDS[kind];
  const family = `application/vnd.openxmlformats-officedocument.${language}`;
  const typed = (path: string, own: string) =>
    `<Override PartName="/${folder}/${path}" ContentType="${family}.${own}+xml"/>`;
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    '<Default Extension="png" ContentType="image/png"/>',
    '<Default Extension="svg" ContentType="image/svg+xml"/>',
    typed(`${kind}.xml`, type),
    ...parts.map(({ path, relation, content }) => (typeof content === "string" ? typed(path, relation) : "")),
  ];
  const zipped = zipSync({
    "[Content_Types].xml": xml(`<Types xmlns="${SCHEMAS}/package/2006/content-types">${types.join("")}</Types>`),
    "_rels/.rels": relationsOf([{ path: `${folder}/${kind}.xml`, relation: "officeDocument" }]),
    [`${folder}/${kind}.xml`]: xml(main),
    [`${folder}/_rels/${kind}.xml.rels`]: relationsOf(parts),
    ...Object.fromEntries(
      parts.map(({ path, content }) => [`${folder}/${path}`, typeof content === "string" ? xml(content) : content]),
    ),
  });
  return new Uint8Array(zipped);
}
