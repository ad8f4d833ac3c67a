/** An algorithm will not run on this instance. The message says why. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
}
