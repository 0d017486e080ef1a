// Checks that JSON from outside has the shape that the code relies on. Fields that are not named are let through.

import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";

/** Gives what is wrong with the value at this place, or nothing. */
export type Shape = (value: unknown, place: string) => Text | undefined;

/** `fault` says what is wrong with a value that is there, but fails the test. */
export const such =
  (fault: (place: string) => Text, test: (value: unknown) => boolean): Shape =>
  (value, place) =>
    test(value) ? undefined : value === undefined ? say("The field {place} is missing.", { place }) : fault(place);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const string = such(
  (place) => say("The field {place} is not text.", { place }),
  (value) => typeof value === "string",
);
export const number = such((place) => say("The field {place} is not a number.", { place }), Number.isFinite);
export const whole = such((place) => say("The field {place} is not a whole number.", { place }), Number.isSafeInteger);
export const boolean = such(
  (place) => say("The field {place} is not true or false.", { place }),
  (value) => typeof value === "boolean",
);

export const orNull =
  (shape: Shape): Shape =>
  (value, place) =>
    value === null ? undefined : shape(value, place);

export const listOf =
  (item: Shape): Shape =>
  (value, place) => {
    if (!Array.isArray(value))
      return such(
        (place) => say("The field {place} is not a list.", { place }),
        () => false,
      )(value, place);
    const at = value.findIndex((each) => item(each, place));
    return at < 0 ? undefined : item(value[at], `${place}[${at}]`);
  };

const inRecord =
  (checks: (record: Record<string, unknown>) => [string, Shape][]): Shape =>
  (value, place) => {
    if (!isRecord(value))
      return such(
        (place) => say("The field {place} is not an object.", { place }),
        () => false,
      )(value, place);
    return checks(value)
      .map(([key, shape]) => shape(value[key], place ? `${place}.${key}` : key))
      .find(Boolean);
  };

export const fields = (shapes: Record<string, Shape>) => inRecord(() => Object.entries(shapes));

/** Any of these fields may be left out. */
export const someFields = (shapes: Record<string, Shape>) =>
  inRecord((record) => Object.entries(shapes).filter(([key]) => key in record));

export const recordOf = (item: Shape) => inRecord((record) => Object.keys(record).map((key) => [key, item]));

export const both =
  (first: Shape, second: Shape): Shape =>
  (value, place) =>
    first(value, place) ?? second(value, place);
