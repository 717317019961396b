// Weighted linear least squares for a handful of terms, by the normal equations.
import { sum } from 'd3-array'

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

/** Gauss-Jordan elimination. A positive definite matrix needs no pivoting. Null if it is singular. */
function inverse(matrix: number[][]): number[][] | null {
  const rows = matrix.map((row, at) => [...row, ...row.map((_, column) => Number(column === at))])
  for (const [at, original] of matrix.entries()) {
    const pivot = rows[at][at]
    if (!(pivot > 1e-10 * original[at])) return null
    const scaled = rows[at].map((value) => value / pivot)
    rows.forEach((row, other) => {
      rows[other] = other === at ? scaled : row.map((value, column) => value - row[at] * scaled[column])
    })
  }
  return rows.map((row) => row.slice(matrix.length))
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
