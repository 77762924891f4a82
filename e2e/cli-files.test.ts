import { spawnSync } from "node:child_process";
import {
  chmodSync,
  closeSync,
  linkSync,
  lstatSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { readTable } from "../src/index.ts";
import { allowsMacros, asMacroEnabled } from "../src/io/xlsx/macros.ts";
import { day, fixture, rowsXml, workbookOf } from "../src/io/xlsx/samples.test-support.ts";
import { unzip, zip } from "../src/io/xlsx/zip.ts";
import { LIMITS } from "../src/limits.ts";
import { writeProject } from "../src/project/archive.ts";
import { PROJECT_FORMAT } from "../src/project/project.ts";
import { BIN, reweave, spawnReweave } from "./cli.test-support.ts";

const SOURCE = "day,n\n2024-01-01,5\n2024-01-02,7\n2024-01-03,6\n2024-01-05,4\n";
const EDITED = SOURCE.replace(",7", ",6");
/** Needs no model, which keeps these tests quick. */
const CEILING = { type: "bounds", max: 6 };

let folder: string;
const at = (name: string) => join(folder, name);
const put = (name: string, content: string | Uint8Array) => writeFileSync(at(name), content);
const putList = (name: string, ...edits: object[]) => put(name, JSON.stringify({ version: 1, edits }));
const bytesOf = (name: string) => readFileSync(at(name));
const textOf = (name: string) => bytesOf(name).toString();
const run = (line: string) => reweave(line.split(" "), folder);
const DONE = { status: 0, stderr: "" };
const refusal = (message: RegExp) => ({ status: 2, stderr: expect.stringMatching(message) });

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "reweave-"));
  put("in-1.csv", SOURCE);
  putList("e.json", CEILING);
});
afterEach(() => rmSync(folder, { recursive: true }));

describe("projects", () => {
  beforeEach(() => put("p.reweave", fixture("version-1/project.reweave")));

  test("one run writes the table with flags, the log and a project that gives the same again", async () => {
    expect(
      await run("apply in-1.csv --edits e.json --flags -o out.csv --log log.csv --project own.reweave"),
    ).toMatchObject(DONE);
    expect(textOf("out.csv")).toContain("2024-01-02,6,7,edited\n");
    expect(textOf("log.csv")).toContain("n,2024-01-02,7,6,edited,1. bounds max 6,");
    expect((await run("apply own.reweave --flags")).stdout).toEqual(bytesOf("out.csv"));
  });

  test.each([
    ["apply p.reweave", "every-edit.csv"],
    ["apply p.reweave --scenario Flat", "flat.csv"],
  ])("%s gives the saved result", async (line, file) => {
    expect(await run(line)).toEqual({ ...DONE, stdout: fixture(`version-1/${file}`) });
  });

  test("another reading of the source does not get the saved result", async () => {
    put("d.csv", "day,n\n01/02/2024,5\n01/03/2024,7\n01/04/2024,6\n");
    putList("march.json", { ...CEILING, from: "2024-03", to: "2024-03" });
    await run("apply d.csv --dates dmy --edits march.json --project d.reweave");
    expect(await run("apply d.reweave --dates mdy")).toMatchObject(refusal(/No row falls/));
  });

  test("a project's edits replay on another file, passing over those without a place only if asked", async () => {
    putList("two.json", CEILING, { type: "lock", from: "2024-01-01", to: "2024-01-01" });
    await run("apply in-1.csv --edits two.json --project two.reweave");
    put("next.csv", SOURCE.replaceAll("2024-01", "2024-02"));
    expect(await run("apply next.csv --edits two.reweave")).toMatchObject(refusal(/^Edit 2 \(lock\)/));
    const { stdout, stderr } = await run("apply next.csv --edits two.reweave --skip-unplaced");
    expect(stdout.toString()).toBe(EDITED.replaceAll("2024-01", "2024-02"));
    expect(stderr).toMatch(/^Warning: Skipped. Edit 2/);
  });
});

describe("destinations", () => {
  const contents = () =>
    readdirSync(folder).map((name) => [name, lstatSync(at(name)).isFile() && textOf(name)]);

  test.each([
    ["--report in-1.csv", /destroy an input/],
    ["--log soft.csv", /destroy an input/],
    ["--project hard.csv", /destroy an input/],
    ["-o soft.csv", /destroy an input/],
    ["-o hard.csv", /destroy an input/],
    ["-o e.json", /destroy an input/],
    ["-o in.csv --variants 2", /destroy an input/],
    ["-o new.csv --log ./new.csv", /-o and --log name the same file/],
    ["-o new.csv --report dangling.csv", /-o and --report name the same file/],
    ["-o new.csv --project loop", /Cannot write loop/],
    ["-o in-1.csv --log no/log.csv", /Cannot write no\/log.csv/],
    ["-o new.xls", /does not write .xls/],
    ["-o new.reweave", /--project/],
  ])("%s is refused, and every file stays as it was", async (flags, message) => {
    symlinkSync("in-1.csv", at("soft.csv"));
    linkSync(at("in-1.csv"), at("hard.csv"));
    symlinkSync("new.csv", at("dangling.csv"));
    symlinkSync("loop", at("loop"));
    const before = contents();
    expect(await run(`apply in-1.csv --edits e.json ${flags}`)).toMatchObject(refusal(message));
    expect(contents()).toEqual(before);
  });

  test("-o may name the file itself, which is replaced whole and keeps its permissions", async () => {
    chmodSync(at("in-1.csv"), 0o640);
    linkSync(at("in-1.csv"), at("old.csv"));
    expect(await run("apply in-1.csv --edits e.json -o ./in-1.csv")).toMatchObject(DONE);
    expect([textOf("in-1.csv"), textOf("old.csv")]).toEqual([EDITED, SOURCE]);
    expect(statSync(at("in-1.csv")).mode & 0o777).toBe(0o640);
  });

  test("a link is written through, even to a new file with a long name", async () => {
    const name = `${"n".repeat(250)}.csv`;
    symlinkSync(name, at("link.csv"));
    expect(await run("apply in-1.csv --edits e.json -o link.csv")).toMatchObject(DONE);
    expect(textOf(name)).toBe(EDITED);
  });

  test("standard output is not appended to the input", () => {
    const input = openSync(at("in-1.csv"), "a");
    const { status } = spawnSync(process.execPath, [resolve(BIN), "apply", "in-1.csv", "--edits", "e.json"], {
      cwd: folder,
      stdio: ["ignore", input, "ignore"],
    });
    closeSync(input);
    expect([status, textOf("in-1.csv")]).toEqual([2, SOURCE]);
  });

  test("each variant has its own table, report, log and project", async () => {
    putList("take.json", { type: "regenerate", from: 0, to: 3 });
    await run(
      "apply in-1.csv --edits take.json --variants 2 -o t.csv --report t.json --log l.csv --project t.reweave",
    );
    const names = [
      "l-1.csv",
      "l-2.csv",
      "t-1.csv",
      "t-1.json",
      "t-1.reweave",
      "t-2.csv",
      "t-2.json",
      "t-2.reweave",
    ];
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(names));
    expect((await run("apply t-2.reweave")).stdout).toEqual(bytesOf("t-2.csv"));
  });
});

describe("workbooks", () => {
  test.each(["xlsx", "xlsm"])("text becomes an .%s workbook that says what it is", async (extension) => {
    expect(await run(`apply in-1.csv --edits e.json -o out.${extension}`)).toMatchObject(DONE);
    const bytes = bytesOf(`out.${extension}`);
    expect([...readTable(bytes).series[0].values]).toEqual([5, 6, 6, 4]);
    expect(allowsMacros(bytes)).toBe(extension === "xlsm");
  });

  test("macros are kept, and are not written under the name .xlsx", async () => {
    await run("apply in-1.csv --edits e.json -o plain.xlsx");
    const macros = Uint8Array.of(1, 2, 3);
    put("m.xlsm", zip({ ...unzip(asMacroEnabled(bytesOf("plain.xlsx"))), "xl/vbaProject.bin": macros }));
    putList("low.json", { type: "bounds", max: 5 });
    expect(await run("apply m.xlsm --edits low.json -o m.xlsx")).toMatchObject(
      refusal(/Name the output .xlsm/),
    );
    expect(await run("apply m.xlsm --edits low.json -o m.xlsm")).toMatchObject(DONE);
    expect(unzip(bytesOf("m.xlsm"))["xl/vbaProject.bin"]).toEqual(macros);
    expect([...readTable(bytesOf("m.xlsm")).series[0].values]).toEqual([5, 5, 5, 4]);
  });

  test("a workbook is not replaced by its bare values", async () => {
    const rows = [0, 1, 2, 4].map((offset) => [day(offset), '<c><f>INDIRECT("D1")+5</f><v>5</v></c>']);
    const book = Buffer.from(workbookOf(rowsXml([["day", "n"], ...rows])));
    put("f.xlsx", book);
    putList("insert.json", { type: "insert" });
    expect(await run("apply f.xlsx --edits insert.json -o f.xlsx")).toMatchObject(
      refusal(/lose its formulas/),
    );
    expect(bytesOf("f.xlsx")).toEqual(book);
    put("latest.json", JSON.stringify({ version: 2, edits: [{ type: "insert" }] }));
    const command = "apply f.xlsx --edits latest.json -o g.xlsx";
    expect(await run(command)).toMatchObject(refusal(/INDIRECT.*--values-only/));
    for (const accepted of [`${command} --values-only`, "apply f.xlsx --edits insert.json -o g.xlsx"]) {
      expect((await run(accepted)).stderr).toMatch(/Warning.*values only/);
      expect(readTable(bytesOf("g.xlsx")).rows).toBe(5);
    }
  });

  test("a project's workbook has the edits of every sheet, and --sheet picks one for a CSV", async () => {
    const sheet = (name, value) => {
      const list = {
        version: 2,
        edits: [{ type: "anchor", column: "Units", at: "2024-01-01", value, reach: 0 }],
      };
      return { options: { sheet: name }, scenarios: [{ name: "Plan", list, result: null }], active: 0 };
    };
    const project = {
      ...PROJECT_FORMAT,
      name: "book.xlsx",
      ...sheet("North", 1),
      otherSheets: [sheet("South", 2)],
    };
    put("book.reweave", writeProject(project, fixture("faults/book.xlsx")));
    const first = (file, name) => readTable(bytesOf(file), { sheet: name }).series[0].values[0];
    expect((await run("apply book.reweave -o both.xlsx --project again.reweave")).stderr).toMatch(
      /also has.*"South"/,
    );
    expect([first("both.xlsx", "North"), first("both.xlsx", "South")]).toEqual([1, 2]);
    await run("apply again.reweave --sheet South -o again.xlsx");
    expect([first("again.xlsx", "North"), first("again.xlsx", "South")]).toEqual([1, 2]);
    expect((await run("apply book.reweave --sheet South -o south.csv")).stderr).toMatch(
      /without the edits to "North"/,
    );
    expect(first("south.csv")).toBe(2);
  });

  test("--sheet answers the question, and a project remembers it", async () => {
    put("two.xlsx", fixture("workbooks/two_sheets_1904.xlsx"));
    putList("none.json");
    const { stderr } = await run("apply two.xlsx --edits none.json");
    const [, sheet] = /or --sheet "?([^".]+)/.exec(stderr) ?? [];
    await reweave(
      ["apply", "two.xlsx", "--edits", "none.json", "--sheet", sheet, "--project", "two.reweave"],
      folder,
    );
    expect((await run("inspect two.reweave")).stdout.toString()).toContain(`Sheet "${sheet}"`);
  });
});

test("flags correct the encoding, separator, header and missing codes", async () => {
  put("odd.txt", Buffer.from("x|y\n\xe0\xe1|b\n99|1\n2|-1\n3|5\n", "latin1"));
  const { stdout } = await run(
    "inspect odd.txt --json --encoding windows-1251 --separator bar --header 2 --missing -1,99",
  );
  expect(JSON.parse(stdout.toString()).columns).toEqual({
    аб: { count: 2, sum: 5, kind: "amount" },
    b: { count: 2, sum: 6, kind: "amount" },
  });
});

test("a file's text cannot steer the terminal through a message", async () => {
  put("esc.csv", "day,\x1b[2Ja,b\n2024-01-01,5,1\n2024-01-02,7,3\n");
  const { stderr } = await run("apply esc.csv --edits e.json");
  expect(stderr).toContain('" [2Ja"');
});

test.each<[RegExp, () => void]>([
  [/larger than 250 MB/, () => truncateSync(at("in-1.csv"), LIMITS.bytes + 1)],
  [/more than 5,000,000 rows/, () => put("in-1.csv", "1\n".repeat(LIMITS.rows + 20_000))],
  [/more than 20,000 columns/, () => put("in-1.csv", `${"1,".repeat(LIMITS.columns)}1\n`.repeat(3))],
  [/larger than 50 MB/, () => truncateSync(at("e.json"), LIMITS.editListBytes + 1)],
  [/limit is 20000/, () => putList("e.json", ...Array(LIMITS.edits + 1).fill(CEILING))],
  [/500,000 edits and points/, () => put("e.json", `{"version":1,"edits":[${"{},".repeat(1e7)}{}]}`)],
  [
    /at most 40 brackets/,
    () =>
      putList("e.json", { type: "trend", from: 0, to: 3, expression: `${"(".repeat(41)}x${")".repeat(41)}` }),
  ],
])("refuses with %s under a memory cap", async (message, prepare) => {
  prepare();
  const capped = { cwd: folder, nodeFlags: ["--max-old-space-size=256"] };
  expect(await spawnReweave(["apply", "in-1.csv", "--edits", "e.json"], capped)).toMatchObject(
    refusal(message),
  );
});
