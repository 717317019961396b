// Loads the first SoapySDR library that has the 0.8 interface.
import { statSync } from 'node:fs'
import { homedir } from 'node:os'
import { isAbsolute } from 'node:path'
import koffi from 'koffi'
import { InputError, messageOf } from '../../system/errors'
import { soapyPackages } from '../system-advice'
import { LIBRARY_VARIABLE, libraryPaths } from './library-paths'

export interface LoadedLibrary {
  library: ReturnType<typeof koffi.load>
  path: string
  /** Why the library that the user has named is not the one in use. */
  warning: string | null
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** Adds a sentence to `faults` for each library that is there and is of no use. */
function loadFirst(paths: string[], faults: string[]): Omit<LoadedLibrary, 'warning'> | null {
  for (const path of paths) {
    try {
      const library = koffi.load(path)
      const abi: string = library.func('const char *SoapySDR_getABIVersion()')()
      if (/^0\.8($|-)/.test(abi)) return { library, path }
      faults.push(`${path} has interface ${abi}, not 0.8.`)
    } catch (error) {
      if (isAbsolute(path) && isFile(path)) faults.push(`${path} cannot be loaded (${messageOf(error)}).`)
    }
  }
  return null
}

export function loadLibrary(): LoadedLibrary {
  const { given, usual } = libraryPaths(process.platform, process.env, homedir())
  const faults: string[] = []
  const named = loadFirst(given, faults)
  if (named) return { ...named, warning: null }
  if (given.length > 0) faults.unshift(`${LIBRARY_VARIABLE} is ${given[0]}, where there is no usable SoapySDR 0.8.`)
  const warning = faults.join(' ') || null
  const found = loadFirst(usual, faults)
  if (found) return { ...found, warning }
  throw new InputError(
    `${faults.join(' ') || 'SoapySDR 0.8 is not installed.'} It is needed for bladeRF, LimeSDR and USRP: ` +
      `${soapyPackages(['bladerf', 'lms7', 'uhd'])}. If it is in an unusual place, set ${LIBRARY_VARIABLE} to its path.`,
  )
}
