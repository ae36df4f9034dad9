import { monotoneIntegration } from '../convolution/monotone-integration';

export const zhouDang2024 = monotoneIntegration({ name: 'zhou-dang-2024' });
