// Numbers as people type them, with a point or a comma for the decimal mark.

import { Refusal } from "../engine/engine.ts";
import { locale } from "../language/locale.ts";
import { markedNumber } from "../language/numbers.ts";
import { say } from "../language/say.ts";

const WITH_COMMA = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i;

/** One number, with a point. Throws Refusal where the comma may as well part thousands. */
export function withPoint(typed: string): string {
  const number = typed.trim().replace("−", "-");
  if (!WITH_COMMA.test(number)) return number;
  if (!/^[-+]?[1-9]\d{0,2},\d{3}$/.test(number)) return number.replace(",", ".");
  throw new Refusal(
    say('"{typed}" may be {decimal} or {whole}. Type the one that you mean.', {
      typed: number,
      decimal: number.replace(",", "."),
      whole: number.replace(",", ""),
    }),
  );
}

/** A comma parts numbers where a space follows it or there are several in a row; otherwise it is a decimal mark. */
export const numbersIn = (typed: string): string[] =>
  typed
    .split(/,?[\s;]+|,$/)
    .flatMap((item) => (/,.*,|\./.test(item) ? item.split(",") : [item]))
    .filter(Boolean)
    .map(withPoint);

/** Levels that are all numbers take points, so that they are not read as words. */
export function withPoints(levels: readonly string[]): string[] {
  const areNumbers = levels.every((level) => WITH_COMMA.test(level) || Number.isFinite(Number(level)));
  return levels.map((level) => (areNumbers ? withPoint(level) : level));
}

const hasComma = () => locale().mark === "comma";

/** Its mark may be the decimal mark, or may part thousands. */
const IN_DOUBT = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;

/** With decimal commas it is 1.250 that is in doubt, as 1,250 is with points. So it is stored as 1,250, which the engine
 * weighs against the rest of its column. */
const isSwapped = (cell: string, mark: string) => hasComma() && cell.includes(mark) && IN_DOUBT.test(cell.trim());

/** A cell that holds a number shows it with the user's decimal mark. */
export function shownCell(cell: string): string {
  if (isSwapped(cell, ",")) return cell.replace(",", ".");
  return looksNumeric(cell) ? markedNumber(cell) : cell;
}

/** A cell as it is stored. A number that has the user's decimal comma takes a point. */
export function storedCell(typed: string): string {
  if (isSwapped(typed, ".")) return typed.replace(".", ",");
  return hasComma() && WITH_COMMA.test(typed.trim().replace("−", "-")) ? typed.replace(",", ".") : typed;
}

/** A field's text as it is stored: each number that has the user's decimal comma takes a point. */
export const storedNumbers = (typed: string) =>
  hasComma() ? typed.replace(/(?<![\w,.]|[^\s=(*;+−-](?=,))(\d*),(\d+)(?![\d.]|,\d)/g, "$1.$2") : typed;

/** Stored text as its field shows it. Semicolons part a list of numbers that has decimal commas, unless they stand for
 * the ends of lines. */
export function shownNumbers(stored: string, hasLines = false): string {
  const points = /(?<![\w.])(\d*)\.(\d+)(?![\d.])/g;
  if (!hasComma() || !points.test(stored)) return stored;
  const isList = !hasLines && /^[-+−\d.e,;\s]+$/i.test(stored);
  return stored.replace(/, */g, isList ? "; " : ", ").replace(points, "$1,$2");
}

export const looksNumeric = (cell: string) => /^[-+−]?[.,]?\d[\d.,]*(e[-+]?\d+)?$/i.test(cell.trim());
