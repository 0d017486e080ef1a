// THIRD_PARTY_NOTICES.md, made from the packages that the bundler read, so that it cannot fall behind them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fail, root } from "./run.mjs";

const ENGINE = `# Third-party notices

Runsheet's page and command contain the software and fonts below. The build writes this file.

## In the engine

| part | copyright | licence |
| --- | --- | --- |
| Eigen, unmodified; its source is at https://gitlab.com/libeigen/eigen | the Eigen authors | Mozilla Public License 2.0, https://mozilla.org/MPL/2.0/ |
| Boost (Math, PFR) | the Boost authors | Boost Software License 1.0, https://www.boost.org/LICENSE_1_0.txt |
| magic_enum | Copyright (c) 2019 - 2024 Daniil Goncharov | MIT |
| Emscripten's runtime | Copyright (c) 2010-2014 Emscripten authors | MIT |
| musl, in that runtime | Copyright © 2005-2020 Rich Felker, et al. | MIT |
| libc++, libc++abi, libunwind and compiler-rt, in that runtime | the LLVM Project's contributors | Apache 2.0 with LLVM exceptions, https://llvm.org/LICENSE.txt |

The terms of the MIT licence are those of Runsheet's own LICENSE, with the copyright notice of each part.

## In the command

resvg-js, unmodified, draws the pictures of Word files. It and the resvg in it are under the Mozilla Public License 2.0,
https://mozilla.org/MPL/2.0/. Its source is at https://github.com/yisibl/resvg-js.

## Data

The examples are measurements published in the texts that the gallery cites beside each.
`;

/** @param {string} folder */
function noticeOf(folder) {
  const { name, license } = JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));
  const files = readdirSync(join(root, folder)).filter((entry) => /^(licen[cs]e|copying)/i.test(entry));
  // Of a package that wraps a font, only the font is shipped.
  const file = files.find((entry) => /font/i.test(entry)) ?? files[0];
  if (!file && !license) fail(`The package ${name} states no licence, so it cannot be shipped.`);
  const text = file ? readFileSync(join(root, folder, file), "utf8") : `Licence: ${license}`;
  return { name, text: text.replace(/[ \t\r]+$/gm, "").trim() };
}

/** @param {string[]} inputs the paths of the files that were bundled */
export function noticesFor(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  /** @type {Map<string, Set<string>>} */
  const namesByText = new Map();
  for (const { name, text } of [...folders].sort().map(noticeOf)) {
    namesByText.set(text, (namesByText.get(text) ?? new Set()).add(name));
  }
  const parts = [...namesByText].map(([text, names]) => `## ${[...names].join(", ")}\n\n\`\`\`\n${text}\n\`\`\`\n`);
  return [ENGINE, ...parts].join("\n");
}
