import { monotoneIntegration } from '../fourier/monotone-integration';
import { recipe } from './recipe';

export const zhouDang2024 = recipe('monotoneIntegration', monotoneIntegration, { name: 'zhou-dang-2024' });
