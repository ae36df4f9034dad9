import { fourierStepping } from '../fourier/fourier-stepping';
import { recipe } from './recipe';

export const forsythLabahn = recipe('fourierStepping', fourierStepping, { name: 'forsyth-labahn', weights: 'linear' });
