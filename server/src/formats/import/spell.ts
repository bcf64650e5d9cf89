import { hexByte } from '../../model/amount';
import { dcsByOpcode } from '../../model/dcs';
import type { Part } from '../../model/part';
import type { Statement, Write } from './draft';

/** Spells the steps of a sequence, giving a command its DCS name only where the standard page is sure to be in force. */
export class Speller {
  private isStandard = true;

  constructor(private readonly controller: Part | undefined) {}

  forgetPage(): void {
    this.isStandard = false;
  }

  spell(step: Statement | Write): string {
    if (step.kind === 'statement') {
      if (step.text.startsWith('page ')) this.isStandard = step.text === 'page 0';
      return step.text;
    }
    const { via, bytes } = step;
    const command = dcsByOpcode(bytes[0] ?? -1);
    const pageSwitch = this.controller?.commandSet?.pageSwitch;
    if (pageSwitch?.every((byte, index) => bytes[index] === byte)) this.isStandard = bytes[pageSwitch.length] === 0;
    else if (!this.controller && (!command || bytes[0] === 0)) this.isStandard = false;
    const isSure = this.isStandard || (!this.controller && bytes.length === 1);
    const fits = (command?.parameters?.length ?? -1) === bytes.length - 1 || (command?.parameters?.length === 0 && bytes[0] !== 0 && bytes.join() === `${bytes[0]},0`);
    if (via === 'dcs' && isSure && command && (fits || this.controller) && !command.isRead) return ['dcs', command.name, ...bytes.slice(1).map(hexByte)].join(' ');
    return [typeof via === 'number' ? `packet ${hexByte(via)}` : via, ...bytes.map(hexByte)].join(' ');
  }
}
