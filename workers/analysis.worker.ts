import { expose } from "comlink";
import { signalLife } from "./alive.ts";
import { AnalysisService } from "./analysis-service.ts";

signalLife();
expose(new AnalysisService());
