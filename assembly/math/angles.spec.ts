import { angleOf, lastCosine, lastSine, turn } from './angles';

describe('angles', () => {
  it('turns through every quadrant, near and far', () => {
    let worst: f64 = 0;
    for (let k = -2000; k <= 2000; k++) {
      const near = 0.0037 * k;
      const far = 41.3 * k;
      turn(f64x2(near, far));
      worst = max(worst, abs(f64x2.extract_lane(lastCosine(), 0) - Math.cos(near)));
      worst = max(worst, abs(f64x2.extract_lane(lastSine(), 0) - Math.sin(near)));
      worst = max(worst, abs(f64x2.extract_lane(lastCosine(), 1) - Math.cos(far)));
      worst = max(worst, abs(f64x2.extract_lane(lastSine(), 1) - Math.sin(far)));
    }
    expect(worst).toBeLessThan(5e-16);
  });

  it('finds the angle of a point to a few units in the last place, however small', () => {
    let worst: f64 = 0;
    for (let k = -1000; k < 1000; k++) {
      const x = 3 * Math.cos(0.00314 * (k + 0.5));
      const y = 3 * Math.sin(0.00314 * (k + 0.5));
      const angles = angleOf(f64x2.splat(x), f64x2(y, 1e-12 * y));
      worst = max(worst, abs(f64x2.extract_lane(angles, 0) / Math.atan2(y, x) - 1));
      worst = max(worst, abs(f64x2.extract_lane(angles, 1) / Math.atan2(1e-12 * y, x) - 1));
    }
    expect(worst).toBeLessThan(1e-15);
  });
});
