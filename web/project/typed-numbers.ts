// Numbers as people type them, with a point or a comma for the decimal mark.

import { Refusal } from "../engine/engine.ts";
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

export const looksNumeric = (cell: string) => /^[-+−]?[.,]?\d[\d.,]*(e[-+]?\d+)?$/i.test(cell.trim());
