#!/usr/bin/env node
// Starts the bundled command from the bytecode that scripts/warm.cjs saved, which halves the time to start. A Node of another
// version ignores that bytecode. This file is CommonJS because Node's loader of ES modules is itself slow to start.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

function savedBytecode() {
  try {
    return readFileSync(join(__dirname, "command.bytecode"));
  } catch {
    return undefined;
  }
}

const filename = join(__dirname, "command.js");
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: savedBytecode() });
script.runInThisContext()(require, pathToFileURL(filename).href);
module.exports = script;
