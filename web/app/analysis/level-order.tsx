import type { ColumnSummary, Model } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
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
            <legend>{inWords("Levels of {name}, first (low) to last (high)", { name })}</legend>
            {levels.map((level, at) => (
              <>
                {at > 0 && (
                  <button
                    type="button"
                    aria-label={inWords("Swap {first} and {second}", { first: levels[at - 1] ?? "", second: level })}
                    onClick={() => moveUp(at)}
                  >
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
