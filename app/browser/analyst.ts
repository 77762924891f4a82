import type { Remote } from "../../src/workspace/services.ts";
import { supervised } from "../../src/workspace/supervised.ts";
import analysisWorker from "../../workers/analysis.worker.ts?worker&url";
import type { AnalysisService } from "../../workers/analysis-service.ts";
import { starter } from "./workers.ts";

let service: Remote<AnalysisService> | undefined;

/** Starts with the first panel that asks for it. */
export function analyst(): Remote<AnalysisService> {
  service ??= supervised(starter<AnalysisService>(analysisWorker), { setUp: ["study"] });
  return service;
}
