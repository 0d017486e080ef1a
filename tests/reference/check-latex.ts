// npm run check:latex [-- FOLDER]: compiles sample reports with pdfLaTeX and LuaLaTeX. It fails on an error, on a
// missing letter, and on anything that leaves the page. FOLDER keeps the files.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pdfOf } from "../../web/cli/pictures.ts";
import { latexWithFigures } from "../../web/export/latex.ts";
import { awkwardProject } from "../web/awkward.ts";
import { fullReport, hardReport } from "../web/export/samples.ts";
import { exampleProject } from "../web/support.ts";

/** In points. */
const OVERHANG = 5;

const kept = process.argv[2];
const folder = kept ?? mkdtempSync(join(tmpdir(), "runsheet-latex-"));
mkdirSync(folder, { recursive: true });

const samples = {
  hard: hardReport,
  awkward: await fullReport(awkwardProject),
  oats: await fullReport(await exampleProject("yates-oats-split-plot")),
};

for (const [name, report] of Object.entries(samples)) {
  const { text, figures } = latexWithFigures(report, name, pdfOf);
  for (const [file, content] of [[`${name}.tex`, text] as const, ...figures])
    writeFileSync(join(folder, file), content);
  for (const program of ["pdflatex", "lualatex"]) {
    const options = ["-interaction=nonstopmode", "-no-shell-escape", `-jobname=${name}-${program}`, `${name}.tex`];
    const { error, status, stdout } = spawnSync(program, options, { cwd: folder, encoding: "utf8" });
    const overfull = [...(stdout ?? "").matchAll(/^Overfull .[hv]box \(([\d.]+)pt.*/gm)];
    const faults = [
      ...(error ? [error.message] : status ? (stdout.match(/^!.*/gm) ?? [`exit status ${status}`]) : []),
      ...overfull.filter(([, points]) => Number(points) > OVERHANG).map(([line]) => line),
    ];
    console.log([`${name}, ${program}: ${faults.length ? "FAILED" : "ok"}`, ...new Set(faults)].join("\n  "));
    if (faults.length) process.exitCode = 1;
  }
}
if (!kept) rmSync(folder, { recursive: true });
