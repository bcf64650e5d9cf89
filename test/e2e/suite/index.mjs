// The entry point that VS Code calls inside its extension host.
import * as vscode from 'vscode';
import { flows } from './flows.mjs';

export async function run() {
  const failures = [];
  for (const [name, flow] of Object.entries(flows)) {
    try {
      await flow();
      console.log(`ok - ${name}`);
    } catch (error) {
      failures.push(name);
      console.log(`not ok - ${name}\n${error.stack}`);
    }
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  if (failures.length > 0) throw new Error(`Failed: ${failures.join('; ')}`);
}
