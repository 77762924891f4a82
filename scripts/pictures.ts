// Makes the pictures in docs/ by using the built page: npx tsx scripts/pictures.ts [NAME…]. It needs ffmpeg.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Point } from "../app/chart/frame.ts";
import { DESKTOP, EditorPage, launch } from "../e2e/harness.ts";
import { Random } from "../src/math/random.ts";

const PAGE = { width: 1120, height: 600 };
const FRAMES_PER_SECOND = 14;

const noise = (count: number): Float64Array => new Random(3).normals(count);
const timeOf = (hours: number): string => new Date(Date.UTC(2024, 0, 1, hours)).toISOString();

function csv(header: string, lines: readonly string[]): string {
  return `${[header, ...lines].join("\n")}\n`;
}

const SALES = csv(
  "day,units",
  Array.from(noise(182), (one, day) => {
    const units = 320 + day / 3 + [10, 20, 25, 30, 45, -40, -70][day % 7] + 11 * one;
    return `${timeOf(24 * day).slice(0, 10)},${Math.round(units)}`;
  }),
);
const GAUGE = csv(
  "time,stage",
  Array.from(noise(240), (one, hour) => {
    const stage = 2 + 0.3 * Math.sin(hour / 30) + 0.12 * Math.sin((hour * Math.PI) / 12) + 0.015 * one;
    const cell = hour >= 120 && hour < 150 ? "-9999" : (hour === 50 ? 2.9 : stage).toFixed(2);
    return `${timeOf(hour).slice(0, 16)},${cell}`;
  }),
);

const scratch = mkdtempSync(join(tmpdir(), "reweave-pictures-"));
const frameFile = (frame: number | string): string => join(scratch, `${frame}.png`);

/** One palette for the whole picture or recording makes it several times smaller. */
function encode(input: readonly string[], output: string): void {
  const filter = "split[a][b];[a]palettegen=max_colors=96:stats_mode=full[p];[b][p]paletteuse=dither=none";
  execFileSync("ffmpeg", ["-v", "error", "-y", ...input, "-filter_complex", filter, `docs/${output}`]);
}

/** Films the mouse as it drags, frame by frame, so that a slow machine gives the same film. */
async function recordDrags(editor: EditorPage): Promise<void> {
  const { page } = editor;
  const pointer = await page.evaluateHandle(() => {
    const dot = document.body.appendChild(document.createElement("div"));
    dot.style.cssText =
      "position: fixed; z-index: 9; width: 15px; height: 22px; pointer-events: none; background: #111;" +
      "clip-path: polygon(0 0, 100% 62%, 56% 64%, 78% 94%, 62% 100%, 40% 70%, 0 88%)";
    return dot;
  });
  await editor.keys("+");
  let frames = 0;
  let at = await editor.at(0.2, 0.85);
  const film = async (count: number): Promise<void> => {
    await pointer.evaluate(
      (dot, { x, y }) => void Object.assign(dot.style, { left: `${x}px`, top: `${y}px` }),
      at,
    );
    await editor.settled();
    for (let i = 0; i < count; i++) await page.screenshot({ path: frameFile(frames++) });
  };
  const glide = async (to: Point, steps: number): Promise<void> => {
    const from = at;
    for (let step = 1; step <= steps; step++) {
      const share = (1 - Math.cos((Math.PI * step) / steps)) / 2;
      at = { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
      await page.mouse.move(at.x, at.y);
      await film(1);
    }
  };
  const drag = async (dx: number, dy: number, steps: number): Promise<void> => {
    await page.mouse.down();
    await glide({ x: at.x + dx, y: at.y + dy }, steps);
    await page.mouse.up();
    await film(4);
  };
  await glide(await editor.find(0.25), 5);
  await drag(0, -110, 14);
  await glide(await editor.at(0.68, 0.8), 5);
  await drag(110, 0, 5);
  await glide(await editor.find(0.71, "text"), 4);
  await drag(0, 70, 12);
  await film(10);
  encode(["-framerate", `${FRAMES_PER_SECOND}`, "-i", frameFile("%d")], "drag.gif");
}

const SCENES: Record<string, (editor: EditorPage) => Promise<unknown>> = {
  "drag.gif": recordDrags,
  "editor.png": async (editor) => {
    await editor.select("2015-06-15", "2015-08-15");
    await editor.type("Average", "30");
    await editor.type("Ceiling", "34");
    await editor.keys("Escape", "l");
    await editor.drag(await editor.at(0.76, 0.45), 130, 70);
    await editor.settled();
    await editor.drag(await editor.find(0.24), 0, -90);
  },
  "guide-redraw.png": async (editor) => {
    await editor.page.getByRole("slider", { name: "Redraw" }).press("End");
    await editor.drag(await editor.find(0.45), 0, -60);
    await editor.page.getByRole("button", { name: "Take 7" }).waitFor();
  },
  "guide-total.png": async (editor) => {
    await editor.open("sales.csv", SALES);
    await editor.select("2024-03-11", "2024-03-17");
    await editor.press("Lock");
    await editor.select("2024-03", "2024-03");
    await editor.type("Total", "+8%");
  },
  "guide-fill.png": async (editor) => {
    await editor.open("gauge.csv", GAUGE);
    await editor.press("Check for faults");
    await editor.page.getByText("findings in").waitFor();
    // The mend is drawn a moment later.
    await editor.page.waitForTimeout(1500);
  },
  "guide-note.png": async (editor) => {
    await editor.open("sales.csv", SALES);
    await editor.tab("Notes");
    await editor.type("Say it in words", "Promotion 8–28 April, expect about 10% more");
    await editor.page.getByText("Proposes").waitFor();
  },
  "guide-forecast.png": async (editor) => {
    await editor.open("sales.csv", SALES);
    await editor.tab("Forecast");
    await editor.type("Rows ahead", "42");
  },
  "guide-what-if.png": async (editor) => {
    await editor.press("Bike hires (simulated), daily");
    await editor.opened("bike-hires.csv");
    await editor.tab("Links");
    await editor.field("Target").selectOption("casual");
    await editor.page.getByRole("group", { name: "Its drivers" }).getByLabel("rain").click();
    await editor.press("Ask what if");
    await editor.settled();
    await editor.tab("Edit");
    await editor.select("2015-07-20", "2015-08-09");
    await editor.type("Floor", "12");
    await editor.keys("Escape");
    await editor.tab("Links");
    await editor.page.getByText("casual responds to rain").first().scrollIntoViewIfNeeded();
  },
};

const { browser, address, close } = await launch();
try {
  const asked = process.argv.slice(2);
  for (const name of asked.length > 0 ? asked : Object.keys(SCENES)) {
    const editor = await EditorPage.visit(browser, address, undefined, {
      ...DESKTOP,
      viewport: PAGE,
      reducedMotion: "reduce",
    });
    await editor.page.getByText("Model running").waitFor();
    await SCENES[name](editor);
    if (name.endsWith(".png")) {
      await editor.page.mouse.move(0, 0);
      await editor.settled();
      await editor.page.screenshot({ path: frameFile("still") });
      encode(["-i", frameFile("still")], name);
    }
    await editor.page.close();
  }
} finally {
  await close();
  rmSync(scratch, { recursive: true });
}
