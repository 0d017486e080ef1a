// Dates, times of day and durations, as workbooks store them. None has a time zone.
import type { Cell, Time, TimeUnit } from "./sheet.ts";

const DAY = 86_400;
const SECONDS_IN = { hours: 3600, minutes: 60, seconds: 1 };

/** Spreadsheets show 15 digits; the rest are the dust of binary arithmetic. */
export const numberText = (value: number) => String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));

export const durationText = ({ seconds }: Time, unit: TimeUnit) => numberText(seconds / SECONDS_IN[unit]);

/** 08:30, with seconds and their fractions only when there are any. */
export const clockText = (seconds: number) =>
  new Date(Math.round(1000 * seconds))
    .toISOString()
    .slice(11, -1)
    .replace(/\.?0+$/, "")
    .replace(/:00$/, "");

function dateText(secondsSince1970: number): string {
  const seconds = Math.round(secondsSince1970);
  const day = new Date(1000 * seconds).toISOString().slice(0, 10);
  return seconds % DAY ? `${day} ${clockText(seconds)}` : day;
}

/** What a format shows of a number: a date, a time of day, or a duration that is best counted in some unit. */
export type TimeFormat = "date" | "clock" | TimeUnit;

/** `code` is a format as Excel writes it, such as yyyymmdd or [h]:mm. */
export function timeFormat(code: string): TimeFormat | undefined {
  const fields = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard|[ap]m?\/[ap]m?/gi, "");
  const has = (letters: RegExp) => letters.test(fields);
  if (has(/[yd]/i)) return "date";
  if (has(/h/i)) return has(/\[/) ? "hours" : "clock";
  if (has(/s/i)) return "seconds";
  if (has(/m/i)) return has(/\[/) ? "minutes" : "date";
  return undefined;
}

function timeCell(exact: number, format: TimeFormat | undefined): Time {
  const seconds = Math.round(1e6 * exact) / 1e6;
  if (format && format !== "date" && format !== "clock") return { kind: "time", seconds, unit: format };
  return seconds < 0 || seconds >= DAY ? { kind: "time", seconds, unit: "hours" } : { kind: "time", seconds };
}

/** Days from each system's day 0 to 1970. */
const EPOCHS = { 1900: 25_569, 1904: 24_107 };
const YEAR_9999 = 2_957_000;
/** More days than this, shown as a time of day, are a date with its day left off. */
const LONGEST_DURATION = 10_000;

export function serialCell(days: number, format: TimeFormat, system: keyof typeof EPOCHS): Cell {
  if (days > YEAR_9999 || (format === "date" && days < 0)) return days;
  const isDate = format === "date" ? days >= 1 : format === "clock" && days > LONGEST_DURATION;
  if (!isDate) return timeCell(days * DAY, format);
  // Excel counts a 29 February 1900.
  const leap = system === 1900 && days < 60 ? 1 : 0;
  return dateText((days + leap - EPOCHS[system]) * DAY);
}

const MOMENT = /^(\d{4}-\d\d-\d\d)?T?(?:(\d+):(\d\d)(?::([\d.]+))?)?(?:Z|[-+]\d\d:?\d\d)?$/;
const PERIOD = /^(-?)P(?:0+Y)?(?:0+M)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;

const inSeconds = (hours = "0", minutes = "0", seconds = "0") => 3600 * +hours + 60 * +minutes + +seconds;

/** A date, a time or a duration in ISO 8601. The clock is taken as written, whatever zone follows it. */
export function isoCell(text: string, format: TimeFormat | undefined): Cell {
  const [period, sign, days = "0", ...length] = PERIOD.exec(text) ?? [];
  if (period) return timeCell((sign ? -1 : 1) * (+days * DAY + inSeconds(...length)), format);
  const [moment, day, ...clock] = MOMENT.exec(text) ?? [];
  if (!moment) return text;
  // Some programs write a time alone as a moment on the workbook's day 0.
  if (!day || /^1899-12-3/.test(day)) return timeCell(inSeconds(...clock), format);
  const midnight = Date.parse(day) / 1000;
  return Number.isNaN(midnight) ? text : dateText(midnight + inSeconds(...clock));
}
