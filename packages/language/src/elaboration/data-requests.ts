import type { DataRequest } from '../data/data-files.js';
import type { DataPath, InstanceDeclaration, Item } from '../generated/ast.js';

const SCHEMAS = { AgentImport: 'costs', AdditiveBody: 'values', XosBody: 'clauses', CoverageBody: 'reach' } as const;

export function requestOf({ path, $container: owner, $containerProperty }: DataPath): DataRequest {
  if ($containerProperty === 'weights') return { path, schema: 'weights' };
  return { path, schema: SCHEMAS[owner.$type], hasWeights: 'weights' in owner && owner.weights !== undefined };
}

/** The files to load before these instances can be elaborated. */
export const dataRequests = (instances: InstanceDeclaration[]): DataRequest[] =>
  instances.flatMap(({ items }) => items.flatMap(pathsIn)).map(requestOf);

function pathsIn(item: Item): DataPath[] {
  if (item.$type === 'AgentImport') return [item.source];
  if (item.$type !== 'RewardDeclaration' || !('source' in item.body)) return [];
  const { body } = item;
  return [body.source, body.$type === 'CoverageBody' ? body.weights : undefined].filter((path) => path !== undefined);
}
