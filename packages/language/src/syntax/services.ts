import {
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  EmptyFileSystem,
  inject,
  type LangiumCoreServices,
  type Module,
} from 'langium';
import { ContractGeneratedModule, ContractGeneratedSharedModule } from '../generated/module.js';
import { ContractLexer } from './lexer.js';
import { expectations } from './messages.js';
import { ContractValueConverter } from './names.js';
import { ContractParser } from './parser.js';

export interface SyntaxServices {
  parser: { LangiumParser: ContractParser; Lexer: ContractLexer };
}

/** A token with its share of the syntax trees, with room for the previous version of an edited file. */
const BYTES_PER_TOKEN = 1100;

export function syntaxModule(heapBytes: number) {
  return {
    parser: {
      ParserConfig: () => ({ maxLookahead: 1, recoveryEnabled: false }),
      ParserErrorMessageProvider: () => expectations,
      ValueConverter: () => new ContractValueConverter(),
      Lexer: (services) => new ContractLexer(services.Grammar),
      LangiumParser: (services) => new ContractParser(services, heapBytes / BYTES_PER_TOKEN),
    },
  } satisfies Module<LangiumCoreServices, { parser: Partial<LangiumCoreServices['parser']> }>;
}

/** The parser and lexer alone, for use without a language server. */
export function createSyntax(heapBytes = Infinity): SyntaxServices['parser'] {
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), ContractGeneratedSharedModule);
  const { parser } = inject(createDefaultCoreModule({ shared }), ContractGeneratedModule, syntaxModule(heapBytes));
  return { LangiumParser: parser.LangiumParser as ContractParser, Lexer: parser.Lexer as ContractLexer };
}
