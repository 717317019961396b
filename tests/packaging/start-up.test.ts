// Each file and library that a thread loads costs start-up time, and one careless import brings in a hundred modules.
import { readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { expect, test } from 'vitest'

/** The file and all that it imports at once, by path. */
function loadedWith(path, loaded = new Map()) {
  if (loaded.has(path)) return loaded
  loaded.set(path, readFileSync(path, 'utf8'))
  for (const [, name] of loaded.get(path).matchAll(/^import (?:.+ from )?"(.+)";$/gm)) {
    if (name.startsWith('.')) loadedWith(join(dirname(path), name), loaded)
    else expect(name, `imported by ${basename(path)}`).toMatch(/^node:/)
  }
  return loaded
}

test.each(['cli', 'decode.worker', 'recording.worker'])('%s starts from a few files, without zod', (name) => {
  const loaded = loadedWith(join(import.meta.dirname, `../../out/main/${name}.js`))
  expect(loaded.size).toBeLessThanOrEqual(3)
  for (const [path, code] of loaded) expect(code.includes('$ZodType'), basename(path)).toBe(false)
})
