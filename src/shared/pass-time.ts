// How the predicted times of a pass are rounded wherever a person reads them. Clocks and logs are cut off instead.

export const toNearestSecond = (timeMs: number): number => Math.round(timeMs / 1000) * 1000

/** Such as "2026-03-07 12:04:05", in UTC. */
export const passTimeText = (timeMs: number): string =>
  new Date(toNearestSecond(timeMs)).toISOString().slice(0, 19).replace('T', ' ')
