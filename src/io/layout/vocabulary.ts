/** What column names and row labels say about their contents, in the commonest European languages. */

export type TimePart =
  | "year"
  | "quarter"
  | "month"
  | "week"
  | "dayOfYear"
  | "day"
  | "hour"
  | "minute"
  | "second"
  | "slot"
  | "zone";

const TIME_PARTS: readonly (readonly [TimePart, RegExp])[] = [
  ["year", /^(?:year|yr|yy|yyyy|jahr|annee|an|ano|anio|anno|jaar|ar|rok|год|年)$/],
  ["quarter", /^(?:quarter|qtr|quartal|trimestre|kwartaal)$/],
  ["month", /^(?:month|mo|mon|mm|mnth|monat|mois|mes|mese|maand|manad|месяц|月)$/],
  ["week", /^(?:(?:iso |year )?week(?: no| number)?|wk|kw|woche|semaine|semana|settimana|vecka)$/],
  ["dayOfYear", /^(?:doy|yday|day of year|julian day|jday)$/],
  ["day", /^(?:day|dy|dd|day of month|tag|jour|dia|giorno|dag|день|日)$/],
  ["hour", /^(?:hour(?: ending| of day)?|hr|hh|he|hhmm|stunde|heure|hora|ora|uur|time|час|時)$/],
  ["minute", /^(?:minute|min|mn|mi|mm|minuto|分)$/],
  ["second", /^(?:second|sec|ss|sekunde|seconde|segundo|秒)$/],
  [
    "slot",
    /^(?:(?:settlement|trading|delivery) ?)?(?:period|interval)(?: ?(?:id|no|number))?$|^(?:sp|half hour)$/,
  ],
  ["zone", /^(?:tz|tz cd|time ?zone|utc offset)$/],
];
const TIME_WORD =
  /(?:^| )(?:date|time|datetime|timestamp|stamp|ts|dt|ds|epoch|unix|unixtime|utc|period|datum|zeit|uhrzeit|zeitstempel|fecha|temps|tijd|yyyymm(?:dd)?|yearmonth|(?:created|updated|recorded) at|дата|время|日付|日期)(?: |$)/;
const DURATIONS: readonly (readonly [RegExp, number])[] = [
  [/ (?:ms|msec|millis|milliseconds)$/, 1],
  [/ (?:s|secs?|seconds)$/, 1000],
  [/ (?:mins?|minutes)$/, 60_000],
  [/ (?:h|hrs?|hours)$/, 3_600_000],
];
const COUNTER =
  /^(?:|n|no|nr|num|number|i|idx|index|id|row|row ?(?:id|names?|num|number)|record|rec|instant|seq|sequence|obs|sample|step|t|time|period|day|week|month|unnamed 0|lfd nr)$/;
const IDENTIFIER =
  /(?:^| )(?:id|code|cd|zip|postcode|fips|sku|(?:site|station|serial|account) (?:no|nr|number))$/;
const GROUPING =
  /(?:^| )(?:id|key|name|series|sensor|station|site|device|meter|store|shop|dept|item|product|sku|ticker|symbol|country|region|city|variable|metric|channel)(?: |$)/;
const SOURCE_OF_SERIES =
  /(?:^| )(?:entity|tag|topic|parameter|measurand|quantity name|location|node|asset|host|turbine|unit id|messstelle|gerat|capteur|estacion)(?: |$)/;
const STEP =
  /^(?:ds|t|time|date|period|day|week|month|hour|cycle|tick|(?:time ?)?(?:step|stamp|idx|index)|time in cycles)$/;
/** What a station is, and where. */
const PARTICULAR =
  /^(?:(?:station|site|meter|sensor|device|store|shop|dept|item|product|account|region|country|gauge|plant|channel)s?(?: (?:id|no|nr|num|number))?|stn|wban|usaf|wmo|mpan|mprn|nmi|ean|source|call sign|lat|latitude|lon|long|lng|longitude|elev|elevation|altitude|easting|northing)$/;
const QUALITY = /(?:^| )(?:qc|qn|qf|qflag|qualifier|quality (?:code|flag|control|level))(?: |$)/;
const TOTAL =
  /^(?:(?:grand|sub)[ -]?)?(?:totals?|totale|totaal|sum|summe|suma|somme|gesamt\p{L}*|insgesamt|average|avg|mean|median|mittelwert|min|max|minimum|maximum|count|итого|合計|合计)(?!\p{L})/iu;
const UNIT =
  /^(?:[([].*[)\]]|\d+[sdn]|[%‰°\p{Sc}-].{0,2}|deg(?:rees?)? ?[cfk]?|[kmg]?(?:wh?|va?|pa|hz)|hpa|mbar|bar|volts?|[mck]?m|kg|ppm|ppb|pcs|units?|count|percent|usd|eur|gbp|utc|\S{1,4}\/\S{1,4}|[ymdhs:/. -]{8,}|avg|smp|tot|int|float|double|string)$/iu;

const LONGEST_NAME = 200;

/** Lower-case words without accents, so that "Año", "startDate" and "start_date" can be looked up. */
export function wordsOf(name: string): string {
  return name
    .slice(0, LONGEST_NAME)
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
}

export function namesTimePart(name: string, part: TimePart): boolean {
  const words = wordsOf(name);
  return TIME_PARTS.some(([known, pattern]) => known === part && pattern.test(words));
}

export function namesTime(name: string): boolean {
  const parts = ["year", "quarter", "month", "week", "day"] as const;
  return TIME_WORD.test(wordsOf(name)) || parts.some((part) => namesTimePart(name, part));
}

/** Whether the name can mean nothing but a point in time. */
export function namesDate(name: string): boolean {
  return /^(?:date|datum|fecha|timestamp|ts|epoch)$/.test(wordsOf(name));
}

export function mentionsHour(name: string): boolean {
  return (
    namesTimePart(name, "hour") ||
    /(?:^| )(?:hour|hourending|hr|he|stunde|heure|hora|ora|uur)(?: |$)/.test(wordsOf(name))
  );
}

export function mentionsDate(name: string): boolean {
  return /(?:^| )(?:date|datum|fecha|ddmmyyyy|mmddyyyy)(?: |$)/.test(wordsOf(name));
}

/** The milliseconds in the unit that ends a name such as "Time (s)" or "elapsed_ms". */
export function durationNamed(name: string): number | undefined {
  const words = wordsOf(name);
  return DURATIONS.find(([pattern]) => pattern.test(words))?.[1];
}

export function namesCounter(name: string): boolean {
  return COUNTER.test(wordsOf(name));
}

/** Whether the column counts periods from the start of a report, as "Nth day" does. */
export function countsPeriods(name: string): boolean {
  return /^nth (?:minute|hour|day|week|month|year)$/.test(wordsOf(name));
}

export function namesIdentifier(name: string): boolean {
  return IDENTIFIER.test(wordsOf(name));
}

/** Whether the column is likely to say which series a row of a long table belongs to. */
export function namesGrouping(name: string): boolean {
  return GROUPING.test(wordsOf(name)) || namesIdentifier(name);
}

/** The same for a table in which nothing else shows that there are several series. A mere code may be a row's status. */
export function namesSeries(name: string): boolean {
  return [GROUPING, SOURCE_OF_SERIES].some((pattern) => pattern.test(wordsOf(name)));
}

export function namesStep(name: string): boolean {
  return STEP.test(wordsOf(name));
}

export function namesParticular(name: string): boolean {
  return PARTICULAR.test(wordsOf(name));
}

export function namesQuality(name: string): boolean {
  return QUALITY.test(wordsOf(name));
}

export function isTotalLabel(text: string): boolean {
  return TOTAL.test(text) || /\s(?:sub)?total$/i.test(text);
}

/** Whether a cell above the data gives a unit or a format rather than a name. */
export function isUnitLabel(text: string): boolean {
  return UNIT.test(text);
}
