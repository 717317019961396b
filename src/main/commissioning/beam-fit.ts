// Fits a Gaussian to the Sun's noise around the beam's centre. Its logarithm is a parabola, so the fit is linear; the
// weights undo the logarithm's stretching of the weak points (Guo, IEEE Signal Processing Magazine, 2011).
import { max } from 'd3-array'
import { excessAt, type BeamShape, type SkyOffset } from '../../shared/sun-session'
import { leastSquares } from '../orbit/least-squares'

export interface BeamPoint extends SkyOffset {
  /** The Sun's noise, in units of the cold sky's. */
  excess: number
}

export interface BeamFit extends BeamShape {
  centreUncertainty: SkyOffset
  widthUncertainty: SkyOffset
  /** The RMS of what the fit leaves, as a share of its peak. */
  misfit: number
}

/** Below this share of the peak, a real beam is no longer Gaussian. */
const LEAST_SHARE = 0.08
const PARAMETERS = 5

/** Null if the points show no peak. */
export function fitBeam(all: BeamPoint[]): BeamFit | null {
  const highest = max(all, ({ excess }) => excess) ?? 0
  const top = all.find(({ excess }) => excess === highest)
  const points = all.filter(({ excess }) => excess > LEAST_SHARE * highest)
  if (!top || points.length <= PARAMETERS) return null
  const fit = leastSquares(
    points.map(({ acrossDeg, upDeg, excess }) => {
      const [x, y] = [acrossDeg - top.acrossDeg, upDeg - top.upDeg]
      return { terms: [1, x, x * x, y, y * y], value: Math.log(excess), weight: excess ** 2 }
    }),
  )
  if (!fit) return null
  const { coefficients, uncertainties } = fit
  const [across, up] = [1, 3].map((term) => {
    const [slope, curvature] = [coefficients[term], -coefficients[term + 1]]
    const [shift, width] = [slope / (2 * curvature), Math.sqrt((4 * Math.LN2) / curvature)]
    const curvatureShare = uncertainties[term + 1] / curvature
    const shiftUncertainty = Math.hypot(uncertainties[term] / (2 * curvature), shift * curvatureShare)
    return { shift, width, rise: (slope * shift) / 2, shiftUncertainty, widthUncertainty: (width * curvatureShare) / 2 }
  })
  if (!Number.isFinite(across.width + up.width)) return null
  const shape: BeamShape = {
    centre: { acrossDeg: top.acrossDeg + across.shift, upDeg: top.upDeg + up.shift },
    width: { acrossDeg: across.width, upDeg: up.width },
    peak: Math.exp(coefficients[0] + across.rise + up.rise),
  }
  const residuals = points.map((point) => point.excess - excessAt(shape, point))
  return {
    ...shape,
    centreUncertainty: { acrossDeg: across.shiftUncertainty, upDeg: up.shiftUncertainty },
    widthUncertainty: { acrossDeg: across.widthUncertainty, upDeg: up.widthUncertainty },
    misfit: Math.hypot(...residuals) / Math.sqrt(points.length) / shape.peak,
  }
}
