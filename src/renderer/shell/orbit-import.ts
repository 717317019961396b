// Imports orbit files that were chosen or dropped, and shows the result as a toast.
import type { OrbitImport } from '../../shared/orbit'
import { desktop, station } from '../state/connection'
import { attempt, attemptStep, showToast } from '../state/toasts'
import { counted } from '../text/quantities'
import { pickFiles, uploadOf } from './files'

const PROBLEMS_SHOWN = 3

function report({ source, added, problems }: OrbitImport): void {
  const satellites = new Intl.ListFormat('en').format(new Set(added.map((entry) => entry.satellite)))
  const news =
    added.length > 0 ? `Imported orbit data for ${satellites} from ${source}.` : `${source} holds nothing new.`
  if (problems.length === 0) return showToast('good', news)
  showToast(
    'warning',
    `${news} ${counted(problems.length, 'record')} left out: ${problems.slice(0, PROBLEMS_SHOWN).join(' ')}`,
  )
}

export async function importOrbitFiles(files: File[]): Promise<void> {
  for (const file of files) {
    await attemptStep(async () => report(await station().uploadOrbitFile(await uploadOf(file))))
  }
}

export function chooseOrbitFiles(): Promise<void> {
  return attempt(async () => {
    if (!desktop) return importOrbitFiles(await pickFiles(true))
    for (const path of await station().choose('orbits')) {
      await attemptStep(async () => report(await station().importOrbitFile(path)))
    }
  })
}
