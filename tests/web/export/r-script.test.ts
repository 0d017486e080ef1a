// What can be held without R. `npm run check:r` holds the figures.

import assert from "node:assert/strict";
import { test } from "node:test";
import { rScript } from "../../../web/export/r-script.ts";
import type { Project } from "../../../web/project/project.ts";
import { cases, control, oats, strip, summed } from "../../reference/r-scripts/cases.ts";
import { contextFor } from "../support.ts";

const scriptOf = async (project: () => Promise<Project>) => rScript(await contextFor(await project()));

test("in a split plot, the error of a mean has the whole plots' error and not the replicates'", async () => {
  const script = await scriptOf(oats());
  assert.ok(script.includes('strata <- c("block", "block:whole_plot", "(units)")'));
  assert.ok(script.includes("share_of_mean <- c(0, 1, 0)"));
  assert.doesNotMatch(script, /emmeans::emmeans\(/);
});

test("in a strip plot, the mean has the errors of both strips, less what they share", async () => {
  assert.ok((await scriptOf(strip({}, { method: "anova" }))).includes("share_of_mean <- c(0, 1, 1, -1)"));
});

test("under unbalanced REML, each term's hypothesis is formed for the sums of squares that were chosen", async () => {
  const expected = {
    adjusted: 'not_before <- list(\n  "A" = "A:B",\n  "B" = "A:B"\n)',
    type3: "not_before <- list()",
    sequential: "labels[seq_len(match(term, labels) - 1)]",
  };
  for (const [ss, order] of Object.entries(expected)) {
    const script = await scriptOf(strip({}, { ss }));
    assert.ok(script.includes(order), ss);
    assert.ok(script.includes("test_jointly(hypothesis_of(term))"), ss);
    assert.doesNotMatch(script, /car::Anova|lmerTest/);
  }
});

test("means are compared within the factor that the user named", async () => {
  const script = await scriptOf(oats({}, { term: "nitrogen", within: "variety" }));
  assert.match(script, /comparisons\[\["nitrogen \| variety"\]\] <- .*within = "variety"\), "nitrogen"/);
});

test("Dunnett's test has the user's control and side", async () => {
  const script = await scriptOf(
    oats({}, { compare: "dunnett", term: "nitrogen", control: "0.2", alternative: "less" }),
  );
  assert.ok(script.includes("by_dunnett(family, match(0.2, "));
  assert.ok(script.includes("-found$estimate / found$SE"));
});

test("an added control and a table of means are stated from the data", async () => {
  assert.ok((await scriptOf(control())).includes('is_control <- runs$kind %in% c("none")'));
  assert.ok((await scriptOf(summed("se", 3)())).includes("spread <- runs$se^2 * runs$n"));
});

test("randomized blocks need only lm and emmeans", async () => {
  const script = await scriptOf(oats({ treatments: "variety", blocks: "block" }));
  assert.ok(script.includes("fit <- lm(terms(analysed ~ block + variety, "));
  assert.ok(script.includes('install.packages(c("emmeans"))'));
  assert.doesNotMatch(script, /test_jointly|stratum_of|by_dunnett/);
});

test("counts and proportions in blocks need only glm, car and emmeans", async () => {
  for (const kind of ["poisson", "binomial"]) {
    const [, project] = cases.find(([name]) => name === `not normal: ${kind} in blocks`) ?? [];
    assert.ok(project);
    const script = await scriptOf(project);
    assert.ok(script.includes(`distribution <- quasi${kind}(`));
    assert.ok(script.includes("fit <- glm(analysed ~ block + entry, "));
    assert.ok(script.includes('install.packages(c("car", "emmeans"))'));
    assert.doesNotMatch(script, /refit|test_jointly/);
  }
});

test("every kind of model has a script, which defines no function that it does not use", async () => {
  for (const [name, project] of cases) {
    const code = (await scriptOf(project)).replace(/^ *#.*/gm, "");
    for (const [, helper] of code.matchAll(/^(\w+) <- function/gm)) {
      assert.ok(code.split(new RegExp(`\\b${helper}\\b`)).length > 2, `${name}: ${helper}`);
    }
  }
});
