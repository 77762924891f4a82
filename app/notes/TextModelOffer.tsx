import { Download, FolderOpen } from "lucide-react";
import type { ReactElement } from "react";
import { MINILM_BYTES } from "../../src/model/onnx/minilm.ts";
import { FileInput } from "../controls/FileInput.tsx";
import { Refusal } from "../controls/fields.tsx";
import { useWorkspace, workspace } from "../workspace.ts";

const SIZE = `${Math.round(MINILM_BYTES / 1e6)} MB`;

/** Says what unread notes are missing, and asks before anything is fetched. */
export function TextModelOffer(): ReactElement {
  const { share, refusal } = useWorkspace((state) => state.textModel);
  const atHand = useWorkspace(({ model }) => model.text);
  return (
    <section aria-label="Text model">
      <h2>{atHand ? "Some notes are not read yet" : "Get the text model?"}</h2>
      {atHand ? (
        <button type="button" className="primary" onClick={() => void workspace.getTextModel(null)}>
          Read them now
        </button>
      ) : (
        <>
          <p className="quiet">
            Notes without an amount, or for fills, need MiniLM: {SIZE} from huggingface.co, fetched once and
            kept in this browser. Your notes are not sent.
          </p>
          {share === null ? <Sources /> : <Fetching share={share} />}
        </>
      )}
      <Refusal text={refusal} />
    </section>
  );
}

function Sources(): ReactElement {
  return (
    <div className="buttons">
      <button type="button" className="primary" onClick={() => void workspace.getTextModel(null)}>
        <Download /> Fetch {SIZE}
      </button>
      <label
        className="button"
        htmlFor="folder"
        title="A folder that holds a copy of Xenova/all-MiniLM-L6-v2"
      >
        <FolderOpen /> Use a folder
        <FileInput
          id="folder"
          {...{ webkitdirectory: "" }}
          onChoose={(_, all) => workspace.getTextModel(all)}
        />
      </label>
    </div>
  );
}

function Fetching({ share }: { share: number }): ReactElement {
  return (
    <div className="fetching">
      <progress aria-label="Fetching the text model" value={share || undefined} />
      <button type="button" onClick={workspace.cancelTextModel}>
        Cancel
      </button>
    </div>
  );
}
