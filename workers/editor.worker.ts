import { expose } from "comlink";
import { EditorService } from "./editor-service.ts";
import { FileService } from "./file-service.ts";

// One script serves every worker, so the page downloads the reader and the engine once.
expose(self.name === "files" ? new FileService() : new EditorService());
