import type { CalendarSettings } from "../data/calendars/settings.ts";
import { positionOf, spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { unlessRefused } from "../errors.ts";
import type { Context } from "./context.ts";
import type { History } from "./history.ts";

/** The command that changes the list's calendar. */
export function createCalendar(context: Context, { change, undo }: History) {
  const { get, set, notify } = context;
  let trials = 0;

  /**
   * Sets some fields, or with undefined clears them, as one step of history. Resolves to why the file cannot be laid on
   * that calendar, which then changes nothing; otherwise to "".
   */
  async function setCalendar(changes: CalendarSettings): Promise<string> {
    trials++;
    set({ tryingCalendar: true });
    try {
      return await tryCalendar(changes);
    } finally {
      set({ tryingCalendar: --trials > 0 });
    }
  }

  async function tryCalendar(changes: CalendarSettings): Promise<string> {
    const { key, list } = get();
    const calendar = calendarOf({ ...list.calendar, ...changes });
    const { failure } = await context.background(
      context.previewer.seriesFor({ version: 2, calendar, edits: [] }),
    );
    if (get().key !== key || failure?.kind === "superseded") return "";
    if (get().list.calendar !== list.calendar) return tryCalendar(changes);
    if (failure) return failure.message;
    change({ calendar }, get().later);
    const shifts = calendar?.zone !== list.calendar?.zone && get().result.originals[0]?.time?.offsets;
    if (shifts && get().list.edits.some((edit) => edit.enabled !== false)) {
      notify({
        tone: "info",
        untilChanged: true,
        message: "The edits keep their dates and hours on the new clock, so they may now lie on other rows.",
        actions: [{ label: "Undo the change of zone", run: undo }],
      });
    }
    return "";
  }

  return { setCalendar };
}

/** A span's dates and hours on another calendar, as an edit keeps them. An end of the series stays one. */
export function onNewCalendar({ first, last }: Span, old: Series, now: Series): Span | null {
  const from = first > 0 ? positionOf(old, first) : undefined;
  const to = last < old.values.length - 1 ? positionOf(old, last) : undefined;
  return unlessRefused(() => spanBetween(now, from, to)) ?? null;
}

/** A list without settings has no calendar. */
function calendarOf({ events, ...rest }: CalendarSettings): CalendarSettings | undefined {
  const given = Object.entries({ ...rest, events: events?.length ? events : undefined }).filter(
    ([, value]) => value !== undefined,
  );
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}
