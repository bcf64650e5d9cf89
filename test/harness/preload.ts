// Loads what the readers need, so that tests can read without awaiting. The
// command's tests cover the loading.
import { treeReading } from '../../server/src/readers/devicetree';
import { codeReading } from '../../server/src/readers/listing';
import { whenLoaded } from '../../server/src/readers/loading';
import { commentReading } from '../../server/src/readers/naming/comments';
import { overlayReading } from '../../server/src/readers/settings/raspberry-pi';
import { scriptReading } from '../../server/src/readers/python';
import { requireGrammar } from '../../server/src/readers/syntax-tree';

await whenLoaded(() => {
  treeReading();
  overlayReading();
  commentReading();
  codeReading();
  scriptReading();
  requireGrammar('c');
  requireGrammar('cpp');
  requireGrammar('python');
});
