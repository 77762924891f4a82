import { expose } from "comlink";
import { signalLife } from "./alive.ts";

signalLife();
// What a worker imports outright joins the first screen's script, so each call waits for the service instead.
const service = import("./analysis-service.ts").then(({ AnalysisService }) => new AnalysisService());
const method =
  (name: string) =>
  async (...args: unknown[]): Promise<unknown> =>
    Reflect.apply(Reflect.get(await service, name), await service, args);
expose(new Proxy({}, { get: (_, name: string) => method(name) }));
