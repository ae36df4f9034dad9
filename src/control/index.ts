export type { Progress } from './progress';
