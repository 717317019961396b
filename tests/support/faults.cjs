// Loaded into every thread of a station under test. A fault is on while a file of its name is in HRD_TEST_FAULTS:
//   disk-low      the disk has a megabyte left, but takes every write
//   disk-full     every write fails, until the pass gives up its reserve
//   read-only     no folder can be made
//   NAME.worker   that worker throws when it next has something to say
const fs = process.getBuiltinModule('node:fs')
const { basename, dirname, join } = process.getBuiltinModule('node:path')

const isOn = (name) => fs.existsSync(join(process.env.HRD_TEST_FAULTS, name))
const failure = (code) => Object.assign(new Error(`${code}: injected`), { code })

function before(owner, name, check) {
  const real = owner[name]
  owner[name] = function (...values) {
    const error = check(...values)
    if (error && owner === fs.promises) return Promise.reject(error)
    if (error) throw error
    return real.apply(this, values)
  }
}

const whenFull = (applies) => (target) => isOn('disk-full') && applies(target) && failure('ENOSPC')
const isReserved = (path) => fs.existsSync(join(dirname(String(path)), '.hrd-reserve'))
for (const name of ['writeSync', 'writevSync']) {
  before(
    fs,
    name,
    whenFull((descriptor) => fs.fstatSync(descriptor).isFile()),
  )
}
before(fs.promises, 'appendFile', whenFull(isReserved))
before(
  fs.promises,
  'open',
  whenFull((path) => String(path).endsWith('.tmp') && isReserved(path)),
)
before(fs.promises, 'mkdir', () => isOn('read-only') && failure('EROFS'))

// Only once: Node reports the worker's death by the same means.
let thrown = false
before(MessagePort.prototype, 'postMessage', () => {
  if (thrown || !isOn(basename(process.argv[1] ?? 'main', '.js'))) return null
  thrown = true
  return new Error('Injected fault.')
})

const scarce = (facts) => (isOn('disk-low') || isOn('disk-full') ? { ...facts, bavail: 256, bsize: 4096 } : facts)
const [{ statfsSync }, { statfs }] = [fs, fs.promises]
fs.statfsSync = (path) => scarce(statfsSync(path))
fs.promises.statfs = (path) => statfs(path).then(scarce)

process.getBuiltinModule('node:module').syncBuiltinESMExports()
