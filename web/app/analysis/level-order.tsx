import type { ColumnSummary, Model } from "../../engine/engine.ts";
import { levelsInOrder } from "../../project/resolve.ts";

/** More levels than this are varieties or the like, whose order means nothing. */
const MOST_LEVELS = 12;

interface Props {
  factors: readonly ColumnSummary[];
  orders: Model["orders"];
  onSet(factor: string, levels: string[]): void;
}

/** For each factor whose levels are words, a control that puts them in order. */
export function LevelOrder({ factors, orders, onSet }: Props) {
  const worded = factors.filter(({ numeric, distinct }) => !numeric && distinct > 1 && distinct <= MOST_LEVELS);
  if (worded.length === 0) return null;
  return (
    <div class="controls">
      {worded.map((column) => {
        const [name, levels] = [column.name, levelsInOrder(column, orders)];
        const moveUp = (at: number) =>
          onSet(name, [...levels.slice(0, at - 1), ...levels.slice(at - 1, at + 1).reverse(), ...levels.slice(at + 1)]);
        return (
          <fieldset key={name} class="field level-order">
            <legend>Levels of {name}, first (low) to last (high)</legend>
            {levels.map((level, at) => (
              <>
                {at > 0 && (
                  <button type="button" aria-label={`Swap ${levels[at - 1]} and ${level}`} onClick={() => moveUp(at)}>
                    ⇄
                  </button>
                )}
                <span>{level}</span>
              </>
            ))}
          </fieldset>
        );
      })}
    </div>
  );
}
