// npm run bench [-- [NAME] [FLAGS]] runs one of the files beside this one; each begins with what it measures.
import { readdirSync } from 'node:fs'

const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.js') && file !== 'run.js')
  .map((file) => file.slice(0, -3))
const name = /^\w/.test(process.argv[2] ?? '') ? process.argv.splice(2, 1)[0] : 'speed'
if (!names.includes(name)) {
  console.error(`There is no benchmark "${name}". Choose from: ${names.join(', ')}.`)
  process.exit(2)
}
await import(`./${name}.js`)
