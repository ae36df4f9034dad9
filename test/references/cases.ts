import { readFileSync } from 'node:fs';
import type { PricingRequest } from '../../src/index';

export type Field = 'price' | 'delta' | 'gamma' | 'theta' | 'vega' | 'rho' | 'xva' | 'exerciseBoundary';
type Figures<Figure> = { price: number } & Partial<Record<Field, Figure>>;

export interface ReferenceCase {
  id: string;
  request: PricingRequest;
  expected: Figures<number | number[] | number[][]>;
  /** How far each expected figure may itself be from the exact one. */
  uncertainty: Figures<number>;
}

/** Reads one of the files in `data/`, which hold a case a line. */
export function readCases(
  name:
    | 'diffusion'
    | 'american-chain'
    | 'jumps'
    | 'stochastic-volatility'
    | 'multi-asset'
    | 'asian'
    | 'nonlinear'
    | 'convertible',
): ReferenceCase[] {
  const lines = readFileSync(new URL(`data/${name}.jsonl`, import.meta.url), 'utf8');
  return lines
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as ReferenceCase);
}

export const spotOf = ({ market }: PricingRequest): number => Math.max(...[market.spot].flat());

export const scaleOf = (request: PricingRequest): number =>
  request.contract.type === 'digital' && request.contract.pays !== 'asset'
    ? (request.contract.cash ?? 1)
    : 'face' in request.contract
      ? request.contract.face
      : spotOf(request);

export const withSpot = (request: PricingRequest, spot: number): PricingRequest => ({
  ...request,
  market: { ...request.market, spot },
});
