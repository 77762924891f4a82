import { workspace } from "../../workspace.ts";
import { buildScenes } from "../scene.ts";
import { paintScenes } from "./lanes.ts";
import { Pen } from "./pen.ts";

const SIZE = { width: 1200, height: 640 };
const DENSITY = 2;

/** The chart as it stands, with a title and without the selection, as a PNG that is sharp enough for a slide. */
export function chartPicture(): Promise<Blob | null> {
  const canvas = document.createElement("canvas");
  const pen = new Pen(canvas, SIZE, { density: DENSITY });
  const scenes = buildScenes(SIZE, workspace.getState().result, []);
  const { file, name, others } = workspace.getState();
  const title = [file?.name, others.length > 0 && name].filter(Boolean).join(" · ");
  pen.box({ left: 0, top: 0, right: SIZE.width, bottom: SIZE.height }, pen.palette.surface);
  pen.text(title, { x: scenes[0]?.frame.box.left ?? 0, y: 30 }, pen.palette.text, "left");
  paintScenes(
    pen,
    scenes.map((scene) => ({ ...scene, selected: null, selection: null, confidence: null, edge: null })),
  );
  return new Promise((done) => canvas.toBlob(done));
}
