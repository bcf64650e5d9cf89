// Writes the chunks' code caches, by running the product on the samples.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

const RECORDING = ['--import', './build/record-caches.mjs'];
const BOARD = 'samples/boards/handheld-dsi.panel';

function runCommand(...args) {
  try {
    execFileSync(process.execPath, [...RECORDING, 'dist/panelspec.js', ...args], { stdio: 'pipe' });
  } catch (thrown) {
    // Some samples hold mistakes.
    if (thrown.status !== 1) throw thrown;
  }
}

/** Opens a board in the language server, and leaves once its diagnostics have come. */
async function runServer(...args) {
  const server = spawn(process.execPath, [...RECORDING, ...args], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const text = readFileSync(BOARD, 'utf8');
  const textDocument = { uri: 'untitled:board', languageId: 'panel', version: 1, text };
  send({ id: 1, method: 'initialize', params: { processId: null, capabilities: {} } });
  send({ method: 'textDocument/didOpen', params: { textDocument } });
  server.stdout.on('data', (data) => data.includes('publishDiagnostics') && server.stdin.end());
  await once(server, 'exit');
}

/** The first run that loads a chunk decides what its cache holds, so the runs that must be fastest come first. */
export async function writeCaches() {
  runCommand('check', BOARD);
  runCommand('check', 'samples/drivers', 'samples/firmware');
  runCommand('fix', '--diff', 'samples/mistakes');
  await runServer('dist/panelspec.js', 'lsp');
  await runServer('dist/server.js');
}
