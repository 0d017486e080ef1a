// Bundles the command into lib/, and the page into dist/ as one file that needs nothing beside it.
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { noticesFor } from "./notices.mjs";
import { fail, root } from "./run.mjs";

const LARGEST_PAGE = 3_000_000;
const wasm = join(root, "web", "engine", "generated", "engine.wasm");

/** @param {...string} path */
const textOf = (...path) => readFileSync(join(root, ...path), "utf8");

/** @type {import("esbuild").BuildOptions} */
const shared = { absWorkingDir: root, bundle: true, target: "es2022", legalComments: "none", logLevel: "warning" };

export async function bundleCommand() {
  const lib = join(root, "lib");
  await build({
    ...shared,
    entryPoints: { cli: "web/cli/main.ts" },
    outdir: lib,
    platform: "node",
    format: "esm",
    banner: {
      js: '#!/usr/bin/env node\nimport { createRequire as requireAt } from "node:module";\nconst require = requireAt(import.meta.url);',
    },
  });
  chmodSync(join(lib, "cli.js"), 0o755);
  copyFileSync(wasm, join(lib, "engine.wasm"));
}

/** @param {string} entry @param {boolean} quick */
async function forBrowser(entry, quick) {
  const { outputFiles, metafile } = await build({
    ...shared,
    entryPoints: [entry],
    write: false,
    metafile: true,
    format: "iife",
    minifyWhitespace: true,
    minifySyntax: true,
    minifyIdentifiers: !quick,
    loader: { ".woff2": "dataurl" },
  });
  // Inside a script element "<!--" changes how the rest is parsed. esbuild has already escaped "</script".
  return { text: (outputFiles[0]?.text ?? "").replaceAll("<!--", "\\x3C!--"), inputs: Object.keys(metafile.inputs) };
}

function exampleData() {
  const files = readdirSync(join(root, "web", "examples", "data")).filter((file) => file.endsWith(".csv"));
  return Object.fromEntries(files.sort().map((file) => [file.slice(0, -4), textOf("web", "examples", "data", file)]));
}

/** @param {boolean} quick keeps the names in the code, for reading a stack trace */
export async function bundlePage(quick) {
  const bundles = await Promise.all(
    ["web/app/main.tsx", "web/engine/worker.ts", "web/app/style/page.css"].map((entry) => forBrowser(entry, quick)),
  );
  const [script = "", worker, style] = bundles.map(({ text }) => text);
  const notices = noticesFor(bundles.flatMap(({ inputs }) => inputs));
  writeFileSync(join(root, "THIRD_PARTY_NOTICES.md"), notices);
  const assets = { worker, examples: exampleData(), notices: `${textOf("LICENSE")}\n${notices}` };
  /** @type {Record<string, string | undefined>} */
  const parts = {
    hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
    style: `<style>${style}</style>`,
    scripts: [
      `<script type="application/json" id="assets">${JSON.stringify(assets).replaceAll("<", "\\u003c")}</script>`,
      `<script type="text/plain" id="engine">${gzipSync(readFileSync(wasm), { level: quick ? 4 : 9 }).toString("base64")}</script>`,
      `<script>${script}</script>`,
    ].join("\n"),
  };
  const page = textOf("web", "app", "index.html").replace(
    /<!-- (style|scripts) -->|%(hash)%/g,
    (_, comment, mark) => parts[comment ?? mark] ?? "",
  );
  const size = Buffer.byteLength(page);
  if (!quick && size > LARGEST_PAGE) fail(`The page has ${size} bytes, and must stay under ${LARGEST_PAGE}.`);

  const dist = join(root, "dist");
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  for (const name of ["index.html", "runsheet.html"]) writeFileSync(join(dist, name), page);
}
