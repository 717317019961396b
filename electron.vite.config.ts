import { readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { directBuiltins, ownCopies, START_UP_CHUNKS } from './scripts/bundle-plugins.js'

/** Every `NAME.worker.ts` becomes `out/main/NAME.worker.js`, where `startWorker` looks for it. */
const workers = readdirSync('src/main', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.worker.ts'))
  .map((path) => [basename(path, '.ts'), join('src/main', path)])

export default defineConfig({
  main: {
    plugins: [ownCopies, directBuiltins],
    build: {
      // The command line and the workers also run on plain Node, which may be older than Electron's.
      target: 'node20.19',
      // zod comes as a hundred files, and loading them in each thread would cost more than decoding a second of signal.
      externalizeDeps: { exclude: ['zod', 'commander'] },
      rolldownOptions: {
        input: { desktop: 'src/main/desktop/index.ts', cli: 'src/main/cli/index.ts', ...Object.fromEntries(workers) },
        output: { codeSplitting: START_UP_CHUNKS },
      },
    },
  },
  // A sandboxed preload script cannot be an ES module.
  preload: { build: { externalizeDeps: false, rolldownOptions: { output: { format: 'cjs' } } } },
  renderer: { plugins: [vue()], build: { minify: true } },
})
