// For each routine: what its form asks, where the probe must start, and the request that the answers make.
import type { ProbeRequest } from '../../core/control/probing/requests.ts';
import type { ChoiceName, Choices, FieldName, Figures } from './fields.ts';

export interface Form {
  /** Row by row. */
  readonly choices: readonly (readonly ChoiceName[])[];
  readonly fields: readonly FieldName[];
  readonly request: ProbeRequest;
  /** What the operator does first. */
  readonly placing: string;
  /** What the routine then does. */
  readonly effect: string;
  readonly advice?: string;
}

const HEADINGS = {
  right: { axis: 0, direction: 1, face: 'left', name: 'X' },
  left: { axis: 0, direction: -1, face: 'right', name: 'X' },
  back: { axis: 1, direction: 1, face: 'front', name: 'Y' },
  front: { axis: 1, direction: -1, face: 'back', name: 'Y' },
} as const;

export function formFor(choices: Choices, figures: Figures, workSystem: string): Form {
  const { searchFeed, touchFeed, travelFeed, backOff, search, stylusDiameter, depth } = figures;
  const pace = { searchFeed, touchFeed, travelFeed, backOff };
  const { axis, direction, face, name } = HEADINGS[choices.heading];
  const withZ = choices.zeroes === 'xyz';
  const topWith = (thickness: number): { search: number; thickness: number } | undefined =>
    withZ ? { search: figures.searchDown, thickness } : undefined;
  const zeroed = `${workSystem} ${withZ ? 'X, Y and Z' : 'X and Y'}`;

  function corner(): Form {
    const advice = 'If the work does not lie square, probe its skew first.';
    const shared = { pace, stylusDiameter, wall: figures.cornerWall, corner: choices.corner };
    const top = topWith(figures.cornerThickness);
    const rows = [['side', 'zeroes'], ['corner']] as const;
    const zFields = withZ ? (['searchDown', 'cornerThickness'] as const) : [];
    if (choices.side === 'inside') {
      return {
        choices: rows,
        fields: ['stylusDiameter', 'search', 'cornerWall', ...zFields],
        request: { routine: 'insideCorner', ...shared, search, top },
        placing: 'Jog the tip into the pocket, near the corner and clear of the floor.',
        effect: `It touches ${withZ ? 'the floor and ' : ''}both walls, and zeroes ${zeroed} in the corner.`,
        advice,
      };
    }
    return {
      choices: rows,
      fields: ['stylusDiameter', 'stepOut', 'depth', 'cornerWall', ...zFields],
      request: { routine: 'outsideCorner', ...shared, stepOut: figures.stepOut, depth, top },
      placing: 'Jog the tip just above the corner, a little inside both edges.',
      effect: `It touches ${withZ ? 'the top and ' : ''}both sides, and zeroes ${zeroed} at the corner.`,
      advice,
    };
  }

  switch (choices.routine) {
    case 'zPlate':
      return {
        choices: [],
        fields: ['plateThickness', 'searchDown'],
        request: { routine: 'zPlate', pace, search: figures.searchDown, thickness: figures.plateThickness },
        placing: 'Lay the plate on the work, clip on the lead, and jog the tip above it.',
        effect: `It touches the plate, and zeroes ${workSystem} Z under it.`,
        advice: 'Afterwards, take the plate and the lead away before the spindle starts.',
      };
    case 'edge':
      return {
        choices: [['heading']],
        fields: ['stylusDiameter', 'search', 'edgeWall'],
        request: { routine: 'edge', pace, axis, direction, search, stylusDiameter, wall: figures.edgeWall },
        placing: `Jog the tip beside the work's ${face} edge, below its top.`,
        effect: `It touches the edge, and zeroes ${workSystem} ${name} on it.`,
      };
    case 'corner':
      return corner();
    case 'bore':
      return {
        choices: [],
        fields: ['stylusDiameter', 'boreDiameter'],
        request: { routine: 'bore', pace, stylusDiameter, diameter: figures.boreDiameter },
        placing: 'Jog the tip into the bore, near its middle.',
        effect: `It touches across X, Y and X again, and zeroes ${workSystem} X and Y at the centre.`,
        advice: 'To calibrate, probe a ring gauge, and take what it reads too large off the stylus diameter.',
      };
    case 'boss': {
      const { bossDiameter: diameter, clearance } = figures;
      return {
        choices: [['zeroes']],
        fields: ['stylusDiameter', 'bossDiameter', 'clearance', 'depth', ...(withZ ? (['searchDown'] as const) : [])],
        request: { routine: 'boss', pace, stylusDiameter, diameter, clearance, depth, top: topWith(0) },
        placing: 'Jog the tip just above the boss, near its middle.',
        effect: `It touches ${withZ ? 'the top and ' : ''}all four sides, and zeroes ${zeroed} at the centre.`,
        advice:
          'The clearance must be more than the start is off the centre. Without Z, the depth counts from the start.',
      };
    }
    case 'skew':
      return {
        choices: [['heading']],
        fields: ['search', 'spacing'],
        request: { routine: 'skew', pace, axis, direction, search, spacing: figures.spacing },
        placing: `Jog the tip beside the ${face} edge, near its ${axis === 0 ? 'front' : 'left'} end.`,
        effect: `It touches the edge in two places, and turns ${workSystem} to match.`,
        advice: 'The zero stays where it is, so find it afterwards with Corner or Edge. Undo takes the rotation back.',
      };
    case 'toolLength':
      return {
        choices: [],
        fields: [],
        request: { routine: 'toolLength' },
        placing: 'Put the tool in, and clear the way to the tool setter.',
        effect: 'The tool rises, crosses at full speed and touches the setter. Its length goes into the tool table.',
      };
    case 'heightMap': {
      const { fromX, fromY, toX, toY, columns, rows, mapClearance: clearance, mapDepth } = figures;
      const area = { from: [fromX, fromY], to: [toX, toY], columns, rows } as const;
      return {
        choices: [],
        fields: ['fromX', 'toX', 'columns', 'fromY', 'toY', 'rows', 'mapClearance', 'mapDepth'],
        request: { routine: 'heightMap', pace, ...area, clearance, depth: mapDepth },
        placing: 'Set Z zero on the surface, then jog the tip above any clamps.',
        effect: 'It touches every point of the grid. Jobs then follow the surface.',
        advice: 'After a tool change, set Z zero again inside this area.',
      };
    }
  }
}
