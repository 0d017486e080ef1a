import assert from "node:assert/strict";
import { test } from "node:test";
import { denseBytes, denseText } from "../../../web/engine/dense-text.ts";

const bytes = (length: number) => Uint8Array.from({ length }, (_, i) => (i * i * 31 + i * 7 + 255) % 256);

test("bytes of every length come back as they were", () => {
  for (let length = 0; length < 60; length++) {
    for (const given of [bytes(length), new Uint8Array(length), new Uint8Array(length).fill(255)])
      assert.deepEqual(denseBytes(denseText(given)), given);
  }
});

test("the text is printable ASCII that cannot end its element, and is shorter than base 64", () => {
  const text = denseText(bytes(13_000));
  assert.match(text, /^[#-;=-~]+$/);
  assert.equal(text.length, 16_000);
});
