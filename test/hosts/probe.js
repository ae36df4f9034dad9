// Uses every engine and every entry that it is given. It imports nothing, so that each host can load it its own way.
const market = { spot: 100, rate: 0.05 };
const model = { type: 'black-scholes', volatility: 0.2 };
const vanilla = (right, terms) => ({ type: 'vanilla', right, strike: 100, maturity: 1, ...terms });
const put = { contract: vanilla('put', { exercise: 'american' }), market, model };
const merton = { type: 'merton', volatility: 0.15, jumps: { intensity: 0.1, mean: -0.9, stdDev: 0.45 } };

const requests = {
  put,
  call: { contract: vanilla('call'), market, model },
  // The same call: a dividend too small to matter takes it to the sliding grid.
  sliding: {
    contract: vanilla('call', { exercise: 'american' }),
    market: { ...market, dividends: [{ time: 0.5, amount: 1e-6 }] },
    model,
  },
  fourier: { contract: vanilla('call', { maturity: 0.25 }), market, model: merton },
  jumps: { contract: vanilla('put', { maturity: 0.25, exercise: 'american' }), market, model: merton },
  heston: {
    contract: vanilla('put', { strike: 10, maturity: 0.25, exercise: 'american' }),
    market: { spot: 10, rate: 0.1 },
    model: { type: 'heston', v0: 0.0625, kappa: 5, theta: 0.16, volOfVol: 0.9, correlation: 0.1 },
  },
  certain: { contract: vanilla('call'), market, model: { ...model, volatility: 0 } },
  asian: {
    contract: { type: 'asian', right: 'call', strike: 2, maturity: 1 },
    market: { spot: 2, rate: 0.05 },
    model: { ...model, volatility: 0.5 },
  },
  convertible: { contract: { type: 'convertible', maturity: 1, face: 100, conversionRatio: 1 }, market, model },
  exchange: {
    contract: vanilla('call', { strike: 0, underlying: { weights: [1, -1] } }),
    market: { spot: [100, 100], rate: 0.05 },
    model: { ...model, volatility: [0.2, 0.2], correlation: 0.5 },
  },
};
const tolerance = 1e-3;
const positions = [{ request: put, quantity: 1 }];
const scenarios = [{ spotReturn: -0.2, days: 365 }];

function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    return error;
  }
}

async function onPool({ createPool }, book) {
  const pool = createPool({ size: 1 });
  try {
    return [...(await pool.priceMany(book, { tolerance })), await pool.revalue(positions, scenarios)];
  } finally {
    await pool.close();
  }
}

export async function probe({
  freebound,
  methods,
  kernels,
  control,
  obstacle,
  chain,
  quotes,
  calibration,
  risk,
  equation,
  pool,
}) {
  const { impliedVolatility, price, PricingError, solve } = freebound;
  const report = {};
  for (const [name, request] of Object.entries(requests)) report[name] = price(request, { tolerance }).price;
  report.solved = solve(put, { tolerance }).at({ spot: 100 }).price;
  report.implied = impliedVolatility({ contract: put.contract, market }, 6.0903706).volatility;
  report.vanna = price(requests.call, { greeks: ['vanna'] }).vanna;
  report.recipe = price(put, { tolerance, method: methods.recipes['christara-leung'] }).price;

  const [lower, diagonal, upper] = [Float64Array.of(0, -1), Float64Array.of(2, 2), Float64Array.of(-1, 0)];
  report.kernels = kernels.factorTridiagonal({ lower, diagonal, upper }).solve(Float64Array.of(3, 0))[0];
  const saver = { horizon: 2, periods: 2, wealth: 100, rate: 0.01, drift: 0.07, model };
  report.control = control.allocate({ ...saver, targetMean: 108 }).mean;
  const side = { min: 0, max: 1 };
  const membrane = { domain: [{ x: side, y: side }], source: -1, lower: -1 };
  report.obstacle = obstacle.solveObstacle(membrane, { tolerance: 1e-2 }).energy;
  const listed = chain.createChain({ strike: [100], maturity: [1], right: ['put'], exercise: 'american' }, market);
  report.chain = listed.price([0.2]).price[0];
  report.quotes = quotes.readQuotes('Expiry;Strike;Type;Price\n19. März 2027;100;Put;"2,35 €"').mid[0];
  report.risk = risk.revalue(positions, scenarios).total[0];
  const share = { start: 100, lower: 0, drift: (s) => 0.05 * s, volatility: (s) => 0.2 * s };
  const byFunctions = { factors: [share], maturity: 1, discount: 0.05, payoff: (s) => Math.max(100 - s, 0) };
  report.equation = equation.solveEquation({ ...byFunctions, exercise: 'american' }, { tolerance }).value;
  const smile = { strike: [90, 100, 110], maturity: [1, 1, 1], right: ['put', 'call', 'call'] };
  report.surface = calibration.fitSurface(smile, { volatility: [0.2, 0.2, 0.2] }, market).impliedVolatility(105, 0.5);

  const refusals = [
    outcomeOf(() => price({ ...put, market: { ...market, spot: -1 } })),
    outcomeOf(() => methods.convergence(put, 1)),
    outcomeOf(() => kernels.factorTridiagonal({})),
    outcomeOf(() => control.allocate({})),
    outcomeOf(() => obstacle.solveObstacle({})),
    outcomeOf(() => chain.createChain({}, market)),
    outcomeOf(() => quotes.readQuotes(1)),
    outcomeOf(() => calibration.impliedMarket({}, {}, market)),
    outcomeOf(() => risk.revalue(1)),
    outcomeOf(() => equation.solveEquation({})),
  ];
  if (pool) {
    const [valuation, refusal, revalued] = await onPool(pool, [put, {}]);
    report.pool = valuation.price;
    report.pooledRisk = revalued.total[0];
    refusals.push(refusal);
  }
  report.foreignErrors = refusals.filter((error) => !(error instanceof PricingError)).map(String);
  return report;
}
