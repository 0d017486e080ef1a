import assert from "node:assert/strict";
import { test } from "node:test";
import { examples } from "../../../../web/examples/catalogue.ts";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { applyChange } from "../../../../web/project/changes.ts";
import { projectOf } from "../../../../web/project/project.ts";
import { cureChange } from "../../../../web/report/blocks/findings.ts";
import { sectionsOnPaper } from "../../../../web/report/paper.ts";
import { criticTopic } from "../../../../web/report/topics/checks/critic.ts";
import { contextFor, exampleFile, exampleProject, runsheet } from "../../support.ts";

test("findings are in the JSON, with rows counted from 1", () => {
  const flags = ["--response", "y", "--treatments", "A*B*C", "--json"];
  const { findings } = JSON.parse(
    runsheet(["analyze", exampleFile("daniel-artificial-bad-value-2x2x2"), ...flags]).out,
  );
  assert.equal(findings.length, 1);
  assert.deepEqual([findings[0].kind, findings[0].level, findings[0].rows], ["bad_value", "warning", [2]]);
  assert.match(findings[0].message, /132 where the others imply 82/);
});

test("every cure of every example, once applied, gives the P values that it promised", async () => {
  let compared = 0;
  const told = await Promise.all(examples.map(async ({ id }) => ({ id, project: await exampleProject(id) })));
  // Worded grades cannot be analysed until they are said to be such.
  const found = told
    .filter(({ id }) => id !== "made-up-blight-grades")
    .map(({ id, project }) => ({ id, project: projectOf(project.sheet, { response: project.response }) }));
  // Models that lack their interactions draw the cures that add terms.
  const bare = await Promise.all(
    told.map(async ({ id, project }) => {
      const treatments = (await contextFor(project)).treated.join("+");
      return { id, project: applyChange(project, { type: "model", model: { treatments } }) };
    }),
  );
  for (const { id, project } of [...told, ...found, ...bare]) {
    const context = await contextFor(project);
    const { findings } = await context.call("review", context.fit);
    for (const cure of findings.flatMap(({ cures }) => cures)) {
      const { overview } = await contextFor(applyChange(project, cureChange(context, cure)));
      for (const { term, after } of cure.terms) {
        const p = overview.anova.rows.findLast((row) => row.term.id === term.id && row.df > 0)?.p;
        if (p == null) continue;
        assert.ok(Math.abs(p - (after ?? 2)) < 1e-9, `${id}: ${plainText(cure.label)}: ${term.id}`);
        compared++;
      }
    }
  }
  assert.ok(compared > 50);
});

test("an exchange is written in the notes", async () => {
  const project = await exampleProject("daniel-barley-6x5x2");
  const context = await contextFor(project);
  const cure = (await context.call("review", context.fit)).findings[0]?.cures[0];
  assert.ok(cure);
  assert.match(
    applyChange(project, cureChange(context, cure)).notes,
    /69\.1 of row 23 and the 96\.7 of row \d+ were exchanged/,
  );
});

test("with nothing found, the report says what was checked and what could not be", async () => {
  const sections = await criticTopic.build(await contextFor(await exampleProject("daniel-air-pollution-3x3")));
  const words = sectionsAsText(sections).replaceAll("\n", " ");
  assert.match(words, /Nothing was found in \d+ checks.*Looked for a better scale/);
  assert.match(words, /Could not look for spread.*Too few degrees of freedom.*must be wrong by about/);
  const printed = sectionsAsText(sectionsOnPaper(sections)).replaceAll("\n", " ");
  assert.match(printed, /Nothing was found in \d+ checks\..*must be wrong by about/);
});
