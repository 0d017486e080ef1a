import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface FoldProps {
  summary: ComponentChildren;
  class?: string;
  id?: string;
  /** Opens it, as when something inside needs attention. */
  open?: boolean;
  children: ComponentChildren;
}

/** A part that opens on demand. What is inside is not made until then. */
export function Fold({ summary, class: kind = "fold", id, open: forced, children }: FoldProps) {
  const [opened, setOpened] = useState(false);
  const open = opened || forced === true;
  return (
    <details class={kind} id={id} open={open} onToggle={({ currentTarget }) => setOpened(currentTarget.open)}>
      <summary>{summary}</summary>
      {open && <div class="folded">{children}</div>}
    </details>
  );
}
