import { runSheetAsWorkbook, runSheetPage } from "../../export/run-sheet.ts";
import { type DecimalMark, tableForSpreadsheet } from "../../files/csv.ts";
import { download, fileStem, printPage } from "../controls/download.ts";
import { Menu, MenuItem } from "../controls/menu.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

export function RunSheetMenu() {
  const { project, go } = useWorkspace();
  const hasPlan = project.stages.length > 0;
  const stem = fileStem(project.title, "run-sheet");
  const [usual, other]: [DecimalMark, DecimalMark] = (1.5).toLocaleString(navigator.language).includes(",")
    ? ["comma", "point"]
    : ["point", "comma"];
  const saveCsv = (mark: DecimalMark) => download(`${stem}.csv`, tableForSpreadsheet(project.sheet, mark), "text/csv");
  return (
    <Menu label="Save or print">
      <MenuItem onPick={() => download(`${stem}.xlsx`, runSheetAsWorkbook(project), WORKBOOK)}>
        Excel workbook, with the design
      </MenuItem>
      <MenuItem onPick={() => saveCsv(usual)}>CSV{hasPlan && ", without the design or the order of levels"}</MenuItem>
      <MenuItem onPick={() => saveCsv(other)}>CSV with decimal {other}s</MenuItem>
      <MenuItem onPick={() => printPage(runSheetPage(project))}>Print the run sheet</MenuItem>
      <MenuItem onPick={() => go("exercises")}>An exercise, with data for each student</MenuItem>
    </Menu>
  );
}
