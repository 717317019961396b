#!/usr/bin/env node
const { existsSync } = process.getBuiltinModule('node:fs')

const present = (path) => existsSync(new URL(`../${path}`, import.meta.url))

// npm may have declined to run install scripts, so the first run builds what they would have. Where a prebuilt addon
// serves, build/ stays empty, and each start checks that the addon still fits.
const missing = Object.entries({ addon: 'build', bundle: 'out' }).filter(
  ([, folder]) => !present(`${folder}/.fingerprint`),
)
if (missing.length > 0) {
  const { build } = await import('../scripts/build-steps.js')
  const bareClone = present('.git') && !present('node_modules')
  await build([...(bareClone ? ['packages'] : []), ...missing.map(([step]) => step)])
}
// From Node 22 on, compiled code is kept for the next start.
process.getBuiltinModule('node:module').enableCompileCache?.()
await import('../out/main/cli.js')
