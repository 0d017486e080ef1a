// The pages of the manual that open inside the page, as HTML, in the order and groups of the README's list.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Slugger from "github-slugger";
import { Marked, Renderer } from "marked";
import { root } from "./run.mjs";

const FOR_PROGRAMMERS = ["architecture", "command", "installing", "json", "methods", "performance", "project-file"];

/** @typedef {import("../web/app/help/manual.ts").ManualPage} ManualPage */

/** @param {string} text */
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** @param {import("marked").Token[]} tokens @returns {string} */
const wordsOf = (tokens) =>
  tokens
    .map((each) => ("tokens" in each && each.tokens ? wordsOf(each.tokens) : "text" in each ? each.text : ""))
    .join("");

/**
 * A link to anything but one of the `included` pages keeps only its words, and pictures are left out.
 * @param {string} id @param {string} markdown @param {string[]} included
 * @returns {Omit<ManualPage, "summary" | "group">}
 */
export function renderedPage(id, markdown, included) {
  const slugger = new Slugger();
  /** @type {ManualPage["headings"]} */
  const headings = [];
  let title = "";
  const html = new Marked({
    renderer: {
      heading({ tokens, depth }) {
        const text = wordsOf(tokens);
        const slug = slugger.slug(text);
        if (depth === 1) title = text;
        else headings.push({ id: slug, text, depth });
        const inside = this.parser.parseInline(tokens);
        return depth === 1 ? "" : `<h${depth} data-heading="${slug}" tabindex="-1">${inside}</h${depth}>`;
      },
      link({ href, tokens }) {
        const [path, heading] = href.split("#");
        const page = path ? path.replace(/\.md$/, "") : id;
        const words = this.parser.parseInline(tokens);
        return included.includes(page) ? `<a href="#help/${page}${heading ? `/${heading}` : ""}">${words}</a>` : words;
      },
      image: () => "",
      html: ({ text }) => escaped(text),
      // What scrolls sideways must do so by keyboard too.
      code: ({ text }) => `<pre class="scroller" tabindex="0">${escaped(text)}</pre>`,
      table(table) {
        return `<div class="scroller" tabindex="0">${Renderer.prototype.table.call(this, table)}</div>`;
      },
    },
  }).parse(markdown, { async: false });
  return { id, title, headings, html };
}

/** @returns {ManualPage[]} */
export function manual() {
  /** @param {string} path */
  const textOf = (path) => readFileSync(join(root, path), "utf8");
  const listed = textOf("README.md")
    .split(/^### /m)
    .flatMap((part) =>
      [...part.matchAll(/^\| \[.*\]\(docs\/(.*)\.md\) +\| (.*?) +\|$/gm)].map(([, id = "", summary = ""]) => ({
        id,
        summary,
        group: part.slice(0, part.indexOf("\n")),
      })),
    )
    .filter(({ id }) => !FOR_PROGRAMMERS.includes(id));
  const included = listed.map(({ id }) => id);
  return listed.map((page) => ({ ...page, ...renderedPage(page.id, textOf(`docs/${page.id}.md`), included) }));
}
