import { DEFAULT_TIME_LIMIT } from '@contract-lab/solver/model';
import { NumberError, parseReal, type Real } from '@contract-lab/solver/numbers';
import { DEFAULT_EPSILON, DEFAULT_XI, MAX_TOP } from '@contract-lab/solver/questions';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { faultText } from '../base/fault.js';
import { normalName } from '../base/text.js';
import { printable } from '../base/words.js';
import { reasonFor } from '../node/storage.js';
import { verifyCommand } from './certificates.js';
import { checkCommand } from './check.js';
import { classifyCommand } from './classify.js';
import { compareCommand } from './compare.js';
import { formatCommand } from './format.js';
import { reportCommand } from './report.js';
import { searchCommand } from './search.js';
import { EXIT, Session, type SessionOptions, UsageError } from './session.js';
import { explainCommand, solveCommand } from './solve.js';
import { sweepCommand } from './sweep.js';

const FILES = '.contract files, folders or patterns, or - for standard input';

export async function main(argv: string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', (error) => loseOutput(stream, error));
  process.on('uncaughtException', (error) => process.exit(reportFault(error)));
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (error instanceof UsageError) process.stderr.write(`error: ${printable(error.message)}\n`);
    else if (!(error instanceof CommanderError)) process.exit(reportFault(error));
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.success : EXIT.wrongCall;
  }
}

/** A stack trace would tell a user nothing. */
function reportFault(error: unknown): number {
  process.stderr.write(`error: ${printable(faultText(error))}\n`);
  return EXIT.badInput;
}

function loseOutput(stream: NodeJS.WriteStream, error: NodeJS.ErrnoException): never {
  // A reader such as `head` may close the pipe early, and has all that it wanted.
  if (error.code === 'EPIPE') process.exit();
  if (stream === process.stdout) process.stderr.write(`error: cannot write the output: ${reasonFor(error)}.\n`);
  process.exit(EXIT.badInput);
}

function createProgram(): Command {
  const program = new Command('contract')
    .description('Find and prove optimal multi-agent contracts.')
    .version(version)
    .showHelpAfterError('Run contract --help for usage.')
    .exitOverride();

  const reading = <O extends SessionOptions>(
    name: string,
    description: string,
    run: (session: Session, options: O) => Promise<void>,
  ) =>
    program
      .command(name)
      .description(description)
      .argument('<files...>', FILES)
      .option('--instance <name>', 'only the instance with this name', normalName)
      .option('--set <name=value>', 'replace the value of a param (may repeat)', parseSetting)
      .option('--time-limit <seconds>', 'for each instance', numberIn(0, Infinity), DEFAULT_TIME_LIMIT)
      .option('--threads <count>', 'for long searches, sweeps and many instances (default: every core)', parseThreads)
      .option('--json', 'print one JSON object')
      .action((files: string[], options: O, command: Command) => {
        const given = Object.keys(options).filter((option) => command.getOptionValueSource(option) === 'cli');
        return new Session(files, options).run((session) => run(session, { ...options, given }));
      });

  const tunable = (command: Command) =>
    command
      .option('--epsilon <ε>', 'the FPTAS reaches 1 − ε of the optimum', numberIn(0, 1, true), DEFAULT_EPSILON)
      .option('--xi <ξ>', 'the ratio between the guesses of Algorithm 3', numberIn(1, Infinity, true), DEFAULT_XI)
      .option('--force', "run the paper's algorithms outside their class, with no guarantee");

  const top = (description: string) => new Option('--top <count>', description).argParser(parseTop);
  const solving = (command: Command) =>
    tunable(command)
      .addOption(
        new Option('--algorithm <name>', 'how to solve')
          .choices(['exact', 'fptas', 'xos', 'submodular'])
          .default('exact'),
      )
      .option('--trace', "print each guess of the paper's algorithms");

  solving(reading('solve', 'solve every instance', solveCommand))
    .addOption(top('also list this many of the best teams'))
    .option('--certificate <file>', 'also write a proof that contract verify can check')
    .addOption(new Option('--stats', "print each prover's steps, bound and teams found").conflicts('csv'))
    .addOption(new Option('--csv', 'print a row for each agent as CSV').conflicts(['json', 'top']))
    .addOption(new Option('--latex', 'print the contract as a LaTeX table').conflicts(['json', 'csv', 'top', 'stats']));
  solving(reading('explain', 'say why this team, and how far its costs can be off', explainCommand)).addOption(
    top('list this many of the best teams (default: 5)'),
  );
  reading('report', 'write the explanation as one page to read and print', reportCommand)
    .option('--out <file>', 'the page to write (default: standard output)')
    .option('--currency <sign>', 'put a sign or a code, such as € or CHF, before the amounts of the pay plan')
    .option('--group-by <attribute>', 'give the pay plan a total for each value of this attribute', normalName)
    .addOption(top('list this many of the best teams (default: 5)'));
  tunable(reading('compare', 'run every algorithm that applies', compareCommand));
  reading('check', 'print diagnostics, claims included', checkCommand);
  reading('classify', 'give each class of reward a verdict', classifyCommand);
  reading('sweep', 'solve across a range of a param, and find where the team changes', sweepCommand)
    .requiredOption('--param <name=low..high>', 'the param and its range, or a list such as q=0.7,1,1.3', onlyOneParam)
    .option('--step <size>', 'between values (default: 1, or a twentieth of a range that is 1 long or not whole)')
    .addOption(new Option('--csv', 'print the values as CSV').conflicts('json'))
    .option('--svg <file>', 'write a chart');
  reading('search', 'look for the worst case, or the counterexample, that each search asks for', searchCommand)
    .option('--search <name>', 'only the search with this name', normalName)
    .option('--seed <number>', 'for the points that are drawn', parseCount, 1)
    .option('--points <count>', 'try this many, with no time limit unless one is given', parseCount);
  program
    .command('verify')
    .description('check a certificate, without the solver')
    .argument('<certificate>', 'a file from solve --certificate')
    .option('--model <file>', 'also check that it is about this model')
    .option('--instance <name>', 'only the instance of the model with this name', normalName)
    .option('--set <name=value>', 'replace the value of a param of the model (may repeat)', parseSetting)
    .option('--json', 'print one JSON object')
    .action((path: string, options) =>
      new Session(options.model === undefined ? [] : [options.model], options).run((session) =>
        verifyCommand(session, path, { ...options, timeLimit: Infinity }),
      ),
    );
  program
    .command('format')
    .description('format in place, or standard input to standard output')
    .argument('<files...>', FILES)
    .option('--check', 'change nothing, and exit with 1 if a file is not formatted')
    .option('--json', 'print one JSON object')
    .action((files: string[], options) =>
      new Session(files, options).run((session) => formatCommand(session, options)),
    );
  program
    .command('lsp')
    .description('run the language server, for any editor')
    .option('--stdio', 'speak over standard input and output (the default)')
    .option('--node-ipc', "speak over Node's IPC channel")
    .option('--clientProcessId <pid>', 'exit when this process does')
    .action(async (options: { nodeIpc?: boolean }) => (await import('./lsp.js')).lspCommand(options));
  return program;
}

function numberIn(low: number, high: number, isOpen = false) {
  return (text: string): number => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (isOpen ? value > low && value < high : value >= low && value <= high) return value;
    const range = high < Infinity ? `between ${low} and ${high}` : isOpen ? `above ${low}` : `of ${low} or more`;
    throw new InvalidArgumentError(`Expected a number ${range}.`);
  };
}

function parseTop(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_TOP) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${MAX_TOP}.`);
}

function parseThreads(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number, or 0 for every core.');
}

function parseCount(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number.');
}

function onlyOneParam(text: string, earlier?: string): string {
  if (earlier !== undefined) throw new InvalidArgumentError('A sweep varies one param. Fix the others with --set.');
  return text;
}

function parseSetting(text: string, earlier: Map<string, Real> = new Map()): Map<string, Real> {
  const split = text.lastIndexOf('=');
  if (split <= 0) throw new InvalidArgumentError('Expected a name and a number, such as n=64.');
  return earlier.set(normalName(text.slice(0, split).trim()), parseNumber(text.slice(split + 1)));
}

function parseNumber(text: string): Real {
  try {
    const value = parseReal(text.trim());
    if (value !== undefined) return value;
  } catch (error) {
    if (error instanceof NumberError) throw new InvalidArgumentError(error.message);
  }
  throw new InvalidArgumentError(`Expected a number such as 64, 0.25, 1/3 or 30%, but got '${printable(text)}'.`);
}
