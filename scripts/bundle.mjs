// Bundles the command into lib/, and the page into dist/ as one file that needs nothing beside it.
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { build } from "esbuild";
import { manual } from "./manual.mjs";
import { noticesFor } from "./notices.mjs";
import { OLDEST_BROWSERS } from "./oldest-browsers.mjs";
import { fail, root } from "./run.mjs";
import { forOldestBrowsers } from "./styles.mjs";

const LARGEST_PAGE = 4_000_000;
const MANIFEST = '<link rel="manifest" href="manifest.webmanifest" />';
const CATALOGUES = "web/language/catalogues";
const GATE = "web/app/shell/gate.ts";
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

/** What a module of the web code exports. @param {string} entry */
async function imported(entry) {
  const { outputFiles } = await build({ ...shared, entryPoints: [entry], write: false, format: "esm" });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0]?.text ?? "")}`);
}

/** Each file of web/language/catalogues/ is a language, and its name is the language's tag. */
async function packedCatalogues() {
  /** @type {typeof import("../web/language/catalogue.ts")} */
  const { packCatalogue } = await imported("web/language/catalogue.ts");
  const files = readdirSync(join(root, CATALOGUES)).filter((file) => file.endsWith(".json"));
  return files.sort().map((file) => {
    /** @type {import("../web/language/catalogue.ts").Catalogue} */
    const catalogue = JSON.parse(textOf(CATALOGUES, file));
    return { tag: basename(file, ".json"), name: catalogue.name, json: JSON.stringify(packCatalogue(catalogue)) };
  });
}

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
  mkdirSync(join(lib, "catalogues"));
  for (const { tag, json } of await packedCatalogues()) writeFileSync(join(lib, "catalogues", `${tag}.json`), json);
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
export async function forBrowser(entry, quick) {
  const { outputFiles, metafile } = await build({
    ...shared,
    entryPoints: [entry],
    write: false,
    metafile: true,
    format: "iife",
    target: entry === GATE ? "es5" : Object.entries(OLDEST_BROWSERS).map(([browser, version]) => browser + version),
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
  /** @type {{ gallery: { id: string }[] }} */
  const { gallery } = await imported("web/examples/gallery.ts");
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
  /** @type {typeof import("../web/engine/dense-text.ts")} */
  const { denseText } = await imported("web/engine/dense-text.ts");
  /** @param {string} id @param {Buffer} bytes @param {string} [more] attributes */
  const held = (id, bytes, more = "") => `<script type="text/plain" id="${id}"${more}>${denseText(bytes)}</script>`;
  /** @param {string} id @param {string | Buffer} content @param {string} [more] attributes */
  const packed = (id, content, more) => held(id, gzipSync(content, { level: quick ? 4 : 9 }), more);
  // Brotli makes the engine a third smaller than gzip does. Few browsers can undo it, so a decoder goes with it.
  const params = { [constants.BROTLI_PARAM_QUALITY]: quick ? 4 : 11, [constants.BROTLI_PARAM_LGWIN]: 23 };
  const notices = noticesFor([...bundles.flatMap(({ inputs }) => inputs), ...commandInputs]);
  writeFileSync(join(root, "THIRD_PARTY_NOTICES.md"), notices);
  const { text: gate } = await forBrowser(GATE, quick);
  const assets = { worker, examples: await exampleData() };
  /** @type {Record<string, string | undefined>} */
  const parts = {
    hashes: [gate, loader, views]
      .map((code) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`)
      .join(" "),
    style: `<style>${forOldestBrowsers(style)}</style>`,
    scripts: [
      `<script>${gate}</script>`,
      ...Object.entries(assets).map(
        ([id, value]) =>
          `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`,
      ),
      held("engine", brotliCompressSync(readFileSync(wasm), { params })),
      packed("decoder", readFileSync(createRequire(import.meta.url).resolve("brotli-dec-wasm/web/bg.wasm"))),
      packed("views", views),
      packed("reader", reader),
      packed("manual", JSON.stringify(manual())),
      packed("notices", `${textOf("LICENSE")}\n${notices}`),
      ...(await packedCatalogues()).map(({ tag, name, json }) =>
        packed(`catalogue-${tag}`, json, ` data-language="${tag}" data-name="${name}"`),
      ),
      `<script id="loader">${loader}</script>`,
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
