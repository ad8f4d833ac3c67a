// Checks a certificate of Contract Lab. It needs nothing but Node: node verify.mjs certificate.json
import { readFileSync, statSync } from 'node:fs';
import { type CertificateVerdict, MAX_LENGTH, TOO_LARGE, verify } from './index.js';

function verdictOn(path: string): CertificateVerdict {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return { valid: false, reason: 'it is not a file' };
    return stats.size > MAX_LENGTH ? { valid: false, reason: TOO_LARGE } : verify(readFileSync(path, 'utf8'));
  } catch (error) {
    return { valid: false, reason: (error as Error).message };
  }
}

const paths = process.argv.slice(2);
if (paths.length !== 1) {
  console.error('Usage: node verify.mjs certificate.json');
  process.exit(2);
}
const verdict = verdictOn(paths[0]);
if (!verdict.valid) console.error(`Rejected: ${verdict.reason}.`);
else {
  console.log(verdict.optimal ? 'Verified: the team is optimal.' : 'Verified: no team passes the bound.');
  console.log(`team ${JSON.stringify(verdict.team)}\nvalue ${verdict.value}\nbound ${verdict.bound}`);
}
process.exitCode = verdict.valid ? 0 : 1;
