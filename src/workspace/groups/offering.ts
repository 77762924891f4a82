import { entriesOf } from "../../edits/list.ts";
import type { EditList } from "../../edits/registry.ts";
import type { Context } from "../context.ts";
import type { History } from "../history.ts";
import { isOfSum } from "./bearing.ts";

/** Says so when the last edit has released a group's target, and offers to keep that. */
export function offerToKeepTotals(context: Context, { change }: History): void {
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
