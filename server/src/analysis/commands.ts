// Follows the writes of a board as its controller would.
import { type DcsCommand, dcsByOpcode } from '../model/dcs';
import type { Part } from '../model/part';
import type { WriteStep } from '../model/sequence';
import { isMainPower, type Timeline } from './timeline';

const DCS_DATA_TYPES = [0x05, 0x15, 0x39];

export const isDcsWrite = ({ via, dataType }: WriteStep): boolean => via === 'dcs' || DCS_DATA_TYPES.includes(dataType?.value ?? -1);

function standardCommand(step: WriteStep, controller: Part | undefined): DcsCommand | undefined {
  const [opcode, ...parameters] = step.bytes;
  const command = opcode === undefined ? undefined : dcsByOpcode(opcode);
  if (!command || step.named) return command;
  if (controller) return isDcsWrite(step) ? command : undefined;
  const expected = command.parameters?.length;
  return isDcsWrite(step) && (parameters.length === expected || (expected === 0 && parameters.join() === '0')) ? command : undefined;
}

/** Sets `command` on each moment that writes. */
export function decodeCommands(timeline: Timeline, controller: Part | undefined): void {
  const pageSwitch = controller?.commandSet?.pageSwitch;
  let page = 0;
  for (const moment of [...timeline.on, ...timeline.off]) {
    const { step } = moment;
    if ((step.kind === 'reset' && step.on) || isMainPower(moment, false)) page = 0;
    if (step.kind === 'page') moment.command = { page, selects: step.page };
    else if (step.kind === 'write') {
      const switches = pageSwitch?.length === step.bytes.length - 1 && pageSwitch.every((byte, index) => step.bytes[index] === byte);
      moment.command = switches ? { page, selects: step.bytes.at(-1) } : { page, standard: page === 0 ? standardCommand(step, controller) : undefined };
    }
    page = moment.command?.selects ?? page;
  }
}
