import { inWords } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { Change } from "../../project/changes.ts";
import { BLOCKS, DUMMY, dummiesText, modelChoices, TREATMENTS } from "../../project/model-options.ts";
import { type Resolved, responseNames, stating } from "../../project/resolve.ts";
import { Field, Tick } from "../controls/fields.tsx";
import { TextInput, useChecked } from "../controls/text-input.tsx";
import { useWorkspace } from "../shell/workspace.ts";
import { forResponse } from "./use-analysis.ts";

/** A part of the model that is typed. Text that would leave nothing to report stays in the field, and is not applied. */
function useTried(key: string, over: string, response: string, changeOf: (text: string) => Change) {
  const { revise } = useWorkspace();
  const checked = useChecked(key, {
    value: over,
    onCommit(text): void {
      void revise({
        type: "try",
        change: forResponse(response, changeOf(text.trim())),
        field: checked.field,
        text,
        over,
      });
    },
  });
  return checked;
}

function TriedField(props: { label: Text; help?: Text; placeholder: string; tried: ReturnType<typeof useTried> }) {
  const { label, help, placeholder, tried } = props;
  return (
    <Field
      label={label}
      help={help}
      problem={tried.problem && sentences(say("Not applied."), tried.problem)}
      class="text"
    >
      {(id) => <TextInput id={id} class="code" placeholder={placeholder} {...tried.props} />}
    </Field>
  );
}

export function Formulas({ resolved, onChange }: { resolved: Resolved; onChange(change: Change): void }) {
  const { model, design, own } = resolved;
  const { response, numeric } = model;
  const isOwn = own.treatments !== undefined;
  const treating = (treatments: string): Change =>
    isOwn ? { type: "model", model: { treatments }, isOwn } : stating(resolved, { treatments });
  const treatments = useTried(TREATMENTS.key, model.treatments, response, treating);
  const blocks = useTried(BLOCKS.key, model.blocks, response, (text) => stating(resolved, { blocks: text }));
  return (
    <>
      <div class="controls formulas">
        <TriedField label={TREATMENTS.label} help={TREATMENTS.help} placeholder={inWords("none")} tried={treatments} />
        <TriedField label={BLOCKS.label} help={BLOCKS.help} placeholder={inWords("none")} tried={blocks} />
      </div>
      {(isOwn || responseNames(resolved).length > 1) && (
        <Tick
          checked={isOwn}
          onTick={(on) =>
            onChange(
              on
                ? { type: "model", model: { treatments: model.treatments, numeric }, isOwn: true }
                : { type: "unsimplify" },
            )
          }
        >
          {inWords("These treatments are for {response} alone", { response })}
          {model.treatments !== design.treatments && (
            <small>
              {" "}
              {design.treatments
                ? inWords("(the experiment's are {formula})", { formula: design.treatments })
                : inWords("(the experiment has none)")}
            </small>
          )}
        </Tick>
      )}
    </>
  );
}

export function Dummies({ model }: Pick<Resolved, "model">) {
  const changeOf = (dummy: string): Change => ({ type: "model", model: modelChoices({ [DUMMY.key]: dummy }) });
  const tried = useTried(DUMMY.key, dummiesText(model.dummies), model.response, changeOf);
  return <TriedField label={DUMMY.label} placeholder={DUMMY.placeholder} tried={tried} />;
}
