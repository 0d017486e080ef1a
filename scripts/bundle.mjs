// Bundles the command into lib/, and the page into dist/ as one file that needs nothing beside it.
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { manual } from "./manual.mjs";
import { noticesFor } from "./notices.mjs";
import { OLDEST_BROWSERS } from "./oldest-browsers.mjs";
import { fail, root } from "./run.mjs";
import { forOldestBrowsers } from "./styles.mjs";

const LARGEST_PAGE = 4_000_000;
const MANIFEST = '<link rel="manifest" href="manifest.webmanifest" />';
const READER = "web/app/shell/reading-worker.ts";
const wasm = join(root, "web", "engine", "generated", "engine.wasm");

/** @param {...string} path */
const textOf = (...path) => readFileSync(join(root, ...path), "utf8");

/** @param {string | Buffer} content */
const shortHash = (content) => createHash("sha256").update(content).digest("hex").slice(0, 16);

/** @type {import("esbuild").BuildOptions} */
const shared = { absWorkingDir: root, bundle: true, target: "es2022", legalComments: "none", logLevel: "warning" };

/**
 * Leaves a module out of a bundle, to be loaded from `path` if it is ever needed.
 * @param {RegExp} filter @param {string} path @returns {import("esbuild").Plugin}
 */
const apart = (filter, path) => ({
  name: "apart",
  setup: (each) => each.onResolve({ filter }, () => ({ path, external: true })),
});

/** Gives the paths of the files that went into it. */
export async function bundleCommand() {
  const lib = join(root, "lib");
  rmSync(lib, { recursive: true, force: true });
  /** @satisfies {import("esbuild").BuildOptions} */
  const forNode = {
    ...shared,
    metafile: true,
    platform: "node",
    format: "cjs",
    minifySyntax: true,
    minifyWhitespace: true,
  };
  const bundles = await Promise.all([
    build({
      ...forNode,
      entryPoints: ["web/cli/main.ts"],
      outfile: join(lib, "cli.cjs"),
      // Node starts CommonJS sooner than a module. It has no import.meta, and loads later files through `require`.
      banner: { js: '"use strict"; const commandUrl = require("node:url").pathToFileURL(__filename).href;' },
      define: { "import.meta.url": "commandUrl" },
      supported: { "dynamic-import": false },
      plugins: [apart(/^\.\/pictures\.ts$/, "./pictures.cjs"), apart(/^\.\/sheetjs\.ts$/, "./sheetjs.cjs")],
    }),
    build({ ...forNode, entryPoints: ["web/cli/pictures.ts"], outfile: join(lib, "pictures.cjs") }),
    build({ ...forNode, entryPoints: ["web/files/workbook/sheetjs.ts"], outfile: join(lib, "sheetjs.cjs") }),
  ]);
  chmodSync(join(lib, "cli.cjs"), 0o755);
  copyFileSync(wasm, join(lib, "engine.wasm"));
  copyFileSync(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm"), join(lib, "resvg.wasm"));
  return bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

/** Adds what `import "runsheet"` loads, beside the command and its engine. */
export async function bundleLibrary() {
  await build({
    ...shared,
    splitting: true,
    chunkNames: "parts/[name]-[hash]",
    entryPoints: ["web/library/index.ts"],
    outdir: join(root, "lib"),
    platform: "node",
    format: "esm",
    banner: {
      js: 'import { createRequire as requireAt } from "node:module";\nconst require = requireAt(import.meta.url);',
    },
  });
  copyFileSync(join(root, "web", "library", "runsheet.d.ts"), join(root, "lib", "index.d.ts"));
}

/** @param {string} entry @param {boolean} quick */
async function forBrowser(entry, quick) {
  const { outputFiles, metafile } = await build({
    ...shared,
    entryPoints: [entry],
    write: false,
    metafile: true,
    format: "iife",
    target: Object.entries(OLDEST_BROWSERS).map(([browser, version]) => browser + version),
    minifyWhitespace: true,
    minifySyntax: true,
    minifyIdentifiers: !quick,
    loader: { ".woff2": "dataurl" },
    // The page holds the readers of workbooks once, in the worker that every workbook is sent to.
    plugins: entry === READER ? [] : [apart(/\/workbook\/read\.ts$/, "./only-in-the-reader.js")],
  });
  // Inside a script element "<!--" changes how the rest is parsed. esbuild has already escaped "</script".
  return { text: (outputFiles[0]?.text ?? "").replaceAll("<!--", "\\x3C!--"), inputs: Object.keys(metafile.inputs) };
}

/** The data of the gallery's examples. The other files beside them serve the tests and the manual. */
async function exampleData() {
  const { outputFiles } = await build({
    ...shared,
    entryPoints: ["web/examples/gallery.ts"],
    write: false,
    format: "esm",
  });
  /** @type {{ gallery: { id: string }[] }} */
  const { gallery } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0]?.text ?? "")}`);
  return Object.fromEntries(gallery.map(({ id }) => [id, textOf("web", "examples", "data", `${id}.csv`)]));
}

/**
 * @param {boolean} quick keeps the names in the code, for reading a stack trace
 * @param {string[]} commandInputs the files in the command, whose notices go with the page's
 */
export async function bundlePage(quick, commandInputs) {
  const bundles = await Promise.all(
    ["web/app/shell/loader.ts", "web/app/shell/main.tsx", "web/engine/worker.ts", READER, "web/app/style/page.css"].map(
      (entry) => forBrowser(entry, quick),
    ),
  );
  const [loader = "", views = "", worker, reader = "", style = ""] = bundles.map(({ text }) => text);
  /** @param {string} id @param {string | Buffer} content */
  const packed = (id, content) =>
    `<script type="text/plain" id="${id}">${gzipSync(content, { level: quick ? 4 : 9 }).toString("base64")}</script>`;
  const notices = noticesFor([...bundles.flatMap(({ inputs }) => inputs), ...commandInputs]);
  writeFileSync(join(root, "THIRD_PARTY_NOTICES.md"), notices);
  const assets = { worker, examples: await exampleData() };
  /** @type {Record<string, string | undefined>} */
  const parts = {
    hashes: [loader, views].map((code) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`).join(" "),
    style: `<style>${forOldestBrowsers(style)}</style>`,
    scripts: [
      ...Object.entries(assets).map(
        ([id, value]) =>
          `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`,
      ),
      packed("engine", readFileSync(wasm)),
      packed("views", views),
      packed("reader", reader),
      packed("manual", JSON.stringify(manual())),
      packed("notices", `${textOf("LICENSE")}\n${notices}`),
      `<script>${loader}</script>`,
    ].join("\n"),
  };
  /** @param {typeof parts} given */
  const pageOf = (given) =>
    textOf("web", "app", "shell", "index.html").replace(
      /<!-- (manifest|style|scripts) -->|%(hashes)%/g,
      (_, comment, mark) => given[comment ?? mark] ?? "",
    );
  const page = pageOf(parts);
  const size = Buffer.byteLength(page);
  if (!quick && size > LARGEST_PAGE) fail(`The page has ${size} bytes, and must stay under ${LARGEST_PAGE}.`);

  const dist = join(root, "dist");
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  writeFileSync(join(dist, "runsheet.html"), page);
  writeFileSync(join(dist, "index.html"), pageOf({ ...parts, manifest: MANIFEST }));
  // A browser fetches the page for offline use again only when the service worker's text changes.
  const version = shortHash(page);
  for (const name of readdirSync(join(root, "web", "app", "hosted"))) {
    writeFileSync(join(dist, name), textOf("web", "app", "hosted", name).replace("%version%", version));
  }
}
