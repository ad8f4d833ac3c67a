import { AstUtils, GrammarUtils } from 'langium';
import type { DataRequest } from '../../data/data-files.js';
import type { SheetRequest } from '../../data/schemas.js';
import {
  type DataPath,
  type FileOption,
  type InstanceDeclaration,
  type Item,
  isAgentImport,
  isInstanceDeclaration,
} from '../../generated/ast.js';
import { readPath } from '../../syntax/names.js';
import { optionFault } from './file-options.js';

const OWNERS = {
  AgentImport: 'costs',
  AdditiveBody: 'values',
  XosBody: 'clauses',
  CoverageBody: 'reach',
  DataDeclaration: 'rows',
} as const;

export const optionOf = ({ options }: DataPath, kind: FileOption['kind']): FileOption | undefined =>
  options.find((option) => option.kind === kind);

const columnsOf = (node: DataPath): SheetRequest['columns'] =>
  optionOf(node, 'columns')
    ?.roles.filter(({ parts }) => parts.length === 0)
    .map(({ name, header, position }) => [name.toLowerCase(), header ?? Number(position)]);

export function requestOf(node: DataPath): DataRequest {
  const { path, $container: owner, $containerProperty } = node;
  const token = GrammarUtils.findNodeForProperty(node.$cstNode, 'path')?.text;
  const written = token === undefined ? path : readPath(token);
  const options = {
    ...(written !== path && { written }),
    sheet: optionOf(node, 'sheet')?.sheet,
    columns: columnsOf(node),
    nameParts: optionOf(node, 'numbered')
      ? []
      : optionOf(node, 'columns')?.roles.find(({ parts }) => parts.length > 0)?.parts,
    wide: optionOf(node, 'wide') && { costHeader: costHeaderIn(node) },
  };
  if ($containerProperty === 'weights') return { path, schema: 'weights', ...options };
  return {
    path,
    schema: OWNERS[owner.$type],
    hasWeights: 'weights' in owner && owner.weights !== undefined,
    ...options,
  };
}

/** One sheet may hold both the costs and a matrix. Any instance of the file may be the one that reads the costs. */
function costHeaderIn(matrix: DataPath): string | undefined {
  const isSameSheet = (other: DataPath) =>
    other.path === matrix.path && optionOf(other, 'sheet')?.sheet === optionOf(matrix, 'sheet')?.sheet;
  const instances = AstUtils.getContainerOfType(matrix, isInstanceDeclaration)?.$container.instances ?? [];
  const costs = instances.flatMap(({ items }) => items.filter(isAgentImport)).find(({ source }) => isSameSheet(source));
  return costs && String(new Map(columnsOf(costs.source)).get('cost') ?? 'cost');
}

/** The files to load before these instances can be elaborated. */
export const dataRequests = (instances: InstanceDeclaration[]): DataRequest[] =>
  instances
    .flatMap(({ items }) => items.flatMap(pathsIn))
    .filter((node) => !optionFault(node, requestOf(node)))
    .map(requestOf);

function pathsIn(item: Item): DataPath[] {
  if (item.$type === 'AgentImport' || item.$type === 'DataDeclaration') return [item.source];
  if (item.$type !== 'RewardDeclaration' || !('source' in item.body)) return [];
  const { body } = item;
  return [body.source, body.$type === 'CoverageBody' ? body.weights : undefined].filter((path) => path !== undefined);
}
