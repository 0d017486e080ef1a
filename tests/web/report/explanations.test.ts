import assert from "node:assert/strict";
import { test } from "node:test";
import { Refusal } from "../../../web/engine/engine.ts";
import { gallery } from "../../../web/examples/gallery.ts";
import { plainFigure } from "../../../web/language/numbers.ts";
import { figuresIn, inlinesOf, plainText } from "../../../web/language/plain.ts";
import { figure } from "../../../web/language/say.ts";
import type { Text } from "../../../web/language/text.ts";
import type { Change } from "../../../web/project/changes.ts";
import { emptyProject, projectOf } from "../../../web/project/project.ts";
import type { Facts } from "../../../web/report/explain/entry.ts";
import { type Explainable, entries, explanationOf, type Place } from "../../../web/report/explain/explain.ts";
import { planContext } from "../../../web/report/planning.ts";
import type { Block, TableBlock } from "../../../web/report/section.ts";
import { applicable, type Context, type Topic, unlessRefused } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { planTopics } from "../../../web/report/topics/plan/list.ts";
import { contextFor, engine, exampleProject, renamed } from "../support.ts";

function placesIn(block: Block): Place[] {
  const sentences = (...texts: readonly (Text | undefined)[]) => texts.map((text = "") => ({ text }));
  const inside = (blocks: readonly Block[] = []) => blocks.flatMap(placesIn);
  if (block.kind === "table") {
    const table = block;
    return [
      ...table.headings.map((text, column) => ({ text, table, column })),
      ...table.rows.flatMap((row) => row.cells.map((text, column) => ({ text, table, row, column }))),
      ...sentences(table.caption, ...(table.notes ?? [])),
    ];
  }
  if (block.kind === "formula") return sentences({ kind: "math", formula: block.formula });
  if (block.kind === "list") return sentences(...block.items);
  if (block.kind === "beside") return block.parts.flatMap(inside);
  if (block.kind === "chart") return sentences(block.caption);
  return [...("text" in block ? sentences(block.text) : []), ...("blocks" in block ? inside(block.blocks) : [])];
}

/** Every word of the field and every number that the topics show, with what it says of itself. */
async function explained<Given extends Context>(topics: readonly Topic<Given>[], context: Given, facts: Facts) {
  const found = [];
  for (const topic of await applicable(topics, context)) {
    const sections = await unlessRefused(Promise.resolve().then(() => topic.build(context)));
    for (const place of sections instanceof Refusal ? [] : sections.flatMap(({ blocks }) => blocks.flatMap(placesIn))) {
      const words = inlinesOf(place.text).filter((part) => typeof part === "object" && part.kind === "term");
      const parts: Explainable[] = [...words, ...figuresIn(place.text).filter(({ value }) => value !== null)];
      for (const part of parts) {
        const shown = part.kind === "term" ? part.text : plainFigure(part);
        const where = `${topic.id}: ${part.explain ?? ""} ${plainText(place.table?.headings[place.column ?? -1] ?? place.text).slice(0, 50)}`;
        found.push({
          topic: topic.id,
          shown,
          where,
          said: explanationOf(part, place, facts)?.sentences.map(plainText),
        });
      }
    }
  }
  return found;
}

async function explainedIn(id: string, topics = analysisTopics, ...changes: Change[]) {
  const context = await contextFor(await exampleProject(id, { type: "setting", key: "draws", value: 19 }, ...changes));
  return explained(topics, context, context);
}

function assertAllExplained(found: Awaited<ReturnType<typeof explained>>) {
  assert.ok(found.length > 100);
  const isSound = (said?: string[]) =>
    said && said.length >= 2 && said.length <= 3 && !/NaN|undefined|\[object|[{}]/.test(said.join());
  assert.deepEqual([...new Set(found.filter(({ said }) => !isSound(said)).map(({ where }) => where))], []);
}

test("every word and number of every example has two or three sentences", async () => {
  const found = [];
  for (const { id } of gallery) found.push(...(await explainedIn(id)));
  for (const [id, key, value] of [
    ["montgomery-catalyst-bibd", "method", "reml"],
    ["yates-oats-split-plot", "contrasts", "polynomial"],
    ["montgomery-vascular-graft-rcbd", "compare", "duncan"],
    ["made-up-herbicide-curves", "curve", "log-logistic"],
    ["made-up-nitrogen-plateau", "curve", "quadratic-plateau"],
    ["made-up-shaft-gauge", "tolerance", 0.4],
  ] as const) {
    found.push(...(await explainedIn(id, analysisTopics, { type: "setting", key, value })));
  }
  assertAllExplained(found);
});

test("every word and number of every kind of plan, and of its analysis, has them too", async () => {
  const found = [];
  for (const { kind } of await engine.call("families", {})) {
    const draft = { kind, options: {}, factors: {}, seed: 1 };
    const plan = await engine.call("plan", draft);
    const project = { ...emptyProject, draft, planSettings: { difference: 2, sd: 1 } };
    found.push(...(await explained(planTopics, await planContext(engine, project, plan), { confidence: 0.95 })));
    if (!/composite|nested|crossover/.test(kind)) continue;
    const cells = (plan.runs.columns[0]?.cells ?? []).map((_, i) => (50 + 5 * Math.sin(i * i)).toFixed(1));
    const results = projectOf(
      { columns: [...plan.runs.columns, { name: "y", cells }] },
      { ...plan.model, response: "y" },
    );
    const context = await contextFor(results);
    found.push(...(await explained(analysisTopics, context, context)));
  }
  assertAllExplained(found);
});

test("an explanation works the book's own figures", async () => {
  const first = analysisTopics.filter(({ id }) => id === "anova" || id === "means");
  const found = await explainedIn("yates-oats-split-plot", first);
  const of = (shown: string) => found.find((each) => each.shown === shown)?.said?.join(" ") ?? "";
  // Yates, table 75: varieties are tested against the whole plots' error, and nitrogen against the sub-plots'.
  assert.match(of("1.49"), /For variety, it is 893\.2 ÷ 601\.3 = 1\.49/);
  assert.match(of("37.69"), /For nitrogen, it is 6673\.5 ÷ 177\.1 = 37\.69/);
  assert.match(of("177.1"), /7968\.8 ÷ 45 = 177\.1\. This one measures the noise/);
  assert.match(of("6"), /2 × 3 = 6/);
  assert.match(of("71"), /The 72 runs give 71/);
  assert.match(of("0.2724"), /about 27 in 100 experiments.*not below 5%/);
  assert.match(of("variety × nitrogen"), /yield.*effect of variety depends on nitrogen/);
  assert.match(of("F"), /6673\.5 ÷ 177\.1/);
});

test("a user's name that looks like a slot stays as it is", async () => {
  const project = await renamed(await exampleProject("montgomery-vascular-graft-rcbd"), "pressure", "{alpha} $&");
  const found = await explainedIn(
    "montgomery-vascular-graft-rcbd",
    analysisTopics.filter(({ id }) => id === "anova"),
    { type: "replace", project },
  );
  assert.match(found.find(({ shown }) => shown === "8.11")?.said?.[1] ?? "", /^For \{alpha\} \$&, it is/);
});

test("each entry is one sentence on what it is, and one on how to read it", () => {
  for (const [key, { is, read }] of Object.entries(entries)) {
    for (const sentence of [is, read]) {
      const words =
        typeof sentence === "function" ? sentence({ y: "yield", alpha: "5%", confidence: "95%" }) : sentence;
      assert.match(plainText(words), /^[A-Z][^.]*(\.\d[^.]*)*\.$/, key);
    }
  }
});

test("a factor called Run, or a level called Total, is not taken for the table's own word", async () => {
  const cells = (...words: string[]) => [...words, ...words];
  const columns = [
    { name: "Run", cells: cells("Total", "Residual", "Part") },
    { name: "y", cells: ["1", "5", "9", "2", "7", "12"] },
  ];
  const context = await contextFor(projectOf({ columns }, { response: "y", treatments: "Run" }));
  const found = await explained(analysisTopics, context, context);
  const said = (topic: string) => found.flatMap((each) => (each.topic === topic && each.said) || []).join(" ");
  assert.match(said("means"), /Run at Total/);
  assert.match(said("fit-summary"), /For row 4\b/);
  const table: TableBlock = {
    kind: "table",
    headings: ["Run", "Value"],
    rows: [{ cells: ["Total", figure(2, "df", "se")] }],
  };
  const place = { text: "", table, row: table.rows[0], column: 1 };
  assert.equal(
    plainText(explanationOf(figure(2, "df", "se"), place, context)?.sentences[1] ?? ""),
    "For Total it is 2.",
  );
});
