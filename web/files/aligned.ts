/** Tables whose columns are parted only by spaces: printed output, and text copied from a PDF. */

interface Field {
  text: string;
  start: number;
  end: number;
}

const isNumber = (text: string) => /^[-+−–]?[\d.,]*\d[.%]?$/.test(text);
const isWord = (text: string) => /\p{L}/u.test(text) && !isNumber(text);
const RULE = /^[\s|+]*[-=_─━]{3}[-=_─━\s|+]*$/;
const WIDE_GAPS = /\S+(?: \S+)*/g;
const ANY_GAPS = /^\p{L}[^:]{0,30}:(?= +[-\d][-\d.,; ]*$)|"[^"]*"|[^\s=]+ ?= ?\S+|\S+/gu;

function fieldsOf(line: string, pattern: RegExp): Field[] {
  return Array.from(line.matchAll(pattern), ({ 0: text, index }) => ({
    text: text.replace(/^"(.*)"$/, "$1"),
    start: index,
    end: index + text.length,
  }));
}

/** The most fields that a fair share of the lines have. */
function fullWidth(lines: Field[][]): number {
  const tally = new Map<number, number>();
  for (const { length } of lines) tally.set(length, (tally.get(length) ?? 0) + 1);
  const enough = Math.min(lines.length, Math.max(2, lines.length / 12));
  return Math.max(0, ...[...tally].filter(([, count]) => count >= enough).map(([width]) => width));
}

/** Joins neighbours that `belong` together, from the left, until the line has only `width` fields. */
function joined(fields: Field[], width: number, belong: (left: string, right: string) => boolean): Field[] {
  const result: Field[] = [];
  let spare = fields.length - width;
  for (const field of fields) {
    const last = result.at(-1);
    if (last && spare > 0 && field.start === last.end + 1 && belong(last.text, field.text)) {
      result[result.length - 1] = { text: `${last.text} ${field.text}`, start: last.start, end: field.end };
      spare--;
    } else {
      result.push(field);
    }
  }
  return result;
}

/** With single spaces between columns, a label of several words makes its line longer than the shortest. */
function joinLabels(lines: Field[][]): Field[][] {
  const bothWords = (left: string, right: string) => isWord(left) && isWord(right);
  const data = lines.filter((fields) => fields.some(({ text }) => isNumber(text)));
  const narrowest = fullWidth(data.map((fields) => joined(fields, 0, bothWords)));
  const counts = data.map(({ length }) => length).filter((length) => length >= narrowest);
  const width = counts.reduce((least, count) => Math.min(least, count), Number.POSITIVE_INFINITY);
  if (!Number.isFinite(width)) return lines;
  const isUnit = (_: string, right: string) => /^[([]/.test(right);
  const isIndex = (left: string, right: string) => /^\p{L}+$/u.test(left) && /^(\d+|[IVX]+)$/.test(right);
  const continues = (left: string, right: string) => isWord(left) && /^\p{Ll}/u.test(right);
  return lines.map((fields) => {
    if (/^(table|tabla|tabela|tabelle|tableau|note|source|page)\b|^#/i.test(fields[0]?.text ?? "")) {
      if (fields.length !== width) return joined(fields, 1, () => true);
    }
    const indexed = joined(fields, 0, isIndex);
    if (fields.length > width && Math.abs(indexed.length - width) <= 1 && fields.length - indexed.length > 1)
      return indexed;
    return [isUnit, continues, bothWords].reduce((line, belong) => joined(line, width, belong), fields);
  });
}

/** Where each column starts and ends, in the lines that have all the fields. */
function spansOf(lines: Field[][], width: number) {
  const spans = Array.from({ length: width }, () => ({ start: Number.POSITIVE_INFINITY, end: 0 }));
  for (const fields of lines.filter(({ length }) => length === width)) {
    spans.forEach((span, at) => {
      span.start = Math.min(span.start, fields[at]?.start ?? 0);
      span.end = Math.max(span.end, fields[at]?.end ?? 0);
    });
  }
  return spans;
}

/** Puts the fields of short lines under the columns that they stand in, when the full lines show where those are. */
function placed(lines: Field[][]): string[][] {
  const width = fullWidth(lines.filter(({ length }) => length > 0));
  const spans = spansOf(lines, width);
  const aligned = spans.every((span, at) => span.start >= (spans[at - 1]?.end ?? 0));
  return lines.map((fields) => {
    const texts = fields.map(({ text }) => text);
    if (!aligned || fields.length >= width) return texts;
    const cells: string[] = [];
    for (const field of fields) {
      const overlaps = spans.map(({ start, end }) => Math.min(end, field.end) - Math.max(start, field.start));
      const at = field.start === 0 ? 0 : overlaps.indexOf(Math.max(...overlaps));
      if (at < cells.length) return texts;
      while (cells.length < at) cells.push("");
      cells.push(field.text);
    }
    return cells;
  });
}

export function splitAligned(text: string): string[][] {
  const lines = text.split("\n").map((line) => (RULE.test(line) ? "" : line.replace(/[\t\u00a0]/g, "  ")));
  const wide = lines.map((line) => fieldsOf(line, WIDE_GAPS));
  const filled = wide.filter(({ length }) => length > 0);
  const width = fullWidth(filled);
  const crowded = filled.filter((fields) => fields.some(({ text }) => text.split(" ").filter(isNumber).length > 1));
  const parted = filled.filter(({ length }) => length > 1);
  const narrow = () => lines.map((line) => fieldsOf(line, ANY_GAPS));
  if (width < 2 || 2 * parted.length <= filled.length || crowded.length > Math.max(1, filled.length / 20)) {
    return placed(joinLabels(narrow()));
  }
  // A long heading or label may leave a single space before the next column.
  const split = narrow();
  const spans = spansOf(wide, width);
  const standsUnder = ({ start, end }: Field, at: number) =>
    start < (spans[at]?.end ?? 0) && end > (spans[at]?.start ?? 0);
  const short = wide.flatMap((fields, at) => (fields.length > 0 && fields.length < width ? [at] : []));
  for (const at of short) {
    const fields = split[at] ?? [];
    const lacksCorner = at === short[0] && fields.length === width - 1 && (fields[0]?.start ?? 0) > 0;
    if (lacksCorner || (fields.length === width && fields.every(standsUnder))) wide[at] = fields;
  }
  return placed(wide);
}
