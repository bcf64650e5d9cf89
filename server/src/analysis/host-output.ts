import type { Part } from '../model/part';
import type { Figures, Settings } from './figures';

export interface HostOutput {
  /** What reaches the panel. */
  real: Figures;
  /** Why the host cannot make the mode; `real` is then what was asked. */
  unreachable?: string;
}

export function hostOutput(_host: Part | undefined, _settings: Settings, asked: Figures): HostOutput {
  return { real: asked };
}
