// Checks that JSON from outside has the shape that the code relies on. Fields that are not named are let through.

/** Gives what is wrong with the value at this place, or nothing. */
export type Shape = (value: unknown, place: string) => string | undefined;

export const such =
  (wanted: string, test: (value: unknown) => boolean): Shape =>
  (value, place) =>
    test(value) ? undefined : `${place} ${value === undefined ? "is missing" : `is not ${wanted}`}`;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const string = such("text", (value) => typeof value === "string");
export const number = such("a number", Number.isFinite);
export const whole = such("a whole number", Number.isSafeInteger);
export const boolean = such("true or false", (value) => typeof value === "boolean");

export const orNull =
  (shape: Shape): Shape =>
  (value, place) =>
    value === null ? undefined : shape(value, place);

export const listOf =
  (item: Shape): Shape =>
  (value, place) => {
    if (!Array.isArray(value)) return such("a list", () => false)(value, place);
    const at = value.findIndex((each) => item(each, place));
    return at < 0 ? undefined : item(value[at], `${place}[${at}]`);
  };

const inRecord =
  (checks: (record: Record<string, unknown>) => [string, Shape][]): Shape =>
  (value, place) => {
    if (!isRecord(value)) return such("an object", () => false)(value, place);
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
