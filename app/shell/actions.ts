import {
  Activity,
  ArrowDown,
  ArrowRightToLine,
  ArrowUp,
  CalendarRange,
  CircleHelp,
  ClipboardCopy,
  ClipboardPaste,
  Cpu,
  Dices,
  Download,
  Eraser,
  FileClock,
  FileJson,
  FileSpreadsheet,
  FolderOpen,
  Grid3x3,
  Hand,
  History,
  Image,
  Lock,
  LockOpen,
  type LucideIcon,
  Maximize2,
  MessageSquareText,
  MousePointer2,
  PaintBucket,
  Pencil,
  Redo2,
  Save,
  ScanSearch,
  Shuffle,
  Sparkles,
  Table2,
  TrendingUp,
  Undo2,
  ZoomIn,
  ZoomOut,
} from "lucide-react";
import { messageOf } from "../../src/errors.ts";
import { pan, zoom } from "../chart/axis.ts";
import { moveCursor, nudge, stepThroughEdits, typeValue } from "../chart/gestures/cursor.ts";
import { stepColumn } from "../columns/columns.ts";
import { copySelection, type Manner, pasteCopied, pastedEdit } from "../edits/copies.ts";
import { areTogether, moveEdit, removeEdit } from "../edits/edits.ts";
import { aimingSubject, stepConfidence } from "../edits/redraw.ts";
import {
  addTrendLine,
  fillGaps,
  hasGaps,
  hasPartSelected,
  hasPins,
  lockSpan,
  regenerateRest,
  regenerateSpan,
  releaseSpan,
  removeAndFill,
  removeSpan,
} from "../edits/span-edits.ts";
import { extendFurther } from "../forecast/extending.ts";
import {
  currentReview,
  keepRefinement,
  refineSpan,
  rejectRefinement,
  spanToRefine,
  toggleSketching,
} from "../forecast/refining.ts";
import { acceptNote, proposalAt, writeNote } from "../notes/notes.ts";
import { clearSelection, type Tool, useView, type ViewState } from "../view.ts";
import { workspace } from "../workspace.ts";
import { focusChart } from "./focus.ts";

export interface Action {
  readonly name: string;
  /** The first is the one that is shown. "Mod" is Ctrl or ⌘. */
  readonly keys?: readonly string[];
  readonly icon?: LucideIcon;
  readonly run: () => void;
  /** Without this, the action is always available. */
  readonly enabled?: () => boolean;
  /** For an action that is a state: whether it is on. */
  readonly pressed?: () => boolean;
  /** Its keys count only while the chart has the focus, since other controls have uses for them. */
  readonly onChart?: boolean;
}

const hasFile = (): boolean => workspace.getState().file !== null;
const hasUnbrokenSpan = (): boolean => useView.getState().span !== null && !useView.getState().span?.when;
const hasScenarios = (): boolean => workspace.getState().others.length > 0;

function tool(id: Tool, name: string, key: string, icon: LucideIcon): Action {
  return {
    name,
    keys: [key],
    icon,
    run: () => useView.setState({ tool: id }),
    pressed: () => useView.getState().tool === id,
  };
}

function toggle<Key extends keyof ViewState>(
  key: Key,
  on: ViewState[Key],
  off: ViewState[Key],
): Pick<Action, "run" | "pressed"> {
  const pressed = (): boolean => useView.getState()[key] === on;
  return { pressed, run: () => useView.setState({ [key]: pressed() ? off : on }) };
}

/** An action that needs an open file. */
function onFile(name: string, icon: LucideIcon, run: () => void, key?: string): Action {
  return { name, icon, run, keys: key ? [key] : undefined, enabled: hasFile };
}

function onChart(name: string, key: string, run: () => void): Action {
  return { name, keys: [key], run, onChart: true };
}

/** An index into the list means nothing once edits have come, gone or moved. */
function throughHistory(step: () => void): () => void {
  return () => {
    const before = workspace.getState().list.edits;
    step();
    const [{ edits }, selected] = [workspace.getState().list, useView.getState().selected ?? -1];
    const moved = edits[selected] !== before[selected] && before.includes(edits[selected]);
    if (edits.length !== before.length || moved) useView.setState({ selected: null });
  };
}

const isRewound = (): boolean => workspace.getState().later > 0;

function returnToNow(): void {
  useView.setState({ selected: null });
  workspace.rewind(null);
}

function mover(name: string, key: string, icon: LucideIcon, by: 1 | -1): Action {
  const enabled = (): boolean => {
    const [{ edits }, { selected }] = [workspace.getState().list, useView.getState()];
    const [edit, end] = [edits[selected ?? -1], edits.at(by > 0 ? -1 : 0)];
    return edit !== undefined && end !== undefined && edit !== end && !areTogether(edit, end);
  };
  return { name, keys: [key], icon, enabled, run: () => moveEdit(useView.getState().selected ?? 0, by) };
}

function confidence(name: string, key: string, direction: 1 | -1): Action {
  return { name, keys: [key], run: () => stepConfidence(direction), enabled: () => aimingSubject() !== null };
}

function paster(name: string, manner: Manner, key?: string): Action {
  return {
    name,
    keys: key ? [key] : undefined,
    icon: ClipboardPaste,
    run: () => pasteCopied(manner),
    enabled: () => pastedEdit(manner) !== null,
  };
}

function stepBack(): void {
  const { tool, selected } = useView.getState();
  if (tool !== "edit") useView.setState({ tool: "edit" });
  else if (isRewound()) returnToNow();
  else if (selected !== null) useView.setState({ selected: null });
  else clearSelection();
  focusChart(true);
}

function pasteCells(): void {
  const useKeys = (): void =>
    workspace.notify({
      tone: "info",
      message: "Copy cells in your spreadsheet, then press Ctrl or ⌘ with V here.",
    });
  Promise.resolve()
    .then(() => navigator.clipboard.readText())
    .then((text) => (text.trim() ? void workspace.openPastedCells(text) : useKeys()), useKeys);
}

async function copyCells(): Promise<void> {
  const cells = workspace.exportCells();
  try {
    // Safari and Firefox allow the write only during the click, so it is given a promise.
    const text = cells.then((own) =>
      own === null ? Promise.reject() : new Blob([own], { type: "text/plain" }),
    );
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": text })]);
    workspace.notify({
      tone: "info",
      message: "Copied. Paste the cells into any spreadsheet.",
      passing: true,
    });
  } catch (error) {
    // The workspace has said why there is nothing to copy.
    if ((await cells) === null) return;
    workspace.notifyError(
      `The browser would not copy the cells (${messageOf(error)}). Export a file instead.`,
    );
  }
}

function exportPicture(): Promise<void> {
  return workspace.exportPicture(async () => (await import("../chart/paint/picture.ts")).chartPicture());
}

const isReviewing = (): boolean => currentReview() !== null;

const choose = (id: string) => (): void => document.getElementById(id)?.click();

/** Every command, under the heading that the help sheet gives it. Menus, buttons and shortcuts all come from here. */
export const ACTION_GROUPS = {
  Tools: {
    edit: tool("edit", "Drag and select", "V", MousePointer2),
    pan: tool("pan", "Pan", "H", Hand),
    line: tool("line", "Draw a trend line", "L", TrendingUp),
    sketch: tool("sketch", "Sketch a trend", "S", Pencil),
  },
  Editing: {
    undo: {
      name: "Undo",
      keys: ["Mod+Z"],
      icon: Undo2,
      run: throughHistory(() => workspace.undo()),
      enabled: () => workspace.getState().past.length > 0 || workspace.getState().beforeGesture !== null,
    },
    redo: {
      name: "Redo",
      keys: ["Mod+Shift+Z", "Mod+Y"],
      icon: Redo2,
      run: throughHistory(() => workspace.redo()),
      enabled: () => workspace.getState().future.length > 0,
    },
    lock: { name: "Lock", keys: ["K"], icon: Lock, run: lockSpan },
    release: { name: "Release", keys: ["U"], icon: LockOpen, run: releaseSpan, enabled: hasPins },
    regenerate: { name: "Regenerate", keys: ["R"], icon: Shuffle, run: regenerateSpan },
    fill: { name: "Fill gaps", keys: ["F"], icon: PaintBucket, run: fillGaps, enabled: hasGaps },
    replace: {
      name: "Remove and fill",
      keys: ["X"],
      icon: Eraser,
      run: removeAndFill,
      enabled: hasPartSelected,
    },
    remove: { name: "Remove", keys: ["Shift+X"], icon: Eraser, run: removeSpan, enabled: hasPartSelected },
    copyRows: { name: "Copy", icon: ClipboardCopy, run: copySelection, enabled: hasUnbrokenSpan },
    pasteValues: paster("Paste", { as: "values" }),
    pasteUplift: paster("Paste uplift", { as: "uplift" }, "P"),
    moveUplift: paster("Move uplift here", { as: "uplift", cut: true }, "Shift+P"),
    check: {
      name: "Check for faults",
      keys: ["Shift+C"],
      icon: ScanSearch,
      run: () => useView.setState({ side: "check" }),
      enabled: hasFile,
    },
    trend: { name: "Straight trend", keys: ["Shift+L"], icon: TrendingUp, run: addTrendLine },
    anotherTake: { name: "Another take", keys: ["N"], icon: Dices, run: () => workspace.anotherTake() },
    previousTake: { name: "The take before", keys: ["Shift+N"], run: () => workspace.anotherTake(-1) },
    lessSure: confidence("Lower the confidence", "<", -1),
    moreSure: confidence("Raise the confidence", ">", 1),
    previousEdit: { name: "Select the previous edit", keys: ["["], run: () => stepThroughEdits(-1) },
    nextEdit: { name: "Select the next edit", keys: ["]"], run: () => stepThroughEdits(1) },
    moveEarlier: mover("Move the edit earlier", "{", ArrowUp, -1),
    moveLater: mover("Move the edit later", "}", ArrowDown, 1),
    now: { name: "Back to now", run: returnToNow, enabled: isRewound },
    delete: {
      name: "Delete",
      keys: ["Delete", "Backspace"],
      run: () => removeEdit(useView.getState().selected ?? 0),
      enabled: () => useView.getState().selected !== null,
    },
    reset: {
      name: "Remove all edits",
      icon: Eraser,
      run: throughHistory(() => workspace.change({ edits: [] })),
      enabled: () => workspace.getState().list.edits.length > 0,
    },
    stepBack: { name: "Deselect", keys: ["Escape"], run: stepBack },
  },
  "Notes, forecasts, components and links": {
    note: onFile("Write a note", MessageSquareText, writeNote, "M"),
    acceptNote: {
      name: "Accept what the note proposes",
      keys: ["Shift+M"],
      run: () => acceptNote(useView.getState().selected),
      enabled: () => proposalAt(useView.getState().selected).length > 0,
    },
    forecast: { name: "Forecast", keys: ["E"], ...toggle("side", "forecast", "edit") },
    extend: onFile("Extend further", ArrowRightToLine, extendFurther, "Shift+E"),
    sketchForecast: { ...tool("rough", "Sketch forecast", "Shift+S", Pencil), run: toggleSketching },
    refine: {
      name: "Refine",
      keys: ["G"],
      icon: Sparkles,
      run: refineSpan,
      enabled: () => spanToRefine() !== null,
    },
    keepRefinement: { name: "Keep refinement", keys: ["Y"], run: keepRefinement, enabled: isReviewing },
    rejectRefinement: {
      name: "Reject refinement",
      keys: ["Shift+Y"],
      run: rejectRefinement,
      enabled: isReviewing,
    },
    components: { name: "Components", keys: ["C"], ...toggle("side", "components", "edit") },
    regenerateRest: { name: "Regenerate the rest", keys: ["Shift+R"], icon: Shuffle, run: regenerateRest },
    links: { name: "Links and what if", keys: ["W"], ...toggle("side", "links", "edit") },
  },
  "On the chart": {
    left: onChart("Previous row", "ArrowLeft", () => moveCursor(-1, "row")),
    right: onChart("Next row", "ArrowRight", () => moveCursor(1, "row")),
    leapLeft: onChart("Leap back", "Mod+ArrowLeft", () => moveCursor(-1, "leap")),
    leapRight: onChart("Leap ahead", "Mod+ArrowRight", () => moveCursor(1, "leap")),
    first: onChart("First row", "Home", () => moveCursor(-1, "end")),
    last: onChart("Last row", "End", () => moveCursor(1, "end")),
    selectLeft: onChart("Select back", "Shift+ArrowLeft", () => moveCursor(-1, "row", true)),
    selectRight: onChart("Select ahead", "Shift+ArrowRight", () => moveCursor(1, "row", true)),
    selectFarLeft: onChart("Select a leap back", "Mod+Shift+ArrowLeft", () => moveCursor(-1, "leap", true)),
    selectFarRight: onChart("Select a leap ahead", "Mod+Shift+ArrowRight", () => moveCursor(1, "leap", true)),
    raise: onChart("Raise the row or selection", "ArrowUp", () => nudge(1)),
    lower: onChart("Lower it", "ArrowDown", () => nudge(-1)),
    raiseMore: onChart("Raise ten times as far", "Shift+ArrowUp", () => nudge(10)),
    lowerMore: onChart("Lower ten times as far", "Shift+ArrowDown", () => nudge(-10)),
    type: onChart("Type its value", "Enter", typeValue),
  },
  View: {
    zoomIn: { name: "Zoom in", keys: ["+", "="], icon: ZoomIn, run: () => zoom(0.5) },
    zoomOut: { name: "Zoom out", keys: ["-"], icon: ZoomOut, run: () => zoom(2) },
    showAll: { name: "Show all", keys: ["0"], icon: Maximize2, run: () => useView.setState({ range: null }) },
    panLeft: onChart("Pan back", "PageUp", () => pan(-0.8)),
    panRight: onChart("Pan ahead", "PageDown", () => pan(0.8)),
    previousColumn: { name: "Previous column", keys: [","], run: () => stepColumn(-1) },
    nextColumn: { name: "Next column", keys: ["."], run: () => stepColumn(1) },
    table: { name: "Table", keys: ["T"], icon: Table2, ...toggle("side", "table", "edit") },
    planning: {
      name: "Planning table",
      keys: ["Shift+T"],
      icon: Grid3x3,
      ...toggle("planning", true, false),
    },
    week: { name: "Typical week", keys: ["Shift+W"], icon: CalendarRange, ...toggle("week", true, false) },
    realism: {
      name: "Does it still look real?",
      keys: ["A"],
      icon: Activity,
      ...toggle("realism", true, false),
    },
    help: {
      name: "Help and shortcuts",
      keys: ["?"],
      icon: CircleHelp,
      run: () => useView.setState({ dialog: "help" }),
    },
  },
  Scenarios: {
    duplicate: { name: "Duplicate", keys: ["D"], run: () => workspace.addScenario(true), enabled: hasFile },
    blank: { name: "New, without edits", run: () => workspace.addScenario(false), enabled: hasFile },
    nextScenario: {
      name: "Next scenario",
      keys: ["Shift+D"],
      run: () => workspace.switchScenario(workspace.getState().active + 1),
      enabled: hasScenarios,
    },
    overlay: {
      name: "Overlay the others",
      keys: ["O"],
      run: () => workspace.setOverlaid(!workspace.getState().overlaid),
      pressed: () => workspace.getState().overlaid,
      enabled: hasScenarios,
    },
    deleteScenario: { name: "Delete scenario", run: () => workspace.deleteScenario(), enabled: hasScenarios },
  },
  Files: {
    open: { name: "Open a file", keys: ["Mod+O"], icon: FolderOpen, run: choose("open-file") },
    paste: { name: "Paste cells from a spreadsheet", icon: ClipboardPaste, run: pasteCells },
    recent: { name: "Recent documents", icon: History, run: () => useView.setState({ dialog: "recent" }) },
    saveProject: onFile("Save project", Save, () => workspace.saveProject(), "Mod+S"),
    saveEdits: onFile("Save edits", FileJson, () => workspace.saveEditList()),
    loadEdits: onFile("Load edits", FileJson, choose("load-edits")),
    ownModel: { name: "Use your own model", icon: Cpu, run: choose("own-model") },
    exportCsv: onFile("Export CSV", Download, () => workspace.exportAs("text"), "Mod+E"),
    exportWorkbook: onFile("Excel workbook", FileSpreadsheet, () => workspace.exportAs("xlsx")),
    copy: onFile("Copy cells", ClipboardCopy, copyCells),
    picture: onFile("Picture of the chart", Image, exportPicture),
    log: onFile("Change log", FileClock, () => workspace.exportAs("log")),
  },
} satisfies Record<string, Record<string, Action>>;

type Groups = typeof ACTION_GROUPS;
type ActionId = { [Group in keyof Groups]: keyof Groups[Group] }[keyof Groups];

export const ACTIONS: Record<ActionId, Action> = Object.assign({}, ...Object.values(ACTION_GROUPS));
