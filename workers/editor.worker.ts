import { expose } from "comlink";
import { EditorService } from "../src/workspace/services/evaluator.ts";
import { FileService } from "../src/workspace/services/files.ts";

// One script serves every worker, so the page downloads the reader and the engine once.
expose(self.name === "files" ? new FileService() : new EditorService());
