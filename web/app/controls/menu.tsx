import { useEffect, useRef, useState } from "preact/hooks";
import { plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import type { Children } from "./children.ts";

interface MenuProps {
  label: Text;
  /** Its name in full, where the label is short. */
  title?: Text;
  /** The class of the button that opens it. */
  class?: string;
  children: Children;
}

/** A button that opens a small panel. Any button inside closes it, as do Escape and a click elsewhere. */
export function Menu({ label, title, class: kind, children }: MenuProps) {
  const [isOpen, setOpen] = useState(false);
  const name = title && plainText(title);
  const whole = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (!isOpen) return;
    whole.current?.querySelector(".menu-panel")?.scrollIntoView({ block: "nearest" });
    const close = () => {
      setOpen(false);
      opener.current?.focus({ preventScroll: true });
    };
    // Not prose: selectors.
    const click = ({ target }: MouseEvent) => {
      if (!(target instanceof Element) || !target.isConnected || target.matches("a[download]")) return;
      if (!whole.current?.contains(target)) setOpen(false);
      else if (target.closest(".menu-panel button")) close();
    };
    const listening = new AbortController();
    addEventListener("click", click, listening);
    addEventListener("keydown", ({ key }) => key === "Escape" && close(), listening);
    return () => listening.abort();
  }, [isOpen]);
  return (
    <div class="menu" ref={whole}>
      <button
        type="button"
        class={kind}
        title={name}
        aria-label={name}
        ref={opener}
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        {plainText(label)}
      </button>
      {isOpen && <div class="menu-panel">{children}</div>}
    </div>
  );
}

export const MenuItem = ({
  onPick,
  disabled,
  children,
}: {
  onPick(): unknown;
  disabled?: boolean;
  children: Children;
}) => (
  <button type="button" class="menu-item" disabled={disabled} onClick={onPick}>
    {children}
  </button>
);
