import { columnOf, isExactColumn } from '@contract-lab/solver/numbers';
import { RewardError, rewardFunction } from '@contract-lab/solver/rewards';
import type { LangiumDocument } from 'langium';
import type { CodeActionProvider } from 'langium/lsp';
import { type CodeAction, CodeActionKind, type CodeActionParams, type Command } from 'vscode-languageserver';
import { isSound, type SoundInstance } from '../../analysis/analyse.js';
import { type Fix, type Span, spanOf } from '../../base/problems.js';
import { lineEnding } from '../../base/text.js';
import { indentOf, sourceOf, writeReal, writeSet } from '../../elaboration/fixes.js';
import { proofLines } from '../../presentation/proofs.js';
import { COMMANDS } from '../protocol.js';
import { toDiagnostic } from '../state/diagnostics.js';
import type { Lab } from '../state/lab.js';
import type { OpenFile } from '../state/open-file.js';

const MAX_TABLE_AGENTS = 8;

export class CodeActions implements CodeActionProvider {
  constructor(private readonly lab: Lab) {}

  getCodeActions(document: LangiumDocument, { range, context }: CodeActionParams): (CodeAction | Command)[] {
    const file = this.lab.Files.of(document);
    const selected = file.span(range);
    const touches = ({ offset, end }: Span) => offset <= selected.end && selected.offset <= end;
    const action = (kind: string, { title, edits }: Fix): CodeAction => ({
      title,
      kind,
      edit: { changes: { [file.uri]: edits.map((edit) => file.textEdit(edit)) } },
    });

    const fixes = this.lab.Diagnostics.problems(file)
      .filter(({ span }) => touches(span))
      .flatMap((problem) =>
        (problem.fixes?.() ?? []).map((fix, k) => ({
          ...action(CodeActionKind.QuickFix, fix),
          diagnostics: [toDiagnostic(file, problem)],
          isPreferred: k === 0,
        })),
      );
    const rewrites = file.analysis.instances
      .filter(isSound)
      .filter(({ context, meaning }) => context.owns(meaning.rewardNode) && touches(spanOf(meaning.rewardNode)))
      .flatMap((instance) =>
        [asTable(instance), this.asClauses(file, instance)].flatMap((fix) =>
          fix ? action(CodeActionKind.RefactorRewrite, fix) : [],
        ),
      );
    const actions = [...fixes, ...rewrites].filter(
      ({ kind }) => context.only?.some((wanted) => kind?.startsWith(wanted)) ?? true,
    );
    if (this.lab.Client.capabilities.textDocument?.codeAction?.codeActionLiteralSupport) return actions;
    return actions.map(({ title, edit }) => ({ title, command: COMMANDS.applyEdit, arguments: [edit] }));
  }

  private asClauses(file: OpenFile, instance: SoundInstance): Fix | undefined {
    const verdict = this.lab.ClassChecks.of(file, instance)?.classes.xos;
    if (!verdict?.clauses || verdict.approximate) return undefined;
    return rewriting(instance, 'Rewrite as XOS clauses', 'xos', proofLines(verdict));
  }
}

function asTable(source: SoundInstance): Fix | undefined {
  const { instance } = source.meaning;
  const { length } = instance.agents;
  if (instance.reward.kind === 'table' || length > MAX_TABLE_AGENTS || length === 0) return undefined;
  const agents = [...instance.agents.keys()];
  const teams = Array.from({ length: 2 ** length }, (_, mask) => agents.filter((agent) => mask & (1 << agent))).sort(
    (a, b) => a.length - b.length,
  );
  try {
    const values = teams.map((team) => rewardFunction(instance).value(team));
    // Writing out a rounded value would pass it off as exact.
    if (!isExactColumn(columnOf(values))) return undefined;
    const rows = teams.map(
      (team, k) => `${writeSet(team.map((agent) => instance.agents[agent]))}: ${writeReal(values[k])}`,
    );
    return rewriting(source, 'Rewrite as a table', 'table', values[0] === 0 ? rows.slice(1) : rows);
  } catch (error) {
    if (error instanceof RewardError) return undefined;
    throw error;
  }
}

function rewriting({ meaning: { rewardNode } }: SoundInstance, title: string, kind: string, lines: string[]): Fix {
  const indent = indentOf(rewardNode);
  const newline = lineEnding(sourceOf(rewardNode)) + indent;
  const text = `${kind} {${lines.map((line) => newline + (indent || '  ') + line).join('')}${newline}}`;
  return { title, edits: [{ ...spanOf(rewardNode.body), text }] };
}
