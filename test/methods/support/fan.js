// The fan of Heng's thesis (appendix A): one of its four blades, turned three times by a right angle.
import { chainOf } from '../../../core/methods/fitters/chain.ts';
import { fitSegments } from '../../../core/methods/fitters/heng/segments.ts';

// prettier-ignore
const BLADE = [
  [-16.0688, -56.985], [-0.0562, -57.1575], [7.8712, -54.1838], [13.5113, -48.1388], [15.0488, -39.2062],
  [13.5863, -30.1613], [9.1125, -15.1537], [8.2125, -11.865], [8.415, -10.4175], [9.2025, -9.03], [10.5413, -8.3963],
  [12.0825, -8.3438], [13.5825, -8.5313], [15.165, -9.0975], [18.195, -10.6463], [25.59, -18.3188], [31.6463, -27.3038],
  [34.3387, -30.24], [37.6013, -32.4675], [41.3325, -33.5887], [45.1275, -33.24], [49.62, -30.2137],
];
const turned = ([x, y], quarters) => (quarters === 0 ? [x, y, 0] : turned([-y, x], quarters - 1));

const FAN_POINTS = Array.from({ length: 89 }, (_, i) => turned(BLADE[i % 22], Math.floor(i / 22)));

/** β1 after each segment, seven of them set by the author's eye. */
// prettier-ignore
const BETAS = [0.4516, 0.7761, 1.2829, 1, 0.6761, 0.4, 2, 1.7025, 1.8791, 0.4, 2.4056, 1, 1.5, 0.4544, 0.3781, 4, 0.7434];

export const fanSegments = () => fitSegments(FAN_POINTS, chainOf(FAN_POINTS).distances, BETAS);
