import type { Position } from "../data/positions.ts";
import { positionOf, rowAt, spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { periodClock } from "../data/series.ts";
import type { Edit, EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { columnOf, relatedColumns, withColumnsRenamed } from "../edits/terms.ts";
import { unlessRefused } from "../errors.ts";

/** How the columns of one reading of a file stand to those of another. */
export interface Readings {
  readonly before: readonly Series[];
  readonly after: readonly Series[];
}

/** Another encoding or header line gives the same columns other names. They are matched by their place. */
export function renameBetween({ before, after }: Readings): (column: string) => string {
  const [old, now] = [before, after].map((series) => series.map(({ name }) => name));
  return (column) =>
    old.length !== now.length || now.includes(column) ? column : (now[old.indexOf(column)] ?? column);
}

/** The list on another reading, with each edit on its old lines of the file and of its old meaning; null if it cannot be. */
export function onSameLines(list: EditList, readings: Readings): EditList | null {
  const rename = renameBetween(readings);
  const columns = readings.before.map((old) => {
    const now = readings.after.find(({ name }) => name === rename(old.name));
    return {
      old,
      now,
      isAlike: now !== undefined && hasSameValues(old, now),
      isRetimed: !hasSameTimes(old, now),
    };
  });
  const moved: Edit[] = [];
  for (const edit of list.edits) {
    const named = [columnOf(edit) ?? [], relatedColumns(edit)].flat();
    const own = columns.filter(({ old }) => named.length === 0 || named.includes(old.name));
    const { old, now } = own.find(({ isRetimed }) => isRetimed) ?? {};
    const same = own.every(({ isAlike }) => isAlike)
      ? old && now
        ? onSameRows(edit, old, now)
        : edit
      : null;
    // One that is switched off changes nothing either way.
    if (!same && edit.enabled !== false) return null;
    moved.push(same ?? edit);
  }
  return withColumnsRenamed({ ...list, edits: moved }, rename);
}

/** Whether the same lines come in the same order with the same numbers. Codes for missing values may differ. */
function hasSameValues(old: Series, now: Series): boolean {
  const { length } = old.values;
  return (
    length === now.values.length && old.values.every((value, row) => !(Math.abs(value - now.values[row]) > 0))
  );
}

function hasSameTimes({ time: old }: Series, now: Series | undefined): boolean {
  if (!old || !now?.time) return old === now?.time;
  const { time } = now;
  return (
    old.instants.length === time.instants.length &&
    old.instants.every((_, row) => periodClock(old, row) === periodClock(time, row))
  );
}

/** The fields with which an edit names rows. */
interface Placing {
  from?: Position;
  to?: Position;
  at?: Position;
  except?: Position[];
  points?: [Position, number][];
}

/** Null for an edit that is about the calendar itself, or about rows that are not the file's. */
function onSameRows(edit: Edit, old: Series, now: Series): Edit | null {
  const { from, to, at, except, points } = edit as Placing;
  const kind = kindOf(edit);
  if (kind.grow || kind.regrid || "period" in edit || (kind.read && from === undefined)) return null;
  return unlessRefused(() => {
    const span = spanBetween(old, from, to);
    const position = (given: Position): Position => positionOf(now, rowAt(old, given));
    return {
      ...edit,
      ...(from !== undefined && { from: positionOf(now, span.first) }),
      ...(to !== undefined && { to: positionOf(now, span.last) }),
      ...(at !== undefined && { at: position(at) }),
      ...(except && { except: except.map(position) }),
      ...(points && { points: points.map(([given, value]) => [position(given), value]) }),
    } as Edit;
  });
}
