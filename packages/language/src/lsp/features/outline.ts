import type { AstNode, LangiumDocument } from 'langium';
import type { DocumentSymbolProvider, FoldingRangeProvider } from 'langium/lsp';
import {
  type DocumentSymbol,
  type FoldingRange,
  FoldingRangeKind,
  type SymbolInformation,
  SymbolKind,
} from 'vscode-languageserver';
import { type Span, spanOf } from '../../base/problems.js';
import { clipped, printable } from '../../base/words.js';
import { clauseSpan } from '../../elaboration/rewards/xos.js';
import type { Item } from '../../generated/ast.js';
import { keywordSpan, nameSpan } from '../../syntax/names.js';
import type { Lab } from '../state/lab.js';

const MAX_CHILDREN = 2000;

export class Outline implements DocumentSymbolProvider, FoldingRangeProvider {
  constructor(private readonly lab: Lab) {}

  getSymbols(document: LangiumDocument): DocumentSymbol[] {
    const file = this.lab.Files.of(document);
    const textOf = ({ offset, end }: Span) =>
      printable(
        clipped(
          file.text
            .getText()
            .slice(offset, Math.min(end, offset + 200))
            .replace(/\s+/g, ' '),
        ),
      );
    const symbol = (
      node: AstNode,
      name: Span,
      kind: SymbolKind,
      detail?: string,
      children?: DocumentSymbol[],
    ): DocumentSymbol => ({
      name: textOf(name),
      kind,
      detail,
      children,
      range: file.range(spanOf(node)),
      selectionRange: file.range(name),
    });
    const costOf = ({ cost }: { cost?: AstNode }) => cost && `cost ${textOf(spanOf(cost))}`;
    const ofItem = (item: Item): DocumentSymbol => {
      if (item.$type === 'AgentDeclaration')
        return symbol(
          item,
          spanOf(item.agent),
          SymbolKind.Field,
          item.takesOne ? 'one of' : costOf(item),
          item.cost
            ? undefined
            : item.actions
                .slice(0, MAX_CHILDREN)
                .map((each) => symbol(each, spanOf(each.action), SymbolKind.Method, costOf(each))),
        );
      if (item.$type === 'ParamDeclaration')
        return symbol(item, nameSpan(item), SymbolKind.Constant, textOf(spanOf(item.value)));
      if (item.$type === 'TeamDeclaration') return symbol(item, nameSpan(item), SymbolKind.Array, 'team');
      if (item.$type === 'FunctionDeclaration') return symbol(item, nameSpan(item), SymbolKind.Function, 'function');
      if (item.$type === 'DataDeclaration') return symbol(item, nameSpan(item), SymbolKind.File, 'data');
      if (item.$type === 'ShowDeclaration') return symbol(item, nameSpan(item), SymbolKind.Property, 'show');
      if (item.$type === 'ScenarioDeclaration')
        return symbol(item, spanOf(item.scenario), SymbolKind.Event, 'scenario');
      if (item.$type === 'OfferDeclaration') return symbol(item, nameSpan(item), SymbolKind.Object, 'offer');
      if (item.$type !== 'RewardDeclaration')
        return symbol(item, spanOf(item), item.$type === 'AgentImport' ? SymbolKind.File : SymbolKind.Property);
      const { body } = item;
      const clauses = body.$type === 'XosBody' ? body.clauses : [];
      const elements = body.$type === 'CoverageBody' ? body.elements : [];
      return symbol(item, keywordSpan(item), SymbolKind.Function, body.kind, [
        ...clauses.slice(0, MAX_CHILDREN).map((clause) => symbol(clause, clauseSpan(clause), SymbolKind.Struct)),
        ...elements
          .slice(0, MAX_CHILDREN)
          .map((element) => symbol(element, spanOf(element.element), SymbolKind.EnumMember)),
      ]);
    };
    const symbols = file.analysis.instances.map(({ node }) => {
      const items = node.items.filter((item, k) => k < MAX_CHILDREN || item.$type !== 'AgentDeclaration');
      return symbol(node, nameSpan(node), SymbolKind.Class, undefined, items.map(ofItem));
    });
    for (const { node } of file.analysis.searches)
      symbols.push(symbol(node, nameSpan(node), SymbolKind.Operator, 'search'));
    const isTree = this.lab.Client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    // LSP has a flat list for a client without trees, though Langium's type does not.
    return isTree ? symbols : (flattened(symbols, file.uri) as unknown as DocumentSymbol[]);
  }

  /** Braces, comments, and runs of agents. */
  getFoldingRanges(document: LangiumDocument): FoldingRange[] {
    const { tokens, comments } = this.lab.lexer.scan(this.lab.Files.of(document).text.getText(), 2_000_000);
    const ranges: FoldingRange[] = [];
    const open: number[] = [];
    for (const { image, startLine } of tokens) {
      if (image === '{') open.push(startLine - 1);
      else if (image === '}') ranges.push({ startLine: open.pop() ?? startLine, endLine: startLine - 2 });
    }
    const runs = (lines: { startLine: number; endLine: number }[], kind?: string) => {
      let run: FoldingRange | undefined;
      for (const { startLine, endLine } of lines) {
        if (run?.endLine === startLine - 2) run.endLine = endLine - 1;
        else run = ranges[ranges.push({ startLine: startLine - 1, endLine: endLine - 1, kind }) - 1];
      }
    };
    const codeLines = new Set(tokens.map((token) => token.startLine));
    runs(
      comments.filter(({ startLine }) => !codeLines.has(startLine)),
      FoldingRangeKind.Comment,
    );
    runs(tokens.filter(({ tokenType }) => tokenType.name === 'agent'));
    return ranges.filter(({ startLine, endLine }) => endLine > startLine);
  }
}

function flattened(symbols: DocumentSymbol[], uri: string, containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}
