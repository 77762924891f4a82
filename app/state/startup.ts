import { SAMPLES } from "../samples.ts";
import { lastInThisTab, startAutosave } from "../storage/autosave.ts";
import { listDocuments } from "../storage/library.ts";
import { type Source, useDocument } from "./document.ts";
import { notify, useNotice } from "./notices.ts";
import { openRecent, openSample, openServedFile } from "./opening.ts";
import { useReading, whileOpening } from "./reading.ts";

/** Goes on where the person left off: in this tab, or with the file that the command line was given, or anywhere. */
export async function openFirstDocument(): Promise<void> {
  const note = document.querySelector<HTMLMetaElement>('meta[name="reweave-file"]');
  const served = note && (JSON.parse(decodeURIComponent(note.content)) as Omit<Source, "bytes">);
  const origin = served?.origin ?? "";
  const own = lastInThisTab(origin);
  startAutosave(origin);
  const recents = await whileOpening(served?.name ?? "your work", listDocuments);
  const somethingElse = (): boolean =>
    useReading.getState().opening !== null || useDocument.getState().file !== null;
  const recent =
    recents.find(({ id }) => id === own) ?? recents.find((one) => !served || one.origin === origin);
  if (somethingElse() || (recent && (await openRecent(recent))) || somethingElse()) return;
  // If the stored work could not be opened, the reason must outlast what opens in its place.
  const { notice } = useNotice.getState();
  await (served ? openServedFile(served) : openSample(SAMPLES[0]));
  if (notice) notify(notice);
}
