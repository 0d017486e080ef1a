// npm run lint [-- --fix --no-tidy FILE...]: clang-format, Biome, tsc and clang-tidy, on the named files or on all.
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { buildWasm, configureNative } from "./build-engine.mjs";
import { attempt, attemptQuietly, fail, output, root } from "./run.mjs";
import { environment, installPackages } from "./toolchain.mjs";
import { buildTypeface } from "./typeface.mjs";

const args = process.argv.slice(2);
const fix = args.includes("--fix");
const named = args.filter((arg) => !arg.startsWith("--"));
const known = () => output("git", ["ls-files", "--cached", "--others", "--exclude-standard"]).split("\n");
const cpp = (named.length ? named : known()).filter((file) => /\.[ch]pp$/.test(file) && existsSync(join(root, file)));

installPackages();
const llvm = join(environment("lint"), "bin");
const npmBin = join(root, "node_modules", ".bin");

async function tidy() {
  // A whole folder is read at once, which parses the shared headers once for it.
  configureNative("lint");
  /** @type {{ file: string }[]} */
  const units = JSON.parse(readFileSync(join(root, "build", "lint", "compile_commands.json"), "utf8"));
  // The binding needs Emscripten's headers, so it is not among these.
  const queue = units
    .map(({ file }) => file)
    .filter((file) => named.length === 0 || cpp.some((name) => `${file} ${readFileSync(file, "utf8")}`.includes(name)));
  let clean = true;
  const work = async () => {
    for (let file = queue.pop(); file; file = queue.pop()) {
      if (!(await attemptQuietly(join(llvm, "clang-tidy"), ["--quiet", "--extra-arg=-w", "-p", "build/lint", file])))
        clean = false;
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return clean;
}

async function typeCheck() {
  if (!existsSync(join(root, "web", "engine", "generated", "types.ts"))) await buildWasm();
  await buildTypeface();
  return attempt(join(npmBin, "tsc"), []);
}

const results = {
  "clang-format":
    cpp.length === 0 || attempt(join(llvm, "clang-format"), [...(fix ? ["-i"] : ["--dry-run", "--Werror"]), ...cpp]),
  Biome: attempt(join(npmBin, "biome"), ["check", "--error-on-warnings", ...(fix ? ["--write"] : [])]),
  tsc: await typeCheck(),
  ...(args.includes("--no-tidy") ? {} : { "clang-tidy": await tidy() }),
};
for (const [name, clean] of Object.entries(results)) console.log(`${name}: ${clean ? "clean" : "FAILED"}`);
if (!Object.values(results).every(Boolean)) fail("`npm run lint -- --fix` mends what is only a matter of layout.");
