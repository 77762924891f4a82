import { failureOf } from "./failure.ts";
import type { Remote, Start } from "./services.ts";

/** A worker that dies this often without one answer in between is given up on, until it is next asked. */
const MOST_DEATHS = 3;

export interface Supervision<Service> {
  /** The calls that set a worker up. The latest of each is made again on its successor, in this order. */
  readonly setUp: readonly (keyof Service & string)[];
  /** Gives a successor whatever else its predecessor had. */
  restore?(service: Remote<Service>): Promise<void>;
}

/**
 * A service whose worker is started again if it dies, and given the calls that went unanswered. A call that is given
 * up on answers with a failure.
 */
export function supervised<Service>(
  start: Start<Service>,
  { setUp, restore }: Supervision<Service>,
): Remote<Service> {
  type Methods = Record<string, (...args: unknown[]) => Promise<unknown>>;
  const latest = new Map<string, unknown[]>();
  const unanswered = new Set<{ name: string; args: unknown[]; answer(value: unknown): void }>();
  let current: { methods: Methods; ready: Promise<unknown> | null } | null = null;
  let deaths = 0;

  function launch(isSuccessor: boolean): NonNullable<typeof current> {
    const { service, end } = start((cause) => {
      if (current !== launched) return;
      end();
      current = null;
      const failure = {
        kind: "fault",
        message: `Part of the editor stopped (${cause}). Your work is still here; try again, or reload the page.`,
      };
      const givesUp = ++deaths >= MOST_DEATHS;
      for (const call of [...unanswered]) {
        // A port has gone with the worker that it was given to. What was to come through it is restored.
        if (givesUp || call.args.some((one) => one instanceof MessagePort)) call.answer({ failure });
        else send(call);
      }
      if (givesUp) deaths = 0;
      else current ??= launch(true);
    });
    const methods = service as Methods;
    const catchUp = async (): Promise<void> => {
      for (const name of setUp) if (latest.has(name)) await methods[name](...(latest.get(name) ?? []));
      await restore?.(service);
      launched.ready = null;
    };
    const launched: NonNullable<typeof current> = { methods, ready: null };
    if (isSuccessor) launched.ready = catchUp();
    return launched;
  }

  function send(call: Parameters<typeof unanswered.add>[0]): void {
    current ??= launch(true);
    const own = current;
    const ask = (): void => {
      if (current !== own) return;
      const reply = (value: unknown): void => {
        if (current !== own) return;
        if (Object(value).value !== undefined) deaths = 0;
        if (setUp.some((name) => name === call.name) && !Object(value).failure)
          latest.set(call.name, call.args);
        call.answer(value);
      };
      own.methods[call.name](...call.args).then(reply, (error) => reply({ failure: failureOf(error) }));
    };
    if (own.ready) void own.ready.then(ask, ask);
    else ask();
  }

  current = launch(false);
  const method =
    (name: string) =>
    (...args: unknown[]) =>
      new Promise((resolve) => {
        const answer = (value: unknown): void => {
          unanswered.delete(call);
          resolve(value);
        };
        const call = { name, args, answer };
        unanswered.add(call);
        send(call);
      });
  return new Proxy({}, { get: (_, name: string) => method(name) }) as Remote<Service>;
}
