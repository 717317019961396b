// Words in the refusals of an orbit file, by which the console knows to ask the operator, or to try it as a recording.

export const NAMES_NO_SATELLITE = 'is an STK ephemeris, which does not say which satellite it is of'
export const IS_HORIZON_PROFILE = 'is a horizon profile, not an orbit file'
export const NOT_AN_ORBIT_FILE = 'is not an orbit file'
/** Of its expanded size, or of its lines. */
export const OVER_THE_LIMIT = ', the limit for '
