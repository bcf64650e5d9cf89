declare module 'panelspec:catalog' {
  /**
   * A line for each part: its kind, path, start, end, the range of its packed form, its name and
   * other names, each followed by a tab.
   */
  export const index: string;
  /** Every `page-switch`, `unlock` and `signature` line of the controllers. */
  export const signatures: () => [
    controller: string,
    kind: 'page switch' | 'unlock key' | 'signature',
    writes: number[][],
  ][];
  /** The files, relative to this folder. */
  export const paths: () => string[];
  export const textOf: (path: string) => string | undefined;
  /** What `packPart` gives for the entry. */
  export const packedPart: (entry: { packedAt: string }) => string;
}
