import { linesOf, spread } from "../../export/document.ts";
import { tableForClipboard } from "../../export/html.ts";
import { tableAsLatex } from "../../export/latex.ts";
import { tableAsMarkdown } from "../../export/markdown.ts";
import { guarded, rowsAsCsv } from "../../files/csv.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { TableBlock } from "../../report/section.ts";
import { copy, NOT_COPIED } from "../controls/clipboard.ts";
import { Menu, MenuItem } from "../controls/menu.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const withTabs = (table: TableBlock) =>
  rowsAsCsv(
    linesOf(table).map(({ cells }) => spread(cells, ({ text }) => guarded(plainText(text)))),
    "\t",
  );

export function CopyTable({ table }: { table: TableBlock }) {
  const { tell } = useWorkspace();
  const put = (forms: Record<string, string>) =>
    tell(copy(forms) ? { level: "note", text: say("The table is copied.") } : { level: "warning", text: NOT_COPIED });
  return (
    <div class="block-tools">
      <Menu label={say("Copy")} class="link">
        <MenuItem onPick={() => put({ "text/html": tableForClipboard(table), "text/plain": withTabs(table) })}>
          {inWords("For Word or a spreadsheet")}
        </MenuItem>
        <MenuItem onPick={() => put({ "text/plain": tableAsMarkdown(table) })}>{inWords("As Markdown")}</MenuItem>
        <MenuItem onPick={() => put({ "text/plain": tableAsLatex(table) })}>{inWords("As LaTeX")}</MenuItem>
      </Menu>
    </div>
  );
}
