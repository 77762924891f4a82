import type { Span } from "../../../src/data/spans.ts";
import type { EditList } from "../../../src/edits/registry.ts";
import type { Frame as Step } from "../../../src/evaluate/evaluator.ts";
import { isRedrawn } from "../../../src/evaluate/takes.ts";
import { workspace } from "../../workspace.ts";
import type { Scene } from "../scene.ts";
import type { Pen } from "./pen.ts";
import { paintLine } from "./trace.ts";

/** The first step stays this long, so that a slow drag shows only first steps. The rest take this long in all. */
const FIRST_MS = 130;
const REST_MS = 400;
/** The time constants with which the lines follow the steps, and come and go. */
const FOLLOW_MS = 22;
const FADE_MS = 70;
/** The first step is painted at once, this strongly. */
const FIRST_STRENGTH = 0.6;
const FAINTEST = 0.04;

/** The reverse loop on one block of rows, as it shows at this moment. */
interface Loop extends Span {
  readonly name: string;
  readonly rows: Int32Array;
  readonly estimate: Float64Array;
  strength: number;
  readonly list: EditList;
  readonly steps: Step[];
  readonly started: number;
}

/** Plays the steps of the reverse loop at a pace that an eye can follow. Nothing waits for it. */
export class StepPlayer {
  private playing: Loop[] = [];
  private lastTime = 0;
  /** Whether the next frame will differ. */
  moving = false;

  constructor(repaint: () => void, signal: AbortSignal) {
    const stillness = matchMedia("(prefers-reduced-motion: reduce)");
    let stop = (): void => undefined;
    const watch = (): void => {
      stop();
      if (stillness.matches) return;
      stop = workspace.watchSteps((step, list) => {
        this.take(step, list);
        repaint();
      });
    };
    watch();
    stillness.addEventListener("change", watch, { signal });
    signal.addEventListener("abort", () => stop());
  }

  /** Moves on to this moment, and returns the rows that may look different. */
  advance(): readonly Span[] {
    const now = performance.now();
    const elapsed = Math.min(now - this.lastTime, 40);
    this.lastTime = now;
    this.moving = false;
    const { list, beforeGesture, dragged, pending } = workspace.getState();
    // The lines stay through a drag, or they would blink with each pause.
    const isHeld = beforeGesture !== null && isRedrawn(list.edits[dragged ?? -1]);
    for (const loop of this.playing) {
      const { steps } = loop.steps[0];
      const due = 1 + ((now - loop.started - FIRST_MS) / REST_MS) * (steps - 1);
      const { estimate } = loop.steps[Math.min(Math.max(0, Math.floor(due)), loop.steps.length - 1)];
      follow(loop.estimate, estimate, elapsed);
      const isWhole = loop.steps.length === steps;
      const isOver = isWhole && now > loop.started + FIRST_MS + REST_MS + 4 * FOLLOW_MS;
      const stays =
        (pending || (isWhole && loop.list === list)) && (isHeld || (loop.list === list && !isOver));
      loop.strength += (Number(stays) - loop.strength) * (1 - Math.exp(-elapsed / FADE_MS));
      this.moving ||= !stays || !isOver;
    }
    const touched = this.playing;
    this.playing = touched.filter(({ strength }) => strength > FAINTEST);
    return touched;
  }

  /**
   * Where each loop is heading, as a line that sharpens. The sample itself looks much the same at every step, since its
   * noise has the series' own texture. Rows that are not redrawn join the line to the curve.
   */
  paint(pen: Pen, { frame, values }: Scene): void {
    for (const { name, rows, first, last, estimate, strength } of this.playing) {
      if (name !== frame.series.name || last < frame.rows.first || first > frame.rows.last) continue;
      const offset = Math.max(0, first - 1);
      const line = values.slice(offset, last + 2);
      for (const [i, row] of rows.entries()) line[row - offset] = estimate[i];
      const width = frame.pixelsPerRow < 1 ? 1.5 : 2.4;
      paintLine(pen, frame, line, { colour: pen.palette.step, width, alpha: strength }, { offset });
    }
  }

  private take(step: Step, list: EditList): void {
    const { name, rows } = step;
    const [first, last] = [rows[0], rows[rows.length - 1]];
    const old = this.playing.find((loop) => loop.name === name && loop.first <= last && first <= loop.last);
    const isSameRows = old?.first === first && old.rows.length === rows.length;
    if (isSameRows && old.list === list) {
      if (step.step <= old.steps.length + 1) old.steps[step.step - 1] = step;
      return;
    }
    if (step.step > 1) return;
    const estimate = isSameRows ? old.estimate : step.estimate.slice();
    const strength = Math.max(FIRST_STRENGTH, old?.strength ?? 0);
    const loop = { name, rows, first, last, estimate, strength };
    this.playing = this.playing.filter((other) => other !== old);
    this.playing.push({ ...loop, list, steps: [step], started: performance.now() });
  }
}

function follow(shown: Float64Array, wanted: Float64Array, elapsed: number): void {
  const share = 1 - Math.exp(-elapsed / FOLLOW_MS);
  for (let i = 0; i < shown.length; i++) shown[i] += share * (wanted[i] - shown[i]);
}
