// Not prose: its strings are Word's markup and the names of its styles.
// The paper, styles and settings of a Word document. Lengths are in twentieths of a point.
import { SCHEMAS } from "../office.ts";

export const WORD = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"`;

/** It fits between the margins of both A4 and Letter. */
export const TEXT_WIDTH = 9600;
export const TEXT_HEIGHT = 12000;
export const TABLE_POINTS = 9;

export const PAPER = [
  '<w:sectPr><w:pgSz w:w="11906" w:h="16838"/>',
  '<w:pgMar w:top="1134" w:right="1134" w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/>',
  "</w:sectPr>",
].join("");

/** Without this, Word opens the file in Compatibility Mode. */
export const SETTINGS = [
  `<w:settings ${WORD}><w:compat>`,
  '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>',
  "</w:compat></w:settings>",
].join("");

function styleXml(id: string, name: string, paragraph: string, points: number, look = ""): string {
  const lineage = id === "Normal" ? "" : '<w:basedOn w:val="Normal"/>';
  return [
    `<w:style w:type="paragraph"${lineage ? "" : ' w:default="1"'} w:styleId="${id}">`,
    `<w:name w:val="${name}"/>${lineage}<w:qFormat/>`,
    `<w:pPr>${paragraph}</w:pPr><w:rPr>${look}<w:sz w:val="${2 * points}"/></w:rPr></w:style>`,
  ].join("");
}

const spaced = (before: number, after: number) => `<w:spacing w:before="${before}" w:after="${after}"/>`;
const BOLD = "<w:b/>";

/** Word checks the spelling, and breaks the words, by this language. */
const defaults = (language: string) =>
  `<w:docDefaults><w:rPrDefault><w:rPr><w:lang w:val="${language}"/></w:rPr></w:rPrDefault></w:docDefaults>`;

/** The styles keep their English names, by which Word knows its own and shows them in its user's language. */
export const stylesIn = (language: string) =>
  `<w:styles ${WORD}>${defaults(language)}${[
    styleXml("Normal", "Normal", spaced(60, 120), 10, '<w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>'),
    styleXml("Title", "Title", spaced(0, 200), 20, BOLD),
    styleXml("Heading1", "heading 1", `<w:keepNext/>${spaced(320, 120)}<w:outlineLvl w:val="0"/>`, 14, BOLD),
    styleXml("Heading2", "heading 2", `<w:keepNext/>${spaced(240, 80)}<w:outlineLvl w:val="1"/>`, 11, BOLD),
    styleXml("Caption", "caption", `<w:keepNext/>${spaced(200, 60)}`, 10, BOLD),
    styleXml("Legend", "Figure Legend", `<w:keepLines/>${spaced(60, 200)}`, 9),
    styleXml("TableText", "Table Text", spaced(30, 30), TABLE_POINTS),
    styleXml("Footnote", "Table Note", spaced(60, 60), 9, '<w:color w:val="555555"/>'),
    styleXml("Note", "Note", '<w:ind w:left="280"/>', 10),
    styleXml("List", "List", `${spaced(0, 60)}<w:ind w:left="360" w:hanging="220"/>`, 10),
  ].join("")}</w:styles>`;
