// The program's version and description, read from package.json.
import { readFileSync } from 'node:fs'
import { packagePath } from '../../native/root'

export const packageFacts = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string
  description: string
}
