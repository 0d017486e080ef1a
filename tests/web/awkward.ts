import { type Project, projectOf } from "../../web/project/project.ts";

/** Names that HTML, a spreadsheet, R and LaTeX would each act on. */
export const AWKWARD = ["<img src=x onerror=alert(1)>", "=1+1", '"); quit()', "50% & $x_1$"] as const;

const [markup, formula, code, math] = AWKWARD;

/** Four treatments in three blocks, with those names for the title, the columns and the levels. */
export const awkwardProject: Project = {
  ...projectOf(
    {
      columns: [
        { name: formula, cells: [..."111122223333"] },
        { name: code, cells: [...AWKWARD, ...AWKWARD, ...AWKWARD] },
        { name: math, cells: "10.5 14 19 30 11 16.5 20 29 13 15 23.5 34".split(" ") },
        { name: markup, cells: "3.1 2.2 5.3 4.4 3.5 2.1 5.7 4.2 3.3 2.6 5.1 4.9".split(" ") },
      ],
    },
    { response: math, treatments: `\`${code}\``, blocks: `\`${formula}\`` },
  ),
  title: markup,
  notes: AWKWARD.join(" "),
  answers: { [`role:${markup}`]: "response" },
};
