import { readFile } from "node:fs/promises";
import { afterAll, expect, test } from "vitest";
import { applyEdits, readTable } from "../src/index.ts";
import { constantModel } from "../src/model/onnx/models.test-support.ts";
import { SALES } from "../src/workspace/files.test-support.ts";
import { EditorPage, launch } from "./harness.ts";

const { browser, address, close } = await launch();
afterAll(close);

test("a denoiser of one's own is used and named, a wrong file is refused, and there is a way back", async () => {
  const editor = await EditorPage.visit(browser, address);
  await editor.open("sales.csv", SALES);
  await editor.select("2023-03-01", "2023-03-20");
  await editor.press("Regenerate");
  const shipped = await editor.exported();

  await editor.choose("bands.onnx", await readFile("models/bands.onnx"), "Use your own model");
  expect(await editor.alert()).toMatch(/^bands.onnx is not a denoiser for Reweave: its inputs are/);
  expect(await editor.status()).toBe("Model running on WASM");

  await editor.choose("own.onnx", constantModel(), "Use your own model");
  await editor.page.getByText("own.onnx draws new values").waitFor();
  expect(await editor.status()).toBe("Your model own.onnx running on WASM");
  const own = await applyEdits(readTable(Buffer.from(SALES)), await editor.savedEdits(), {
    model: constantModel(),
  });
  expect(await editor.exported()).toEqual(own.series[0].values);
  expect(own.series[0].values).not.toEqual(shipped);

  await editor.press("Use Reweave’s model");
  await editor.page.getByText("Back to Reweave’s own model.").waitFor();
  expect(await editor.status()).toBe("Model running on WASM");
  expect(await editor.exported()).toEqual(shipped);
  expect(editor.errors).toEqual([]);
});
