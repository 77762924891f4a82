import type { Network, NetworkName } from "../networks/networks.ts";
import type { MiniLmFiles } from "./minilm.ts";
import type { Runtime } from "./session.ts";
import type { TextDownload } from "./text-download.ts";

/** What differs between Node and a page, as far as models go. */
export interface Host {
  readonly shippedNetworks: Record<NetworkName, Network>;
  loadRuntime(): Promise<Runtime>;
  /** A user's file, by path or address. Throws InputError. */
  read(source: string | URL): Promise<Uint8Array>;
  /** A file of a user's folder; null if it is not there. */
  readFrom(folder: string, path: string): Promise<Uint8Array | null>;
  /** The text encoder's files from the cache or the hub. */
  fetchTextModel(options: TextDownload): Promise<MiniLmFiles>;
}
