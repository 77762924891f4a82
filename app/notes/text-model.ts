import { create } from "zustand";
import { rework } from "../state/pipeline.ts";
import { settler, tracked } from "../browser/workers.ts";

/** Outside the panel, so that a download goes on while another tab is showing. */
export const useTextModel = create<{ share: number | null; refusal: string }>(() => ({
  share: null,
  refusal: "",
}));

/** Takes the text model from a folder's files or else fetches it, then reads the notes again. */
export async function getTextModel(folder: readonly File[] | null): Promise<void> {
  useTextModel.setState({ share: 0, refusal: "" });
  const { failure } = await tracked(
    async (request) => settler.getTextModel(folder, request),
    ({ share }) => useTextModel.setState({ share }),
  );
  useTextModel.setState({
    share: null,
    refusal: failure && failure.kind !== "superseded" ? failure.message : "",
  });
  if (!failure) rework();
}
