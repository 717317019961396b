// Imports orbit files that were chosen or dropped, and shows the result as a toast.
import { shallowRef } from 'vue'
import type { HorizonPoint, OrbitImport } from '../../shared/orbit'
import { IS_HORIZON_PROFILE, NAMES_NO_SATELLITE, NOT_AN_ORBIT_FILE, OVER_THE_LIMIT } from '../../shared/orbit-refusals'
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
async function importOrAsk(name: string, send: (noradId?: number) => Promise<OrbitImport>): Promise<void> {
  const importAs = async (noradId?: number): Promise<void> => report(await send(noradId))
  await importAs().catch((error: unknown) => {
    if (!messageOf(error).includes(NAMES_NO_SATELLITE)) throw error
    ask({ kind: 'satellite', name, importAs })
  })
}

/** `ifOther` is called in place of a refusal, if the file turns out to be no orbit file at all. */
export function importOrbitFile(file: File, ifOther?: () => void): Promise<void> {
  const { name } = file
  return attemptStep(async () => {
    const upload = await uploadOf(file)
    try {
      await importOrAsk(name, (noradId) => station().uploadOrbitFile(upload, noradId))
    } catch (error) {
      const says = (words: string): boolean => messageOf(error).includes(words)
      if (says(IS_HORIZON_PROFILE)) ask({ kind: 'horizon', name, points: await station().readHorizonFile(upload) })
      else if (ifOther && [NOT_AN_ORBIT_FILE, OVER_THE_LIMIT].some(says)) ifOther()
      else throw error
    }
  })
}

export function chooseOrbitFiles(): Promise<void> {
  return attempt(async () => {
    if (!desktop) {
      for (const file of await pickFiles(true)) await importOrbitFile(file)
      return
    }
    for (const path of await station().choose('orbits')) {
      await attemptStep(() => importOrAsk(path, (noradId) => station().importOrbitFile(path, noradId)))
    }
  })
}
