/** The answer to a `search`. */
export interface Finding {
  search: string;
  kind: 'maximize' | 'minimize' | 'expect';
  /** `optimal` and `holds` are said only if every point was tried. */
  status: 'found' | 'optimal' | 'counterexample' | 'holds' | 'none-found';
  /** Of the expression. For a counterexample to a comparison, by how much it fails. */
  value: number | null;
  valueExact: string | null;
  /** Exact fractions. It is empty without a witness. */
  params: Record<string, string | string[]>;
  tried: number;
  skipped: number;
  /** Why the first of those was. */
  skipReason?: string;
  seconds: number;
  interrupted?: 'stopped';
}

export interface SearchProgress {
  tried: number;
  /** The best value so far, negated for a minimum. */
  score?: number;
}

/** What one thread found. */
export interface SearchPart extends Pick<Finding, 'kind' | 'tried' | 'skipped' | 'seconds'> {
  best?: Pick<Finding, 'value' | 'valueExact' | 'params'> & { score: number; place: number };
  firstSkip?: { reason: string; place: number };
  /** It settled all of its points. */
  isWhole: boolean;
  hasValue: boolean;
  interrupted?: 'stopped' | 'time-limit';
}

/** The parts of several threads as one. Among equals the earliest point wins, as it would on one thread. */
export function joinSearchParts(parts: SearchPart[]): SearchPart {
  const total = (field: 'tried' | 'skipped') => parts.reduce((sum, part) => sum + part[field], 0);
  const [best] = parts.flatMap((part) => part.best ?? []).sort((a, b) => b.score - a.score || a.place - b.place);
  const [firstSkip] = parts.flatMap((part) => part.firstSkip ?? []).sort((a, b) => a.place - b.place);
  return {
    kind: parts[0].kind,
    best,
    firstSkip,
    tried: total('tried'),
    skipped: total('skipped'),
    isWhole: parts.every(({ isWhole }) => isWhole),
    hasValue: parts.some(({ hasValue }) => hasValue),
    seconds: Math.max(...parts.map(({ seconds }) => seconds)),
    interrupted: parts.find(({ interrupted }) => interrupted === 'stopped')?.interrupted,
  };
}

export function findingOf(search: string, part: SearchPart): Finding {
  const { kind, best, isWhole, hasValue, tried, skipped, firstSkip, seconds, interrupted } = part;
  const ofExpecting = best ? 'counterexample' : isWhole && hasValue ? 'holds' : 'none-found';
  const status = kind === 'expect' ? ofExpecting : !best ? 'none-found' : isWhole ? 'optimal' : 'found';
  const { value = null, valueExact = null, params = {} } = best ?? {};
  return {
    ...{ search, kind, status, value, valueExact, params, tried, skipped, seconds },
    ...(firstSkip && { skipReason: firstSkip.reason }),
    ...(interrupted === 'stopped' && status !== 'counterexample' && { interrupted }),
  };
}
