// The one place where a number becomes text for a reader.
import { locale } from "./locale.ts";
import type { Figure, Precision } from "./text.ts";

const scientific = (value: number, digits: number) => value.toExponential(digits - 1).replace("e+", "e");

/** A half goes away from zero, as it does by hand, though in binary 12.825 is a shade less than that. */
function fixed(value: number, decimals: number): string {
  const units = Math.abs(value) * 10 ** decimals;
  const isHalf = units < 1e10 && Math.abs((units % 1) - 0.5) < 1e-9 + 1e-14 * units;
  return (isHalf ? (Math.sign(value) * Math.ceil(units)) / 10 ** decimals : value).toFixed(decimals);
}

/** Two digits, or as many more as keep it on its own side of a usual level: 0.0496 is not 0.050. */
function briefP(value: number): string {
  const decimals = [2, 3, 4, 5, 6].find((count) => {
    const shown = Number(fixed(value, count));
    const isEnough = value >= 10 ** (1 - count) || count >= 4;
    return isEnough && [0.1, 0.05, 0.01].every((level) => value < level === shown < level);
  });
  return fixed(value, decimals ?? 6);
}

function digitsOf(value: number, precision: Precision): string {
  if (precision === "exact") return String(value);
  if (precision === "p" || precision === "brief_p") {
    return value < 0.0001 ? "<\u00a00.0001" : precision === "p" ? fixed(value, 4) : briefP(value);
  }
  if (precision === "even_percent") return `${fixed(100 * value, 1)}%`;
  if (precision === "percent") return digitsOf(value, "even_percent").replace(".0%", "%");
  if (precision === "stated_percent") return `${digitsOf(100 * value, { most: 6 })}%`;
  if (precision === "df") return fixed(value, 1).replace(/\.0$/, "");
  if ("most" in precision)
    return digitsOf(value, { digits: precision.most }).replace(/\.0*(?=e|$)|(?<=\.\d+?)0+(?=e|$)/, "");
  if (value === 0 && ("digits" in precision || precision.decimals > 8)) return "0";
  const magnitude = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)));
  const decimals = "digits" in precision ? Math.max(0, precision.digits - 1 - magnitude) : precision.decimals;
  if (magnitude < 15 && (decimals <= 8 || (magnitude >= -4 && decimals <= 15))) return fixed(value, decimals);
  const digits = "digits" in precision ? precision.digits : magnitude >= 15 ? 6 : decimals + magnitude + 1;
  return digits < 1 ? "0" : scientific(value, Math.min(digits, 15));
}

const hasComma = () => locale().mark === "comma";

/** Beside a decimal comma a space groups the digits, since a point would be read as a decimal mark by some. */
const groupingMark = () => (hasComma() ? "\u00a0" : ",");

/** A number that is a whole label, or a whole part of one: 0.5, "early, 0.5", "dose = 0.5" or "0.2 − 0.5". */
const IN_LABEL = /(?<=^|, | [−=] |\[)[-+−]?\d*\.\d+(?:e[-+−]?\d+)?%?(?=$|[,:] | [−(]|[\])])/gi;

/** Text that is made of the data's values, with the reader's decimal mark. Names and prose are left as they are. */
export function markedNumber(text: string): string {
  const marked = hasComma() ? text.replace(IN_LABEL, (number) => number.replace(".", ",")) : text;
  return marked === text ? text : marked.replace(/(?<=\d), (?=[-+−]?\d)/g, "; ");
}

/** Numbers as English writes them, 0.05 and 2,000, unless they are part of something longer: v1.2, 0.5*x or A=150,180. */
const IN_PROSE = /(?<![\w.,])(?:\d+\.\d+(?:, (?=\d))?|(?<!=)\d{1,3}(?:,\d{3})+)(?!(?<! )(?:[\d*]|[.,]\d))/g;

/** Runsheet's own words or symbols, with the reader's marks in all their numbers but those that are `kept`. */
export function markedInProse(text: string, kept: readonly string[] = []): string {
  const marked = (number: string) => number.replace(", ", "; ").replaceAll(",", groupingMark()).replace(".", ",");
  return hasComma() ? text.replace(IN_PROSE, (number) => (kept.includes(number) ? number : marked(number))) : text;
}

/** With a hyphen for the minus sign, as spreadsheets and terminals want it. */
export function plainFigure({ value, precision }: Pick<Figure, "value" | "precision">): string {
  if (value === null || Number.isNaN(value)) return "";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const digits = digitsOf(value, precision).replace(/^-(?=[0.]*%?$)/, "");
  return hasComma() ? digits.replace(".", ",") : digits;
}

/** A figure with a true minus sign. */
export const typeset = (figure: Pick<Figure, "value" | "precision">) => plainFigure(figure).replaceAll("-", "−");

/** A row's number, a seed, a setting. */
export const plainNumber = (value: number) => plainFigure({ value, precision: { most: 6 } });

/** A count: 1,200. */
export const groupedNumber = (value: number) =>
  plainNumber(value).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, groupingMark()));

/** A number on an axis. */
export const tickNumber = (value: number) => markedNumber(String(Number(value.toPrecision(12)))).replace("-", "−");
