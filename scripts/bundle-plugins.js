// Bundler plug-ins that shorten the start of each thread.

/**
 * Gives each worker its own copy of the project's modules, and so one file. Shared, they would come as dozens of small
 * chunks, which every thread loads anew at a millisecond each.
 */
export const oneFilePerWorker = {
  name: 'one-file-per-worker',
  enforce: 'pre',
  async resolveId(source, importer) {
    const worker = /\?worker-copy=([\w-]+)$/.exec(importer ?? '') ?? /([\w-]+)\.worker\.ts$/.exec(importer ?? '')
    if (!worker || !source.startsWith('.')) return null
    const resolved = await this.resolve(source, importer?.split('?')[0], { skipSelf: true })
    return resolved?.id.endsWith('.ts') ? `${resolved.id}?worker-copy=${worker[1]}` : resolved
  },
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
