import { expose } from "comlink";
import { EditorService } from "./editor-service.ts";

expose(new EditorService());
