// Measures panelspec beside its nearest peers, in one run. `npm run bench -- cold edits` runs only those parts.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  board,
  boardTree,
  datasheet,
  deviceTree,
  linuxDriver,
  runawayPrograms,
  socFiles,
} from './inputs.mjs';
import { openSession } from './session.mjs';

const PEERS = ['dts-linter@0.5.3', 'devicetree-language-server@0.14.4'];
const dist = fileURLToPath(new URL('../../dist', import.meta.url));
const peers = join(
  process.env.PANELSPEC_CACHE ??
    join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'panelspec'),
  'peers',
);
const folder = mkdtempSync(join(tmpdir(), 'panelspec-bench-'));
// Extra certificates slow every start of Node, the bare one too, and so lower each ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function write(name, text) {
  mkdirSync(join(folder, name, '..'), { recursive: true });
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function timeNode(args, environment = env, worstStatus = 0) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    env: environment,
    cwd: folder,
    encoding: 'utf8',
  });
  if (status === null || status > worstStatus)
    throw new Error(`node ${args.join(' ')} exited with ${status}\n${stdout}${stderr}`);
  return performance.now() - started;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Takes turns between the tasks, so that a busy moment hits them all alike. The first round only warms the disk cache. */
async function medians(rounds, ...tasks) {
  const times = tasks.map(() => []);
  for (let round = 0; round <= rounds; round++)
    for (const [index, task] of tasks.entries()) times[index].push(await task());
  return times.map((each) => median(each.slice(1)));
}

const ms = (time) => `${time.toFixed(time < 10 ? 1 : 0)} ms`;
const times = (time, base) => `${ms(time)}, ${(time / base).toFixed(2)} ×`;
const row = (work, ours, peer, target, isMet) =>
  console.log(`| ${work} | ${ours} | ${peer} | ${target} | ${isMet ? 'yes' : '**no**'} |`);

const BARE = ['-e', '0'];
const checkOf = (path) => [join(dist, 'panelspec.js'), 'check', path];
const bare = () => timeNode(BARE);
const check = (path) => () => timeNode(checkOf(path));
const ourServer = (script, args, lines = 300) => ({
  script: join(dist, script),
  args,
  path: write(`ours-${lines}/board.panel`, board(lines)),
  languageId: 'panel',
  good: 'hback-porch  38',
  bad: 'hback-porch  0',
});
const { execArgv } = JSON.parse(
  readFileSync(new URL('../../client/server-flags.json', import.meta.url)),
);
/** As client/server.ts starts it. V8 then rejects the code caches, as the one in VS Code does. */
const inExtension = (server) => ({ ...server, flags: execArgv });
const peerServer = () => ({
  script: join(peers, 'node_modules/devicetree-language-server/dist/server.js'),
  args: ['--stdio'],
  path: write('peer/board.dts', deviceTree(300)),
  languageId: 'devicetree',
  good: 'hback-porch = <38>;',
  bad: 'hback-porch = <38;',
  // It reports nothing until it has been given settings.
  settings: {
    devicetree: { cwd: folder, defaultIncludePaths: [], contexts: [], allowAdhocContexts: true },
  },
});

async function withSessions(servers, work) {
  const sessions = [];
  try {
    for (const server of servers) sessions.push(await openSession(server, env));
    return await work(...sessions);
  } finally {
    for (const session of sessions) session.close();
  }
}

const PARTS = {
  async cold() {
    const linter = [
      join(peers, 'node_modules/dts-linter/dist/dts-linter.js'),
      '--diagnostics',
      '--file',
      write('board.dts', deviceTree(300)),
    ];
    const commands = [BARE, checkOf(write('board.panel', board(300))), linter];
    for (const [title, environment] of [
      ['300 lines', env],
      ...(process.env.NODE_EXTRA_CA_CERTS ? [['with `NODE_EXTRA_CA_CERTS`', process.env]] : []),
    ]) {
      const [base, ours, peer] = await medians(
        30,
        ...commands.map((args) => () => timeNode(args, environment)),
      );
      row(
        `cold \`check\`, ${title} (\`node -e 0\`: ${ms(base)})`,
        times(ours, base),
        times(peer, base),
        '≤ 2.0 ×',
        ours <= 2 * base,
      );
    }
    const [base, ours, peer] = await medians(15, bare, check('board.dts'), () => timeNode(linter));
    row(
      'cold `check` of the same device tree as the peer',
      times(ours, base),
      times(peer, base),
      'ahead of the peer',
      ours < peer,
    );
  },

  async drivers() {
    // As many files and lines as the panel drivers of Linux 6.1 have.
    for (let seed = 0; seed < 74; seed++) write(`drivers/panel-${seed}.c`, linuxDriver(560, seed));
    const [one] = await medians(10, check(write('panel-one.c', linuxDriver(1000))));
    row('cold `check` of a Linux driver, 1,000 lines', ms(one), '', '≤ 400 ms', one <= 400);
    const server = {
      ...ourServer('server.js', ['--stdio']),
      path: write('edited/panel.c', linuxDriver(1000)),
      languageId: 'c',
      good: '.clock = 72900',
      bad: '.clock = 72',
    };
    for (const [where, started] of [
      ['in the extension', inExtension(server)],
      ["with Node's default heap", server],
    ]) {
      const [edit] = await withSessions([started], (session) => medians(100, session.edit));
      row(`edit to diagnostics, that driver, ${where}`, ms(edit), '', '≤ 50 ms', edit <= 50);
    }
    const [all] = await medians(3, check(join(folder, 'drivers')));
    row('`check` of 74 Linux drivers, 41,000 lines', ms(all), '', '≤ 5 s', all <= 5000);
  },

  async budgets() {
    const runs = [];
    for (const [name, text] of Object.entries(runawayPrograms())) {
      const [time] = await medians(3, () => timeNode(checkOf(write(name, text)), env, 1));
      runs.push({ name, time });
    }
    const { name, time } = runs.toSorted((a, b) => b.time - a.time)[0];
    row(
      `slowest of ${runs.length} programs that never end (${name})`,
      ms(time),
      '',
      '≤ 2 s',
      time <= 2000,
    );
  },

  async start() {
    const startUp = (server) => () => withSessions([server], (session) => session.startUp);
    const servers = [
      ourServer('panelspec.js', ['lsp', '--stdio']),
      inExtension(ourServer('server.js', ['--stdio'])),
      peerServer(),
    ];
    const [base, command, extension, peer] = await medians(15, bare, ...servers.map(startUp));
    row(
      '`lsp --stdio`, start to first diagnostics',
      times(command, base),
      times(peer, base),
      '≤ 3.0 ×',
      command <= 3 * base,
    );
    row(
      "the extension's server, likewise",
      times(extension, base),
      times(peer, base),
      'ahead of the peer',
      extension < peer,
    );
  },

  async edits() {
    const [ours, peer] = await withSessions(
      [ourServer('server.js', ['--stdio']), peerServer()],
      (...sessions) => medians(500, ...sessions.map(({ edit }) => edit)),
    );
    row(
      'edit to diagnostics, 300 lines',
      ms(ours),
      ms(peer),
      '≤ 5 ms, ≤ ¼ of the peer',
      ours <= 5 && ours <= peer / 4,
    );
    const onTree = {
      ...peerServer(),
      script: join(dist, 'server.js'),
      settings: undefined,
      good: '<67000000>',
      bad: '<67000>',
    };
    const [tree, peerTree] = await withSessions([onTree, peerServer()], (...sessions) =>
      medians(200, ...sessions.map(({ edit }) => edit)),
    );
    row(
      'edit to diagnostics, the same device tree as the peer',
      ms(tree),
      ms(peerTree),
      '≤ 10 ms',
      tree <= 10,
    );
  },

  async scale() {
    const growth = (work, [small, large]) =>
      row(work, `${ms(small)} → ${times(large, small)}`, '', '≤ 12 ×', large <= 12 * small);
    const servers = [300, 3000].map((lines) => ourServer('server.js', ['--stdio'], lines));
    growth(
      'edit to diagnostics, 300 → 3,000 lines',
      await withSessions(servers, (...sessions) =>
        medians(100, ...sessions.map(({ edit }) => edit)),
      ),
    );
    growth(
      '`check`, 10,000 → 100,000 lines',
      await medians(
        5,
        ...[10_000, 100_000].map((lines) => check(write(`${lines}.panel`, board(lines)))),
      ),
    );
    for (const count of [100, 1000])
      for (let index = 0; index < count; index++)
        write(`files-${count}/${index}.panel`, board(300));
    growth(
      '`check`, 100 → 1,000 files of 300 lines',
      await medians(3, check('files-100'), check('files-1000')),
    );
  },

  async memory() {
    const sizes = async (session) => {
      const after = [];
      for (let edits = 1; edits <= 5000; edits++) {
        await session.edit();
        if (edits % 2500 === 0) after.push(session.residentMegabytes());
      }
      return after;
    };
    const [ours, peer] = [
      await withSessions([ourServer('server.js', ['--stdio'])], sizes),
      await withSessions([peerServer()], sizes),
    ];
    const show = (each) => each.map((size) => `${size.toFixed(0)} MB`).join(', ');
    row(
      'resident memory after 2,500 and 5,000 edits',
      show(ours),
      show(peer),
      '≤ 100 MB, and flat',
      ours[1] <= 100 && ours[1] <= ours[0] * 1.05,
    );
  },

  async datasheet() {
    const command = [join(dist, 'panelspec.js'), 'import', write('sheet.pdf', datasheet(40))];
    const [time] = await medians(9, () => timeNode(command));
    row('cold `import` of a PDF of 40 pages', ms(time), '', '< 2 s', time < 2000);
  },

  async trees() {
    for (const [name, text] of Object.entries(socFiles())) write(`trees/${name}`, text);
    for (const [title, hasSoc, target] of [
      ['a tree of 300 lines', false, 10],
      ['the same with 8,700 lines of includes', true, 50],
    ]) {
      const server = {
        ...ourServer('server.js', ['--stdio']),
        path: write('trees/0.dts', boardTree(hasSoc)),
        languageId: 'dts',
        good: '<30000000>',
        bad: '<30000>',
      };
      const [time] = await withSessions([server], ({ edit }) => medians(100, edit));
      row(`edit to diagnostics, ${title}`, ms(time), '', `≤ ${target} ms`, time <= target);
    }
    for (let index = 0; index < 2000; index++) write(`trees/${index}.dts`, boardTree(true));
    const time = timeNode(checkOf('trees'));
    row('`check`, 2,000 such trees, each with a panel', ms(time), '', '< 60 s', time < 60_000);
  },

  async solve() {
    const rows = await (await import('./solve.mjs')).default();
    const slowest = rows.toSorted((a, b) => b.milliseconds - a.milliseconds)[0];
    row(
      `mode search, slowest of ${rows.length} (${slowest.name})`,
      ms(slowest.milliseconds),
      '',
      '< 50 ms',
      slowest.milliseconds < 50,
    );
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
try {
  const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`no part "${unknown}"; there are: ${Object.keys(PARTS).join(', ')}`);
  if (!existsSync(join(peers, 'node_modules/dts-linter'))) {
    mkdirSync(peers, { recursive: true });
    execFileSync('npm', ['install', '--prefix', peers, '--ignore-scripts', ...PEERS], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  }
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n\n| work | panelspec | peer | target | met |\n|---|---|---|---|---|`,
  );
  for (const name of chosen) await PARTS[name]();
} finally {
  rmSync(folder, { recursive: true });
}
