import type { Remote } from "../../src/workspace/services.ts";
import type { AnalysisService } from "../../workers/analysis-service.ts";
import { workspace } from "../workspace.ts";
import { connect } from "./workers.ts";

let service: Remote<AnalysisService> | undefined;

/** Starts with the first panel that asks for it. */
export function analyst(): Remote<AnalysisService> {
  service ??= connect<AnalysisService>(
    new Worker(new URL("../../workers/analysis.worker.ts", import.meta.url), { type: "module" }),
    workspace.notifyStopped,
  );
  return service;
}
