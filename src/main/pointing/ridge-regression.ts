// Linear least squares with a prior on each unknown (ridge regression), so that one which the data do not show stays
// at zero with the prior's uncertainty.
import { inverse, Matrix } from 'ml-matrix'

/** Both sides are divided by the target's uncertainty. */
export interface Equation {
  row: number[]
  target: number
}

export interface LinearFit {
  values: number[]
  covariance: Matrix
  residuals: number[]
}

/** `priors` has one sigma of each unknown, around zero. */
export function fitLinear(equations: Equation[], priors: number[]): LinearFit {
  const design = new Matrix(equations.map(({ row }) => row))
  const targets = Matrix.columnVector(equations.map(({ target }) => target))
  const transposed = design.transpose()
  const covariance = inverse(transposed.mmul(design).add(Matrix.diag(priors.map((sigma) => sigma ** -2))))
  const values = covariance.mmul(transposed.mmul(targets))
  return { values: values.to1DArray(), covariance, residuals: targets.sub(design.mmul(values)).to1DArray() }
}

export const sumOfSquares = (values: number[]): number => values.reduce((sum, value) => sum + value ** 2, 0)
