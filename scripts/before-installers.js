// electron-builder's beforePack hook. A pattern in `files` that matches nothing is no error, so without this check an
// installer could be made with no addon, or with one of other sources.
import { Arch } from 'electron-builder'
import { gatherPrebuilts, isCurrent, sourceFingerprint } from './prebuilt-addons.js'

export function beforePack({ electronPlatformName, arch }) {
  const target = `${electronPlatformName}-${Arch[arch]}`
  gatherPrebuilts()
  if (!isCurrent(target, sourceFingerprint())) {
    throw new Error(`There is no addon for ${target} from these sources. Run "npm run prebuilds -- ${target}" first.`)
  }
}
