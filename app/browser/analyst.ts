import { wrap } from "comlink";
import type { AnalysisService } from "../../workers/analysis-service.ts";
import { watched } from "./workers.ts";

/** Starts with the first panel that imports it. */
export const analyst = wrap<AnalysisService>(
  watched(new Worker(new URL("../../workers/analysis.worker.ts", import.meta.url), { type: "module" })),
);
