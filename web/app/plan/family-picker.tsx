import type { FamilyForm } from "../../engine/engine.ts";
import { Fold } from "../controls/fold.tsx";

interface PickerProps {
  families: readonly FamilyForm[];
  onChoose(kind: string): void;
}

const Cards = ({ families, onChoose }: PickerProps) => (
  <ul class="cards">
    {families.map(({ kind, label, help }) => (
      <li key={kind}>
        <button type="button" class="card-title" onClick={() => onChoose(kind)}>
          {label}
        </button>
        <p>{help}</p>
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
          <h2>{heading}</h2>
          <Cards families={usual.filter(({ group }) => group === heading)} onChoose={onChoose} />
          {heading === "Field trials" && (
            <p class="footnote">
              For an alpha design or a lattice, choose Incomplete blocks, above. It too gives a field map and a field
              book.
            </p>
          )}
        </section>
      ))}
      {presets.length > 0 && (
        <Fold summary="Classical plans">
          <Cards families={presets} onChoose={onChoose} />
        </Fold>
      )}
    </>
  );
}
