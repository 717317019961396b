// The advice on drivers and pipes that differs from one operating system to the next.

const onLinux = (): boolean => process.platform === 'linux'

/** What to install for the SoapySDR modules of these names. */
export function soapyPackages(modules: string[]): string {
  if (!onLinux()) return 'install radioconda'
  const packages = modules.map((module) => `soapysdr0.8-module-${module}`)
  const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(packages)
  return `on Debian and Ubuntu, install ${list}; elsewhere, radioconda`
}

/** What to do about a radio that is plugged in and cannot be opened. */
export function accessAdvice(): string {
  const close = 'Close any other program that uses it'
  if (process.platform === 'win32') return `${close}, and check its USB driver in Device Manager.`
  return onLinux() ? `${close}, and check its udev rule.` : `${close}.`
}

export const noUsbAdvice = (): string =>
  onLinux() ? 'In a container, pass /dev/bus/usb in.' : 'Restart the computer, and check its USB drivers.'

/** For a source that is some other kind of file. */
export const notAPipe = (): string =>
  process.platform === 'win32'
    ? 'is not a named pipe. Name one as \\\\.\\pipe\\NAME'
    : 'is not a FIFO. Make one with mkfifo'
