// Lists the addon's source files for binding.gyp.
import { relative } from 'node:path'
import { filesUnder, ROOT } from './files.js'

for (const file of filesUnder(['src/native'])) {
  if (file.endsWith('.cpp')) console.log(relative(ROOT, file).replaceAll('\\', '/'))
}
