import { URI, UriUtils } from 'langium';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { Host } from '../../base/host.js';
import { shownPath } from '../../data/locate.js';

/** Writes an export, but never over its inputs. False if only the client can reach the place. */
export function saveExport(host: Host, target: string, text: string, inputs: string[]): boolean {
  const refusal = (reason: string) =>
    new ResponseError(LSPErrorCodes.RequestFailed, `cannot write ${shownPath(target)}: ${reason}.`);
  if (/\.pdf$/i.test(target)) throw refusal('an export is no PDF. Open the report in a browser, and print it to one');
  if (/\.contract$/i.test(target)) throw refusal("that is a model's name");
  if (inputs.some((input) => UriUtils.equals(URI.parse(input), URI.parse(target))))
    throw refusal('it is the model or one of its data files');
  try {
    return host.save?.(target, text, inputs) ?? false;
  } catch (error) {
    throw refusal((error as Error).message);
  }
}
