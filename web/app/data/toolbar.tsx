import { Refusal } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { listed, say } from "../../language/say.ts";
import { definitionIn, requireComputable } from "../../project/computed.ts";
import { columnId } from "../../project/ids.ts";
import { asideFor } from "../../project/project.ts";
import { type Resolved, responseNames } from "../../project/resolve.ts";
import { isIdle } from "../../project/roles.ts";
import type { SheetColumn } from "../../project/sheet.ts";
import { Field } from "../controls/fields.tsx";
import { TextInput, useChecked } from "../controls/text-input.tsx";
import { useWorkspace } from "../shell/workspace.ts";
import { rowsIn } from "./clipboard.ts";
import type { CellRange } from "./sheet-grid.ts";

/** Renames the level under the cursor in every row that has it. */
function LevelName({ column, level }: { column: string; level: string | undefined }) {
  const { project, revise, dispatch, tell } = useWorkspace();
  const rename = async (to: string) => {
    const merges = project.sheet.columns.find(({ name }) => name === column)?.cells.includes(to.trim());
    if (!(await revise({ type: "rename_level", column, from: level ?? "", to })) || !merges || to.trim() === level)
      return;
    const offer = { label: say("Undo"), take: () => dispatch("undo") };
    tell({
      level: "note",
      text: say("{level} and {other} are now one level.", { level: level ?? "", other: to.trim() }),
      offer,
    });
  };
  return (
    <Field
      label={say("Level name")}
      title={say("Renames this level in every row. Give another level's name to merge the two.")}
    >
      {(id) => <TextInput key={`${column} ${level}`} id={id} value={level ?? ""} disabled={!level} onCommit={rename} />}
    </Field>
  );
}

/** The formula of the column under the cursor, or else a field for a new computed column. */
function Formula({ column, resolved }: { column?: SheetColumn; resolved?: Resolved }) {
  const { project, revise, pick } = useWorkspace();
  const own = column?.formula ? column : undefined;
  const { problem, props } = useChecked("formula", {
    value: own?.formula ?? "",
    onCommit(typed) {
      const { name, formula } = own ? { name: own.name, formula: typed.trim() } : definitionIn(typed);
      if (!own && typed.trim() && !formula) throw new Refusal(say("Type the formula after the = sign."));
      requireComputable(project.sheet, name);
      // After Enter the cursor goes to a new column, so that its formula stays in the field.
      const follows = !own && document.activeElement?.closest(".formula-field");
      void revise({ type: "compute", name, formula }).then((isMade) => isMade && follows && pick([0], name));
    },
  });
  return (
    <Field
      label={own ? say("Formula of {name}", { name: own.name }) : say("New computed column")}
      title={say(
        "A column that is worked out from others, and follows them. Clear its formula to keep just its values.",
      )}
      problem={problem || (own && resolved?.faults.get(own.name))}
      class="text formula-field"
    >
      {(id) => (
        <TextInput key={own?.name} id={id} class="code" placeholder={say("index = 100 * grain / biomass")} {...props} />
      )}
    </Field>
  );
}

/** For the responses whose cells are selected; when none is, for all. */
function SetAside({ rows, names, responses }: { rows: number[]; names: string[]; responses: string[] }) {
  const { project, dispatch } = useWorkspace();
  const selected = responses.filter((name) => names.includes(name));
  const isForAll = selected.length === 0 || names.length === project.sheet.columns.length;
  const meant = isForAll ? responses : selected;
  const isAside = (name: string) => {
    const aside = asideFor(project, columnId(project, name));
    return rows.every((row) => aside.has(project.sheet.runs[row] ?? 0));
  };
  const allAside = rows.length > 0 && meant.length > 0 && meant.every(isAside);
  const title = isForAll
    ? inWords("A run that is set aside stays in the sheet, and is left out of the analysis of every response.")
    : inWords("A run that is set aside stays in the sheet, and is left out of the analysis of {responses}.", {
        responses: listed(meant),
      });
  return (
    <button
      type="button"
      title={title}
      disabled={!rows.length || !meant.length}
      onClick={() => dispatch({ type: allAside ? "include" : "exclude", rows, responses: isForAll ? "all" : selected })}
    >
      {allAside ? inWords("Bring back") : inWords("Set aside")}
    </button>
  );
}

export function Toolbar({ range, resolved }: { range: CellRange; resolved?: Resolved }) {
  const { project, dispatch, revise } = useWorkspace();
  const { sheet } = project;
  const rows = rowsIn(range, sheet);
  const names = sheet.columns.slice(range.left, range.right + 1).map(({ name }) => name);
  const [name = ""] = names;
  const role = resolved?.recognition.roles[range.left]?.role;
  const hasLevels = !isIdle(role) || (role !== "response" && resolved?.columns[range.left]?.numeric === false);
  return (
    <div class="controls toolbar">
      <Field label={say("Column name")}>
        {(id) => (
          <TextInput
            key={name}
            id={id}
            value={name}
            onCommit={(to) => revise({ type: "rename_column", from: name, to })}
          />
        )}
      </Field>
      <LevelName column={name} level={hasLevels ? sheet.columns[range.left]?.cells[range.top] : undefined} />
      <Formula column={sheet.columns[range.left]} resolved={resolved} />
      <div class="button-group">
        <button type="button" onClick={() => dispatch({ type: "add_column" })}>
          {inWords("Add column")}
        </button>
        <button type="button" onClick={() => revise({ type: "delete_columns", names })}>
          {inWords("{count, plural, one {Delete column} other {Delete columns}}", { count: names.length || 1 })}
        </button>
      </div>
      <div class="button-group">
        <button
          type="button"
          onClick={() => dispatch({ type: "insert_rows", at: range.top, count: Math.max(1, rows.length) })}
        >
          {inWords("{count, plural, one {Insert row} other {Insert rows}}", { count: rows.length || 1 })}
        </button>
        <button type="button" disabled={!rows.length} onClick={() => dispatch({ type: "delete_rows", rows })}>
          {inWords("{count, plural, one {Delete row} other {Delete rows}}", { count: rows.length || 1 })}
        </button>
        <SetAside rows={rows} names={names} responses={resolved ? responseNames(resolved) : []} />
      </div>
    </div>
  );
}
