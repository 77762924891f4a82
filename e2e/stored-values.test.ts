// The fixtures were drawn by a denoiser that is not shipped, so their values can only come from what was stored.

import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { reweave, spawnReweave } from "./cli.test-support.ts";
import { DESKTOP, EditorPage, launch, valuesIn } from "./harness.ts";

const FOLDER = "fixtures/version-1/own-model";
const PROJECT = `${FOLDER}/project.reweave`;
const fixture = (name: string) => readFileSync(`${FOLDER}/${name}`);
const [FIRST, SECOND] = [fixture("scenario-1.csv"), fixture("scenario-2.csv")];
const AUTOSAVE = JSON.parse(fixture("autosave.json").toString());

const rowOf = (day: string) => (Date.parse(day) - Date.parse("2023-01-01")) / 864e5;
const between = (file: Uint8Array, from: string, to: string) =>
  valuesIn(file).subarray(rowOf(from), rowOf(to) + 1);
const totalOf = (values: Float64Array) => values.reduce((total, value) => total + value);

describe("the command line", () => {
  test.each([
    ["Scenario 1", FIRST],
    ["Scenario 2", SECOND],
  ])("gives the stored values of %s", async (name, stored) => {
    const { status, stdout, stderr } = await reweave(["apply", PROJECT, "--scenario", name]);
    expect([status, stderr, stdout.toString()]).toEqual([0, "", stored.toString()]);
  });

  test("draws other values for each edit when it is given source and list alone", async () => {
    const [input] = Object.values<string>(AUTOSAVE.sources);
    const { status, stdout } = await spawnReweave(["apply", "-", "--edits", `${FOLDER}/edits.json`], {
      input,
    });
    expect([status, valuesIn(stdout).length]).toEqual([0, valuesIn(FIRST).length]);
    for (const [from, to] of [
      ["2023-01-31", "2023-02-11"],
      ["2023-03-12", "2023-04-01"],
      ["2023-06-01", "2023-06-30"],
      ["2025-01-01", "2025-01-21"],
    ]) {
      const [drawn, stored] = [stdout, FIRST].map((file) => between(file, from, to));
      expect(drawn, from).not.toEqual(stored);
      expect(Math.abs(totalOf(drawn) / totalOf(stored) - 1), from).toBeLessThan(0.15);
    }
  });
});

describe("the page", async () => {
  const { browser, address, close } = await launch();
  afterAll(close);

  async function visit(prepare?: (page: Page) => Promise<void>) {
    const profile = await browser.newContext(DESKTOP);
    onTestFinished(() => profile.close());
    return EditorPage.visit(profile, address, prepare);
  }

  async function fromProject() {
    const editor = await visit();
    await editor.choose("visits.reweave", fixture("project.reweave"));
    await editor.opened("visits.csv");
    return editor;
  }

  async function fromAutosave() {
    const editor = await visit(async (page) => {
      await page.goto(`${address}icon.svg`);
      await page.evaluate(async (stores: Record<string, Record<string, string>>) => {
        const request = indexedDB.open("reweave", 1);
        request.onupgradeneeded = () => {
          for (const [name, entries] of Object.entries(stores)) {
            const store = request.result.createObjectStore(name);
            for (const [key, value] of Object.entries(entries))
              store.put(name === "sources" ? new Blob([value]) : value, key);
          }
        };
        await new Promise((done) => request.addEventListener("success", done));
        request.result.close();
      }, AUTOSAVE);
    });
    await editor.opened("visits.csv");
    return editor;
  }

  async function showSecond(editor: EditorPage) {
    await editor.keys("Shift+D");
    await editor.button(/^Scenarios: Scenario 2/).waitFor();
  }

  async function expectFarEditToKeep(editor: EditorPage, stored: Buffer) {
    expect((await editor.download("Export CSV")).toString()).toBe(stored.toString());
    await editor.select("2024-04-01", "2024-04-10");
    await editor.type("Total", "5000");
    const edited = await editor.download("Export CSV");
    const span = between(edited, "2024-04-01", "2024-04-10");
    expect(totalOf(span)).toBeCloseTo(5000, 6);
    const expected = valuesIn(stored).slice();
    expected.set(span, rowOf("2024-04-01"));
    expect(valuesIn(edited)).toEqual(expected);
  }

  test.each([
    ["a project", fromProject],
    ["an autosave", fromAutosave],
  ])("opens %s to its stored values, and an edit far away leaves them", async (_, open) => {
    const editor = await open();
    await expectFarEditToKeep(editor, FIRST);
    await showSecond(editor);
    await expectFarEditToKeep(editor, SECOND);
    expect(editor.errors).toEqual([]);
  });

  test("opens an autosave with each scenario's undo history", async () => {
    const editor = await fromAutosave();
    const { edits } = JSON.parse(fixture("edits.json").toString());
    expect(await editor.edits()).toEqual([{ type: "together", version: 1, edits }]);
    await editor.button("Undo").click();
    expect(await editor.edits()).toEqual([{ type: "together", version: 1, edits: edits.slice(0, -1) }]);
    await showSecond(editor);
    await editor.button("Redo").click();
    expect(await editor.edits()).toMatchObject([
      { version: 1, edits: [{ type: "regenerate" }, { type: "total", value: 12_000 }] },
    ]);
    expect(editor.errors).toEqual([]);
  });
});
