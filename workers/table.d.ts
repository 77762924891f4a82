/** See scripts/read-ahead.ts. */
declare module "*?table" {
  const sample: { readonly key: string; readonly url: string } | null;
  export default sample;
}
