import assert from "node:assert/strict";
import { test } from "node:test";
import { problemByRow } from "../../../web/files/guess.ts";
import { plainText } from "../../../web/language/plain.ts";
import { resolve } from "../../../web/project/resolve.ts";
import { contextFor, engine, pasted, reloaded, runsheet } from "../support.ts";

// The slip is on the file's line 6, and in the table's row 3.
const SLIP = "Trial of 2019\n\nKind,Yield\na,88.1\na,87.3\nb,9O.6\nb,91.2\nc,85.0\nc,86.4";
const PROBLEM = 'column "Yield": "9O.6" is not a number.';

test("in the page a cell goes by its row, as it is read, once it is reopened, and in a refusal", async () => {
  const project = await pasted(SLIP);
  for (const each of [project, await reloaded(project)]) {
    const { problems } = (await resolve(engine, each)).remarks;
    assert.deepEqual(
      problems.map((problem) => plainText(problemByRow(problem))),
      [`Row 3, ${PROBLEM} Did you mean 90.6? Correct it or clear the cell.`],
    );
  }
  await assert.rejects(contextFor(project), new RegExp(`Row 3, ${PROBLEM}`));
});

test("the command names the file's line", () => {
  assert.ok(
    runsheet(["read", "-"], SLIP).err.includes(`Line 6, ${PROBLEM} Did you mean 90.6? Correct it or clear the cell.`),
  );
});
