import { type KeyboardEvent, type PointerEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { formatValue } from "../../src/data/format.ts";
import { Precision } from "../../src/data/precision.ts";
import { extent } from "../../src/math/vector.ts";
import type { Range } from "../chart/axis.ts";
import { fitValues } from "../chart/frame.ts";
import { linearScale } from "../chart/scale.ts";
import { slowPanels } from "../controls/pace.ts";
import { workspace } from "../workspace.ts";
import type { Week } from "./week.ts";

const HEIGHT = 170;
const INSET = { left: 54, top: 6, bottom: 32 };
const DRAG_THRESHOLD = 3;
/** An arrow key lifts by about this share of the height. */
const NUDGE = 1 / 50;
const HOUR_LABEL_PIXELS = 26;

interface Props {
  readonly week: Week;
  readonly shape: Float64Array;
  readonly original: Float64Array;
  /** The one that the keys and the field act on. */
  readonly slot: number;
  readonly decimals: number;
  readonly negatives: boolean;
  readonly onPick: (slot: number) => void;
  readonly onBegin: (slot: number) => (level: number) => void;
}

/** A drag, or an arrow key that is held. The axis stays still meanwhile. */
interface Gesture {
  readonly range: Range;
  readonly level: number;
  readonly set: (level: number) => void;
}

export function WeekPlot(props: Props): ReactElement {
  const { week, shape, original, slot, decimals, negatives, onPick, onBegin } = props;
  const element = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [gesture, setGesture] = useState<Gesture | null>(null);
  const press = useRef<{ slot: number; y: number; level: number } | null>(null);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(contentRect.width));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  const { slots, perDay } = week;
  const range =
    gesture?.range ?? fitValues(extent(original.some(Number.isFinite) ? original : shape), [extent(shape)]);
  const x = linearScale([-0.5, slots.length - 0.5], [INSET.left, width]);
  const y = linearScale(range, [HEIGHT - INSET.bottom, INSET.top]);
  const present = [...shape.keys()].filter((one) => !Number.isNaN(shape[one]));

  const lift = (held: number, to: number): void => {
    const places = Math.min(decimals, Math.max(0, Math.ceil(-Math.log10((range[1] - range[0]) / HEIGHT))));
    const level = new Precision(places, Math.abs(to)).round(negatives ? to : Math.max(0, to));
    const set = gesture?.set ?? onBegin(held);
    setGesture({ range, level, set });
    set(level);
  };
  const end = (finish: () => void): void => {
    if (gesture) finish();
    press.current = null;
    setGesture(null);
    slowPanels(false);
  };
  const slotAt = ({ clientX, currentTarget }: PointerEvent): number => {
    const at = x.invert(clientX - currentTarget.getBoundingClientRect().left);
    return present.reduce((best, one) => (Math.abs(one - at) < Math.abs(best - at) ? one : best));
  };
  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0 || press.current) return;
    const held = slotAt(event);
    event.currentTarget.setPointerCapture(event.pointerId);
    press.current = { slot: held, y: event.clientY, level: shape[held] };
    slowPanels(true);
    onPick(held);
  };
  const onPointerMove = ({ clientY }: PointerEvent): void => {
    const start = press.current;
    if (start && (gesture || Math.abs(clientY - start.y) >= DRAG_THRESHOLD))
      lift(start.slot, y.invert(y(start.level) + clientY - start.y));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    // No shortcut may change the list under a gesture.
    if (gesture) event.preventDefault();
    if (gesture && event.key === "Escape") end(workspace.cancelGesture);
    const at = present.indexOf(slot);
    const across = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: present.length - 1 }[event.key];
    const up = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (press.current || (across === undefined && !up)) return;
    event.preventDefault();
    if (across !== undefined && !gesture) onPick(present[across] ?? slot);
    const step = Math.max(10 ** -decimals, 10 ** Math.round(Math.log10(NUDGE * (range[1] - range[0]))));
    if (up) lift(slot, (gesture?.level ?? shape[slot]) + up * step * (event.shiftKey ? 10 : 1));
  };

  const line = (means: Float64Array): string =>
    present.flatMap((one) => (Number.isNaN(means[one]) ? [] : `${x(one)},${y(means[one])}`)).join(" ");
  const slotWidth = x(1) - x(0);
  const hoursApart = [1, 2, 3, 6, 12].find((hours) => hours * slotWidth >= HOUR_LABEL_PIXELS) ?? 24;
  const figure = (value: number): string => formatValue(value, decimals);
  return (
    <div
      ref={element}
      className="week-plot"
      role="slider"
      tabIndex={0}
      aria-label="Shape"
      aria-orientation="vertical"
      aria-valuemin={range[0]}
      aria-valuemax={range[1]}
      aria-valuenow={shape[slot]}
      aria-valuetext={`${slots[slot].name}: ${figure(shape[slot])}`}
      title="Drag a point up or down. ← → pick one, ↑ ↓ move it"
      {...{ onPointerDown, onPointerMove, onKeyDown }}
      onPointerUp={() => end(workspace.commit)}
      onPointerCancel={() => end(workspace.cancelGesture)}
      onKeyUp={() => press.current || end(workspace.commit)}
      onBlur={() => press.current || end(workspace.commit)}
    >
      <svg width={width} height={HEIGHT} aria-hidden="true">
        {y.ticks(3).map((value) => (
          <g key={value}>
            <line x1={INSET.left} x2={width} y1={y(value)} y2={y(value)} />
            <text x={INSET.left - 8} y={y(value) + 4} textAnchor="end">
              {figure(value)}
            </text>
          </g>
        ))}
        {slots.map(({ days }, one) => (
          <g key={one}>
            {one % perDay === 0 && (
              <>
                <line className="midnight" x1={x(one - 0.5)} x2={x(one - 0.5)} y1={0} y2={HEIGHT} />
                <text x={x(one + perDay / 2 - 0.5)} y={HEIGHT - 3} textAnchor="middle">
                  {days}
                </text>
              </>
            )}
            {perDay > 1 && one % hoursApart === 0 && (
              <text x={x(one - 0.5) + 3} y={HEIGHT - 18}>
                {one % perDay}
              </text>
            )}
          </g>
        ))}
        <polyline className="original" points={line(original)} />
        <polyline points={line(shape)} />
        {present.map((one) => (
          <circle key={one} cx={x(one)} cy={y(shape[one])} r={Math.max(1, Math.min(4, slotWidth / 4))} />
        ))}
        <circle className="held" cx={x(slot)} cy={y(gesture?.level ?? shape[slot])} r={6} />
      </svg>
    </div>
  );
}
