// Typed text takes effect when the user leaves the field, so one edit is one undo. Until then it is kept at every key.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import { type Mistyped, shownResponse } from "../../project/project.ts";
import { shownNumbers, storedNumbers } from "../../project/typed-numbers.ts";
import { messageOf, useWorkspace } from "../shell/workspace.ts";

export interface TextInputProps {
  value: string;
  /** It is also rehearsed at every key, so it must do nothing but change the project. */
  onCommit(value: string): void;
  /** The text is no part of the project. */
  isPassing?: boolean;
  /** It shows numbers with the user's decimal mark, and commits them with points. Where there must be `several`, a comma
   * that stands alone between two parts them: 150,180. */
  numbers?: "any" | "several";
  multiline?: boolean;
  disabled?: boolean;
  id?: string;
  class?: string;
  placeholder?: Text;
  inputMode?: "decimal" | "numeric";
  rows?: number;
  "aria-label"?: string;
  "aria-describedby"?: string;
  "aria-invalid"?: boolean;
}

export function TextInput(props: TextInputProps) {
  const { value: stored, onCommit, isPassing, numbers, multiline, rows = 3, placeholder, ...rest } = props;
  const value = numbers ? shownNumbers(stored, multiline) : stored;
  const { typing } = useWorkspace();
  const [typed, setTyped] = useState<string | null>(null);
  const now = useRef({ typed, value, onCommit }).current;
  Object.assign(now, { value, onCommit });
  const hasNumbers = (text: string) => numbers === "any" || (numbers === "several" && /[\s;]/.test(text.trim()));
  const apply = (text: string) => text !== now.value && now.onCommit(hasNumbers(text) ? storedNumbers(text) : text);
  const commit = () => {
    const text = now.typed;
    if (text === null) return;
    now.typed = null;
    setTyped(null);
    apply(text);
    typing(null);
  };
  useLayoutEffect(() => commit, []);
  const shared = {
    ...rest,
    placeholder: placeholder && plainText(placeholder),
    value: typed ?? value,
    spellcheck: false,
    onInput({ currentTarget: { value: text } }: { currentTarget: HTMLInputElement | HTMLTextAreaElement }) {
      now.typed = text;
      setTyped(text);
      if (!isPassing) typing(() => apply(text));
    },
    onBlur: commit,
    onKeyDown({ key, isComposing }: KeyboardEvent) {
      if (!isComposing && (key === "Escape" || (key === "Enter" && !multiline))) commit();
    },
  };
  return multiline ? <textarea rows={rows} {...shared} /> : <input type="text" autocomplete="off" {...shared} />;
}

/** For a field whose `onCommit` may throw Refusal. The text then stays in it, and `problem` is the reason. */
export function useChecked(name: string, { value, onCommit, isPassing }: TextInputProps) {
  const { project, step, dispatch, amend } = useWorkspace();
  const [passing, setPassing] = useState<Mistyped | null>(null);
  const field = [step, step === "analysis" ? shownResponse(project) : "", name].join("/");
  const entry = isPassing ? passing : project.mistyped[field];
  const refused = entry?.over === value ? entry : undefined;
  const commit = (text: string) => {
    try {
      onCommit(text);
      if (isPassing) setPassing(null);
      else amend({ type: "mistyped", field, entry: null });
    } catch (fault) {
      const mistyped = { text, over: value, message: messageOf(fault) };
      if (isPassing) setPassing(mistyped);
      else dispatch({ type: "mistyped", field, entry: mistyped });
    }
  };
  const props = { value: refused?.text ?? value, onCommit: commit, "aria-invalid": refused && true };
  return { field, problem: refused?.message ?? "", props };
}
