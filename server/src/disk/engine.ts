// Sets V8 up for what the process does. Its defaults suit neither a command that ends within a
// second nor a server that holds little. Only speed and memory depend on any of this.
import type * as V8 from 'node:v8';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and not every run needs it
const v8 = (): typeof V8 => require('node:v8');

/**
 * Each flag with its default in Node 20, and the versions in which it has been tried. V8 prints an
 * error for a flag that it does not have. Add only flags that say when V8 does a thing, not how:
 * changing `--regexp-tier-up` in a running process crashes one run in a thousand.
 */
const FLAGS = {
  'allocation-site-pretenuring': { usual: true, versions: [20, 22] },
  'baseline-batch-compilation': { usual: true, versions: [20] },
  'heap-growing-percent': { usual: 0, versions: [20, 22] },
  'interrupt-budget': { usual: 66 * 1024, versions: [20] },
  'semi-space-growth-factor': { usual: 2, versions: [20, 22] },
  'wasm-tiering-budget': { usual: 1_800_000, versions: [20, 22, 24] },
};

type Flag = keyof typeof FLAGS;

const changed = new Map<Flag, number | boolean>();

function tell(flag: Flag, value: number | boolean): void {
  if (typeof value === 'number') v8().setFlagsFromString(`--${flag}=${value}`);
  else v8().setFlagsFromString(value ? `--${flag}` : `--no-${flag}`);
}

/** Without a value, it goes back to its default. */
function set(flag: Flag, value = FLAGS[flag].usual): void {
  const { electron, node } = process.versions;
  if (electron || !FLAGS[flag].versions.includes(parseInt(node))) return;
  tell(flag, value);
  changed.set(flag, value);
}

/** V8 accepts a code cache only under the flags with which it was written. */
export function underDefaultFlags<T>(run: () => T): T {
  for (const flag of changed.keys()) tell(flag, FLAGS[flag].usual);
  try {
    return run();
  } finally {
    for (const [flag, value] of changed) tell(flag, value);
  }
}

/** The young generation's maximum is fixed when Node starts, but its growth can be stopped. */
function letYoungGenerationGrow(mayGrow: boolean): void {
  set('semi-space-growth-factor', mayGrow ? undefined : 1);
}

/** Optimising a tree-sitter grammar takes seconds, and Node waits for it before it exits. */
function leaveGrammarsUnoptimised(): void {
  set('wasm-tiering-budget', 2e9);
}

/**
 * A driver's tokens live for a whole check, so V8 would make them in its old generation, where they
 * are costly to free.
 */
export function tuneForServer(): void {
  leaveGrammarsUnoptimised();
  set('allocation-site-pretenuring', false);
}

/** How many bytes of a function's code run before V8 optimises it. */
const OPTIMISE_AFTER = { withManyFiles: 800_000, inShortRun: 2_000_000 };

/** For a little work, optimising code and touching fresh memory cost more than they give back. */
export function setShortRun(isShort: boolean): void {
  set('interrupt-budget', isShort ? OPTIMISE_AFTER.inShortRun : undefined);
  letYoungGenerationGrow(!isShort);
}

export function tuneForManyFiles(): void {
  leaveGrammarsUnoptimised();
  set('interrupt-budget', OPTIMISE_AFTER.withManyFiles);
}

export function tuneForFewFiles(): void {
  leaveGrammarsUnoptimised();
  setShortRun(true);
  // Nearly all code that a driver reaches runs hundreds of times, so it is compiled without delay.
  set('baseline-batch-compilation', false);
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
  if (mayGrow === undefined) set('heap-growing-percent', 30);
  const young = v8()
    .getHeapSpaceStatistics()
    .find((space) => space.space_name === 'new_space');
  const wanted = Math.max(LEAST_YOUNG_BYTES, characters * YOUNG_BYTES_PER_CHARACTER);
  const isTooSmall = (young?.space_size ?? 0) < wanted * 0.9;
  if (isTooSmall !== mayGrow) letYoungGenerationGrow(isTooSmall);
  mayGrow = isTooSmall;
}
