import { switchedOff } from "../edits/list.ts";
import type { EditList } from "../edits/registry.ts";
import { withColumnsRenamed } from "../edits/terms.ts";
import type { ReadOptions } from "../io/table.ts";
import type { Context } from "./context.ts";
import type { History } from "./history.ts";
import { readSource } from "./reading.ts";
import type { Readings } from "./rereading.ts";
import { onSameLines, renameBetween } from "./rereading.ts";
import type { Revision, Scenario } from "./scenario.ts";
import { blankScenario, revisionOf, scenariosOf, showing } from "./scenario.ts";
import { showSheet } from "./sheets.ts";
import type { OpenFile } from "./state.ts";

type Carry = (list: EditList, readings: Readings) => EditList;
type WhileOpening = (name: string, work: (signal: AbortSignal) => Promise<boolean>) => Promise<boolean>;

/** The command that reads the open file in another way, or another of its sheets. */
export function createReread(
  context: Context,
  { commit }: Pick<History, "commit">,
  whileOpening: WhileOpening,
) {
  const { get, set, services, notify } = context;

  /** Reads the open file again under other options, keeping its edits. Each sheet has edits of its own. */
  async function reread(options: ReadOptions): Promise<boolean> {
    const { file } = get();
    if (!file) return false;
    const source = { ...file, options };
    const otherSheet = options.sheet !== undefined && options.sheet !== file.table.sheets?.shown;
    if (otherSheet) return switchSheet(file, options);
    const readWith = (carry: Carry, signal: AbortSignal): Promise<boolean> => {
      const show = (read: OpenFile): void => {
        const readings = { before: file.table.series, after: read.table.series };
        const scenarios = scenariosOf(get()).map((scenario) =>
          carriedOver(scenario, read, (list) => carry(list, readings)),
        );
        services.view.onReread(renameBetween(readings));
        set({ file: read, ...showing(scenarios, get().active), overlays: [], notice: null });
      };
      return readSource(context, source, signal, { show, retry: reread });
    };
    const asTyped: Carry = (list, readings) => withColumnsRenamed(list, renameBetween(readings));
    const orOff: Carry = (list, readings) =>
      onSameLines(list, readings) ?? switchedOff(asTyped(list, readings), [...list.edits.keys()]);
    return whileOpening(file.name, async (signal) => {
      const lists = scenariosOf(get())
        .map(({ list }) => list)
        .filter(({ edits }) => edits.length > 0);
      // A first look, which changes nothing. Whatever it refuses, the real reading will explain.
      const { value: facts } =
        lists.length > 0
          ? await context.withFiles((files) => files.read(file.bytes, options, () => undefined), signal)
          : {};
      if (
        !facts ||
        lists.every((list) => onSameLines(list, { before: file.table.series, after: facts.series }))
      )
        return readWith(orOff, signal);
      const choose = (label: string, carry: Carry) => ({
        label,
        run: () => get().file === file && whileOpening(file.name, (next) => readWith(carry, next)),
      });
      notify({
        tone: "info",
        message:
          "Read that way, the file has other times or numbers, so your edits would fall on other lines or mean something else.",
        actions: [
          choose("Read it so, with the edits switched off", orOff),
          choose("Read it so, and keep their dates and numbers", asTyped),
          { label: "Keep the present reading", run: () => notify(null) },
        ],
      });
      return false;
    });
  }

  /** A sheet that was shown before is first read as it was then, since its edits were made to that reading. */
  async function switchSheet(file: OpenFile, given: ReadOptions): Promise<boolean> {
    const before = get().otherSheets.find(({ options }) => options.sheet === given.sheet)?.options;
    const shown = await whileOpening(file.name, (signal) =>
      showSheet(context, { commit }, file, { options: before ?? given, signal, retry: reread }),
    );
    return shown && before && Object.keys(given).length > 1 ? reread({ ...before, ...given }) : shown;
  }

  return reread;
}

/** A scenario's edits and history on another reading of its file. No result of the old reading comes along. */
function carriedOver(scenario: Scenario, file: OpenFile, carry: (list: EditList) => EditList): Scenario {
  // A new list, even if it is equal, so that no result is taken for its own.
  const renamed = ({ list }: Revision): Revision => revisionOf({ ...carry(list) });
  return {
    ...blankScenario(file.table.series),
    ...renamed(scenario),
    name: scenario.name,
    past: scenario.past.map(renamed),
    future: scenario.future.map(renamed),
  };
}
