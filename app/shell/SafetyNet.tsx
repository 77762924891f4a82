import { Component, type ReactNode } from "react";
import { messageOf } from "../../src/errors.ts";
import { ACTIONS } from "./actions.ts";

/** Catches a part of the page that fails to load or to draw, and leaves a way to keep the work. */
export class SafetyNet extends Component<{ children: ReactNode }, { fault: string | null }> {
  override state: { fault: string | null } = { fault: null };

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === null) return this.props.children;
    return (
      <div className="banner error fault" role="alert">
        <p>
          This part of the editor failed. Your work is still here. <small>{this.state.fault}</small>
        </p>
        <button type="button" onClick={ACTIONS.saveProject.run}>
          {ACTIONS.saveProject.name}
        </button>
        <button type="button" onClick={() => location.reload()}>
          Reload
        </button>
      </div>
    );
  }
}
