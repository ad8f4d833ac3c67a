import { pathToFileURL } from 'node:url';
import { solve } from '@contract-lab/solver';
import { real, realAt, showReal } from '@contract-lab/solver/numbers';
import { expect } from 'vitest';
import { analyse } from '../src/analysis/analyse.js';
import { isError } from '../src/base/problems.js';
import { DataFiles } from '../src/data/data-files.js';
import { dataRequests } from '../src/elaboration/tables/data-requests.js';
import { nodeHost } from '../src/node/host.js';
import { createSyntax } from '../src/syntax/services.js';

export const syntax = createSyntax();

export const analyseText = (text, options) => analyse(syntax.LangiumParser.parseFile(text), options);

/** Each problem with the text that it marks. */
export const problemsOf = (text, options) =>
  analyseText(text, options).problems.map((problem) => ({
    ...problem,
    marked: text.slice(problem.span.offset, problem.span.end),
  }));

export function meaningOf(text, options) {
  const { instances, problems } = analyseText(text, options);
  expect(problems.filter(isError)).toEqual([]);
  return instances[0].meaning;
}

export const solveText = (text, options) => solve(meaningOf(text, options).instance);

/** The options for analysing this text as a file in this folder. */
export async function inFolder(folder, text) {
  const requests = dataRequests(syntax.LangiumParser.parseFile(text).value.instances);
  return { data: await new DataFiles(nodeHost.storage).load(requests, { folder: pathToFileURL(folder).href }) };
}

export const inInstance = (body) => `instance Test {\n${body}\n}\n`;

export function evaluate(expression) {
  const body = `agent x cost 1000 + (${expression})\nagent a[i] cost 1 for i in 1..4\nteam T = { a[1], a[2] }\nreward additive {}`;
  const { costs } = meaningOf(inInstance(body)).instance;
  return showReal(real.subtract(realAt(costs, 0), 1000));
}
