import { type ReactElement, useState } from "react";
import { markNamed } from "../../src/io/numbers/number.ts";
import { ENCODINGS, SEPARATORS } from "../../src/io/options.ts";
import type { ReadOptions } from "../../src/io/table.ts";
import type { WorkspaceState } from "../../src/workspace/state.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { Choice, Field } from "../controls/fields.tsx";
import { typedCount, typedList } from "../controls/typing.ts";
import { workspace } from "../workspace.ts";

const AUTOMATIC = "\0";
const DATES = { dmy: "Day first", mdy: "Month first" };
const DECIMALS = { point: "Point, 1.5", comma: "Comma, 1,5" };
const STAMPS = { start: "Start of its interval", end: "End of its interval" };
const YEARS = { actual: "As dated", typical: "One typical year" };
const named = (values: readonly string[]): Record<string, string> =>
  Object.fromEntries(values.map((value) => [value, value]));

/** Shows each guess about a file, and lets it be overruled. A file that could not be read has no guesses to show. */
export function ReadingForm({ source, retry }: NonNullable<WorkspaceState["correcting"]>): ReactElement {
  const [options, setOptions] = useState(source.options);
  const { reading, workbook, sheets, warnings } =
    "table" in source ? source.table : { reading: null, workbook: null, sheets: undefined, warnings: [] };
  const close = (): void => workspace.setCorrecting(false);
  const set = (changes: ReadOptions): void => setOptions((before) => ({ ...before, ...changes }));
  const choice = (
    label: string,
    option: "encoding" | "separator" | "decimal" | "dates" | "time" | "ids" | "stamps" | "years",
    names: Record<string, string>,
  ): ReactElement => {
    const guess = source.options[option] === undefined ? reading?.[option] : null;
    return (
      <Choice
        label={label}
        value={options[option] ?? AUTOMATIC}
        options={{ [AUTOMATIC]: guess ? `${names[guess] ?? guess} (guessed)` : "Automatic", ...names }}
        onChoose={(value) => set({ [option]: value === AUTOMATIC ? undefined : value })}
      />
    );
  };
  const mark = markNamed(options.decimal ?? reading?.decimal);
  const codes = (list: readonly number[]): string => list.join("; ").replaceAll(".", mark) || "none";
  return (
    <Dialog title={`How ${source.name} is read`} onClose={close}>
      {warnings.map((warning) => (
        <p key={warning} className="warning">
          {warning}
        </p>
      ))}
      <div className="fields">
        {sheets && (
          <Choice
            label={workbook ? "Sheet" : "Table"}
            value={options.sheet ?? sheets.shown}
            options={named(sheets.all)}
            onChoose={(sheet) => setOptions({ sheet })}
          />
        )}
        {!workbook && choice("Encoding", "encoding", named(ENCODINGS))}
        {!workbook && choice("Separator", "separator", named(SEPARATORS))}
        {choice("Decimal mark", "decimal", DECIMALS)}
        {choice("Dates", "dates", DATES)}
        {choice("Time column", "time", { ...named(reading?.columns ?? []), "": "None" })}
        {choice("A row's time is the", "stamps", STAMPS)}
        {(reading?.years === "typical" || source.options.years) && choice("Years", "years", YEARS)}
        {(reading?.yearStart || source.options.yearStart) && (
          <Field
            label="The year starts in month (1 to 12)"
            value={`${options.yearStart ?? ""}`}
            placeholder={reading?.yearStart ? `${reading.yearStart} (guessed)` : "Automatic"}
            onCommit={(text) => set({ yearStart: text ? typedCount(text, 1, 12) : undefined })}
          />
        )}
        <Choice
          label="Numbered headings"
          value={options.headings ?? AUTOMATIC}
          options={{ [AUTOMATIC]: "Automatic", time: "Times", series: "Series" }}
          onChoose={(value) => set({ headings: value === "time" || value === "series" ? value : undefined })}
        />
        {source.options.edition !== undefined && (
          <Choice
            label="Reader"
            value={options.edition === undefined ? "latest" : "saved"}
            options={{ saved: "As when this work was saved", latest: "The latest" }}
            onChoose={(value) => set({ edition: value === "saved" ? source.options.edition : undefined })}
          />
        )}
        {choice("One series for each", "ids", {
          ...named([reading?.ids || [], reading?.columns ?? []].flat()),
          "": "None",
        })}
        <Field
          label="Names are on line (0 for none)"
          value={`${options.header ?? ""}`}
          placeholder={reading ? `${reading.header} (guessed)` : "Automatic"}
          onCommit={(text) => set({ header: text ? typedCount(text, 0) : undefined })}
        />
        <Field
          wide
          label="Numbers that mean missing, such as -9999; 999, or none"
          value={options.missing ? codes(options.missing) : ""}
          placeholder={reading ? `${codes(reading.missing)} (guessed)` : "Automatic"}
          onCommit={(text) =>
            set({
              missing: text ? typedList(text.replace("none", ""), mark) : undefined,
            })
          }
        />
      </div>
      <button
        type="button"
        className="primary"
        onClick={({ currentTarget }) => {
          const refused = currentTarget.parentElement?.querySelector<HTMLElement>("[aria-invalid=true]");
          if (refused) return refused.focus();
          close();
          retry(options);
        }}
      >
        Read it this way
      </button>
    </Dialog>
  );
}
