// Values cross to and from the engine as a tape of numbers, since a call across the boundary for each part of a large
// result would cost more than working it out. cpp/wasm/binding.cpp is the other half.
//
// A value is its kind, then: a number or a boolean itself; or a count and as many values, in an object each after its
// key. The texts of a request go beside the tape, in order. In a reply a text is its index among the distinct texts
// (or -1), followed the first time by its address and length; and a Float64Array is its length and address.

/** As Value::Kind numbers them. */
const [NULL, BOOLEAN, NUMBER, STRING, NUMBERS, LIST, OBJECT] = [0, 1, 2, 3, 4, 5, 6];

export function toTape(whole: unknown): { tape: number[]; texts: string[] } {
  const tape: number[] = [];
  const texts: string[] = [];
  const write = (value: unknown) => {
    if (typeof value === "number") tape.push(NUMBER, value);
    else if (typeof value === "boolean") tape.push(BOOLEAN, Number(value));
    else if (typeof value === "string") {
      tape.push(STRING);
      texts.push(value);
    } else if (value instanceof Float64Array) {
      tape.push(NUMBERS, value.length);
      for (const number of value) tape.push(number);
    } else if (Array.isArray(value)) {
      tape.push(LIST, value.length);
      for (const item of value) write(item);
    } else if (value && typeof value === "object") {
      const fields = Object.entries(value);
      tape.push(OBJECT, fields.length);
      for (const [key, field] of fields) {
        texts.push(key);
        write(field);
      }
    } else tape.push(NULL);
  };
  write(whole);
  return { tape, texts };
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The result shares nothing with the engine's memory. */
export function fromTape(memory: Uint8Array, address: number): unknown {
  const tape = new Float64Array(memory.buffer, address);
  const known: string[] = [];
  let at = 0;
  const next = () => tape[at++] as number;
  const readText = () => {
    const index = next();
    if (index >= 0 && index < known.length) return known[index] as string;
    const start = next();
    const text = decoder.decode(memory.subarray(start, start + next()));
    if (index >= 0) known.push(text);
    return text;
  };
  const read = (): unknown => {
    const kind = next();
    if (kind === NULL) return null;
    if (kind === STRING) return readText();
    const number = next();
    if (kind === NUMBER) return number;
    if (kind === BOOLEAN) return number !== 0;
    if (kind === NUMBERS) return new Float64Array(memory.buffer, next(), number).slice();
    if (kind === LIST) {
      const items = [];
      while (items.length < number) items.push(read());
      return items;
    }
    const fields: Record<string, unknown> = {};
    for (let left = number; left > 0; left--) {
      const key = readText();
      // A user's column may have this name, and assigning to it would set the prototype.
      if (key === "__proto__") Object.defineProperty(fields, key, { value: read(), enumerable: true });
      else fields[key] = read();
    }
    return fields;
  };
  return read();
}
