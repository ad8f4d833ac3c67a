import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { createDefaultCoreModule, createDefaultSharedCoreModule, EmptyFileSystem, inject, URI } from 'langium';
import {
  createMessageConnection,
  type Diagnostic,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { median, printTable, round, time, timed } from '../../solver/bench/report.js';
import { ContractGeneratedModule, ContractGeneratedSharedModule } from '../src/generated/module.js';
import { syntaxModule } from '../src/syntax/services.js';
import { declared } from './loading.js';

const uri = 'file:///bench.contract';
/** Loaded into the server, to print its live heap on a signal. */
const REPORT_HEAP = `data:text/javascript,process.on('SIGUSR2',()=>{gc();gc();process.stderr.write(process.memoryUsage().heapUsed+' '+process.memoryUsage().rss)})`;

/** The built server with one open file. */
async function serverOn(text: string) {
  const child = spawn(process.execPath, [
    '--expose-gc',
    '--import',
    REPORT_HEAP,
    'dist/contract.cjs',
    'lsp',
    '--stdio',
  ]);
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  let onDiagnostics = (_: Diagnostic[]) => {};
  connection.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) => onDiagnostics(diagnostics));
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
    initializationOptions: { settings: { timeLimit: 600 } },
  });
  connection.sendNotification('initialized', {});
  const untilDiagnostics = (method: string, params: object) =>
    new Promise((resolve) => {
      onDiagnostics = resolve;
      connection.sendNotification(`textDocument/${method}`, params);
    });
  await untilDiagnostics('didOpen', { textDocument: { uri, languageId: 'contract', version: 0, text } });
  let version = 0;
  const request = <T>(method: string, params = {}) =>
    connection.sendRequest<T>(`textDocument/${method}`, { textDocument: { uri }, ...params });
  return {
    request,
    /** Replaces one character. */
    edit: (line: number, character: number, text: string) =>
      untilDiagnostics('didChange', {
        textDocument: { uri, version: ++version },
        contentChanges: [{ text, range: { start: { line, character }, end: { line, character: character + 1 } } }],
      }),
    async solve(awaited: string) {
      await connection.sendRequest('workspace/executeCommand', { command: 'contract.solve', arguments: [uri] });
      while (!(await request<{ command: { title: string } }[]>('codeLens'))[0].command.title.includes(awaited))
        await setTimeout(1);
    },
    megabytes: () =>
      new Promise<number[]>((resolve) => {
        child.stderr.once('data', (output) =>
          resolve(
            String(output)
              .split(' ')
              .map((bytes) => Number(bytes) / 2 ** 20),
          ),
        );
        child.kill('SIGUSR2');
      }),
    end: () => child.kill(),
  };
}

/** Langium's own document build, up to linking and without validation, on this grammar and this parser. */
function bareBuilder() {
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), ContractGeneratedSharedModule);
  shared.ServiceRegistry.register(
    inject(createDefaultCoreModule({ shared }), ContractGeneratedModule, syntaxModule(Infinity)),
  );
  return (text: string) =>
    shared.workspace.DocumentBuilder.build([shared.workspace.LangiumDocumentFactory.fromString(text, URI.parse(uri))], {
      validation: false,
    });
}

async function editToDiagnostics(lines: number): Promise<string[]> {
  const text = declared(lines / 2 - 2);
  const server = await serverOn(text);
  const build = bareBuilder();
  const [ours, bare]: number[][] = [[], []];
  const rounds = lines < 5000 ? 300 : 30;
  for (let k = 0; k < rounds; k++) {
    ours.push((await timed(() => server.edit(1, text.split('\n', 2)[1].length - 1, String(k % 10)))).seconds);
    bare.push((await timed(() => build(text))).seconds);
  }
  server.end();
  const [a, b] = [ours, bare].map((times) => median(times.slice(rounds / 2)));
  return [lines.toLocaleString('en-US'), time(a), time(b), `${round(a / b, 3)}×`];
}

export async function benchEditing(): Promise<void> {
  const rows = [];
  for (const lines of [100, 1000, 10_000]) rows.push(await editToDiagnostics(lines));
  printTable('From an edit to its diagnostics', ['Lines', 'Over LSP', 'Bare parse and link', 'Ratio'], rows);

  const busy = await serverOn(readFileSync('packages/language/test/hard.contract', 'utf8'));
  const hoverTime = async () => {
    const times = [];
    for (let k = 0; k < 2000; k++)
      times.push((await timed(() => busy.request('hover', { position: { line: 1, character: 8 } }))).seconds);
    return median(times);
  };
  await setTimeout(5000).then(hoverTime);
  const idle = await hoverTime();
  await busy.solve('within');
  const during = await hoverTime();
  busy.end();
  printTable(
    'Hover',
    ['Idle', 'During a search', 'Ratio'],
    [[time(idle), time(during), `${round(during / idle, 3)}×`]],
  );

  const server = await serverOn(declared(100));
  const memory = [];
  for (let k = 1; k <= 1100; k++) {
    await server.edit(1, 21, String(k % 10));
    await server.solve('Optimal');
    if (k % 500 === 100) memory.push([String(k), ...(await server.megabytes()).map((size) => `${round(size, 3)} MB`)]);
  }
  server.end();
  printTable("The server's memory over edit-and-solve rounds", ['Rounds', 'Live heap', 'Whole process'], memory);
}
