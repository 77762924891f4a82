/** What Reweave refuses at once, rather than run out of memory or time. docs/files.md lists the same. */
export const LIMITS = {
  bytes: 250e6,
  rows: 5e6,
  newRows: 1e6,
  steps: 100_000,
  columns: 20_000,
  cells: 30e6,
  unzippedBytes: 400e6,
  edits: 20_000,
  editListBytes: 50e6,
  editListEntries: 500_000,
  expressionDepth: 40,
  workers: 256,
};
