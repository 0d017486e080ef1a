// A ready exercise is the same experiment in every language, with its columns and students named in that one.
import assert from "node:assert/strict";
import { test } from "node:test";
import { projectFrom, startingPoints } from "../../../web/app/classroom/starting-points.ts";
import { ENGLISH, setLocale } from "../../../web/language/locale.ts";
import { classSetOf, layoutOf } from "../../../web/project/class-list.ts";
import { engine, reloaded } from "../support.ts";
import { catalogues, localeOf } from "./locales.ts";

/** It is set in one language, and handed out in English after a reload. */
async function classOf(point, locale) {
  setLocale(locale);
  const project = await reloaded(await projectFrom(engine, point, 5).finally(() => setLocale(ENGLISH)));
  return classSetOf(engine, await layoutOf(engine, project), project.exercise);
}

const powersOf = ({ outlook }) => outlook.map(({ power }) => power?.toFixed(6));

for (const { tag, messages } of catalogues) {
  test(`the ready exercises in ${tag} have its words, and the effects and noise of the English ones`, async () => {
    for (const point of startingPoints) {
      const [english, own] = [await classOf(point, ENGLISH), await classOf(point, localeOf(tag, messages))];
      assert.deepEqual(powersOf(own), powersOf(english), point.response);
      assert.equal(own.model.response, messages[point.response]);
      assert.equal(own.students[0].name, `${messages.Student} 1`);
    }
  });
}
