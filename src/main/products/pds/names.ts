// Which APIDs go together into a production data set (PDS, Level 0), and the file names that RT-STPS gives them.
import { INSTRUMENTS } from '../../../shared/instruments/registry'
import { collectionOf } from '../rdr/collections'

/** A data file's extension until the pass ends. Its full name needs the spacecraft, which a packet file tells late. */
export const UNFINISHED = '.part'

/** The 17 characters that name the data set of an APID. */
export function dataSetOf(apid: number): string {
  const collection = collectionOf(apid)
  const joint = collection && INSTRUMENTS[collection.instrument].jointDataSet
  return joint ?? String(apid).padStart(4, '0').padEnd(17, 'A')
}

/** File 0 is the construction record, file 1 the packets. An unknown spacecraft is 000. */
export function pdsFileName(spacecraftId: number | null, dataSet: string, created: Date, file: 0 | 1): string {
  const dayOfYear = Math.floor((created.getTime() - Date.UTC(created.getUTCFullYear(), 0, 0)) / 86_400_000)
  const iso = created.toISOString()
  const stamp = iso.slice(2, 4) + String(dayOfYear).padStart(3, '0') + iso.slice(11, 19).replaceAll(':', '')
  return `P${String(spacecraftId ?? 0).padStart(3, '0')}${dataSet}S${stamp}00${file}.PDS`
}

/** A data file, finished or not. */
export function isDataFile(name: string): boolean {
  return /^(P\d{7}[A-Z]{13}S\d{11}001\.PDS|\d{4}[A-Z]{13}\.part)$/.test(name)
}

/** A data file or a construction record. */
export function isPdsFile(name: string): boolean {
  return isDataFile(name.replace(/0\.PDS$/, '1.PDS'))
}
