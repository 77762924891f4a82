import { DAY } from "../../data/calendar.ts";
import { capitalised } from "../../phrases.ts";

type Unit = "month" | "weekday";

const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "ru"];
const SUNDAY = Date.UTC(2023, 0, 1);
const lists: Partial<Record<Unit, string[][]>> = {};

/** Names for all months, or all weekdays from Sunday: those seen, and the rest in their language and form. */
export function completeNames(unit: Unit, seen: ReadonlyMap<number, string>): string[] {
  let [best] = listsOf(unit);
  let most = 0;
  for (const list of listsOf(unit)) {
    const matches = list.filter((name, index) => seen.get(index) === name).length;
    if (matches > most) [best, most] = [list, matches];
  }
  return best.map((name, index) => seen.get(index) ?? name);
}

/** The same, if a known language has all those seen. */
export function namesMatching(unit: Unit, seen: ReadonlyMap<number, string>): string[] | undefined {
  const cut = (letters: number) => listsOf(unit).map((list) => list.map((name) => name.slice(0, letters)));
  const holds = (list: string[]) => [...seen].every(([index, name]) => list[index] === name);
  return listsOf(unit).find(holds) ?? [3, 2].flatMap(cut).find(holds);
}

function listsOf(unit: Unit): string[][] {
  lists[unit] ??= LANGUAGES.flatMap((language) => namesIn(language, unit)).flatMap(variants);
  return lists[unit];
}

function namesIn(language: string, unit: Unit): string[][] {
  const times =
    unit === "month"
      ? Array.from({ length: 12 }, (_, month) => Date.UTC(2023, month))
      : Array.from({ length: 7 }, (_, day) => SUNDAY + day * DAY);
  // Some languages inflect a month's name beside a day.
  const forms = [{}, { day: "numeric" } as const].flatMap((beside) =>
    ["short", "long"].map((length) => {
      const format = new Intl.DateTimeFormat(language, { ...beside, [unit]: length, timeZone: "UTC" });
      return times.map((time) => format.formatToParts(time).find(({ type }) => type === unit)?.value ?? "");
    }),
  );
  return forms.filter((names) => names.every((name) => /^\p{L}+\.?$/u.test(name)));
}

function variants(names: string[]): string[][] {
  const bare = names.map((name) => name.replace(".", ""));
  return [names, bare, bare.map((name) => `${name}.`)].flatMap((list) => [
    list.map(capitalised),
    list.map((name) => name.toLowerCase()),
    list.map((name) => name.toUpperCase()),
  ]);
}
