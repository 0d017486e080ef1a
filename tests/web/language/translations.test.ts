// Each catalogue translates the templates of the source, all of them and no others.
import assert from "node:assert/strict";
import { test } from "node:test";
import { IntlMessageFormat } from "intl-messageformat";
import { packCatalogue } from "../../../web/language/catalogue.ts";
import { templates } from "./literals.ts";
import { catalogues } from "./locales.ts";

type Elements = ReturnType<IntlMessageFormat["getAst"]>;

const [LITERAL, SELECT] = [0, 5];

/** Its values, its tags, and the branches that it selects by name. A plural's branches are its language's own. */
const partsIn = (elements: Elements): string[] =>
  elements.flatMap((element) => {
    if ("children" in element) return [`<${element.value}>`, ...partsIn(element.children)];
    if (element.type === LITERAL || !("value" in element)) return [];
    const branches = "options" in element ? Object.entries(element.options) : [];
    const named = element.type === SELECT ? branches.map(([name]) => `${element.value}=${name}`) : [];
    return [element.value, ...named, ...branches.flatMap(([, { value }]) => partsIn(value))];
  });

/** With the numbers that have marks, which a translation leaves as English has them, and the renderer converts. */
function shapeOf(template: string): string {
  const numbers = template.match(/\d+(?:[.,]\d+)+/g) ?? [];
  return [...new Set([...partsIn(new IntlMessageFormat(template, "en").getAst()), ...numbers])].sort().join(" ");
}

test("a template's shape is its values, tags, named branches and numbers", () => {
  const template = "{n, plural, one {<b>{a}</b>} other {#}} {on, select, true {0.05} other {}}";
  assert.equal(shapeOf(template), "0.05 <b> a n on on=other on=true");
});

test("no two templates of the source have one hash", () => {
  const { hashes } = packCatalogue({ messages: Object.fromEntries(templates.map((english) => [english, ""])) });
  assert.equal(new Set(hashes).size, templates.length);
});

for (const { tag, name, glossary, messages } of catalogues) {
  test(`${tag} is a language's tag, with a name and a glossary`, () => {
    assert.deepEqual(Intl.getCanonicalLocales(tag), [tag]);
    assert.match(name, /^[^"<&]+$/);
    assert.ok(Object.keys(glossary).length >= 20);
  });

  test(`${tag} lacks no template`, () => {
    assert.deepEqual(
      templates.filter((english) => !messages[english]),
      [],
    );
  });

  test(`${tag} has no template that the source has dropped`, () => {
    const live = new Set(templates);
    assert.deepEqual(
      Object.keys(messages).filter((english) => !live.has(english)),
      [],
    );
  });

  test(`each translation in ${tag} has the shape of its English`, () => {
    // An apostrophe before a brace would quote it, and the value would never be put in.
    const differs = ([english, own]: [string, string]) => /'[{}<#]/.test(own) || shapeOf(own) !== shapeOf(english);
    assert.deepEqual(Object.entries(messages).filter(differs), []);
  });
}
