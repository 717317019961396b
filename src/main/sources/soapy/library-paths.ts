// Where the SoapySDR library may be: under each name that its 0.8 versions have, in the folders of its usual installers.
import { posix, win32 } from 'node:path'

/** The environment variable that names the library, or its folder. */
export const LIBRARY_VARIABLE = 'HRD_SOAPY_LIBRARY'

/** The file name ends in the ABI version: 0.8 in the releases, and 0.8-N in builds of the main branch. */
const ABI_VERSIONS = ['0.8', '0.8-3', '0.8-2', '0.8-1']

function fileNames(platform: NodeJS.Platform): string[] {
  if (platform === 'win32') return ['SoapySDR.dll']
  if (platform === 'darwin') return [...ABI_VERSIONS.map((abi) => `libSoapySDR.${abi}.dylib`), 'libSoapySDR.dylib']
  return [...ABI_VERSIONS.map((abi) => `libSoapySDR.so.${abi}`), 'libSoapySDR.so']
}

function installFolders(platform: NodeJS.Platform, env: NodeJS.ProcessEnv, home: string): string[] {
  const { join } = platform === 'win32' ? win32 : posix
  const under = (roots: (string | undefined)[], ...parts: string[]): string[] =>
    roots.flatMap((root) => (root ? join(root, ...parts) : []))
  const condaRoots = [env.CONDA_PREFIX, join(home, 'radioconda')]
  if (platform === 'win32')
    return [
      ...under([env.ProgramFiles ?? 'C:\\Program Files'], 'PothosSDR', 'bin'),
      ...under([...condaRoots, ...under([env.ProgramData], 'radioconda')], 'Library', 'bin'),
    ]
  // Homebrew, a build from source, and MacPorts.
  const prefixes = platform === 'darwin' ? ['/opt/homebrew', '/usr/local', '/opt/local'] : ['/usr/local']
  return under([...prefixes, ...condaRoots], 'lib')
}

/** The paths to try, in order: those that the user has `given`, then the `usual`, where a bare name is the system's. */
export function libraryPaths(
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
  home: string,
): { given: string[]; usual: string[] } {
  const { join } = platform === 'win32' ? win32 : posix
  const names = fileNames(platform)
  const within = (folder: string): string[] => names.map((name) => join(folder, name))
  const given = env[LIBRARY_VARIABLE]
  return {
    given: given ? [given, ...within(given)] : [],
    usual: [...names, ...installFolders(platform, env, home).flatMap(within)],
  }
}
