import { Axis } from '../../numerics/samples';

/** What the survey of a factor found at one place. */
export interface Station {
  at: number;
  /** The length that is one unit of the mesh's coordinate there: about a standard deviation, and more far out. */
  scale: number;
  /** The share of `scale` over which diffusion smooths a kink. */
  smoothing: number;
  /** About minus the logarithm of the chance that the factor gets there. */
  action: number;
  /** The logarithm of that chance times what is paid there. */
  importance: number;
}

/** The coordinate z with dx/dz = scale, where the scale is linear between stations. It is Lamperti's, made smooth. */
export class ScaleMap {
  private readonly places: Axis;
  private readonly coordinates: Axis;

  /** z is zero at `origin`. */
  constructor(
    readonly stations: readonly Station[],
    origin: number,
  ) {
    this.places = new Axis(Float64Array.from(stations, ({ at }) => at));
    const coordinates = new Float64Array(stations.length);
    for (let k = 1; k < stations.length; k++)
      coordinates[k] = coordinates[k - 1] + this.lengthFrom(k - 1, stations[k].at);
    this.coordinates = new Axis(coordinates);
    const shift = this.coordinateOf(origin);
    coordinates.forEach((z, k) => (coordinates[k] = z - shift));
  }

  coordinateOf(x: number): number {
    const k = this.places.cell(x);
    return this.coordinates.nodes[k] + this.lengthFrom(k, x);
  }

  placeOf(z: number): number {
    const k = this.coordinates.cell(z);
    const { at, scale } = this.stations[k];
    const length = z - this.coordinates.nodes[k];
    const growth = this.slope(k) * length;
    return at + scale * length * (growth ? Math.expm1(growth) / growth : 1);
  }

  nearest(x: number): Station {
    return this.stations[this.places.nearest(x)];
  }

  private lengthFrom(k: number, x: number): number {
    const { at, scale } = this.stations[k];
    const growth = (this.slope(k) * (x - at)) / scale;
    return ((x - at) / scale) * (growth ? Math.log1p(growth) / growth : 1);
  }

  private slope(k: number): number {
    const { stations } = this;
    return (stations[k + 1].scale - stations[k].scale) / (stations[k + 1].at - stations[k].at);
  }
}
