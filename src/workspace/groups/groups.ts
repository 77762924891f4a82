import { entriesOf } from "../../edits/list.ts";
import type { EditList } from "../../edits/registry.ts";
import type { Context } from "../context.ts";
import type { History } from "../history.ts";
import type { OpenFile } from "../state.ts";
import { isOfSum } from "./bearing.ts";
import { assumeTotals, totalsIfKnown } from "./curve.ts";

/** What the workspace does for groups. */
export function createGroups(context: Context, history: History) {
  offerToKeepTotals(context, history);
  let prepared: OpenFile | null = null;

  /** Has a worker find the file's totals, which would otherwise stall the page when a group is first selected. */
  async function prepareGroups(): Promise<void> {
    const { file, result } = context.get();
    if (file === prepared || totalsIfKnown(result.originals)) return;
    prepared = file;
    const { value } = await context.settler.totals();
    if (context.get().file === file) assumeTotals(context.get().result.originals, value);
  }

  return { prepareGroups };
}

/** Says so when the last edit has released a group's target, and offers to keep that. */
function offerToKeepTotals(context: Context, { change }: History): void {
  let asked: EditList | null = null;
  context.store.subscribe(({ list, whole, pending, beforeGesture }) => {
    if (pending || beforeGesture || list === asked || whole.list !== list) return;
    asked = list;
    const [first] = entriesOf(list.edits).at(-1) ?? [0];
    const isReleased = (index: number): boolean => (whole.report.edits[index].overriddenBy ?? -1) >= first;
    if (!list.edits.some((edit, index) => isOfSum(edit) && isReleased(index))) return;
    const offer = async (): Promise<void> => {
      const { message, edits } = (await import("./keep-total.ts")).keeping(whole, first) ?? {};
      if (!message || !edits || context.get().list !== list) return;
      const actions = [{ label: "Keep the total", run: () => change({ edits: [...list.edits, ...edits] }) }];
      context.notify({ tone: "info", message, actions, untilChanged: true });
    };
    void context.background(offer());
  });
}
