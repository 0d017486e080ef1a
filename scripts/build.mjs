// npm run build [-- --quick --no-engine]: the engine, then the page, the command and the library.
import { buildWasm } from "./build-engine.mjs";
import { installPackages } from "./toolchain.mjs";
import { buildTypeface } from "./typeface.mjs";

const quick = process.argv.includes("--quick");
installPackages();
if (!process.argv.includes("--no-engine")) await buildWasm();

// The bundler is one of the packages, so it can be loaded only now.
const { bundleCommand, bundleLibrary, bundlePage } = await import("./bundle.mjs");
const fonts = await buildTypeface();
await bundlePage(quick, [...fonts, ...(await bundleCommand())]);
await bundleLibrary();
