import { notify, notifyFailure } from "./notices.ts";
import { rework } from "./pipeline.ts";
import { settler } from "../browser/workers.ts";

/** Works the edits out again with a user's own denoiser or, without a file, with the shipped one. */
export async function chooseDenoiser(file: File | null): Promise<void> {
  const { failure } = await settler.useDenoiser(file);
  if (failure) return notifyFailure(failure);
  rework();
  notify({
    tone: "info",
    message: file
      ? `${file.name} draws new values until you go back or reload.`
      : "Back to Reweave’s own model.",
    passing: true,
  });
}
