// The layout of docs/architecture.md, as rules for imports.

/** Each folder imports only those after it. */
const CORE = ['api', 'results', 'project', 'models', 'physics', 'simulation', 'numerics', 'language'];
const NATIVE = ['bench', 'run', 'devices', 'engine', 'files'];

const ELECTRON = '^electron$|node_modules/electron/';

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

const downwards = (top, folders) =>
  folders
    .slice(1)
    .map((folder, index) =>
      rule(
        `${top}-points-down`,
        `Within ${top}, imports go ${folders.join(' → ')}.`,
        { path: `^${top}/${folder}/` },
        { path: `^${top}/(${folders.slice(0, index + 1).join('|')})/` },
      ),
    );

export default {
  forbidden: [
    rule('no-cycles', 'Move what both need into a file of its own.', {}, { circular: true }),
    rule('resolves', 'The import leads nowhere.', {}, { couldNotResolve: true, pathNot: '^@webgpu/types$' }),
    rule(
      'known-folders',
      'A new folder needs its place in this file.',
      {},
      {
        path: '^(core|native)/[^/]+/',
        pathNot: `^(core/(${CORE.join('|')})|native/(${NATIVE.join('|')}))/`,
      },
    ),
    ...downwards('core', CORE),
    ...downwards('native', NATIVE),
    rule(
      'models-stand-alone',
      'What two models share belongs in core/physics.',
      { path: '^core/models/([^/]+)/' },
      { path: '^core/models/', pathNot: '^core/models/$1/' },
    ),
    rule(
      'only-the-registry-names-a-model',
      'Ask core/project/models.ts.',
      { pathNot: '^core/models/' },
      { path: '^core/models/[^/]+/' },
    ),
    rule(
      'core-is-pure',
      'It imports no other layer, Vue or Electron.',
      { path: '^core/' },
      { path: `^(native|electron|renderer|build)/|node_modules/(vue|pinia)/|${ELECTRON}` },
    ),
    rule(
      'no-node',
      'This code runs in a browser too.',
      { path: '^(core|renderer)/', pathNot: 'vite.config' },
      { dependencyTypes: ['core'] },
    ),
    rule(
      'native-is-below-the-services',
      'It imports core and assets only.',
      { path: '^native/' },
      { path: `^(electron|renderer|build)/|${ELECTRON}` },
    ),
    rule(
      'services-run-without-electron',
      'The command line uses them too.',
      { path: '^electron/(services|headless)/' },
      { path: ELECTRON },
    ),
    rule(
      'the-renderer-is-a-page',
      'The shell loads it by its address.',
      { path: '^electron/' },
      { path: '^renderer/' },
    ),
    rule(
      'the-renderer-is-sandboxed',
      'Go through the bridge.',
      { path: '^renderer/' },
      { path: `^(native|electron)/|${ELECTRON}` },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
