import type { DocumentValidator, LangiumDocument } from 'langium';
import { type Diagnostic, DiagnosticSeverity, DiagnosticTag, type Location, Range } from 'vscode-languageserver';
import { isSound, type SoundInstance } from '../../analysis/analyse.js';
import { checkClaims } from '../../analysis/claims.js';
import { type Problem, type Related, SEVERITIES, spanOf } from '../../base/problems.js';
import { insertAfter } from '../../elaboration/fixes.js';
import { equilibriumText, GUARANTEE_ADVICE } from '../../presentation/equilibria.js';
import { failureProblem } from '../../runs/failure.js';
import { nameSpan } from '../../syntax/names.js';
import type { Lab } from './lab.js';
import type { OpenFile } from './open-file.js';
import type { Work } from './work.js';

const SEVERITY = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

export class DiagnosticsProvider implements DocumentValidator {
  constructor(private readonly lab: Lab) {}

  async validateDocument(document: LangiumDocument): Promise<Diagnostic[]> {
    const file = this.lab.Files.of(document);
    return this.problems(file).map((problem) => toDiagnostic(file, problem));
  }

  /** Sends the diagnostics again, after a worker has found something out. */
  async publish(uri: string): Promise<void> {
    const file = await this.lab.Files.latest(uri);
    if (file)
      this.lab.Client.connection.sendDiagnostics({
        uri,
        diagnostics: this.problems(file).map((problem) => toDiagnostic(file, problem)),
      });
  }

  problems(file: OpenFile): Problem[] {
    const late = file.analysis.instances.filter(isSound).flatMap((instance) => {
      const check = this.lab.ClassChecks.of(file, instance);
      const work = this.lab.Runs.of(file, instance);
      const tasks = [check?.task, ...(work?.tasks ?? [])];
      const failure = tasks.find((task) => task?.failure?.code && task !== work?.certify)?.failure;
      return failure
        ? failureProblem(instance, failure)
        : [
            ...checkClaims(instance, check?.classes ?? {}),
            ...instability(instance, work),
            ...(work?.shows.problems ?? []),
          ];
    });
    return [...file.analysis.problems, ...late];
  }
}

function instability({ node, meaning }: SoundInstance, work?: Work): Problem[] {
  const worse = work?.solve?.result?.stability?.worseEquilibrium;
  const last = node.items.at(-1);
  if (!worse?.strict || meaning.instance.owners) return [];
  const end = spanOf(node).end - 1;
  const edit = last ? insertAfter(last, ['guarantee']) : { offset: end, end, text: ' guarantee ' };
  return [
    {
      code: 'worse-equilibrium',
      span: nameSpan(node),
      message: `The same shares also have a worse equilibrium: ${equilibriumText(worse, 'agent')}. ${GUARANTEE_ADVICE}`,
      fixes: () => [{ title: 'Add guarantee', edits: [edit] }],
    },
  ];
}

export function toDiagnostic(file: OpenFile, { code, span, message, related }: Problem): Diagnostic {
  const locate = (note: Related): Location =>
    'span' in note
      ? { uri: file.uri, range: file.range(note.span) }
      : { uri: note.uri, range: Range.create(note.line - 1, 0, note.line - 1, 0) };
  return {
    source: 'contract',
    severity: SEVERITY[SEVERITIES[code]],
    code,
    message,
    range: file.range(span),
    tags: code === 'unused' ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: related?.map((note) => ({ location: locate(note), message: note.message })),
  };
}
