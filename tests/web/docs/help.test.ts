// The manual as the build puts it into the page.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { parseHTML } from "linkedom";
import { manual, renderedPage } from "../../../scripts/manual.mjs";
import { pathOf } from "../support.ts";

const pages = manual();

test("the page holds all of the manual but the pages for programmers, in 150 kB", () => {
  const held = pages.map(({ id }) => `${id}.md`);
  assert.deepEqual(
    readdirSync(pathOf("docs")).filter((file) => file.endsWith(".md") && !held.includes(file)),
    ["architecture.md", "command.md", "installing.md", "json.md", "methods.md", "performance.md", "project-file.md"],
  );
  assert.ok(pages.every(({ title, summary }) => title && summary));
  assert.ok(gzipSync(JSON.stringify(pages)).length < 150_000);
});

test("the pages come in the README's groups, with the start first", () => {
  assert.deepEqual([...new Set(pages.map(({ group }) => group))], ["Start here", "Tasks", "Reference"]);
  assert.equal(pages[0]?.id, "start");
});

test("every link leads to a page and a heading that it holds", () => {
  const parsed = pages.map(({ id, html }) => ({ id, document: parseHTML(`<html>${html}</html>`).document }));
  const places = parsed.flatMap(({ id, document }) => [
    `#help/${id}`,
    ...[...document.querySelectorAll("[data-heading]")].map((each) => `#help/${id}/${each.dataset.heading}`),
  ]);
  const links = parsed.flatMap(({ document }) => [...document.querySelectorAll("a")].map(({ href }) => href));
  assert.ok(links.length > 100);
  assert.deepEqual(
    links.filter((link) => !places.includes(link)),
    [],
  );
});

test("a link to anything else keeps its words, pictures are left out, and markup is shown as text", () => {
  const markdown = "# T\n\n## The `x` & *y*\n\n[a](b.md#c) [d](command.md) [e](https://example.org) ![f](g.png)<b>";
  const { title, headings, html } = renderedPage("t", markdown, ["b"]);
  assert.equal(title, "T");
  assert.deepEqual(headings, [{ id: "the-x--y", text: "The x & y", depth: 2 }]);
  assert.ok(html.endsWith('<p><a href="#help/b/c">a</a> d e &lt;b></p>\n'), html);
});
