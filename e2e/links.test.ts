import { readFileSync } from "node:fs";
import { afterAll, afterEach, expect, test } from "vitest";
import { readTable } from "../src/index.ts";
import { sum } from "../src/math/vector.ts";
import { EditorPage, launch } from "./harness.ts";

const columnsIn = (file: Uint8Array) =>
  Object.fromEntries(readTable(file).series.map(({ name, values }) => [name, values]));
const HIRES = columnsIn(readFileSync("app/samples/bike-hires.csv"));

const { browser, address, close } = await launch();
let editor: EditorPage;
afterAll(close);
afterEach(async () => {
  await editor.page.close();
  expect(editor.errors).toEqual([]);
});

async function start(prepare?: Parameters<typeof EditorPage.visit>[2]) {
  editor = await EditorPage.visit(browser, address, prepare);
  await editor.press("Bike hires (simulated), daily");
  await editor.opened("bike-hires.csv");
  await editor.tab("Links");
}

const exported = async () => columnsIn(await editor.download("Export CSV"));
const tick = (group: string, name: string) =>
  editor.page.getByRole("group", { name: group, exact: true }).getByLabel(name, { exact: true }).click();

test("a linked column follows a drag in its own lane, and no other column moves", async () => {
  await start();
  await editor
    .button(/^Link .*temperature/)
    .first()
    .waitFor();
  await editor.press("Link columns of your choice");
  for (const name of ["temperature", "casual"]) await tick("Columns to link", name);
  await editor.press("Link them");
  await editor.settled();
  expect(await editor.page.locator("nav svg.edited").count()).toBe(0);
  expect(await editor.violations()).toEqual([]);

  const grip = await editor.find(0.5, "curve", 0, 0.5);
  const follower = await editor.find(0.5, "curve", 0.62);
  await editor.drag(grip, 0, -60, false);
  await expect.poll(async () => (await editor.find(0.5, "curve", 0.62)).y).toBeLessThan(follower.y - 4);
  await editor.page.mouse.up();
  const after = await exported();
  expect(sum(after.casual)).toBeGreaterThan(sum(HIRES.casual) + 100);
  expect([after.members, after.total, after.rain]).toEqual([HIRES.members, HIRES.total, HIRES.rain]);

  await editor.press("Change columns");
  await tick("Linked columns", "members");
  expect(sum((await exported()).members)).toBeGreaterThan(sum(HIRES.members));
  await editor.button("Remove temperature, casual and members").click();
  expect((await exported()).casual).toEqual(HIRES.casual);
});

test("a sum that is found in the file is offered, and then kept on every row", async () => {
  await start();
  await editor.button("Keep total = members + casual").click();
  await editor.page.getByText("Kept exactly: total = members + casual").waitFor();
  await editor.drag(await editor.find(0.5, "curve", 0.72), 0, -30);
  const { members, casual, total } = await exported();
  expect(sum(total)).toBeGreaterThan(sum(HIRES.total) + 100);
  expect(total).toEqual(members.map((value, row) => value + casual[row]));
  expect(editor.models()).toEqual(["denoiser"]);
});

async function askAboutRain() {
  await editor.field("Target").selectOption("casual");
  await tick("Its drivers", "rain");
  await editor.press("Ask what if");
  await editor.page.getByText("Now edit rain on the chart.").waitFor();
}

test("more rain lowers hires, here or in general, and the page claims no proof", async () => {
  await start();
  await askAboutRain();
  expect(await editor.page.getByRole("region", { name: "What if" }).innerText()).toContain(
    "not proof of cause",
  );
  expect(await exported()).toEqual(HIRES);
  expect(editor.models()).toEqual(["denoiser"]);

  await editor.drag(await editor.find(0.25, "curve", 0, 0.56), 0, -70);
  const here = await exported();
  expect(sum(here.casual)).toBeLessThan(sum(HIRES.casual) - 100);

  await editor.page.getByRole("radio", { name: "What generally happens" }).check();
  await editor.page.getByText("The band holds about nine takes in ten.").waitFor();
  const general = await exported();
  // Here the days keep their own noise, so none rises. In general the noise is fresh, around much the same loss.
  expect(here.casual.filter((value, day) => value > HIRES.casual[day])).toHaveLength(0);
  expect(general.casual).not.toEqual(here.casual);
  const loss = ({ casual }) => sum(HIRES.casual) - sum(casual);
  expect(Math.abs(loss(general) / loss(here) - 1)).toBeLessThan(0.5);
  expect(await editor.violations()).toEqual([]);

  await editor.drag(await editor.find(0.7, "curve", 0.62), 0, -40);
  expect((await exported()).rain).toEqual(here.rain);
});

async function askTheNetworkAboutRain() {
  const edits = [
    { type: "whatif", column: "casual", drivers: ["rain"], method: "catsg" },
    { type: "offset", column: "rain", from: 150, to: 170, by: 10 },
  ];
  await editor.choose("edits.json", JSON.stringify({ version: 1, edits }), "Load edits");
  await editor.page.getByText("achieved").waitFor();
  expect(sum((await exported()).casual)).toBeLessThan(sum(HIRES.casual) - 100);
}

test("a what-if that asks for the network loads it then", async () => {
  await start();
  await askTheNetworkAboutRain();
  expect(editor.models()).toEqual(["denoiser", "whatif"]);
  expect(await editor.status()).not.toMatch(/failed/);
});

test("when an extra network cannot be had, the prior answers and the status still names the backend", async () => {
  await start((page) => page.context().route("**/whatif-*.onnx", (route) => route.abort()));
  await askTheNetworkAboutRain();
  expect(await editor.status()).toMatch(/WASM; one part failed/);
});
