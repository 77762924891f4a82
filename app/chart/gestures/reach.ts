import { clamp } from "../../../src/math/vector.ts";
import { MAX_DEFAULT_REACH } from "../../../src/model/context.ts";
import { workspace } from "../../workspace.ts";
import type { Frame } from "../frame.ts";

/** About how far the pointer covers on either side. */
const POINTER_PIXELS = 7;
/** A notch of the wheel changes the reach by this share, and by a row at least. */
const NOTCH = 0.25;

/** The reach of an anchor while it is dragged. */
export class DraggedReach {
  /** Undefined leaves it to the data. */
  rows: number | undefined;
  /** What the pointer covers, until that has been weighed against the data's own reach. */
  private covered = 0;

  constructor(
    private readonly frame: Frame,
    private readonly index: number,
    old: { reach?: number } | undefined,
    /** For a new anchor that does not leave its reach to the data. */
    least?: number,
  ) {
    const covered = old ? 0 : Math.floor(POINTER_PIXELS / frame.pixelsPerRow);
    if (!old && least !== undefined) this.rows = Math.max(covered, least);
    else this.rows = covered > MAX_DEFAULT_REACH ? covered : old?.reach;
    if (this.rows === undefined) this.covered = covered;
  }

  /** Widens it to what the pointer covers, once the data's own reach is known to be less. Says whether it did. */
  widenToPointer(): boolean {
    const [covered, usual] = [this.covered, this.reported()];
    if (usual === undefined) return false;
    this.covered = 0;
    if (covered > usual) this.rows = covered;
    return covered > usual;
  }

  step(direction: number): void {
    const now = this.rows ?? this.reported() ?? this.covered;
    this.covered = 0;
    this.rows = clamp(now + direction * Math.max(1, Math.round(NOTCH * now)), 0, this.frame.xs.length);
  }

  private reported(): number | undefined {
    const { list, report } = workspace.getState().result;
    return list.edits[this.index]?.type === "anchor" ? report.edits[this.index].reach : undefined;
  }
}
