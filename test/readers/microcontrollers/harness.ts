// Runs a microcontroller's C or C++ from the entry point that is found, and gives what the panel
// sees.
import { frame } from '../../../server/src/readers/bus/frame';
import { sequencesOf } from '../../../server/src/readers/bus/sequences';
import { LIBRARIES } from '../../../server/src/readers/c/libraries';
import { loadProgram } from '../../../server/src/readers/c/load';
import { isBusEvent } from '../../../server/src/readers/c/machine/events';
import { findStartUps } from '../../../server/src/readers/c/start-ups';
import { whenLoaded } from '../../../server/src/readers/loading';
import { spell } from '../bus/harness';

export async function startUps(text: string, path = 'lcd.c') {
  const found = await whenLoaded(() =>
    findStartUps(loadProgram([{ path, text }], { libraries: LIBRARIES })),
  );
  return found.startUps.map(({ name, events, shutDown, exceeded }) => {
    const framed = frame(events.slice(0, shutDown).filter(isBusEvent));
    const rest = frame(events.filter(isBusEvent)).steps.slice(framed.steps.length);
    const { on, off } = sequencesOf(framed.steps, rest);
    const facts = events.flatMap((event) => {
      if (event.kind === 'figure')
        return [[event.id, typeof event.value === 'string' ? event.value : event.value.value]];
      return event.kind === 'clue' ? [[event.part, event.name]] : [];
    });
    return {
      name,
      exceeded,
      on: spell(on),
      off: spell(off),
      rate: framed.clock?.rate.value,
      bad: framed.badRecords,
      ...Object.fromEntries(facts),
    };
  });
}

export const startUp = async (text: string, path?: string) => (await startUps(text, path))[0];
