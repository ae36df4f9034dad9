// Solvers for options on one asset or two. `../witnesses.mjs` describes what a solver is.
import { marketsOf, perAsset } from '../geometric.mjs';
import { claimsOf, featuresOf } from './claims.mjs';
import { choiceCount, varianceMesh } from './dynamics.mjs';
import { datesOf, spotDesign, stepCount, totalSteps, travelOf } from './layout.mjs';
import { marchClaims } from './march.mjs';
import { createMesh } from './mesh.mjs';
import { assetSpace, pairSpace, withoutEscrow } from './spaces.mjs';

const LINE = { density: 1.2, steps: 7 };
const PLANE = { density: 0.75, steps: 4 };

/** Deviations of drift beyond which fixed nodes distort a narrow payoff, in a way that finer ones show only late. */
const FARTHEST_TRAVEL = 6;
const suitsFixedNodes = (request, travel) =>
  travel < FARTHEST_TRAVEL ||
  (['vanilla', 'straddle', 'forward'].includes(request.contract.type) && choiceCount(request) === 1);

function outline(request) {
  const claims = claimsOf(request.contract);
  const features = featuresOf(claims);
  return { claims, ...features, dates: datesOf(request, features.times, features.horizon) };
}

function march(request, spaceOn, steps, fineness) {
  const { claims, dates, horizon, closesIn } = outline(request);
  const stepsOver = (from, to) => fineness * stepCount(request, from, to, horizon, steps);
  return marchClaims(claims, spaceOn(dates), dates, stepsOver, closesIn);
}

function assetSolver(base, moving) {
  const { claims, dates, horizon, ...features } = outline(base);
  const { model } = base;
  const isPlane = model.v0 !== undefined;
  const { density, steps } = isPlane ? PLANE : LINE;
  const design = spotDesign(withoutEscrow(base), dates, {
    ...features,
    closesIn: features.closesIn && !isPlane,
    moving,
    density,
  });
  const meshes = (fineness) => ({
    mesh: createMesh(design, fineness),
    variances: isPlane ? varianceMesh(model, horizon, 0.9, fineness) : undefined,
  });
  const { mesh, variances } = meshes(1);
  const effort =
    (isPlane ? 3 * variances.nodes.length : choiceCount(base)) * (model.jumps?.stdDev ? (isPlane ? 1.7 : 3) : 1);
  const work = effort * claims.length * mesh.nodes.length * totalSteps(base, dates, steps);
  return {
    name: `${isPlane ? 'two-factor' : 'one-factor'} differences${moving ? ' on moving nodes' : ''}`,
    work: (fineness) => work * fineness ** (isPlane ? 3 : 2),
    solve: (request, fineness) =>
      march(request, (own) => assetSpace(request, own, { ...meshes(fineness), moving, fineness }), steps, fineness),
  };
}

/** Under a strong drift, moving nodes suit most contracts, and fixed ones an exercise boundary. */
export function assetSolvers(request) {
  const { dates, canMove, isAmerican } = outline(request);
  const travel = travelOf(withoutEscrow(request), dates);
  const moving = canMove && travel > 2 ? [true] : [];
  const isNear = travel < FARTHEST_TRAVEL;
  const fixed = suitsFixedNodes(request, travel) && (isNear || isAmerican || !canMove) ? [false] : [];
  const frames = isAmerican && isNear ? [...fixed, ...moving] : [...moving, ...fixed];
  return frames.map((moving) => assetSolver(request, moving));
}

export function pairSolver(base) {
  const { claims, dates, kinks, barriers } = outline(base);
  const { contract, market, model } = base;
  // On the least or the greatest both axes have the same nodes, so that every kink lies on some.
  const isShared = !contract.underlying.weights && contract.underlying !== 'geometric';
  const assets = marketsOf(market).map((own, i) => ({
    market: own,
    model: { volatility: perAsset(model.volatility, market)[i] },
  }));
  if (!assets.every((own) => suitsFixedNodes(base, travelOf(own, dates)))) return undefined;
  const designs = assets.map((own) => {
    return spotDesign(own, dates, {
      kinks: isShared ? kinks : [],
      barriers: isShared ? barriers : [],
      density: isShared ? 0.4 : 1.8,
    });
  });
  const shared = {
    ...designs[0],
    low: Math.min(...designs.map(({ low }) => low)),
    high: Math.max(...designs.map(({ high }) => high)),
    centres: designs.flatMap(({ centres }) => centres),
  };
  const meshes = (fineness) => designs.map((design) => createMesh(isShared ? shared : design, fineness));
  const work = meshes(1).reduce(
    (product, { nodes }) => product * nodes.length,
    2 * claims.length * totalSteps(base, dates, 3),
  );
  return {
    name: 'two-asset differences',
    work: (fineness) => work * fineness ** 3,
    solve: (request, fineness) => march(request, () => pairSpace(request, meshes(fineness)), 3, fineness),
  };
}
