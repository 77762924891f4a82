import { switchedOff } from "../edits/list.ts";
import { InputError, messageOf } from "../errors.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import type { EditedSheet } from "../export/export.ts";
import { readTable } from "../io/read.ts";
import type { Table } from "../io/table.ts";
import type { Networks } from "../model/networks/networks.ts";
import { formatList, quoted } from "../phrases.ts";
import type { SavedScenario, SavedSheet } from "./project.ts";
import { unpackResult } from "./result.ts";

/** The sheets of a workbook that are not showing, and the name of the scenario to take from each. */
export interface OtherSheets {
  readonly sheets: readonly SavedSheet[];
  readonly scenario: string;
}

const hasEdits = ({ list }: SavedScenario): boolean => list.edits.some(({ enabled }) => enabled !== false);
const namesOf = (sheets: readonly (string | undefined)[]): string =>
  formatList(sheets.map((one) => quoted(one ?? "")));

/** The sheets that have edits in the scenario, each with that one alone. */
export function inScenario({ sheets, scenario }: OtherSheets): SavedSheet[] {
  return sheets.flatMap(({ options, scenarios }) => {
    const own = scenarios.find((one) => one.name === scenario && hasEdits(one));
    return own ? [{ options, scenarios: [own], active: 0 }] : [];
  });
}

/** Reads those sheets, and gives each its saved result or else works that out. */
export async function editedSheets(
  source: Uint8Array,
  others: OtherSheets,
  networks: Networks,
): Promise<{ sheets: EditedSheet[]; warnings: string[] }> {
  const sheets: EditedSheet[] = [];
  const warnings: string[] = [];
  for (const { options, scenarios } of inScenario(others)) {
    const warn = (message: string) => warnings.push(`Sheet ${namesOf([options.sheet])}: ${message}`);
    const table = readTable(source, options);
    const evaluator = new Evaluator(table, networks, {
      onModelLost: (error) =>
        warn(`The model failed (${messageOf(error)}), so the fitted prior did its work.`),
    });
    const [{ list: given, result: packed }] = scenarios;
    const saved =
      packed &&
      (await unpackResult(packed, given, table).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        warn(`${error.message} The edits were applied afresh.`);
      }));
    const result = saved || (await evaluator.evaluate(given, { lenient: true }));
    for (const { message } of result.refusals) warn(`An edit is left out. ${message}`);
    const list = switchedOff(
      given,
      result.refusals.map(({ edit }) => edit),
    );
    sheets.push({ table, dataset: await evaluator.datasetFor(list), list, result });
  }
  return { sheets, warnings };
}

/** Says whose edits an export holds and lacks. `whole` is false where it has only the sheet that is showing. */
export function remarksOnSheets(others: OtherSheets, { workbook }: Table, whole: boolean): string[] {
  const held = whole ? inScenario(others).map(({ options }) => options.sheet) : [];
  const lacking = others.sheets
    .filter(({ options, scenarios }) => scenarios.some(hasEdits) && !held.includes(options.sheet))
    .map(({ options }) => options.sheet);
  const scenario = quoted(others.scenario);
  const reason = whole ? `which are in other scenarios than ${scenario}` : "as it is of one sheet";
  return [
    ...(held.length > 0
      ? [`The ${workbook ? "workbook" : "file"} also has the edits of ${scenario} to ${namesOf(held)}.`]
      : []),
    ...(lacking.length > 0 ? [`The export is without the edits to ${namesOf(lacking)}, ${reason}.`] : []),
  ];
}
