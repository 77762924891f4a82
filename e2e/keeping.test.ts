import { readFileSync } from "node:fs";
import type { BrowserContext } from "playwright-core";
import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
import { sum } from "../src/math/vector.ts";
import { SALES, UNITS } from "../src/workspace/files.test-support.ts";
import { DESKTOP, EditorPage, launch, valuesIn } from "./harness.ts";

const { browser, address, close } = await launch();
let profile: BrowserContext;
afterAll(close);
beforeEach(async () => {
  profile = await browser.newContext(DESKTOP);
});
afterEach(() => profile.close());

const newTab = () => EditorPage.visit(profile, address);
/** Pages then start sooner, and a result that the model made earlier can only have come from the store. */
const withoutModel = () => profile.route("**/*.onnx", (route) => route.abort());

async function editedTab() {
  const editor = await newTab();
  await editor.open("sales.csv", SALES);
  await editor.drag(await editor.find(0.3), 0, -80);
  await editor.drag(await editor.at(0.6, 0.17), 120, 0);
  await editor.button("Regenerate").click();
  return { editor, work: await editor.download("Export CSV") };
}

async function recents(editor: EditorPage) {
  await editor.press("Recent documents");
  const entries = editor.page.getByRole("dialog").locator(".summary");
  await entries.first().waitFor();
  return entries;
}

test("a crash loses neither edits, result nor history", async () => {
  const { editor } = await editedTab();
  await editor.button("Close").click();
  await editor.select("2023-01-01", "2023-06-30");
  await editor.type("Total", "50000");
  const later = await editor.download("Export CSV");
  await editor.saved();
  const session = await profile.newCDPSession(editor.page);
  // A crashed page never answers.
  session.send("Page.crash").catch(() => undefined);
  await editor.page.waitForEvent("crash");
  await editor.page.close();
  await withoutModel();
  const next = await newTab();
  await next.opened("sales.csv");
  expect(await next.download("Export CSV")).toEqual(later);
  for (let step = 0; step < 3; step++) await next.button("Undo").click();
  expect(await next.exported()).toEqual(UNITS);
  expect(await (await recents(next)).count()).toBe(1);
});

test("two tabs on one document keep their own edits, and one is deleted only once its tab is closed", async () => {
  await withoutModel();
  const { editor: first, work } = await editedTab();
  await first.saved();
  const second = await newTab();
  expect(await second.alert()).toMatch(/open in another tab/);
  expect(await second.download("Export CSV")).toEqual(work);
  const tabs = new Map([
    [second, 52_000],
    [first, 41_000],
  ]);
  await first.page.bringToFront();
  await first.button("Close").click();
  await first.select("2023-01-01", "2023-06-30");
  for (const [tab, total] of tabs) {
    await tab.page.bringToFront();
    await tab.type("Total", `${total}`);
    await tab.saved();
  }
  for (const [tab, total] of tabs) {
    await tab.page.bringToFront();
    await tab.page.reload();
    await tab.opened("sales.csv");
    expect(sum(await tab.exported())).toBe(total);
  }
  const entries = await recents(first);
  expect(await entries.count()).toBe(2);
  const deleteOther = async () => {
    await first.page.getByLabel("Delete sales.csv").and(first.page.locator(":enabled")).click();
    await first.button("Delete for good").click();
  };
  await deleteOther();
  await first.page.getByRole("dialog").getByText("is open in another tab, so it was not deleted").waitFor();
  await second.page.close();
  await deleteOther();
  await expect.poll(() => entries.count()).toBe(1);
});

test("a full store is reported, and saving resumes once there is room", async () => {
  await withoutModel();
  const editor = await newTab();
  const session = await profile.newCDPSession(editor.page);
  const { origin } = new URL(address);
  await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await editor.open("sales.csv", SALES);
  await editor.type("Total", "50000");
  await expect.poll(() => editor.alert()).toMatch(/not being saved.*storage is full/);
  expect(await editor.page.locator(".save-state").innerText()).toBe("Not saved");

  await session.send("Storage.overrideQuotaForOrigin", { origin });
  await editor.type("Total", "51000");
  await editor.saved();
  expect(await editor.page.locator(".save-state").innerText()).toBe("Saved");
  await editor.page.reload();
  await editor.opened("sales.csv");
  expect(sum(await editor.exported())).toBe(51_000);
});

// The fixture is what people's browsers hold. It is never regenerated: a new version adds a fixture of its own.
test("work that version 1 of the store holds reopens whole", async () => {
  const { stores, exports } = JSON.parse(readFileSync("e2e/fixtures/autosave-v1.json", "utf8"));
  await withoutModel();
  const editor = await EditorPage.visit(profile, address, async (page) => {
    await page.goto(`${address}icon.svg`);
    await page.evaluate(async (records: Record<string, Record<string, string>>) => {
      const request = indexedDB.open("reweave", 1);
      request.onupgradeneeded = () => {
        for (const [name, entries] of Object.entries(records)) {
          const store = request.result.createObjectStore(name);
          for (const [key, value] of Object.entries(entries))
            store.put(name === "sources" ? new Blob([value]) : value, key);
        }
      };
      await new Promise((done) => request.addEventListener("success", done));
      request.result.close();
    }, stores);
  });
  await editor.opened("orders.csv");
  expect(await editor.field("From").inputValue()).toBe("2024-02-01");
  expect(await editor.page.locator("nav [aria-pressed=true]").count()).toBe(2);
  expect((await editor.download("Export CSV")).toString()).toBe(exports.Promotion);
  await editor.keys("Shift+D");
  await editor.button(/^Scenarios: Baseline/).waitFor();
  expect((await editor.download("Export CSV")).toString()).toBe(exports.Baseline);
  await editor.button("Redo").click();
  expect(await editor.edits()).toMatchObject([
    { type: "together", version: 1, edits: [{ type: "fill", reason: "Till offline" }, { type: "bounds" }] },
  ]);
  for (let step = 0; step < 3; step++) await editor.button("Undo").click();
  expect(await editor.exported()).toEqual(valuesIn(Buffer.from(exports.unedited)));
  expect(editor.errors).toEqual([]);
});
