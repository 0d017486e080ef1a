// Finds the compilers and libraries, and installs pinned ones from conda-forge where they are missing.
import { existsSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fail, onPath, output, root, run } from "./run.mjs";

const PINS = {
  headers: ["eigen=5.0.1", "libboost-headers=1.89.0", "magic_enum=0.9.8"],
  cmake: ["cmake=4.4.4", "ninja=1.13.2"],
  ccache: ["ccache=4.14"],
  emscripten: ["emscripten=4.0.9"],
  native: ["cxx-compiler=1.11.0", "gtest=1.17.0"],
  lint: ["clang-tools=22.1.0", "clang-format=22.1.0", "clang-22=22.1.0"],
};
const OLDEST_EMSCRIPTEN = "4.0.0";
const OLDEST_CMAKE = "3.25.0";
const SYSTEM_PREFIXES = ["/usr", "/usr/local", "/opt/homebrew"];
const INSTALL_MICROMAMBA = '"$SHELL" <(curl -L micro.mamba.pm/install.sh)';

if (process.platform === "win32") fail("Runsheet cannot be built on Windows itself. Build it under WSL, or on Linux.");

const condaClient = () => onPath("micromamba", "mamba", "conda");

/** Checkouts may share it through a link, which is followed: Emscripten empties its cache if its path changes. */
export function toolchainFolder() {
  const folder = process.env.RUNSHEET_TOOLCHAIN ?? join(root, ".toolchain");
  return existsSync(folder) ? realpathSync(folder) : folder;
}

/** The folder of a pinned environment, made on first use. @param {keyof typeof PINS} name */
export function environment(name) {
  const prefix = join(toolchainFolder(), name);
  const stamp = join(prefix, "pins.txt");
  const pins = PINS[name].join(" ");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === pins) return prefix;
  const client =
    condaClient() ??
    fail(
      `Runsheet needs ${pins}, and found no conda client to install it with. Install one, then try again:\n  ${INSTALL_MICROMAMBA}`,
    );
  console.log(`Installing ${pins}`);
  rmSync(prefix, { recursive: true, force: true });
  run(client, [
    "create",
    "--yes",
    "--quiet",
    "--prefix",
    prefix,
    "--override-channels",
    "-c",
    "conda-forge",
    ...PINS[name],
  ]);
  writeFileSync(stamp, pins);
  return prefix;
}

/** @param {string} program @param {string} oldest */
function recentOnPath(program, oldest) {
  const path = onPath(program);
  const version = path && output(path, ["--version"]).match(/\d+\.\d+\.\d+/)?.[0];
  return version && version.localeCompare(oldest, "en", { numeric: true }) >= 0 ? path : undefined;
}

/** Installs the npm packages unless each is there already, in the version that the lock file names. */
export function installPackages() {
  /** @param {...string} path */
  const read = (...path) => JSON.parse(readFileSync(join(root, ...path), "utf8"));
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = read("package-lock.json").packages;
  const areInstalled = Object.entries(locked).every(([folder, { version, optional }]) =>
    existsSync(join(root, folder, "package.json"))
      ? !folder || read(folder, "package.json").version === version
      : optional,
  );
  if (!areInstalled) run("npm", ["ci", "--include=dev", "--ignore-scripts"]);
}

/** The folder that holds cmake and ctest, and the arguments that every configuration takes. */
export function cmake() {
  const system = onPath("ninja") && recentOnPath("cmake", OLDEST_CMAKE);
  const bin = system ? dirname(system) : join(environment("cmake"), "bin");
  const args = [`-DCMAKE_MAKE_PROGRAM=${system ? onPath("ninja") : join(bin, "ninja")}`];
  // With no conda client, CMake looks for the header libraries among the system's own.
  if (condaClient()) args.push(`-DRUNSHEET_LIBRARIES=${environment("headers")}`);
  return { bin, args };
}

/** The emcmake to configure with, and the environment that it and the build need. */
export function emscripten() {
  const emcc = recentOnPath("emcc", OLDEST_EMSCRIPTEN);
  if (emcc) return { emcmake: join(dirname(emcc), "emcmake"), env: {} };
  const prefix = environment("emscripten");
  const env = {
    PATH: [join(prefix, "bin"), process.env.PATH].join(delimiter),
    CONDA_PREFIX: prefix,
    EMSDK_PYTHON: join(prefix, "bin", "python3"),
  };
  return { emcmake: join(prefix, "bin", "emcmake"), env };
}

/** The environment that puts ccache before Emscripten's compiler. Checkouts that share a toolchain share its cache. */
export function compilerCache() {
  const ccache = onPath("ccache") ?? (condaClient() && join(environment("ccache"), "bin", "ccache"));
  if (!ccache) return {};
  return { EM_COMPILER_WRAPPER: ccache, CCACHE_DIR: join(toolchainFolder(), "compiled"), CCACHE_BASEDIR: root };
}

/** CMake arguments for the native build: none when the system has a compiler and GoogleTest. */
export function nativeCompiler() {
  const hasGoogleTest = SYSTEM_PREFIXES.some((prefix) => existsSync(join(prefix, "include", "gmock", "gmock.h")));
  if (onPath("c++") && hasGoogleTest) return [];
  const prefix = environment("native");
  return [`-DCMAKE_CXX_COMPILER=${join(prefix, "bin", "c++")}`, `-DCMAKE_PREFIX_PATH=${prefix}`];
}
