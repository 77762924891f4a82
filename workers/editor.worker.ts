import { expose, transfer } from "comlink";
import { CheckService } from "../src/workspace/services/checker.ts";
import { EvaluatorService } from "../src/workspace/services/evaluator.ts";
import { FileService } from "../src/workspace/services/files.ts";
import { signalLife } from "./alive.ts";
import { Models } from "./models.ts";
import { HelperService } from "./pool.ts";
import { sampleTable } from "./sample-table.ts";

signalLife();
// One script serves every worker, so the page downloads the engine once.
expose(
  self.name === "files"
    ? new FileService(transfer, sampleTable)
    : self.name === "check"
      ? new CheckService()
      : self.name === "helper"
        ? new HelperService(new Models("wasm", () => undefined))
        : new EvaluatorService(transfer, (forced, onStatus) => new Models(forced, onStatus)),
);
