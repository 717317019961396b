// The lint rule that keeps imports running downward and out of circles.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'

const SOURCE = resolve(import.meta.dirname, '../src')

/** Top to bottom. A folder may import those after it. */
const FLOORS = [
  ...[
    'desktop',
    'cli',
    'server',
    'station',
    'commissioning',
    'sources',
    'chain',
    'products',
    'pointing',
    'rotator',
  ].map((name) => `main/${name}`),
  ...['simulator', 'recordings', 'instruments', 'ccsds', 'orbit', 'system'].map((name) => `main/${name}`),
  'native',
  'shared',
]
const SANDBOXED = ['renderer', 'preload']
const MAY_IMPORT_ELECTRON = ['main/desktop', 'preload']

function floorOf(file) {
  const [first, second] = relative(SOURCE, file).split(sep)
  return first === 'main' ? `main/${second}` : first
}

function mayImport(from, to) {
  if (from === to) return true
  if (SANDBOXED.includes(from)) return to === 'shared'
  return FLOORS.includes(from) && FLOORS.indexOf(to) > FLOORS.indexOf(from)
}

function locate(from, specifier) {
  const path = resolve(dirname(from), specifier)
  return [`${path}.ts`, join(path, 'index.ts')].find(existsSync) ?? path
}

const importsByFile = new Map()
function importsOf(file) {
  if (!importsByFile.has(file)) {
    const text = /\.(ts|vue)$/.test(file) && existsSync(file) ? readFileSync(file, 'utf8') : ''
    const specifiers = [...text.matchAll(/(?:from |import\()'(\.[^']*)'/g)]
    importsByFile.set(
      file,
      specifiers.map((match) => locate(file, match[1])),
    )
  }
  return importsByFile.get(file)
}

function reaches(file, goal, seen = new Set()) {
  if (file === goal) return true
  if (seen.has(file)) return false
  seen.add(file)
  return importsOf(file).some((next) => reaches(next, goal, seen))
}

function faultOf(file, specifier) {
  const from = floorOf(file)
  if (specifier === 'electron' && !MAY_IMPORT_ELECTRON.includes(from)) return `${from} may not import electron.`
  if (specifier.startsWith('node:') && [...SANDBOXED, 'shared'].includes(from)) return `${from} runs without Node.`
  if (!specifier.startsWith('.')) return null
  const target = locate(file, specifier)
  if (!mayImport(from, floorOf(target))) return `${from} may not import ${floorOf(target)}.`
  return reaches(target, file) ? `${specifier} leads back to this file.` : null
}

export const layers = {
  create(context) {
    const check = (node) => {
      const message = typeof node.source?.value === 'string' && faultOf(context.filename, node.source.value)
      if (message) context.report({ node, message })
    }
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check }
  },
}
