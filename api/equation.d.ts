// The types behind dist/equation.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export { solveEquation };

export type { End, Equation, EquationOptions, EquationSolution, Factor, Field };

type End =
  | number
  | {
      at: number;
      value: Field;
    };

interface Equation {
  factors: readonly [Factor] | readonly [Factor, Factor];
  correlation?: Field;
  maturity: number;
  payoff: Field;
  discount?: Field;
  cashFlow?: Field;
  exercise?:
    | 'european'
    | 'american'
    | {
        times: readonly number[];
      };
  exerciseValue?: Field;
  jumps?: {
    density(y: number): number;
    kind: 'additive' | 'proportional';
  };
}

interface EquationOptions {
  tolerance?: number;
  range?: Interval | readonly Interval[];
  maxWork?: number;
  timeLimit?: number;
}

interface EquationSolution {
  value: number;
  errorEstimate: number;
  converged: boolean;
  tolerance: number;
  gradient: number[];
  hessian: number[][];
  theta: number;
  at(point: readonly number[]): number;
  grid: {
    axes: {
      name: string;
      nodes: Float64Array;
    }[];
    values: Float64Array;
  };
  diagnostics: Diagnostics;
}

interface Factor {
  start: number;
  drift: Field;
  volatility: Field;
  lower?: End;
  upper?: End;
  kinks?: readonly number[];
}

type Field = number | ((...factorsThenTime: number[]) => number);

declare function solveEquation(equation: Equation, options?: EquationOptions): EquationSolution;
