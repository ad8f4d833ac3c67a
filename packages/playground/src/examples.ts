import type { ExampleIndex } from 'contract-lab-vscode/src/example-index.js';
import { baseName, type Project } from './project.js';

export const FIRST_EXAMPLE = 'product-team.contract';

async function fetched(path: string): Promise<Response> {
  const response = await fetch(`examples/${path}`);
  if (!response.ok) throw new Error(`The example ${path} could not be loaded.`);
  return response;
}

const index: Promise<ExampleIndex> = fetched('index.json').then((response) => response.json());

export const exampleTopics = async (): Promise<ExampleIndex['topics']> => (await index).topics;

/** With the data files beside it that it names. */
export async function loadExample(path: string): Promise<Project> {
  const text = await (await fetched(path)).text();
  const folder = path.slice(0, -baseName(path).length);
  const named = (await index).files.filter(
    (other) => other === folder + baseName(other) && text.includes(`"${baseName(other)}"`),
  );
  const data = named.map(
    async (other) => [baseName(other), new Uint8Array(await (await fetched(other)).arrayBuffer())] as const,
  );
  return { name: baseName(path).replace(/\.contract$/, ''), text, data: new Map(await Promise.all(data)) };
}
