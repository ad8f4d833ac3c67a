/** The attributes that networkx writes after an edge, with the mark before them. */
const ATTRIBUTES = /([ \t,;|])\{(.*)\}[ \t]*$/gm;
const ATTRIBUTE = /'([^']*)': ('[^']*'|\[[^\]]*\]|\([^)]*\)|[^,]*)/g;
/** The first line of a Matrix Market file that is no comment gives its size. */
const MATRIX_SIZE = /^(%%MatrixMarket.*\n(?:%.*\n|\s*\n)*).*/;

/**
 * An edge list without its comments, and with a cell for each of networkx's attributes, the weight first. Each line stays
 * where it is. The rows then have `width` cells, or as many as the first.
 */
export function plainEdges(source: string, least: number): { text: string; width: number } {
  const text = source.replace(MATRIX_SIZE, '$1').replace(/^[ \t]*[#%].*|[ \t]+# .*/gm, '');
  if (!/\{('|\})/.test(text)) return { text, width: least };
  const pairsIn = (body: string) => new Map([...body.matchAll(ATTRIBUTE)].map(([, key, value]) => [key, value]));
  const found = new Set<string>();
  for (const [, , body] of text.matchAll(ATTRIBUTES)) for (const key of pairsIn(body).keys()) found.add(key);
  const keys = [...found].sort((a, b) => Number(b === 'weight') - Number(a === 'weight'));
  const spread = (whole: string, mark: string, body: string) => {
    const pairs = pairsIn(body);
    if (pairs.size === 0 && body !== '') return whole;
    const cells = keys.map((key) => (pairs.get(key) ?? '').replace(/^np\.\w+\((.*)\)$|^'(.*)'$/, '$1$2'));
    return cells.map((cell) => `${mark}"${cell.replaceAll('"', '""')}"`).join('');
  };
  return { text: text.replace(ATTRIBUTES, spread), width: Math.max(least, 2 + keys.length) };
}
