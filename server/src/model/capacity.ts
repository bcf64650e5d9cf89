/** Bounds on input, far above real use. Past one, a file gets a `too-large` finding instead of a hang. */
export const CAPACITY = {
  fileBytes: 4 * 1024 * 1024,
  /** A device tree or a listing. */
  foreignFileBytes: 8 * 1024 * 1024,
  includeDepth: 32,
  includedFiles: 1000,
  /** Of `extends`, and of `run`. */
  chainDepth: 64,
  /** In one sequence, once every `run` is expanded. */
  steps: 250_000,
  digits: 40,
  findingsPerFile: 500,
  /** Trying a fix checks the whole file again; this bounds that work for one file, in characters. */
  fixTrials: 8_000_000,
} as const;
