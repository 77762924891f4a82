import { ChevronDown, ChevronRight } from "lucide-react";
import {
  type KeyboardEvent,
  type MouseEvent,
  memo,
  type ReactElement,
  useDeferredValue,
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
} from "react";
import type { Series } from "../../src/data/series.ts";
import { clamp } from "../../src/math/vector.ts";
import { grouped } from "../../src/phrases.ts";
import { totalsOf } from "../../src/workspace/groups/curve.ts";
import type { Branch, TreeLine } from "../../src/workspace/groups/tree.ts";
import { linesOf, pathTo, searched, treeOf } from "../../src/workspace/groups/tree.ts";
import { workspace } from "../workspace.ts";
import type { ListProps } from "./ColumnList.tsx";
import { LabelPicker, useGrouping } from "./LabelPicker.tsx";
import { LaneButton } from "./LaneButton.tsx";
import { Sparkline } from "./Sparkline.tsx";
import { membersOfBranch, selectBranch, selectSeries, toggleSeries } from "./selecting.ts";

const LINE_PIXELS = 32;
const INDENT_PIXELS = 12;
/** Lines that are laid out beyond each edge, so that scrolling shows no blank. */
const SPARE_LINES = 6;

/** A longer name needs the room. */
const MOST_BESIDE_SPARKLINE = 24;

type Modifiers = Pick<MouseEvent, "shiftKey" | "ctrlKey" | "metaKey">;

/** Many series, by their labels. Only the lines in sight are laid out. */
export default function SeriesTree({ all, selected, lanes }: ListProps): ReactElement {
  const grouping = useGrouping();
  const { peers, by } = grouping;
  const [typed, setTyped] = useState("");
  const search = useDeferredValue(typed).trim();
  const root = useMemo(() => treeOf(searched(peers, search), by, peers), [peers, search, by]);
  /** The branches that were opened or closed by hand. The others are open during a search. */
  const [folds, setFolds] = useState<ReadonlyMap<string, boolean>>(new Map());
  const lines = useMemo(
    () => linesOf(root, ({ key }) => folds.get(search + key) ?? (key === "" || search !== "")),
    [root, folds, search],
  );
  const fold = (branches: readonly Branch[], open: boolean): void =>
    setFolds((old) => new Map([...old, ...branches.map(({ key }) => [search + key, open] as const)]));

  const [activeKey, setActiveKey] = useState("");
  const active = useMemo(
    () =>
      Math.max(
        0,
        lines.findIndex(({ branch }) => branch.key === activeKey),
      ),
    [lines, activeKey],
  );
  /** The key of the line at which a range starts. */
  const pivot = useRef("");
  const { ref, first, count, onScroll, reveal } = useWindow();
  const members = useMemo(() => new Set(selected), [selected]);
  const isSelected = ({ series }: Branch): boolean =>
    series.some((one) => members.has(one)) &&
    series.every((one) => members.has(one) || (members.size > 1 && totalsOf(all).has(one.name)));

  // A selection that was made elsewhere, such as in the list of edits, is brought into sight.
  const follow = useEffectEvent((series: readonly Series[]) => {
    if (ref.current?.contains(document.activeElement)) return;
    const path = pathTo(root, series);
    fold(path.slice(0, -1), true);
    pivot.current = path[path.length - 1].key;
    setActiveKey(pivot.current);
  });
  useEffect(() => follow(selected), [selected]);
  const revealActive = useEffectEvent((key: string) =>
    reveal(lines.findIndex(({ branch }) => branch.key === key)),
  );
  useEffect(() => revealActive(activeKey), [activeKey]);

  const choose = (index: number, { shiftKey, ctrlKey, metaKey }: Modifiers): void => {
    const { branch } = lines[index];
    setActiveKey(branch.key);
    if (shiftKey) {
      const from = lines.findIndex((line) => line.branch.key === pivot.current);
      const [start, end] = [Math.min(from < 0 ? index : from, index), Math.max(from, index)];
      // An open branch on the way stands for the lines below it, which may lie beyond the range.
      const range = lines.slice(start, end + 1).filter((line, i) => !line.open || i === end - start);
      selectSeries(range.flatMap((line) => membersOfBranch(line.branch.series)));
      return;
    }
    pivot.current = branch.key;
    if (ctrlKey || metaKey) toggleSeries(membersOfBranch(branch.series));
    else selectBranch(branch.series, branch.label);
  };

  const onClick = (event: MouseEvent): void => {
    const target = event.target as Element;
    const index = Number(target.closest<HTMLElement>("[data-line]")?.dataset.line);
    if (!lines[index] || target.closest("button")) return;
    if (target.closest(".fold")) fold([lines[index].branch], !lines[index].open);
    else choose(index, event);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || lines.length === 0) return;
    const { key, shiftKey } = event;
    const modified = event.ctrlKey || event.metaKey;
    const { branch, open, level } = lines[active];
    const page = count - 2 * SPARE_LINES - 1;
    const moves: Record<string, number | undefined> = {
      ArrowDown: active + 1,
      ArrowUp: active - 1,
      PageDown: active + page,
      PageUp: active - page,
      Home: 0,
      End: lines.length - 1,
      ArrowRight: open ? active + 1 : active,
      ArrowLeft: lines.findLastIndex((line, i) => i < active && line.level < level),
    };
    const to = moves[key];
    if (key === (open ? "ArrowLeft" : "ArrowRight")) fold([branch], !open);
    else if (to !== undefined) {
      const index = clamp(to, 0, lines.length - 1);
      if (modified && !shiftKey) setActiveKey(lines[index].branch.key);
      else choose(index, event);
    } else if (key === " ") choose(active, { shiftKey, ctrlKey: true, metaKey: false });
    else if (key === "Enter") choose(active, event);
    else if (key === "a" && modified) selectBranch(root.series);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const start = clamp(first, 0, Math.max(0, lines.length - count));
  const inSight = Array.from({ length: Math.min(count, lines.length - start) }, (_, i) => start + i);
  // Assistive technology needs the active line wherever it is.
  const laidOut = lines.length > 0 ? [...new Set([...inSight, active])].sort((a, b) => a - b) : [];
  return (
    <>
      <input
        type="search"
        aria-label="Find a column"
        placeholder={grouping.labels.length > 0 ? "Find by name or label" : "Find a column"}
        value={typed}
        onChange={({ target }) => {
          setTyped(target.value);
          ref.current?.scrollTo(0, 0);
        }}
      />
      <LabelPicker {...grouping} />
      {lines.length === 0 && (
        <small>No column has that name{grouping.labels.length > 0 && " or label"}.</small>
      )}
      <div
        ref={ref}
        role="tree"
        aria-label="Series and groups"
        aria-multiselectable
        aria-activedescendant={lines.length > 0 ? `branch-${active}` : undefined}
        tabIndex={0}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
        onClick={onClick}
        onPointerEnter={workspace.prepareGroups}
        onFocus={workspace.prepareGroups}
      >
        <div role="none" style={{ height: lines.length * LINE_PIXELS }}>
          {laidOut.map((index) => (
            <Line
              key={lines[index].branch.key}
              {...{ index, lanes }}
              line={lines[index]}
              active={index === active}
              selected={isSelected(lines[index].branch)}
              holdsSelected={lines[index].branch.series.some((one) => members.has(one))}
            />
          ))}
        </div>
      </div>
    </>
  );
}

const Line = memo(function Line(props: {
  line: TreeLine;
  index: number;
  active: boolean;
  selected: boolean;
  holdsSelected: boolean;
  lanes: readonly Series[];
}): ReactElement {
  const { branch, level, place, siblings, open } = props.line;
  const isGroup = branch.children.length > 0;
  const [series] = branch.series;
  const Chevron = open ? ChevronDown : ChevronRight;
  return (
    // biome-ignore lint/a11y/useFocusableInteractive: the tree has the focus and the keys, and names its active line.
    <div
      id={`branch-${props.index}`}
      role="treeitem"
      aria-label={isGroup ? undefined : branch.name}
      aria-level={level}
      aria-posinset={place}
      aria-setsize={siblings}
      aria-expanded={isGroup ? open : undefined}
      aria-selected={props.selected}
      className={props.active ? "active" : undefined}
      data-holds-selected={props.holdsSelected}
      title={isGroup ? branch.name : series.name}
      style={{
        top: props.index * LINE_PIXELS,
        height: LINE_PIXELS,
        paddingLeft: (level - 1) * INDENT_PIXELS,
      }}
      data-line={props.index}
    >
      {isGroup && <Chevron className="fold" aria-hidden />}
      <span>{branch.name}</span>
      {isGroup ? (
        <small> {grouped(branch.series.length)}</small>
      ) : (
        <>
          {branch.name.length <= MOST_BESIDE_SPARKLINE && <Sparkline series={series} />}
          <LaneButton series={series} lanes={props.lanes} tabIndex={props.active ? 0 : -1} />
        </>
      )}
    </div>
  );
});

/** Which lines of a scrolling element are in sight. */
function useWindow() {
  const ref = useRef<HTMLDivElement>(null);
  const [[first, count], setWindow] = useState<number[]>([0, 0]);
  const measure = (): void => {
    const { scrollTop = 0, clientHeight = 0 } = ref.current ?? {};
    const now = [
      Math.floor(scrollTop / LINE_PIXELS) - SPARE_LINES,
      Math.ceil(clientHeight / LINE_PIXELS) + 2 * SPARE_LINES,
    ];
    if (now[0] !== first || now[1] !== count) setWindow(now);
  };
  const onResize = useEffectEvent(measure);
  useEffect(() => {
    const observer = new ResizeObserver(() => onResize());
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  const reveal = (line: number): void => {
    const element = ref.current;
    if (element && line >= 0)
      element.scrollTop = clamp(
        element.scrollTop,
        (line + 1) * LINE_PIXELS - element.clientHeight,
        line * LINE_PIXELS,
      );
  };
  return { ref, first, count, onScroll: measure, reveal };
}
