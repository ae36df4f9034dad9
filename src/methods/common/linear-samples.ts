import { type LocalValues, readCubic, Samples } from '../../numerics/samples';

/** Samples that are read by linear interpolation, which never overshoots. */
export class LinearSamples extends Samples {
  override read(x: number, out: LocalValues): void {
    const i = Math.max(this.first, Math.min(this.axis.cell(x), this.last - 1));
    readCubic(this.axis.nodes, i, this.values, i, 2, x, out);
    out.otherTerms = 0;
  }
}
