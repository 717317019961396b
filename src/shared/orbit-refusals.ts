// Words in two refusals of an orbit file, by which the console knows that a question to the operator would mend them.

export const NAMES_NO_SATELLITE = 'is an STK ephemeris, which does not say which satellite it is of'
export const IS_HORIZON_PROFILE = 'is a horizon profile, not an orbit file'
