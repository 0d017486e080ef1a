// The changes that give a column another role.
import type { Role } from "../engine/engine.ts";
import type { Change } from "./changes.ts";
import type { Resolved } from "./resolve.ts";
import { asAnswers } from "./roles.ts";

/** Gives a column a role. Stated formulas give way to those that the roles imply. */
export function roleChange({ recognition: { roles }, model, stated }: Resolved, column: string, role: Role): Change {
  const kept = stated ? roles.map((each) => [each.name, each.role] as const) : [];
  const answer: Change = { type: "answer", answers: asAnswers([...kept, [column, role]]), recognize: true };
  return column === model.response ? { type: "several", changes: [answer, { type: "response", name: "" }] } : answer;
}

/** Turns to another response. The one that was on show stays a response. */
export function responseChange(resolved: Resolved, column: string): Change {
  const { model } = resolved;
  const { roles } = resolved.recognition;
  const isFree = ["response", "label"].includes(roles.find(({ name }) => name === column)?.role ?? "");
  const responses = [model.response, column].flatMap((name) => (name ? [[name, "response"] as const] : []));
  const changes: Change[] = [
    ...(isFree ? [] : [roleChange(resolved, column, "response")]),
    { type: "answer", answers: asAnswers(responses) },
    { type: "response", name: column },
  ];
  return { type: "several", changes };
}
