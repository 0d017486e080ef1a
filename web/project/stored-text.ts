// A project holds messages: a plan's name and notes, and the remarks on its data. One that is damaged must be found
// when the file is opened, and not when a view comes to show it.
import { plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { isRecord, such } from "./shape.ts";

/** Far more than any message that Runsheet writes. */
const MOST_DEPTH = 30;

const isOneOf = (value: unknown, ...allowed: string[]) => allowed.some((each) => each === value);

function isPrecision(value: unknown): boolean {
  if (!isRecord(value)) return isOneOf(value, "p", "brief_p", "df", "percent", "exact");
  const [[key, count] = []] = Object.entries(value);
  return isOneOf(key, "decimals", "digits", "most") && Number.isSafeInteger(count);
}

function isText(value: unknown, depth: number): boolean {
  if (typeof value === "string") return true;
  if (depth > MOST_DEPTH) return false;
  const isPart = (part: unknown) => isText(part, depth + 1);
  const isValue = (part: unknown) => typeof part === "number" || typeof part === "boolean" || isPart(part);
  if (Array.isArray(value)) return value.every(isPart);
  if (!isRecord(value)) return false;
  switch (value.kind) {
    case "message":
      return typeof value.key === "string" && isRecord(value.values) && Object.values(value.values).every(isValue);
    case "joined":
      return (
        isOneOf(value.joint, "and", "or", "comma", "sentences") && Array.isArray(value.items) && isPart(value.items)
      );
    case "rounded":
    case "figure":
      return (value.value === null || typeof value.value === "number") && isPrecision(value.precision);
    default:
      return isOneOf(value.kind, "name", "strong", "emphasis", "code") && typeof value.text === "string";
  }
}

/** Only putting it into words shows that its template is sound and has all its values. */
function canBeWorded(text: Text): boolean {
  try {
    plainText(text);
    return true;
  } catch {
    return false;
  }
}

/** Plain text passes too, as format 1 has it. */
export const storedText = such(
  (place) => say("The field {place} is not a message that can be shown.", { place }),
  (value) => isText(value, 0) && canBeWorded(value as Text),
);
