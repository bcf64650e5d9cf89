// Sets V8 up for what the process does. Its defaults suit neither a command that ends within a
// second nor a server that holds little. Only speed and memory depend on any of this.
// V8 rejects the chunks' code caches once a flag has changed, so each is set as late as it can be.
import type * as V8 from 'node:v8';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and not every run needs it
const v8 = (): typeof V8 => require('node:v8');

/**
 * V8 prints an error for a flag that it does not have, so each is set only where it has been tried.
 */
function setFlag(flag: string, nodeVersions: RegExp): void {
  if (!process.versions.electron && nodeVersions.test(process.versions.node))
    v8().setFlagsFromString(flag);
}

/** The young generation's maximum is fixed when Node starts, but its growth can be stopped. */
function letYoungGenerationGrow(mayGrow: boolean): void {
  setFlag(`--semi-space-growth-factor=${mayGrow ? 2 : 1}`, /^2[02]\./);
}

/** Optimising a tree-sitter grammar takes seconds, and Node waits for it before it exits. */
function leaveGrammarsUnoptimised(): void {
  setFlag('--wasm-tiering-budget=2000000000', /^2[024]\./);
}

/**
 * A driver's tokens live for a whole check, so V8 would make them in its old generation, where they
 * are costly to free.
 */
export function tuneForServer(): void {
  leaveGrammarsUnoptimised();
  setFlag('--no-allocation-site-pretenuring', /^2[02]\./);
}

/** How many bytes of a function's code run before V8 optimises it. */
const OPTIMISE_AFTER = { byDefault: 132 * 1024, withManyFiles: 800_000, inShortRun: 2_000_000 };

function optimiseAfter(bytes: number): void {
  setFlag(`--interrupt-budget=${bytes}`, /^20\./);
}

/** For a little work, optimising code and touching fresh memory cost more than they give back. */
export function setShortRun(isShort: boolean): void {
  optimiseAfter(isShort ? OPTIMISE_AFTER.inShortRun : OPTIMISE_AFTER.byDefault);
  letYoungGenerationGrow(!isShort);
}

export function tuneForManyFiles(): void {
  leaveGrammarsUnoptimised();
  optimiseAfter(OPTIMISE_AFTER.withManyFiles);
}

export function tuneForFewFiles(): void {
  leaveGrammarsUnoptimised();
  setShortRun(true);
  // Nearly all code that a driver reaches runs hundreds of times, so it is compiled without delay.
  setFlag('--no-regexp-tier-up --no-baseline-batch-compilation', /^20\./);
}

/**
 * Both halves together. It holds a few checks of an ordinary file; with less, collecting costs more
 * than checking.
 */
const LEAST_YOUNG_BYTES = 8 << 20;
/** About twice what the check of a driver allocates. */
const YOUNG_BYTES_PER_CHARACTER = 2500;

let mayGrow: boolean | undefined;

/**
 * V8 would let a server that holds 10 MB of data grow to 140 MB. This stops it at what suits the
 * text being checked.
 */
export function boundHeap(characters: number): void {
  if (mayGrow === undefined) setFlag('--heap-growing-percent=30', /^2[02]\./);
  const young = v8()
    .getHeapSpaceStatistics()
    .find((space) => space.space_name === 'new_space');
  const wanted = Math.max(LEAST_YOUNG_BYTES, characters * YOUNG_BYTES_PER_CHARACTER);
  const isTooSmall = (young?.space_size ?? 0) < wanted * 0.9;
  if (isTooSmall !== mayGrow) letYoungGenerationGrow(isTooSmall);
  mayGrow = isTooSmall;
}
