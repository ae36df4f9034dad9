import { fourierStepping } from '../convolution/fourier-stepping';

export const forsythLabahn = fourierStepping({ name: 'forsyth-labahn', weights: 'linear' });
