import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../src/math/random.ts";
import { hasPython, runPython } from "./python.ts";
import { tourism } from "./reconcile.ts";
import type { Scores } from "./scores.ts";

const STEPS = 8;
const MAIN = "dist/node/cli/main.js";
/** Has the command line say what it used, its threads included. */
const PROBE = `import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));`;

/** The built command line, from reading to writing. `earlier` is the folder of another built release. */
export function benchMany(data: string, earlier: string | undefined): Record<string, Scores> {
  const folder = mkdtempSync(join(tmpdir(), "reweave-many-"));
  const inFolder = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const output = join(folder, "out.csv");
  const run = (file: string, flags: string[] = [], root = ".", version = 2): Scores => {
    const edits = inFolder(
      "edits.json",
      JSON.stringify({ version, edits: [{ type: "extend", steps: STEPS }] }),
    );
    const probe = ["--import", `data:text/javascript,${encodeURIComponent(PROBE)}`];
    const start = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      [...probe, join(root, MAIN), "apply", file, "--edits", edits, "-o", output, ...flags],
      { encoding: "utf8" },
    );
    if (status !== 0) throw new Error(`${root}/${MAIN} failed. Is it built? ${stderr}`);
    const used: NodeJS.ResourceUsage = JSON.parse(stderr.slice(stderr.lastIndexOf("{")));
    return {
      seconds: (performance.now() - start) / 1000,
      "processor s": (used.userCPUTime + used.systemCPUTime) / 1e6,
      "peak MB": used.maxRSS / 1024,
    };
  };
  try {
    const file = join(data, "work", "australia_tourism.csv");
    const ours = run(file);
    const bytes = readFileSync(output);
    const rivals: Record<string, Scores> = { "tourism, three threads": run(file, ["--workers", "3"]) };
    if (!bytes.equals(readFileSync(output)))
      throw new Error("Three threads gave other bytes than the default.");
    const job = {
      cases: [tourism(data).map(({ values }) => values)],
      horizon: STEPS,
      period: 4,
      cores: availableParallelism(),
    };
    if (hasPython()) rivals["tourism, AutoETS"] = runPython("hierarchies", "hierarchies", job);
    if (earlier) rivals["tourism, earlier release"] = run(file, [], earlier, 1);
    const [few, many] = [300, 3000].map((count) => run(inFolder("shops.csv", shops(count))));
    const against = (scores: Scores, { seconds }: Scores): Scores => ({
      ...scores,
      ratio: scores.seconds / seconds,
    });
    return {
      tourism: against(ours, ours),
      ...Object.fromEntries(Object.entries(rivals).map(([name, scores]) => [name, against(scores, ours)])),
      "300 series": against(few, few),
      "3,000 series": against(many, few),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Five years of monthly sales of thirty items in each shop, with a trend that all share. */
function shops(count: number): string {
  const random = new Random(1);
  let level = 0;
  const trend = random.normals(60).map((step) => (level += 0.02 * step));
  const lines = Array.from({ length: count }, (_, i) => {
    const [shop, item, size] = [Math.floor(i / 30), i % 30, 4 + random.normal()];
    return Array.from(trend, (shared, month) => {
      const units = Math.exp(
        size + shared + 0.3 * Math.sin((Math.PI * month) / 6 + item) + 0.15 * random.normal(),
      );
      const date = new Date(Date.UTC(2020, month)).toISOString().slice(0, 10);
      return `${date},Region ${shop % 5},Shop ${shop},Item ${item},${Math.round(units)}\n`;
    }).join("");
  });
  return `month,region,shop,item,units\n${lines.join("")}`;
}
