import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import type * as Library from "../../../web/library/runsheet.d.ts";
import { catalogues } from "../language/locales.ts";
import { exampleFile, pathOf, runsheet } from "../support.ts";

const { analyze }: typeof Library = await import(pathOf("lib/index.js"));

const OATS = exampleFile("yates-oats-split-plot");
const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
after(() => rmSync(folder, { recursive: true }));

function wordsFor(language: string, english: string): string {
  const words = catalogues.find(({ tag }) => tag === language)?.messages[english];
  assert.ok(words, `${language} lacks "${english}"`);
  return words;
}

function written(ending: string, ...flags: string[]): string {
  const path = join(folder, `out${ending}`);
  assert.equal(runsheet(["analyze", OATS, "--out", path, ...flags]).status, 0);
  return readFileSync(path, "utf8");
}

test("--language takes any variety of a language, and the decimal mark of its country unless one is given", () => {
  for (const [flags, language, f] of [
    [["--language", "es-AR"], "es", "37,69"],
    [["--language=pt"], "pt-BR", "37,69"],
    [["--language", "es_MX.UTF-8"], "es", "37.69"],
    [["--language", "es", "--decimal-mark", "point"], "es", "37.69"],
  ] as const) {
    const { out } = runsheet(["analyze", ...flags, OATS]);
    assert.ok(out.includes(wordsFor(language, "Analysis of variance")) && out.includes(f), flags.join(" "));
  }
});

test("help and refusals are in the language, and an unknown one is refused with the list", () => {
  const summary = wordsFor("es", "Analyse an experiment.");
  assert.ok(runsheet(["--language", "es", "analyze", "--help"]).out.includes(summary));
  assert.match(runsheet(["--help"]).out, /--language TEXT/);
  const missing = runsheet(["read", join(folder, "absent.csv"), "--language", "pt-BR"]);
  assert.ok(missing.err.includes(wordsFor("pt-BR", "There is no such file. Check its name and folder.")));
  const unknown = runsheet(["read", OATS, "--language", "tlh"]);
  assert.deepEqual([unknown.status, unknown.err], [2, 'There is no language "tlh". Choose from en, es, pt-BR.\n']);
  assert.match(runsheet(["read", OATS, "--language"]).err, /--language needs a value/);
});

/** The paths at which two values differ, with no places in lists. */
function differences(one: unknown, other: unknown, path = ""): string[] {
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return one === other ? [] : [path];
  const [left, right] = [new Map(Object.entries(one)), new Map(Object.entries(other))];
  return [...new Set([...left.keys(), ...right.keys()])].flatMap((key) =>
    differences(left.get(key), right.get(key), Array.isArray(one) ? path : `${path}.${key}`),
  );
}

test("in JSON only the sentences change with the language", () => {
  const changed = (...args: string[]) => {
    const [english, spanish] = ["en", "es"].map((tag) =>
      JSON.parse(runsheet([...args, "--json", "--language", tag]).out),
    );
    return [...new Set(differences(english, spanish))].sort();
  };
  assert.deepEqual(changed("analyze", OATS), [
    ".design.alternatives.change",
    ".design.alternatives.why",
    ".design.description",
    ".design.questions.choices.label",
    ".design.questions.message",
    ".findings.message",
  ]);
  assert.deepEqual(changed("plan", "blocks", "--treatments", "7", "--block-size", "3", "--reps", "3", "--seed", "1"), [
    ".facts.label",
    ".facts.text",
    ".name",
  ]);
});

test("the CSV of read and of plan, and a project file, are the same in every language", () => {
  for (const args of [
    ["read", OATS],
    ["plan", "factorial", "--levels", "Dose=0.5,1.5; B=a,b", "--reps", "2", "--seed", "1"],
  ])
    assert.equal(runsheet([...args, "--language", "pt-BR"]).out, runsheet(args).out);
  assert.equal(written(".runsheet", "--language", "es"), written(".runsheet"));
});

test("only the comments of an R script change with the language", () => {
  const code = (script: string) => script.split("\n").flatMap((line) => line.replace(/(^| +)#.*/, "") || []);
  const [english, spanish] = [written(".R"), written(".R", "--language", "es")];
  assert.notEqual(spanish, english);
  assert.deepEqual(code(spanish), code(english));
});

test("HTML, LaTeX and PDF declare their language, and their charts are in it", () => {
  const html = written(".html", "--language", "pt-BR");
  assert.match(html, /<html lang="pt-BR">/);
  assert.match(html, />0,2<\/t/);
  assert.match(written(".tex", "--language", "es"), /\\babelprovide\[import=es,main\]\{spanish\}/);
  assert.match(written(".pdf", "--language", "es"), /\/Lang\(es\)/);
});

test("calls of the library that overlap each keep their own language", async () => {
  const data = readFileSync(OATS);
  const [spanish, english] = await Promise.all([analyze(data, { language: "es" }), analyze(data)]);
  const printed = (tag: string) => JSON.parse(runsheet(["analyze", OATS, "--json", "--language", tag]).out).findings;
  assert.deepEqual([spanish.findings, english.findings], ["es", "en"].map(printed));
  assert.notDeepEqual(spanish.findings, english.findings);
  await assert.rejects(analyze(data, { language: "tlh" }), /Choose from en, es, pt-BR/);
});
