import type { ExampleIndex } from 'contract-lab-vscode/src/example-index.js';
import { baseName, pathsIn, plainPath } from './paths.js';
import type { Project } from './project.js';

export const FIRST_EXAMPLE = 'product-team.contract';

async function fetched(path: string): Promise<Response> {
  const response = await fetch(`examples/${path}`);
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

let known: ExampleIndex | undefined;

/** A failure is not remembered, since the network may come back. */
async function index(): Promise<ExampleIndex> {
  known ??= (await (await fetched('index.json')).json()) as ExampleIndex;
  return known;
}

export const exampleTopics = async (): Promise<ExampleIndex['topics']> => (await index()).topics;

/** With the data files that it reads. */
export async function loadExample(path: string): Promise<Project> {
  const name = baseName(path).replace(/\.contract$/, '');
  try {
    const [text, { files }] = await Promise.all([fetched(path).then((response) => response.text()), index()]);
    const beside = (file: string) => plainPath(`${path}/../${file}`);
    const data = pathsIn(text)
      .filter((file) => files.includes(beside(file)))
      .map(async (file) => [file, new Uint8Array(await (await fetched(beside(file))).arrayBuffer())] as const);
    return { name, text, data: new Map(await Promise.all(data)) };
  } catch {
    const title = known?.topics.flatMap(({ examples }) => examples).find((each) => each.path === path)?.title;
    throw new Error(`The example “${title ?? name}” could not be loaded. Check your connection, and try again.`);
  }
}
