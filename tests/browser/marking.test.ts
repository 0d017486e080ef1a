import assert from "node:assert/strict";
import Papa from "papaparse";
import type { Page } from "playwright-core";
import { extractText } from "unpdf";
import { assertAccessible, button, enter, goTo, pageTest, paste, saved, section, settled, tableIn } from "./harness.ts";

const rowsOf = (csv: Buffer) =>
  Papa.parse<Record<string, string>>(csv.toString(), { header: true, skipEmptyLines: true }).data;

/** Sets a ready exercise, and saves its key and its links. */
async function handedOut(page: Page, exercise: string, names: string) {
  await button(page, "set an exercise").click();
  await button(page, exercise).click();
  await enter(page.getByLabel("Class list"), names);
  await enter(page.getByLabel("Seed"), "2024");
  const key = rowsOf(await saved(button(page, "Save the key as CSV")));
  const links = rowsOf(await saved(button(page, "Save the links")));
  return {
    /** A figure of the key, to five digits. */
    figure: (number: number, analysis: string, term: string, column: string) => {
      const line = key.find(
        (row) => row.student === `Student ${number}` && row.analysis === analysis && row.term === term,
      );
      return String(Number(Number(line?.[column]).toPrecision(5)));
    },
    async open(number: number) {
      const student = await page.context().newPage();
      await student.goto(links[number - 1]?.link ?? "");
      await section(student, "practice").waitFor();
      return student;
    },
  };
}

const HEADINGS = { df: "df", ss: "Sum of squares", ms: "Mean square", f: "F", p: "P" };
const CELLS = [
  ["block", "block", ["df", "ss", "ms"]],
  ["nitrogen", "nitrogen", ["df", "ss", "ms", "f", "p"]],
  ["residual", "Residual", ["df", "ss", "ms"]],
  ["total", "Total", ["df", "ss"]],
] as const;

interface Sent {
  name: string;
  buffer: Buffer;
}

const drop = (page: Page, files: readonly Sent[]) =>
  page.evaluate(
    (given) => {
      const dataTransfer = new DataTransfer();
      for (const { name, text } of given) dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    files.map(({ name, buffer }) => ({ name, text: buffer.toString() })),
  );

pageTest(
  "a class of 12 hands in files and links, and is marked",
  async (page) => {
    const { figure, open } = await handedOut(page, "Randomized blocks", "12 students");
    const fill = async (student: Page, number: number, analysis = "answer", mark = ".") => {
      for (const [term, source, columns] of CELLS) {
        for (const column of term === "block" && analysis !== "answer" ? [] : columns) {
          const typed = figure(number, analysis, term, column).replace(".", mark);
          await student.getByLabel(`${source}, ${HEADINGS[column]}`, { exact: true }).fill(typed);
        }
      }
    };
    const fileFrom = async (student: Page): Promise<Sent> => {
      const control = button(student, "Save a file to hand in");
      const [file, buffer] = await Promise.all([student.waitForEvent("download"), saved(control)]);
      return { name: file.suggestedFilename(), buffer };
    };
    const linkFrom = async (student: Page) => {
      await button(student, "Copy a link to hand in").click();
      await student.getByText("The link is copied").waitFor();
      return student.evaluate<string>("navigator.clipboard.readText()");
    };

    const files: Sent[] = [];
    const links: string[] = [];
    for (const number of [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]) {
      const student = await open(number);
      if (number === 5) {
        await goTo(student, "Data");
        await student.locator('.slick-row[data-row="1"] .slick-cell').nth(3).click();
        await student.keyboard.type("11\n");
        await button(student, "Back to practice").click();
        await student.getByText("You have changed the data.").waitFor();
      }
      await student.getByText("Hand in", { exact: true }).click();
      if (number === 6) {
        await fill(student, number, "Blocks ignored");
        files.push({ ...(await fileFrom(student)), name: "first try.runsheet" });
      }
      await fill(student, number, [2, 3].includes(number) ? "Blocks ignored" : "answer", number === 4 ? "," : ".");
      if (number === 1) await assertAccessible(student);
      if (number < 8) files.push(await fileFrom(student));
      else links.push(await linkFrom(student));
      await student.close();
    }
    const [first, last] = [files[0], files.pop()];
    assert.ok(first && last);
    assert.equal(first.name, "Student-1-Nitrogen-for-wheat.runsheet");

    await button(page, "Mark the class").click();
    await assertAccessible(page);
    const chosen = files.slice(0, 4).map((file) => ({ ...file, mimeType: "application/octet-stream" }));
    await page.locator("input[type=file]").setInputFiles(chosen);
    await page.getByText("4 of 12 students marked.").waitFor();
    await drop(page, [
      ...files.slice(3),
      { ...last, buffer: last.buffer.subarray(0, 200) },
      { ...first, name: "Student 11.runsheet" },
      { name: "notes.txt", buffer: Buffer.from("To mark by Friday") },
    ]);
    await page.getByText("6 hand-ins were added. 1 was here already.").waitFor();
    await paste(page, links.join("\n"));
    await page.getByText("9 of 12 students marked. The commonest mistakes: Blocks ignored (2).").waitFor();
    await page.getByText("notes.txt could not be read.").waitFor();

    // With blocks ignored, the doses' df, sum of squares and mean square are right, and so are the total's two entries.
    const expected = [
      ["13", "", /^Their work was handed in under the name of Student 11\.$/],
      ["5", "Blocks ignored", /^$/],
      ["5", "Blocks ignored", /^$/],
      ["13", "", /^$/],
      ["13", "", /^Changed the data in row 2\./],
      ["13", "", /^Handed in twice, with 5 and 13 right\./],
      ["", "", /could not be read\. It is damaged/],
      ["13", "", /^$/],
      ["13", "", /^$/],
      ["13", "", /^$/],
      ["", "", /^Handed in the work of Student 1,/],
      ["", "", /^Has not handed in\.$/],
    ] as const;
    await page.reload();
    await section(page, "marks").waitFor();
    await settled(page);
    const shown = await tableIn(section(page, "marks"));
    const csv = rowsOf(await saved(button(page, "Save the marks as CSV")));
    assert.deepEqual([shown.length, csv.length], [12, 13]);
    for (const [i, [right, mistakes, remarks]] of expected.entries()) {
      const row = csv[i] ?? {};
      assert.deepEqual([row.student, row.right, row.mistakes], [`Student ${i + 1}`, right, mistakes]);
      assert.match(row.remarks ?? "", remarks);
      assert.deepEqual(shown[i], [row.student, right, right && "13", mistakes, row.remarks]);
    }

    await page.getByText("One student's entries").click();
    await page.getByLabel("Student", { exact: true }).selectOption("Student 2");
    const [, typed, , verdict] =
      (await tableIn(section(page, "script"))).find(([label]) => label === "nitrogen, F") ?? [];
    assert.equal(typed, figure(2, "Blocks ignored", "nitrogen", "f"));
    assert.equal(verdict, "Blocks ignored");
    await page.getByText("What was handed in").click();
    await assertAccessible(page);
    await button(page, "Remove Student 11: Student 11.runsheet").click();
    await section(page, "marks").getByText("Has not handed in.").nth(1).waitFor();
    await button(page, "Back to the exercise").click();
    assert.equal(await page.getByLabel("Class list").inputValue(), "12 students");
  },
  { permissions: ["clipboard-read"] },
);

pageTest(
  "on data that need logs, practice shows the residuals, takes the key's F, and ends on the key",
  async (page) => {
    const { figure, open } = await handedOut(page, "Data that need logs", "2");
    const student = await open(2);
    assert.doesNotMatch(await student.locator("main").innerText(), /log/i);
    const entry = student.getByLabel("speed, F", { exact: true });
    await enter(entry, figure(2, "Not transformed", "speed", "f"));
    await student.getByText("Not transformed").waitFor();
    await student.getByText("Look at the residuals", { exact: true }).click();
    await student.getByRole("img", { name: /^Against fitted values/ }).waitFor();
    await student.getByLabel("Try the scale").selectOption("square_root");
    await student.getByText("Fitted √life").waitFor();
    await enter(entry, figure(2, "answer", "speed", "f"));
    await student.getByText("Right so far: 1 of").waitFor();
    await assertAccessible(student);

    await button(student, "statistical tables").click();
    await student.getByText("The chance that F").waitFor();
    await button(student, "Back to practice").click();
    await button(student, "End practice, and show the answers").click();
    await section(student, "anova").waitFor();
    await settled(student);
    await page.getByLabel("Student", { exact: true }).selectOption("Student 2");
    await settled(page);
    assert.deepEqual(await tableIn(section(student, "anova")), await tableIn(section(page, "student")));
  },
);

pageTest("every page of the printed key is one student's, and names that student", async (page) => {
  await handedOut(page, "Split plot", "3");
  await button(page, "Print the key").click();
  const paper = await page.context().newPage();
  await paper.setContent((await page.locator("#printed").getAttribute("srcdoc")) ?? "");
  const { text } = await extractText(new Uint8Array(await paper.pdf({ format: "A4" })));
  const named = text.slice(1).map((each) => [...new Set(each.match(/Student \d/g))].join());
  assert.deepEqual([...new Set(named)], ["Student 1", "Student 2", "Student 3"]);
});

pageTest("any plan leads back to an exercise, and leaves an earlier one as it was", async (page) => {
  await button(page, "set an exercise").click();
  await button(page, "make any plan").click();
  await button(page, "Latin square").click();
  await button(page, "set an exercise on this plan").click();
  await section(page, "student").getByText("Blocks ignored: row").waitFor();
  await enter(page.getByLabel("Class list"), "Ann, Bob, Cy");
  await page.getByText("Read as 3 students").waitFor();

  await button(page, "Other exercises").click();
  await button(page, "make any plan").click();
  await page.locator(".plan-form > .back").click();
  await button(page, "Randomized blocks").click();
  await button(page, "set an exercise on this plan").click();
  await page.getByText("Blocks: block.").waitFor();
  await button(page, "Go back").click();
  await button(page, "set an exercise on this plan").click();
  assert.equal(await page.getByLabel("Class list").inputValue(), "Ann, Bob, Cy");
});
