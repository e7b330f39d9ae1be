import type { ProbeRequest } from '../../../core/control/probing/requests.ts';
import { edgeViews, skewViews, toolLengthViews, zPlateViews } from './faces.ts';
import { boreViews, bossViews, heightMapViews, insideCornerViews, outsideCornerViews } from './features.ts';
import type { View } from './marks.ts';

export function viewsOf(request: ProbeRequest): View[] {
  switch (request.routine) {
    case 'toolLength':
      return toolLengthViews();
    case 'zPlate':
      return zPlateViews(request);
    case 'edge':
      return edgeViews(request);
    case 'outsideCorner':
      return outsideCornerViews(request);
    case 'insideCorner':
      return insideCornerViews(request);
    case 'bore':
      return boreViews();
    case 'boss':
      return bossViews(request);
    case 'skew':
      return skewViews(request);
    case 'heightMap':
      return heightMapViews(request);
  }
}
