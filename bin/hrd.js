#!/usr/bin/env node
import { existsSync } from 'node:fs'

const present = (path) => existsSync(new URL(path, import.meta.url))

// npm may have declined to run install scripts, so the first run builds what they would have.
if (!present('../out/main/cli.js')) {
  await import('../scripts/prepare.js')
} else if (!present('../build/Release/hrd.node')) {
  const { buildAddon } = await import('../scripts/build-addon.js')
  console.error('Compiling the signal kernels, once…')
  try {
    buildAddon()
  } catch (error) {
    console.error(error.message)
    process.exit(1)
  }
}
await import('../out/main/cli.js')
