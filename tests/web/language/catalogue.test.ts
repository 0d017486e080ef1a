// All English for a reader stands in the templates of messages, which a catalogue can translate.
import assert from "node:assert/strict";
import { test } from "node:test";
import { IntlMessageFormat } from "intl-messageformat";
import { literalsOf, sources, strayEnglishIn } from "./literals.ts";

const placed = ({ file, line, text }: { file: string; line: number; text: string }) => `${file}:${line}: ${text}`;

test("the search finds English that is glued, bare or computed, and passes over templates and ids", () => {
  const found = (file: string, source: string) => strayEnglishIn(file, source).length;
  assert.equal(found("a.cpp", 'throw Error(text(count, " runs are lost"));'), 1);
  assert.equal(found("a.cpp", "return say(key);"), 1);
  assert.equal(found("a.cpp", 'return say("No run "\n "is lost."); // not this\nfind("block-size");'), 0);
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is source code
  assert.equal(found("a.ts", "note(`${count} runs`); say(`${a} is lost`);"), 2);
  assert.equal(found("a.tsx", '<p class="two words" title="Save">Open</p>'), 2);
  assert.equal(found("a.ts", 'say("No run is lost."); get("block-size");'), 0);
});

test("no English for a reader stands outside a template", () => {
  assert.deepEqual(sources.flatMap(({ file, source }) => strayEnglishIn(file, source)).map(placed), []);
});

test("every template is well formed", () => {
  const keys = sources.flatMap(({ file, source }) => literalsOf(file, source)).filter(({ role }) => role === "key");
  assert.ok(keys.length > 2000);
  const isBroken = ({ text }: { text: string }) => {
    try {
      new IntlMessageFormat(text, "en");
      // An apostrophe there would quote the brace, and the value would never be put in.
      return /'[{}<]/.test(text);
    } catch {
      return true;
    }
  };
  assert.deepEqual(keys.filter(isBroken).map(placed), []);
});

const linesWith = (pattern: RegExp, isAllowed: (file: string) => boolean) =>
  sources
    .filter(({ file }) => !isAllowed(file))
    .flatMap(({ file, source }) =>
      source.split("\n").flatMap((line) => (pattern.test(line) ? `${file}: ${line.trim()}` : [])),
    );

test("the engine never puts a message into words, except for C++ programs", () => {
  const isAllowed = (file: string) => /^cpp\/(library\/|runsheet\/core\/(english|error)\.)/.test(file);
  assert.deepEqual(linesWith(/\bin_english\(|error\.what\(\)/, isAllowed), []);
});

test("no code decides anything by what a message says", () => {
  const reading =
    /(plainText|inWords)\([^()]*\)(\.(includes|startsWith|endsWith|match|toLowerCase)\(| [=!]== ["`]\w)|\.(message|label|title)(\.key| [=!]==? "\w|\.(includes|startsWith)\()/;
  for (const line of ['plainText(note).includes("lost")', 'fact.label === "Resolution"', "finding.message.key"])
    assert.match(line, reading);
  assert.deepEqual(
    linesWith(reading, () => false),
    [],
  );
});

test("numbers are rounded for a reader in one place", () => {
  assert.deepEqual(
    linesWith(/\.(toFixed|toExponential)\(|toLocaleString\("/, (file) => file === "web/language/numbers.ts"),
    [],
  );
});
