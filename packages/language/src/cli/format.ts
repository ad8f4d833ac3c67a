import { printable } from '../base/words.js';
import { applyEdits, formatEdits } from '../syntax/format.js';
import { EXIT, type Session } from './session.js';
import { STANDARD_INPUT } from './sources.js';

export async function formatCommand(
  session: Session,
  { check, json }: { check?: boolean; json?: boolean },
): Promise<void> {
  for (const path of session.paths) {
    const file = await session.open(path);
    if (!file) continue;
    const text = file.text.getText();
    const parse = session.syntax.LangiumParser.parseFile(text);
    for (const problem of parse.problems) session.report(file, problem);
    if (parse.problems.length > 0) continue;

    const formatted = applyEdits(text, formatEdits(text, parse, session.syntax.Lexer));
    const changed = formatted !== text;
    const isFilter = path === STANDARD_INPUT && !check;
    if (json) session.emit({ file: file.name, changed, ...(isFilter && { text: formatted }) }, () => '');
    else if (isFilter) process.stdout.write(formatted);
    if (!changed || isFilter) continue;
    if (check) process.exitCode = EXIT.badInput;
    else if (!(await session.write(file, file.encode(formatted)))) continue;
    if (!json) process.stdout.write(`${check ? 'Not formatted:' : 'Formatted'} ${printable(file.name)}\n`);
  }
}
