import { heedClock } from '../model/abandoning.js';
import type { Curve } from '../numbers/curves.js';
import type { OP, Program } from './program.js';
import type { Ranked } from './ranked/ranked.js';

/** Totals drift in their last digits as agents come and go, so a comparison overlooks this much. */
const DRIFT = 1e-12;
/** With more outputs than this, their total is updated and not added afresh. */
const FEW_OUTPUTS = 16;
const RECOUNT_EVERY = 256;

/** What one agent's move touches. */
interface Route {
  sums: Int32Array;
  weights: Float64Array;
  /** Four numbers for each slot: the slot, and where its operands are read. */
  code: Int32Array;
  outputs: Int32Array;
}

/**
 * A formula in plain floating point, for a team that changes one agent at a time. A move redoes only the slots that depend
 * on that agent, in a second bank of registers, so a move that is only tried has nothing to undo.
 */
export class Evaluator {
  /** Each slot's value for the team, and then its value after the move that was last tried. */
  readonly registers: Float64Array;
  private readonly bank: number;
  private readonly ops: Uint8Array;
  private readonly p: Float64Array;
  private readonly q: Float64Array;
  /** By sum, how many members it holds. A sum of none is exactly 0, whatever has drifted. */
  private readonly counts: Int32Array;
  private readonly routes: (Route | undefined)[] = [];
  private readonly codes = new Map<number[], Int32Array>();
  /** For each slot with a list on each route, the positions that the route changes. Its last operand says which. */
  private readonly movedInLists: number[][] = [];
  private readonly listed: Float64Array[] = [];
  private readonly whole: Int32Array;
  private total = 0;
  private moves = 0;

  constructor(private readonly program: Program) {
    const { slots, layout } = program;
    this.bank = slots.length;
    this.registers = new Float64Array(2 * slots.length);
    this.ops = Uint8Array.from(slots, ({ op }) => op);
    this.p = Float64Array.from(slots, ({ p }) => p);
    this.q = Float64Array.from(slots, ({ q }) => q);
    this.counts = new Int32Array(layout.sums.length);
    this.whole = this.compile([...slots.keys()].slice(layout.sums.length), []);
    this.evaluateAll();
  }

  value(): number {
    return this.total;
  }

  /** Stands for a team, or a mixture of teams, with these totals. From then on only `value` and `loss` are of use. */
  assume(totals: Float64Array): void {
    this.registers.set(totals);
    this.counts.fill(2);
    this.evaluateAll();
  }

  private evaluateAll(): void {
    const { registers, bank } = this;
    this.run(this.whole);
    registers.copyWithin(this.counts.length, bank + this.counts.length);
    this.recount();
  }

  gain(agent: number): number {
    return this.attempt(this.routeOf(agent), 1);
  }

  loss(agent: number): number {
    return -this.attempt(this.routeOf(agent), -1);
  }

  add(agent: number): void {
    this.move(this.routeOf(agent), 1);
  }

  remove(agent: number): void {
    this.move(this.routeOf(agent), -1);
  }

  private move(route: Route, direction: number): void {
    const { registers, bank, counts } = this;
    const { sums, code } = route;
    this.total += this.attempt(route, direction);
    for (let k = 0; k < sums.length; k++) {
      registers[sums[k]] = registers[bank + sums[k]];
      counts[sums[k]] += direction;
    }
    for (let k = 0; k < code.length; k += 4) registers[code[k]] = registers[bank + code[k]];
    const isDue = this.program.outputs.length <= FEW_OUTPUTS || ++this.moves % RECOUNT_EVERY === 0;
    if (isDue || !Number.isFinite(this.total)) this.recount();
  }

  private recount(): void {
    const { outputs } = this.program;
    let total = 0;
    for (let k = 0; k < outputs.length; k++) total += this.registers[outputs[k]];
    this.total = total;
  }

  /** Fills the second bank, and returns the change of the formula. */
  private attempt({ sums, weights, code, outputs }: Route, direction: number): number {
    const { registers, bank, counts } = this;
    for (let k = 0; k < sums.length; k++) {
      const sum = sums[k];
      registers[bank + sum] = counts[sum] + direction === 0 ? 0 : registers[sum] + direction * weights[k];
    }
    this.run(code);
    let change = 0;
    for (let k = 0; k < outputs.length; k++) change += registers[bank + outputs[k]] - registers[outputs[k]];
    return change;
  }

  private run(code: Int32Array): void {
    const { registers, bank, ops, p, q } = this;
    heedClock(code.length >> 3);
    for (let k = 0; k < code.length; k += 4) {
      const slot = code[k];
      const x = registers[code[k + 1]];
      const y = registers[code[k + 2]];
      let result: number;
      // Only literal cases compile to a jump table.
      switch (ops[slot]) {
        case 1 satisfies typeof OP.constant:
          result = (p[slot] + q[slot]) / 2;
          break;
        case 2 satisfies typeof OP.affine:
          result = p[slot] * x + q[slot];
          break;
        case 3 satisfies typeof OP.add:
          result = x + y;
          break;
        case 4 satisfies typeof OP.multiply:
          result = x * y;
          break;
        case 5 satisfies typeof OP.min:
          result = Math.min(x, y);
          break;
        case 6 satisfies typeof OP.max:
          result = Math.max(x, y);
          break;
        case 7 satisfies typeof OP.power:
          result = raised(x, p[slot]);
          break;
        case 8 satisfies typeof OP.exp:
          result = Math.exp(x);
          break;
        case 9 satisfies typeof OP.log:
          result = x > 0 ? Math.log(x) : Number.NaN;
          break;
        case 10 satisfies typeof OP.abs:
          result = Math.abs(x);
          break;
        case 11 satisfies typeof OP.floor:
          result = Math.floor(x + Math.min(0.25, DRIFT * Math.abs(x)));
          break;
        case 12 satisfies typeof OP.atLeast:
          result = x >= p[slot] ? 1 : 0;
          break;
        case 13 satisfies typeof OP.less:
          result = y - x > DRIFT * Math.abs(x) ? 1 : 0;
          break;
        case 14 satisfies typeof OP.equal:
          result = Math.abs(y - x) <= DRIFT * Math.abs(x) ? 1 : 0;
          break;
        case 15 satisfies typeof OP.choice:
          result = x !== 0 ? y : registers[code[k + 3]];
          break;
        case 17 satisfies typeof OP.divide:
          result = x / y;
          break;
        case 18 satisfies typeof OP.logProduct:
          result = x * Math.log(x);
          break;
        case 19 satisfies typeof OP.curve:
        case 22 satisfies typeof OP.logistic:
          result = (this.program.slots[slot].curve as Curve).at(x);
          break;
        case 20 satisfies typeof OP.top:
        case 21 satisfies typeof OP.chance_at_least:
          result = this.rankedAt(slot, x, this.movedInLists[code[k + 3]]);
          break;
        default:
          result = x ** y;
      }
      registers[bank + slot] = result;
    }
  }

  private rankedAt(slot: number, count: number, moved: number[]): number {
    const { registers, bank } = this;
    const { list, ranked } = this.program.slots[slot];
    heedClock(list.length);
    this.listed[slot] ??= new Float64Array(list.length);
    const values = this.listed[slot];
    for (let at = 0; at < list.length; at++) values[at] = registers[list[at]];
    for (const at of moved) values[at] = registers[bank + list[at]];
    return (ranked as Ranked).at(Math.round(count), values);
  }

  private routeOf(agent: number): Route {
    return this.routes[agent] ?? this.addRoute(agent);
  }

  private addRoute(agent: number): Route {
    const { layout } = this.program;
    const places = layout.places[agent] ?? [];
    const sums = places.map(([sum]) => sum);
    const { slots, outputs } = this.program.pathFrom(sums);
    const code = this.codes.get(slots) ?? this.compile(slots, sums);
    this.codes.set(slots, code);
    while (this.routes.length < agent) this.routes.push(undefined);
    const route = {
      sums: Int32Array.from(sums),
      weights: Float64Array.from(places, ([sum, position]) => layout.sums[sum].floats[position]),
      code,
      outputs: Int32Array.from(outputs),
    };
    this.routes[agent] = route;
    return route;
  }

  private compile(path: number[], sums: number[]): Int32Array {
    const isMoved = new Set(sums);
    const place = (operand: number) => (isMoved.has(operand) ? this.bank + operand : Math.max(0, operand));
    const code = new Int32Array(4 * path.length);
    for (let k = 0; k < path.length; k++) {
      const { a, b, c, list, ranked } = this.program.slots[path[k]];
      code[4 * k] = path[k];
      code[4 * k + 1] = place(a);
      code[4 * k + 2] = place(b);
      code[4 * k + 3] = ranked
        ? this.movedInLists.push([...list.keys()].filter((at) => isMoved.has(list[at]))) - 1
        : place(c);
      isMoved.add(path[k]);
    }
    return code;
  }
}

function raised(x: number, power: number): number {
  if (power === 0.5) return Math.sqrt(x);
  if (power === 2) return x * x;
  if (power === -1) return 1 / x;
  // This is several times quicker than `**`, and a few digits less exact.
  return x > 0 ? Math.exp(power * Math.log(x)) : x ** power;
}
