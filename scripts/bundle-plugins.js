// Bundler plug-ins that shorten the start of each thread.

const COPY = /\?copy=([\w-]+)$/
const THREAD_ENTRY = /([\w-]+)\.worker\.ts$|\/(cli)\/index\.ts$/

/**
 * Gives each worker and the command line their own copies of the project's modules. Shared, they would come as dozens of
 * small chunks, which every thread loads anew at a millisecond each.
 */
export const ownCopies = {
  name: 'own-copies',
  enforce: 'pre',
  async resolveId(source, importer = '') {
    const [, ...names] = COPY.exec(importer) ?? THREAD_ENTRY.exec(importer) ?? []
    const copy = names.find(Boolean)
    if (!copy || !source.startsWith('.')) return null
    const resolved = await this.resolve(source, importer.split('?')[0], { skipSelf: true })
    return resolved?.id.endsWith('.ts') ? `${resolved.id}?copy=${copy}` : resolved
  },
}

/** One chunk for all that a thread loads at its start, and one for the rest of `hrd decode`. */
export const START_UP_CHUNKS = {
  groups: [
    { name: (id) => COPY.exec(id)?.[1].concat('-start') ?? null, tags: ['$initial'], priority: 1 },
    { name: 'cli-replay', test: /\/(cli\/run-in-terminal|cli\/stored-data|pass\/replay)\.ts\?copy=cli$/ },
  ],
}

/**
 * Takes Node's own modules without `import`, which reads every export of one and so loads all that it would have loaded
 * lazily: the streams and promises of `fs`, say, or Web Crypto.
 */
export const directBuiltins = {
  name: 'direct-builtins',
  renderChunk: (code) =>
    code.replace(
      /^import \{([^}]+)\} from ("node:[\w/]+");$/gm,
      (_, names, module) => `const {${names.replaceAll(' as ', ': ')}} = process.getBuiltinModule(${module});`,
    ),
}
