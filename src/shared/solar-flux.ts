// The range of solar flux that an operator may give, in solar flux units.
export const FLUX_RANGE_SFU = { least: 50, most: 5000 }
