// Guesses what a column is, from its heading and its values.

import { DAY } from "../data/calendar.ts";
import type { SeriesKind } from "../data/kinds/kind.ts";
import { isReset } from "../data/kinds/meter.ts";
import type { TimeAxis } from "../data/series.ts";
import { differences, extent, mean, median, standardDeviation } from "../math/vector.ts";
import { isCurrent } from "./edition.ts";
import { wordsOf } from "./layout/vocabulary.ts";
import type { ReadOptions } from "./table.ts";

const anyOf = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})(?: |$)`);
const METER = anyOf(
  "meter|cum|cumul\\w*|accumulated|odometer|counter|register|totali[sz]er|ytd|zahler\\w*|\\w*meterstand|compteur|contador",
);
const METER_UNIT = anyOf("[kmg]?wh|m3|m³|km|lit(?:er|re)s?|gal\\w*|total|reading|energy|bytes");
const RISES_ANYWAY = anyOf(
  "index|cpi|ppi|hicp|price|cost|population|gdp|wage|salary|rate|nav|deflator|sales|revenue|age|year",
);
const ANGLE = anyOf(
  "dir|direction|wd|wdir|winddir|drct|bearing|azimuth|heading|course|\\w*richtung|windrichting|direccion",
);
const PERCENT = anyOf(
  "percent\\w*|pct|prozent|rh|rhum|humidity|\\w*feuchte|soc|share|coverage|utili[sz]ation|occupancy|availability",
);
/** A percentage of something else, which may pass 100. */
const RELATIVE = anyOf(
  "change|growth|return|yoy|mom|qoq|inflation|margin|yield|variance|vs|target|plan|budget|absolute|specific",
);
const AMOUNT = anyOf(
  "[kmg]?wh|sales|revenue|units|orders|count|cnt|qty|quantity|volume|demand|rain\\w*|precip\\w*|prcp|visits|visitors|trips|calls|cases|passengers|consumption|energy|cost|spend|amount|total|umsatz|menge|verbrauch",
);
const LEVEL = anyOf(
  "[kmg]?w|temp\\w*|price|rate|index|level|stage|pressure|speed|power|load|flow|discharge|voltage|stock|balance|close|open|high|low",
);

/** The state of the air, which is often given in whole numbers, as amounts are. */
const AMBIENT = anyOf(
  "hum|humid\\w*|atemp|wind ?speed|wspd|gusts?|dew ?p\\w*|visibility|cloud ?cover|pres|pm ?(?:2 ?5|10)|no2|nox|so2|o3|ozone|aqi|pp[mb]|conc|concentrations?",
);
const EMITTED = anyOf("emissions?|emitted|k?t|kg|tonnes?|tons?");
const CODE = anyOf("weathersit|(?:weather|wmo|condition|status|state) ?(?:code|type|situation)|coco");

/** Levels that mean nothing when added to another's, unlike a load or a stock. */
const INTENSITY = anyOf(
  "a?temp|temperat\\w*|prices?|preis|rates?|ratio|index|level|stage|pressure|\\w*speed|voltage|score|rating|average|avg|mean|median",
);
const QUOTE = /(?:^|\/ )(?:adj )?(?:open|close|high|low)$/i;

/** Whether a heading says that its numbers do not add up across series. */
export function namesLevel(name: string): boolean {
  return INTENSITY.test(wordsOf(name)) || QUOTE.test(name);
}

/** The guess rests on a run of at most this many values. */
const SAMPLE_ROWS = 4000;

/** `unit` is what follows the numbers in their cells. */
export function guessKind(
  name: string,
  unit: string,
  all: Float64Array,
  time: TimeAxis | null,
  options: ReadOptions,
): SeriesKind {
  const words = wordsOf(name);
  const values = all.subarray(0, SAMPLE_ROWS).filter((value) => !Number.isNaN(value));
  const steps = values.length > 1 ? differences(values) : new Float64Array();
  const [least, most] = extent(values);
  const within = (low: number, high: number): boolean =>
    least >= low && most <= high && !all.some((value) => value < low || value > high);
  const isShare = (unit === "%" || name.includes("%") || PERCENT.test(words)) && !RELATIVE.test(words);
  if (isShare && within(0, 100)) return "percent";
  if (isAngle(words, steps, most - least) && (within(0, 360) || within(-180, 180))) return "angle";
  if (least >= 0 && isMeter(`${words} ${wordsOf(unit)}`, values, steps, time)) return "cumulative";
  if (isStepped(values, steps)) return "stepped";
  if (isCurrent(options) && !AMOUNT.test(words)) {
    if (CODE.test(words) && values.every(Number.isInteger)) return "stepped";
    if (AMBIENT.test(words) && !EMITTED.test(words)) return "level";
  }
  if (AMOUNT.test(words) !== LEVEL.test(words)) return AMOUNT.test(words) ? "amount" : "level";
  return least >= 0 && (values.includes(0) || values.every(Number.isInteger)) ? "amount" : "level";
}

function shareOf(values: Float64Array, test: (value: number, index: number) => boolean): number {
  return values.filter(test).length / values.length;
}

/** Without a heading to go by, it must cross north again and again, and hardly ever jump to the opposite side. */
function isAngle(words: string, steps: Float64Array, range: number): boolean {
  if (ANGLE.test(words)) return range > 20;
  // A shop that sells 340 a day and closes on Sundays jumps the same way.
  if (AMOUNT.test(words)) return false;
  const between = (low: number, high: number): number =>
    steps.filter((step) => low < step && step <= high).length;
  const [up, down] = [between(320, 360), between(-360.1, -320)];
  return Math.min(up, down) >= 3 && between(120, 240) + between(-240, -120) <= (up + down) / 10;
}

/** Much else rises too, and a total of it must stay a sum. So the heading must agree, or the steps be a meter's. */
function isMeter(words: string, values: Float64Array, steps: Float64Array, time: TimeAxis | null): boolean {
  const resets = shareOf(steps, (_, i) => isReset(values[i], values[i + 1]));
  const slips = shareOf(steps, (step) => step < 0) - resets;
  const rises = steps.filter((step) => step > 0);
  if (rises.length < 5 || resets > 1 / 6 || slips > 0.005) return false;
  if (METER.test(words)) return true;
  if (RISES_ANYWAY.test(words)) return false;
  const used = steps.filter((step) => step >= 0);
  // Growth changes its pace slowly, and consumption from row to row.
  const jitter = standardDeviation(differences(used)) / mean(used);
  if (METER_UNIT.test(words))
    return values.length >= 24 && jitter > 0.1 && (resets < 0.002 || rises.length > steps.length / 3);
  const isFine = time !== null && median(differences(time.instants.subarray(0, 100))) <= DAY;
  return isFine && values.length >= 48 && jitter > 0.2 && resets < 0.01 && rises.length > steps.length / 3;
}

/** A coarse sensor also repeats itself, but creeps through many levels one by one. */
function isStepped(values: Float64Array, steps: Float64Array): boolean {
  const changes = steps.filter((step) => step !== 0);
  const active = values.filter((value) => value !== 0).length;
  if (changes.length === 0 || changes.length > steps.length / 8 || active < 4 * changes.length) return false;
  const sizes = changes.map(Math.abs);
  const [smallest] = extent(sizes);
  return new Set(values).size <= 6 || shareOf(sizes, (size) => size < 1.5 * smallest) < 0.7;
}
