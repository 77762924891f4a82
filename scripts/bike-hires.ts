// Writes the sample of simulated bike hires under Seattle's real weather: npx tsx scripts/bike-hires.ts
import { readFileSync, writeFileSync } from "node:fs";
import { Random } from "../src/math/random.ts";

const DAYS = 730;
const SEED = 2014;

const weather = readFileSync("node_modules/vega-datasets/data/seattle-weather.csv", "utf8")
  .trim()
  .split(/\r?\n/);
const random = new Random(SEED);
/** Lingering ups and downs that the weather does not explain. */
let mood = 0;
const lines = weather.slice(-DAYS).map((line, day) => {
  const [date, rain, temperature] = line.split(",");
  const weekend = new Date(date).getUTCDay() % 6 === 0;
  const [wet, warmth] = [Math.log1p(Number(rain)), Number(temperature) - 16];
  mood = 0.8 * mood + 0.02 * random.normal();
  const hires = (usual: number, effect: number, spread: number): number =>
    Math.round(usual * Math.exp(0.0003 * day + mood + effect + spread * random.normal()));
  // Members ride to work in most weathers; casual riders come out on warm, dry weekends.
  const members = hires(weekend ? 620 : 900, 0.015 * warmth - 0.1 * wet, 0.04);
  const casual = hires(weekend ? 420 : 210, 0.05 * warmth - 0.28 * wet, 0.09);
  return [date, temperature, rain, members, casual, members + casual].join();
});
writeFileSync(
  "app/samples/bike-hires.csv",
  `date,temperature,rain,members,casual,total\n${lines.join("\n")}\n`,
);
