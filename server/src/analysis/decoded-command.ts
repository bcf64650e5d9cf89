import type { DcsCommand } from '../model/dcs';

/** A write or a page switch, as the controller takes it. */
export interface DecodedCommand {
  /** The page in force when it is sent; 0 is the standard one. Absent where it cannot be known. */
  page?: number;
  /** The standard command that the controller takes it for. */
  standard?: DcsCommand;
  /** The page that it switches to. */
  selects?: number;
}
