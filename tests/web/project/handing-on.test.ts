import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { runSheetAsWorkbook } from "../../../web/export/run-sheet.ts";
import { tableForSpreadsheet } from "../../../web/files/csv.ts";
import { applyChange } from "../../../web/project/changes.ts";
import { levelsOf, MOST_COUNTED } from "../../../web/project/factor-text.ts";
import { projectAsText, projectFromText } from "../../../web/project/file.ts";
import { projectAsFile, unusedColumns, withoutUnused } from "../../../web/project/handing-on.ts";
import { planInSheet } from "../../../web/project/laid-out.ts";
import { isShareLink, linkTo, projectInLink } from "../../../web/project/link.ts";
import { emptyProject, type Project, projectOf } from "../../../web/project/project.ts";
import { resolve } from "../../../web/project/resolve.ts";
import { sheetForCsv } from "../../../web/project/sheet-for-csv.ts";
import { numbersIn, withPoint } from "../../../web/project/typed-numbers.ts";
import { planContext } from "../../../web/report/planning.ts";
import { fieldBookTopic } from "../../../web/report/topics/plan/field-book.ts";
import { xlsx } from "../files/support.ts";
import { FIELD_TRIAL } from "../made-up.ts";
import { edited, engine, jsonOf, pasted, runsheet } from "../support.ts";

async function planned(kind: string, options: Record<string, string>, seed = 1): Promise<Project> {
  const plan = await engine.call("plan", { kind, options, seed });
  return applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["y"] });
}

test("a link and a workbook hold the user's notes only when asked, and never the source", async () => {
  const project = await edited(
    await pasted(`Private title\n\n${FIELD_TRIAL}`),
    { type: "describe", notes: "Private about" },
    { type: "note", topic: "anova", text: "Private note" },
    { type: "plan_setting", key: "objective", value: "Private hope" },
  );
  for (const withNotes of [false, true]) {
    const link = projectInLink(linkTo(project, "", withNotes));
    for (const handed of [link, await pasted(runSheetAsWorkbook(project, withNotes))]) {
      const found = projectAsText(handed).match(/Private \w+/g) ?? [];
      assert.deepEqual(found.sort(), withNotes ? ["Private about", "Private hope", "Private note"] : []);
    }
  }
});

const STUDY = [
  ["Name", "Clinic", "Diet", "Before", "Sown", "Weight"],
  ...Array.from({ length: 12 }, (_, i) => [
    i === 1 ? "PRIVATE A" : i ? `Private ${i}` : "Private a",
    i % 2 ? "Private north" : "south",
    `D${i % 3}`,
    60 + ((i * i) % 11),
    20 + ((i * i) % 7),
    70 + ((i * 7) % 13) / 2,
  ]),
];

test("a project file holds nothing that is out of view, unless it is asked to hold the source", async () => {
  const bytes = xlsx({
    Trial: { rows: [["Private title"], [], ...STUDY] },
    "Private pay": {
      rows: [
        ["a", "b"],
        [1, 2],
      ],
    },
  });
  const project = await edited(
    await pasted(bytes),
    { type: "delete_columns", names: ["Name"] },
    { type: "order", column: "Clinic", levels: ["Private north", "south"] },
    { type: "rename_level", column: "Clinic", from: "Private north", to: "north" },
  );
  const file = projectAsFile(project);
  assert.doesNotMatch(file, /Private|base64/i);
  assert.deepEqual(await jsonOf(projectFromText(file), "anova"), await jsonOf(project, "anova"));
  assert.deepEqual(projectFromText(file).design.orders?.Clinic, ["north", "south"]);

  const whole = projectFromText(projectAsFile(applyChange(project, { type: "file_source", isFiled: true })));
  assert.deepEqual(projectFromText(projectAsFile(whole)).source?.input, bytes);
  assert.doesNotMatch(projectAsFile(projectFromText(projectAsText(project))), /base64/);
});

test("a link leaves out the columns that nothing uses, and gives the same results", async () => {
  const project = await edited(
    await pasted(STUDY.map((row) => row.join("\t")).join("\n")),
    { type: "show", column: "Weight" },
    ...["Name", "Clinic", "Sown"].map((column) => ({ type: "role", column, role: "label" }) as const),
    { type: "role", column: "Before", role: "covariate" },
    { type: "compute", name: "each", formula: "Weight / Sown" },
  );
  const unused = unusedColumns(project, await resolve(engine, project));
  assert.deepEqual(unused, ["Name", "Clinic"]);
  const linked = projectInLink(linkTo(withoutUnused(project, unused), ""));
  assert.doesNotMatch(projectAsText(linked), /Private/i);
  assert.deepEqual(await jsonOf(linked, "anova"), await jsonOf(project, "anova"));
});

test("a run sheet that comes back as CSV keeps the order of any number of worded levels", async () => {
  const levels = ["none", "straw", "dung", "compost"];
  for (let seed = 1; seed <= 3; seed++) {
    const { columns } = await sheetForCsv(engine, await planned("latin", { treatments: `manure=${levels}` }, seed));
    const filled = columns.map(({ name, cells }) => ({
      name,
      cells: name === "y" ? cells.map((_, row) => String(20 + ((row * row) % 7))) : cells,
    }));
    const { means } = await jsonOf(await pasted(tableForSpreadsheet({ columns: filled })), "means");
    assert.deepEqual(
      means.map(({ level }: { level: string }) => level),
      levels,
    );
  }
  const counted = await sheetForCsv(engine, await planned("latin", { treatments: "entry=V1,V2,V10" }));
  assert.equal(counted.columns.at(-1)?.name, "y");
});

test("a link opens as mail leaves it: wrapped, quoted or escaped", async () => {
  const project = await pasted(FIELD_TRIAL);
  const link = linkTo(project, "https://example.org/");
  const wrapped = link.replace(/.{72}/g, "$&\r\n");
  for (const mailed of [
    wrapped,
    wrapped.replace(/^/gm, "> "),
    `<${link}>.`,
    link.replace("=", "%3D"),
    link.replace("#", "%23"),
  ])
    assert.deepEqual((await pasted(mailed)).sheet, project.sheet);
  assert.equal(isShareLink("note\ty\n#project=a\t1\n"), false);
});

test("a run sheet that comes back as CSV gives its plan's signs, whatever the seed", async () => {
  const options = { levels: "catalyst=old,new; supplier=Zeta,Alpha", reps: "2" };
  const withResults = (csv: string) =>
    csv.replace(
      /.+/g,
      (line, at) =>
        `${line.replace(/,y\b|,(?=,)/, "")},${at ? 10 * Number(/new/.test(line)) + 4 * Number(/Alpha/.test(line)) + (at % 7) / 100 : "y"}`,
    );
  for (let seed = 1; seed <= 6; seed++) {
    const saved = tableForSpreadsheet(await sheetForCsv(engine, await planned("factorial", options, seed)));
    const printed = runsheet([
      "plan",
      "factorial",
      "--levels",
      options.levels,
      "--reps",
      "2",
      "--seed",
      String(seed),
    ]).out;
    const resaved = printed.replaceAll("_order", " Order").replace(/,([12]),([12])$/gm, ",$1.0,$2.0");
    for (const csv of [saved, printed, resaved]) {
      const { effects } = await jsonOf(await pasted(withResults(csv)), "effects");
      assert.deepEqual(
        effects.slice(0, 2).map(({ estimate }: { estimate: number }) => Math.round(estimate)),
        [10, 4],
      );
    }
  }
});

test("a workbook gives back 2.10 and _x0041_ as they were, and refuses a cell that it cannot hold", async () => {
  const columns = [
    { name: "entry", cells: ["2.1", "2.10", "2.2"] },
    { name: "_x0041_", cells: ["_x0041_", "_x005F_", "a_x00"] },
    { name: "y", cells: ["5.10", "6", "7.25"] },
  ];
  const bytes = runSheetAsWorkbook(projectOf({ columns }));
  const xml = strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"] ?? bytes);
  assert.match(
    xml,
    /r="A3"[^>]*t="inlineStr"><is><t[^>]*>2\.10<.*r="C2" s="5"><v>5\.10<|r="C2" s="5"><v>5\.10<.*r="A3"[^>]*inlineStr/,
  );
  assert.deepEqual((await pasted(bytes)).sheet.columns, columns);
  const long = projectOf({ columns: [{ name: "remark", cells: ["", "x".repeat(32_768)] }] });
  assert.throws(() => runSheetAsWorkbook(long), /Row 2, column 1 has 32,768 characters/);
  const titled = runSheetAsWorkbook({ ...projectOf({ columns }), title: "x".repeat(40_000) });
  assert.doesNotMatch(strFromU8(unzipSync(titled)["xl/worksheets/sheet2.xml"] ?? bytes), /x{32768}/);
});

test("the book and the labels are those of the runs in the sheet, at every stage, and a draft has none", async () => {
  const first = await planned("factorial", { levels: "A=1,2; B=1,2" });
  const plan = await engine.call("plan", { kind: "factorial", options: { levels: "A=3,4; B=1,2" }, seed: 2 });
  const project = await edited(first, { type: "add_stage", plan }, { type: "delete_rows", rows: [0] });
  const filesOf = async (laidOut: ReturnType<typeof planInSheet> | null) => {
    const [section] = await fieldBookTopic.build(await planContext(engine, project, plan, laidOut));
    return section?.blocks
      .flatMap((block) => (block.kind === "actions" ? block.actions : []))
      .flatMap((each) => ("file" in each ? each.file.content : []));
  };
  const [book = "", , labels = ""] = (await filesOf(planInSheet(project))) ?? [];
  const levels = project.sheet.columns.find(({ name }) => name === "A")?.cells;
  assert.deepEqual([book.match(/<tr><td>/g)?.length, labels.match(/(?<=<span>A )\d/g)], [7, levels]);
  assert.deepEqual(await filesOf(null), []);
});

test("decimal commas are taken wherever numbers are typed, and an ambiguous one is refused", () => {
  assert.deepEqual(["0,025", "2,5", "1234,567", "−1,5"].map(withPoint), ["0.025", "2.5", "1234.567", "-1.5"]);
  assert.throws(() => withPoint("1,250"), /may be 1\.250 or 1250/);
  assert.deepEqual(["2,5", "0, 3, 5", "1,2,3", "2,5; 4", "1.5,2"].map(numbersIn), [
    ["2.5"],
    ["0", "3", "5"],
    ["1", "2", "3"],
    ["2.5", "4"],
    ["1.5", "2"],
  ]);
  assert.deepEqual(
    ["2,5; 4,0", "2,5, 4,0", "2,5", "1,2-diol; 4,0"].map((typed) => levelsOf(typed)),
    [
      ["2.5", "4.0"],
      ["2.5", "4.0"],
      ["2", "5"],
      ["1,2-diol", "4,0"],
    ],
  );
  assert.throws(() => levelsOf("150", MOST_COUNTED), /150 is only one level/);
});
