// SoapySDR's `key=value,key=value` arguments, as text and as a record.

export type SoapyArguments = Partial<Record<string, string | number>>

export function parseArguments(text: string): SoapyArguments {
  const pairs = text.split(',').map((pair) => pair.split(/=(.*)/s, 2).map((part) => part.trim()))
  return Object.fromEntries(pairs.filter(([key]) => key !== '').map(([key, value = '']) => [key, value]))
}

export const formatArguments = (args: SoapyArguments): string =>
  Object.entries(args)
    .map(([key, value]) => `${key}=${value}`)
    .join(',')
