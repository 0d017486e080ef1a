// About how wide text is, in ems. The widths are a little over those of Arial, Source Sans and Latin Modern, in which
// the reports are set, so that what fits here fits in each of them.

/** The width of a line of A4 or Letter, 169 mm, in ems of the 9-point type of tables. */
export const LINE = 53;

export const DIGIT = 0.57;

const WIDTHS: readonly [RegExp, number][] = [
  [/\p{M}/u, 0],
  [/[ \u00a0.,:;'|!ijl]/, 0.31],
  [/[ftr()[\]I-]/, 0.4],
  [/[\da-km-vx-z]/, DIGIT],
  [/[A-Zw]/, 0.77],
];
const BROAD = /[mMW%@…—\u1100-\u115f\u2e80-\u{10ffff}]/u;
const OTHER = 0.78;

const known = new Map<string, number>();

function letterWidth(letter: string): number {
  const width =
    known.get(letter) ?? (BROAD.test(letter) ? 1 : (WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? OTHER));
  known.set(letter, width);
  return width;
}

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

export const emsOf = (text: string) => sum([...text.normalize("NFD")].map(letterWidth));
