/** The line grows steep as the estimate falls from this multiple of the least marginal allowed. */
const MARGIN = 1.25;
const STEEPNESS = 8;

/**
 * Lines under an agent's rate·α as a function of their marginal m, in the form `due` − `slope`·m. Usually it is the tangent to
 * c/m at an estimate. Within a range of equal pay α is at least `floor`, and m must reach c/`ceiling`, so any line that falls
 * from that corner will do.
 */
export class ShareLines {
  floor = 0;
  ceiling = Infinity;
  // After `draw`.
  slope = 0;
  due = 0;
  share = 0;

  draw(cost: number, estimate: number, rate: number): void {
    if (this.ceiling === Infinity) {
      this.slope = cost && (rate * cost) / (estimate * estimate);
      this.due = 2 * this.slope * estimate;
      this.share = cost && cost / estimate;
      return;
    }
    const least = cost / this.ceiling;
    this.slope = cost && ((rate * cost) / (least * least)) * STEEPNESS * Math.max(0, MARGIN - estimate / least);
    this.due = (rate * this.floor + this.slope * least) * (1 - 1e-13);
    this.share = this.floor;
  }
}
