import { joined, upgraded } from "../edits/list.ts";
import type { Edit } from "../edits/registry.ts";
import { counted } from "../phrases.ts";
import type { Context } from "./context.ts";
import type { History } from "./history.ts";
import { kindsOf } from "./kinds.ts";
import type { Results } from "./results.ts";

/** The commands that bring edit lists and models into the open document. */
export function createLoading(context: Context, { change }: History, { rework }: Results) {
  const { get, set, notify, notifyFailure } = context;

  /** Takes the edits of a saved list or project, as one step of history. If there are edits already, it asks how. */
  async function loadEditList(source: File): Promise<void> {
    const refusal = `${source.name} was not loaded. `;
    const given = await context.withFiles((files) => files.readEdits(source));
    if (given.failure) return notifyFailure(given.failure, refusal);
    const { file } = get();
    if (!file) return context.notifyError(`${refusal}Open the file that these edits belong to first.`);
    const fitted = await context.previewer.fit(given.value);
    if (fitted.failure) return notifyFailure(fitted.failure, refusal);
    const { list, skipped } = fitted.value;
    const put = (after: readonly Edit[]): void => {
      if (get().file !== file) return;
      context.services.view.onLoadEdits(list);
      const { edits, seed = 0 } = upgraded(list);
      const kinds = kindsOf(
        Object.entries({ ...get().list.kinds, ...list.kinds }).filter(([column]) =>
          file.table.series.some(({ name }) => name === column),
        ),
      );
      const calendar = (list.calendar ?? get().list.calendar) && { ...get().list.calendar, ...list.calendar };
      // Another seed would redraw the edits that are there.
      change(
        after.length > 0
          ? { kinds, calendar, edits: joined(after, edits) }
          : { seed, kinds, calendar, edits },
      );
      notify(null);
    };
    const ask = (): void => {
      const { length } = get().list.edits;
      const actions = [
        { label: "Add them at the end", run: () => put(get().list.edits) },
        { label: "Replace the present edits", run: () => put([]) },
      ];
      notify({
        tone: "info",
        message: `${source.name} has ${counted(list.edits.length, "edit")}, and this scenario has ${length}.`,
        actions,
      });
    };
    const load = (): void => (get().list.edits.length === 0 ? put([]) : ask());
    if (skipped.length === 0) return load();
    const others = { label: `Load it with ${counted(skipped.length, "edit")} switched off`, run: load };
    notify({
      tone: "error",
      message: refusal + skipped[0],
      actions: skipped.length < list.edits.length ? [others] : [],
    });
  }

  /** Works the edits out again with a user's own denoiser or, without a file, with the shipped one. */
  async function chooseDenoiser(file: File | null): Promise<void> {
    const { failure } = await context.settler.useDenoiser(file);
    if (failure) return notifyFailure(failure);
    rework();
    const message = file
      ? `${file.name} draws new values until you go back or reload.`
      : "Back to Reweave’s own model.";
    notify({ tone: "info", message, passing: true });
  }

  /** Takes the text model from a folder's files or else fetches it, then reads the notes again. */
  async function getTextModel(folder: readonly File[] | null): Promise<void> {
    const show = (share: number | null, refusal = ""): void => set({ textModel: { share, refusal } });
    show(0);
    const { failure } = await context.tracked(
      (request) => context.settler.getTextModel(folder, request),
      ({ share }) => show(share),
    );
    show(null, failure && failure.kind !== "superseded" ? failure.message : "");
    if (!failure) rework();
  }

  const cancelTextModel = (): void => void context.settler.stopDownload();

  return { loadEditList, chooseDenoiser, getTextModel, cancelTextModel };
}
