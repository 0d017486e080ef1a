import { plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";

interface TabsProps {
  label: Text;
  class: string;
  tabs: readonly { value: string; label: Text }[];
  chosen: string;
  /** The id of the element that the chosen tab fills. */
  panel: string;
  onChoose(value: string): void;
}

/** The arrow keys move among the tabs, and Enter or Space chooses one, since a panel may take a while to work out. */
export function Tabs({ label, class: kind, tabs, chosen, panel, onChoose }: TabsProps) {
  const move = (event: KeyboardEvent, from: number) => {
    const last = tabs.length - 1;
    const to = { ArrowLeft: from ? from - 1 : last, ArrowRight: from < last ? from + 1 : 0, Home: 0, End: last }[
      event.key
    ];
    if (to === undefined) return;
    event.preventDefault();
    (event.currentTarget as Element).parentElement?.querySelectorAll("button")[to]?.focus();
  };
  return (
    <div class={kind} role="tablist" aria-label={plainText(label)}>
      {tabs.map(({ value, label: name }, i) => (
        <button
          key={value}
          type="button"
          role="tab"
          data-tab={value}
          aria-selected={value === chosen}
          aria-controls={value === chosen ? panel : undefined}
          tabIndex={value === chosen ? 0 : -1}
          onKeyDown={(event) => move(event, i)}
          onClick={() => onChoose(value)}
        >
          {plainText(name)}
        </button>
      ))}
    </div>
  );
}
