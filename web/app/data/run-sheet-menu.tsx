import { runSheetAsWorkbook, runSheetPage } from "../../export/run-sheet.ts";
import { tableForSpreadsheet } from "../../files/csv.ts";
import { type DecimalMark, locale } from "../../language/locale.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { sheetForCsv } from "../../project/sheet-for-csv.ts";
import { download, fileStem, printPage } from "../controls/download.ts";
import { Menu, MenuItem } from "../controls/menu.tsx";
import { useWithNotes } from "../saving/save-menu.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

export function useSaveWorkbook(withNotes = false) {
  const { project, refuse } = useWorkspace();
  return () => {
    try {
      download(`${fileStem(project.title, "run-sheet")}.xlsx`, runSheetAsWorkbook(project, withNotes), WORKBOOK);
    } catch (fault) {
      refuse(fault);
    }
  };
}

export function RunSheetMenu() {
  const { engine, project, go, refuse } = useWorkspace();
  const [withNotes, tick] = useWithNotes();

  const stem = fileStem(project.title, "run-sheet");
  const usual = locale().mark;
  const other = usual === "comma" ? "point" : "comma";
  const saveCsv = (mark: DecimalMark) =>
    sheetForCsv(engine, project).then(
      (sheet) => download(`${stem}.csv`, tableForSpreadsheet(sheet, mark), "text/csv"),
      refuse,
    );
  const saveWorkbook = useSaveWorkbook(withNotes);
  return (
    <Menu label={say("Save or print")}>
      <MenuItem onPick={saveWorkbook}>{inWords("Excel workbook, with the design")}</MenuItem>
      {tick}
      <MenuItem onPick={() => saveCsv(usual)}>{inWords("CSV")}</MenuItem>
      <MenuItem onPick={() => saveCsv(other)}>
        {other === "comma" ? inWords("CSV with decimal commas") : inWords("CSV with decimal points")}
      </MenuItem>
      <MenuItem onPick={() => printPage(runSheetPage(project))}>{inWords("Print the run sheet")}</MenuItem>
      <MenuItem onPick={() => go("exercises")}>{inWords("An exercise, with data for each student")}</MenuItem>
    </Menu>
  );
}
