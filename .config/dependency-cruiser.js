const PLATFORM_FREE = '^core/(geometry|gcode|drawing|machine|planner|methods|control|jobs|tools|macros)/';
const PROTOCOL = '^core/service/protocol/';
/** These use neither Node nor the DOM. */
const LIBRARIES = 'node_modules/(zod|papaparse|flatbush|dxf|svg-pathdata|@xmldom/xmldom)/';

export default {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
    {
      name: 'platform-free',
      comment: 'These run in the service, in workers and in the screen alike.',
      severity: 'error',
      from: { path: [PLATFORM_FREE, PROTOCOL] },
      to: { pathNot: [PLATFORM_FREE, PROTOCOL, '^resources/machines/', LIBRARIES] },
    },
    {
      name: 'renderer-sees-protocol-only',
      severity: 'error',
      from: { path: '^renderer/' },
      to: { pathNot: ['^renderer/', PLATFORM_FREE, PROTOCOL, 'node_modules/'] },
    },
    {
      name: 'core-knows-no-screen',
      severity: 'error',
      from: { path: '^core/' },
      to: { path: '^(renderer|electron)/' },
    },
    {
      name: 'verifier-is-independent',
      comment: 'A fault in a planner must not be able to hide itself in the check.',
      severity: 'error',
      from: { path: '^core/planner/verifier/' },
      to: { path: '^core/planner/', pathNot: '^core/planner/(verifier/|trajectory\\.ts$)' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
  },
};
