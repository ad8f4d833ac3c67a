import { Model } from './model.js';
import { isBelow, isZero } from './numbers.js';
import { checkProof } from './proof.js';
import { amount, fields, list, object, quoted, Rejection, reject, text } from './read.js';

/** In characters. */
export const MAX_LENGTH = 100_000_000;
export const TOO_LARGE = 'the file is larger than 100 MB';

export type CertificateVerdict =
  | {
      valid: true;
      /** The bound is the team's own value. */
      optimal: boolean;
      team: string[];
      /** Exact fractions. No team passes the bound by more than one part in a billion. */
      value: string;
      bound: string;
      steps: number;
    }
  | { valid: false; reason: string };

/** Checks the text of a certificate: that its team has its value, and that no team passes its bound. */
export function verify(certificate: string): CertificateVerdict {
  try {
    return check(parse(certificate));
  } catch (error) {
    if (error instanceof Rejection) return { valid: false, reason: error.message };
    if (error instanceof RangeError) return { valid: false, reason: 'its numbers or its lists are too large to check' };
    throw error;
  }
}

function parse(certificate: string): unknown {
  if (text(certificate, 'a certificate').length > MAX_LENGTH) reject(TOO_LARGE);
  try {
    return JSON.parse(certificate.replace(/^\ufeff/, ''));
  } catch {
    return reject('the file is not JSON, or is cut short');
  }
}

function check(given: unknown): CertificateVerdict {
  if (object(given, 'a certificate').format !== 1) reject('this checker reads only certificates of format 1');
  const certificate = fields(given, ['format', 'instance', 'team', 'value', 'bound', 'proof'], 'the certificate');
  const [value, bound] = [amount(certificate.value, 'the value'), amount(certificate.bound, 'the bound')];
  const unit = amount(object(certificate.proof, 'the proof').unit, "the proof's unit");
  if (isZero(unit)) reject("the proof's unit cannot be 0");
  const model = new Model(certificate.instance, unit);

  const numbers = new Map(model.names.map((name, agent) => [name, agent]));
  const names = list(certificate.team, 'the team', (name) => text(name, 'a member'));
  const team = names.map((name) => numbers.get(name) ?? reject(`the team has ${quoted(name)}, who is no agent`));
  if (new Set(team).size < team.length) reject('the team has a member twice');
  const own = model.valueOf(team) ?? reject('the team has no contract within the budget and the rules');
  if (isBelow(own, value) || isBelow(value, own)) reject('the team does not have that value');
  if (isBelow(bound, value)) reject('the bound is below the value');

  const steps = checkProof(model, bound, certificate.proof);
  const [valueText, boundText] = [certificate.value, certificate.bound] as string[];
  return { valid: true, optimal: !isBelow(value, bound), team: names, value: valueText, bound: boundText, steps };
}
