// Imports orbit files that were chosen or dropped, and shows the result as a toast.
import { shallowRef } from 'vue'
import type { HorizonPoint, OrbitImport } from '../../shared/orbit'
import { IS_HORIZON_PROFILE, NAMES_NO_SATELLITE } from '../../shared/orbit-refusals'
import { desktop, station } from '../state/connection'
import { attempt, attemptStep, messageOf, showToast } from '../state/toasts'
import { counted } from '../text/quantities'
import { pickFiles, uploadOf } from './files'

const PROBLEMS_SHOWN = 3

export type ImportQuestion =
  | { kind: 'satellite'; name: string; importAs(noradId?: number): Promise<void> }
  | { kind: 'horizon'; name: string; points: HorizonPoint[] }

/** The console asks the first of these. */
export const importQuestions = shallowRef<ImportQuestion[]>([])

const ask = (question: ImportQuestion): void => void (importQuestions.value = [...importQuestions.value, question])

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

/** Where the station's refusal is one that the operator can mend by an answer, it becomes a question. */
function importOne(
  name: string,
  send: (noradId?: number) => Promise<OrbitImport>,
  readHorizon?: () => Promise<HorizonPoint[]>,
): Promise<void> {
  const importAs = async (noradId?: number): Promise<void> => report(await send(noradId))
  return attemptStep(() =>
    importAs().catch(async (error: unknown) => {
      if (messageOf(error).includes(NAMES_NO_SATELLITE)) ask({ kind: 'satellite', name, importAs })
      else if (readHorizon && messageOf(error).includes(IS_HORIZON_PROFILE))
        ask({ kind: 'horizon', name, points: await readHorizon() })
      else throw error
    }),
  )
}

export async function importOrbitFiles(files: File[]): Promise<void> {
  for (const file of files) {
    await importOne(
      file.name,
      async (noradId) => station().uploadOrbitFile(await uploadOf(file), noradId),
      async () => station().readHorizonFile(await uploadOf(file)),
    )
  }
}

export function chooseOrbitFiles(): Promise<void> {
  return attempt(async () => {
    if (!desktop) return importOrbitFiles(await pickFiles(true))
    for (const path of await station().choose('orbits')) {
      await importOne(path, (noradId) => station().importOrbitFile(path, noradId))
    }
  })
}
