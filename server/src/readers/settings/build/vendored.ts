// Tells the copies of SDKs and libraries that a firmware project carries from the project's own
// code.
import { dirname, relative, sep } from 'node:path';

/** They describe every display that they support, and not the one that the project has. */
const LIBRARY_FOLDER =
  /^(?:\.pio|\.embuild|esp-idf(?:-v[\d.]+)?|(?:lvgl__)?lvgl(?:[-_](?:v?\d.*|master))?|CMSIS|Third_Party|libsrc|[uµ]gfx(?:[-_]v?\d.*)?|\w+_(?:HAL|StdPeriph)_Driver|(?:TFT_eSPI|LovyanGFX|M5GFX|U8g2|Arduino_GFX|GFX[ _]Library[ _]for[ _]Arduino|ESP32_Display_Panel)(?:[-_](?:v?\d.*|master|main))?|Adafruit[ _-](?:GFX|BusIO|ST77|ILI9|GC9|HX8|SSD1).*)$/i;

/** These are read where the project's code calls them. */
const DRIVER_FOLDER =
  /(?:^|\/)(?:managed_components|Middlewares\/ST|BSP\/Components|Utilities\/Components)\/|(?:^|\/)TouchGFX\/(?:(?:target\/)?generated|simulator|gui|build)\/|(?:^|\/)ff(?:unicode)?\.c$|(?:^|\/)fsl_\w+\.[ch]$|(?:^|\/)(?:stm32\w+_(?:hal|ll)_(?!msp)\w+|stm32[a-z]\d\w\wxx|MIMXRT\w+)\.[ch]$/i;

/** A copy of TFT_eSPI is where its users choose their display. */
const SETUP_FILE = /\/(?:User_Setup(?:_Select)?\.h|User_Setups\/[^/]+)$/;

const below = (folder: string, path: string): string => relative(folder, path).split(sep).join('/');

const isInLibrary = (path: string): boolean =>
  path
    .split('/')
    .slice(0, -1)
    .some((folder) => LIBRARY_FOLDER.test(folder));

/** Whether an include may be looked for here. A library's own headers are known from tables. */
export function mayBeIncluded(path: string, project: string): boolean {
  const own = below(project, path);
  return !isInLibrary(own) || SETUP_FILE.test(own);
}

/** `path` is from the project's folder on. */
export function isSdkFile(path: string): boolean {
  const own = path.split(sep).join('/');
  return isInLibrary(own) || DRIVER_FOLDER.test(own);
}

const roots = new WeakMap<readonly string[], string>();

/** The folder that was searched, or one within it that holds all of the files. */
function rootOf(files: readonly string[]): string {
  let root = roots.get(files);
  if (root !== undefined) return root;
  root = dirname(files[0] ?? '.');
  const isOutside = (path: string): boolean =>
    !path.startsWith(root + sep) && relative(root!, path).startsWith('..');
  for (const path of files)
    while (root !== '.' && root !== dirname(root) && isOutside(path)) root = dirname(root);
  roots.set(files, root);
  return root;
}

/** Whether a search passes over a file. One that starts within a library searches that. */
export function isVendored(path: string, files: readonly string[]): boolean {
  return isSdkFile(relative(rootOf(files), path));
}
