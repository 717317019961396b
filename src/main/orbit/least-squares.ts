// Weighted linear least squares for a handful of terms, by the normal equations.
import { sum } from 'd3-array'
import { CholeskyDecomposition, Matrix } from 'ml-matrix'

export interface Equation {
  terms: number[]
  value: number
  weight: number
}

export interface LinearFit {
  coefficients: number[]
  /** One sigma, from the scatter of the residuals. */
  uncertainties: number[]
  residuals: number[]
}

/** Null if the matrix is singular, or nearly so. */
function inverse(rows: number[][]): number[][] | null {
  if (rows.length === 0 || !rows.flat().every(Number.isFinite)) return null
  const cholesky = new CholeskyDecomposition(new Matrix(rows))
  const isRegular = cholesky.lowerTriangularMatrix.diag().every((root, at) => root ** 2 > 1e-10 * rows[at][at])
  return isRegular && cholesky.isPositiveDefinite() ? cholesky.solve(Matrix.eye(rows.length)).to2DArray() : null
}

/** Null unless the equations outnumber the terms and tell them apart. */
export function leastSquares(equations: Equation[]): LinearFit | null {
  const indices = [...(equations[0]?.terms.keys() ?? [])]
  const spare = equations.length - indices.length
  const total = (of: (equation: Equation) => number): number => sum(equations, (row) => row.weight * of(row))
  const covariance = inverse(indices.map((a) => indices.map((b) => total(({ terms }) => terms[a] * terms[b]))))
  if (!covariance || spare < 1) return null
  const moments = indices.map((a) => total(({ terms, value }) => terms[a] * value))
  const coefficients = covariance.map((row) => sum(row, (value, b) => value * moments[b]))
  const residualOf = ({ terms, value }: Equation): number => value - sum(terms, (term, a) => term * coefficients[a])
  const variance = total((row) => residualOf(row) ** 2) / spare
  const uncertainties = indices.map((a) => Math.sqrt(variance * covariance[a][a]))
  return { coefficients, uncertainties, residuals: equations.map(residualOf) }
}
