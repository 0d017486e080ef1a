import type { FamilyForm } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { Fold } from "../controls/fold.tsx";

const HEADINGS: Record<FamilyForm["group"], Text> = {
  treatments: say("Compare treatments"),
  field_trials: say("Field trials"),
  several_factors: say("Study several factors"),
  screening: say("Screen many factors"),
  best_settings: say("Find the best settings"),
  variation: say("Find the sources of variation"),
};

interface PickerProps {
  families: readonly FamilyForm[];
  onChoose(kind: string): void;
}

const Cards = ({ families, onChoose }: PickerProps) => (
  <ul class="cards">
    {families.map(({ kind, label, help }) => (
      <li key={kind}>
        <button type="button" class="card-title" onClick={() => onChoose(kind)}>
          {plainText(label)}
        </button>
        <p>{plainText(help)}</p>
      </li>
    ))}
  </ul>
);

export function FamilyPicker({ families, onChoose }: PickerProps) {
  const usual = families.filter(({ preset }) => !preset);
  const presets = families.filter(({ preset }) => preset);
  return (
    <>
      {[...new Set(usual.map(({ group }) => group))].map((heading) => (
        <section key={heading}>
          <h2>{plainText(HEADINGS[heading])}</h2>
          <Cards families={usual.filter(({ group }) => group === heading)} onChoose={onChoose} />
          {heading === "field_trials" && (
            <p class="footnote">
              {inWords(
                `For an alpha design or a lattice, choose Incomplete blocks, above. It too gives a field map and a
                field book.`,
              )}
            </p>
          )}
        </section>
      ))}
      {presets.length > 0 && (
        <Fold summary={inWords("Classical plans")}>
          <Cards families={presets} onChoose={onChoose} />
        </Fold>
      )}
    </>
  );
}
