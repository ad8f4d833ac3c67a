import type { Token } from './lexer.js';

const depthChange = (token: Token) => (token.image === '{' ? 1 : token.image === '}' ? -1 : 0);

/** The tokens of `instance B {` or `instance B extends A {`. */
export const headerLength = (tokens: Token[], start = 0): number =>
  tokens[start + 2]?.image === 'extends' && tokens[start + 4]?.image === '{' ? 5 : 3;

/** Cuts the tokens before each search, before each `instance Name {`, however the braces before it stand, and before a misspelt one. */
export function splitInstances(tokens: Token[]): Token[][] {
  const segments: Token[][] = [];
  let [start, depth] = [0, 0];
  tokens.forEach((token, k) => {
    const kind = token.tokenType.name;
    const isHeader = tokens[k + headerLength(tokens, k) - 1]?.image === '{' && /^[^{}:,=]/.test(tokens[k + 1].image);
    const opens =
      kind === 'instance' ? isHeader || depth <= 0 : (kind === 'ID' || kind === 'search') && isHeader && depth <= 0;
    const isOwnName =
      k < start + headerLength(tokens, start) - 1 && /^(instance|search|extends)$/.test(tokens[k - 1]?.image);
    if (opens && k > start && !isOwnName && (depth <= 0 || isHeaderInside(tokens, k))) {
      segments.push(tokens.slice(start, k));
      [start, depth] = [k, 0];
    }
    depth += depthChange(token);
  });
  if (start < tokens.length) segments.push(start === 0 ? tokens : tokens.slice(start));
  return segments;
}

/** Inside braces, `instance` may be a name, as in `{ a: instance clause {` or `instance & { a }`. */
function isHeaderInside(tokens: Token[], k: number): boolean {
  return tokens[k + 1].tokenType.name === 'ID' || tokens[k + 1].tokenType.name === 'STRING';
}

function lineAround(tokens: Token[], anchor: number, kept: number): [number, number] {
  const line = tokens[anchor].startLine;
  let [start, end] = [anchor, anchor + 1];
  while (start > 0 && tokens[start - 1].startLine === line) start--;
  while (end < tokens.length && tokens[end].startLine === line) end++;
  return [Math.max(start, kept), Math.max(end, kept)];
}

/** The tokens without the anchor's line, unless that would unbalance the braces. The first `kept` always stay. */
export function dropLine(tokens: Token[], anchor: number, kept: number): { tokens: Token[]; next?: Token } | undefined {
  const [start, end] = lineAround(tokens, anchor, kept);
  if (start === end || tokens.slice(start, end).reduce((depth, token) => depth + depthChange(token), 0) !== 0)
    return undefined;
  return { tokens: tokens.slice(0, start).concat(tokens.slice(end)), next: tokens[end] };
}

/** The tokens before the anchor's line, with every open brace closed. */
export function truncate(tokens: Token[], anchor: number, kept: number, close: (last: Token) => Token): Token[] {
  const head = tokens.slice(0, lineAround(tokens, anchor, kept)[0]);
  const last = head[head.length - 1];
  for (let open = head.reduce((depth, token) => depth + depthChange(token), 0); open > 0; open--)
    head.push(close(last));
  return head;
}
