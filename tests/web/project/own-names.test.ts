import assert from "node:assert/strict";
import { afterEach, test } from "node:test";
import { ENGLISH, setLocale } from "../../../web/language/locale.ts";
import { ownName, withOwnNames } from "../../../web/project/own-names.ts";
import type { PlanDraft } from "../../../web/project/project.ts";
import { catalogues, localeOf } from "../language/locales.ts";
import { engine } from "../support.ts";

afterEach(() => setLocale(ENGLISH));

async function planned(kind: string, factors: PlanDraft["factors"] = {}) {
  const draft = { kind, options: {}, factors, seed: 1 };
  return withOwnNames(engine, await engine.call("plan", draft), draft);
}

test("a name that the user has typed, or that another column has, is left alone", async () => {
  setLocale(localeOf("es", { block: "bloque", treatment: "tratamiento" }));
  const names = async (name: string) => {
    const { runs } = await planned("randomized-blocks", { treatments: [{ name, levels: ["a", "b"], unit: "" }] });
    return runs.columns.map((column) => column.name).join(" ");
  };
  assert.equal(await names(""), "run bloque tratamiento");
  assert.equal(await names("treatment"), "run bloque treatment");
  assert.equal(await names("bloque"), "run block bloque");
});

for (const { tag, messages } of catalogues.filter(({ tag }) => ["es", "pt-BR"].includes(tag))) {
  test(`plans that are named in ${tag} have the maps that they have in English`, async () => {
    for (const kind of ["latin", "row-column"]) {
      const mapped = async () => {
        const { model, runs } = await planned(kind);
        const { panels, located } = await engine.call("field_map", { model }, runs);
        return { blocks: model.blocks, map: { panels, located } };
      };
      setLocale(ENGLISH);
      const english = await mapped();
      setLocale(localeOf(tag, messages));
      const own = await mapped();
      assert.ok(own.blocks.includes(ownName("row")) && !own.blocks.includes("row"), own.blocks);
      assert.ok(own.map.located);
      assert.deepEqual(own.map, english.map);
    }
  });
}
