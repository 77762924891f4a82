import type { Random } from "../../src/math/random.ts";
import { mean } from "../../src/math/vector.ts";
import { DAMPING, type Option, SPIKE_HEIGHT } from "../../src/model/text/options.ts";
import { withdraws } from "../../src/notes/amounts/withdrawal.ts";
import { BLOWS, BRIEF_BLOWS, LASTING_BLOWS } from "./wordings/blows.ts";
import { BOOSTS, BRIEF_BOOSTS, LASTING_BOOSTS } from "./wordings/boosts.ts";
import { IRRELEVANT } from "./wordings/irrelevant.ts";
import * as wordings from "./wordings/parts.ts";

/** A model-labelled note, and what it is taken to mean. */
export interface Event extends Option {
  readonly text: string;
}

/** Every seventh kind is kept back, to choose settings on. The split "all" has them too. */
function ofSplit<Kind>(all: readonly Kind[], split: string): Kind[] {
  return all.filter(
    (_, i) => (i % 7 === 3) === (split === "validation") || split === "all" || all.length < 4,
  );
}

export function drawEvent(split: string, random: Random): Event {
  const from = (all: string[][]): string => random.pick(random.pick(ofSplit(all, split)));
  const framed = (frames: readonly string[], text: string): string => random.pick(frames).replace("#", text);
  const kind = random.uniform();
  if (kind < 0.22) return { text: framed(wordings.FRAMES, from(IRRELEVANT)), action: "keep", size: 0 };
  if (kind < 0.235) return { text: framed(wordings.FRAMES, from(wordings.CALMS)), action: "damp", size: 0 };
  if (kind < 0.25)
    return { text: framed(wordings.FRAMES, from(wordings.CLOSURES)), action: "closure", size: -1 };

  const up = random.chance(0.5);
  const [rival, good, form] = [random.chance(0.7), random.chance(0.65), random.uniform()];
  const business = `${random.pick(rival ? wordings.RIVALS : wordings.OURSELVES)} ${from(up === rival ? wordings.MISFORTUNES : wordings.FORTUNES)}`;
  const lever = `${random.pick(good ? wordings.HELPS : wordings.HINDRANCES)} ${random.pick(up === good ? wordings.RISES : wordings.FALLS)}`;
  const outcome = random.pick(up ? wordings.UPWARD_WORDS : wordings.DOWNWARD_WORDS);
  const choices: [until: number, text: string, action: Option["action"]][] = [
    [0.24, from(up ? BRIEF_BOOSTS : BRIEF_BLOWS), random.pick(["spike", "shift"])],
    [0.5, from(up ? BOOSTS : BLOWS), "shift"],
    [0.7, from(up ? LASTING_BOOSTS : LASTING_BLOWS), "ramp"],
    [
      0.85,
      business,
      /good|business|town|new store|expands|outlet/.test(business.split(" ").slice(2).join(" "))
        ? "ramp"
        : "shift",
    ],
    [0.97, lever, "shift"],
    [1, outcome, "shift"],
  ];
  const [, plain, action] = choices.find(([until]) => form < until) ?? choices[0];
  const withdrawal = framed(wordings.WITHDRAWALS, plain);
  // Withdrawals that the parser catches never reach a network.
  if (kind < 0.37 && !withdrawal.toLowerCase().split(/[,:]/).some(withdraws))
    return { text: withdrawal, action: "keep", size: 0 };
  const [frames, strength] = random.chance(0.85)
    ? [wordings.FRAMES, 1]
    : random.pick([[wordings.STRONG, 2.2] as const, [wordings.MILD, 0.4] as const]);
  const text = framed(frames, form < 0.85 && random.chance(0.15) ? `${plain}, ${outcome}` : plain);
  return { text, action, size: (up ? 1 : -1) * strength * (action === "ramp" ? 0.18 : 0.27) };
}

/** An event is rarely just the size that its wording suggests. */
export function realised(event: Option, random: Random): Option {
  const size =
    event.action === "closure" ? -1 : Math.max(-0.9, event.size * Math.exp(0.35 * random.normal()));
  return { action: event.action, size };
}

/** Some positive values as an option would leave them, if it is dated on the first `rows`. */
export function revised(values: Float64Array, rows: number, { action, size }: Option): Float64Array {
  const level = mean(values.subarray(0, rows));
  return values.map((value, row) => {
    if (action === "ramp") return value * (1 + size * Math.min(1, (row + 1) / rows));
    if (row >= rows) return value;
    if (action === "damp") return level + DAMPING * (value - level);
    const peaked = SPIKE_HEIGHT * (1 - Math.abs(2 * row + 1 - rows) / (rows + 1));
    return Math.max(0, value * (1 + size * (action === "spike" && rows > 2 ? peaked : 1)));
  });
}
