// Bytes as printable ASCII, 13 bits to two characters. That is 8% shorter than base 64, and as safe to save, mail and
// serve. The 91 characters run from "#" to "~" without "<", so the text cannot end the element that holds it.

const [FIRST, SKIPPED, BASE, BITS] = [35, 60, 91, 13];

const codeOf = (digit: number) => digit + FIRST + Number(digit + FIRST >= SKIPPED);
const digitOf = (code: number) => code - FIRST - Number(code > SKIPPED);

/** Where the bits that fill the last pair would pass for one more byte, a lone character follows to say so. */
export function denseText(bytes: Uint8Array): string {
  const pairs = Math.ceil((8 * bytes.length) / BITS);
  const hasSpare = BITS * pairs - 8 * bytes.length >= 8;
  const codes = new Uint8Array(2 * pairs + Number(hasSpare)).fill(FIRST);
  for (let pair = 0, read = 0, held = 0, count = 0; pair < pairs; pair++) {
    for (; count < BITS; count += 8) held |= (bytes[read++] ?? 0) << count;
    const value = held & ((1 << BITS) - 1);
    codes[2 * pair] = codeOf(value % BASE);
    codes[2 * pair + 1] = codeOf(Math.floor(value / BASE));
    held >>= BITS;
    count -= BITS;
  }
  return new TextDecoder().decode(codes);
}

export function denseBytes(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(((BITS * (text.length >> 1)) >> 3) - (text.length & 1));
  for (let written = 0, read = 0, held = 0, count = 0; written < bytes.length; written++) {
    if (count < 8) {
      held |= (digitOf(text.charCodeAt(read++)) + BASE * digitOf(text.charCodeAt(read++))) << count;
      count += BITS;
    }
    bytes[written] = held;
    held >>= 8;
    count -= 8;
  }
  return bytes;
}
