import type { Remote } from "../../src/workspace/services.ts";
import analysisWorker from "../../workers/analysis.worker.ts?worker&url";
import type { AnalysisService } from "../../workers/analysis-service.ts";
import { workspace } from "../workspace.ts";
import { connect } from "./workers.ts";

let service: Remote<AnalysisService> | undefined;

/** Starts with the first panel that asks for it. */
export function analyst(): Remote<AnalysisService> {
  service ??= connect<AnalysisService>(
    new Worker(analysisWorker, { type: "module" }),
    workspace.notifyStopped,
  );
  return service;
}
