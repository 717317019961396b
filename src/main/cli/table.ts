// Prints rows as a text table with aligned columns, and rounds figures for output.

export interface Column<Row> {
  title: string
  cell: (row: Row) => string
  /** Aligns the column to the right, as for numbers. */
  right?: boolean
}

export function printTable<Row>(columns: Column<Row>[], rows: Row[]): void {
  const lines = [columns.map(({ title }) => title), ...rows.map((row) => columns.map(({ cell }) => cell(row)))]
  const widths = columns.map((_, at) => lines.reduce((widest, line) => Math.max(widest, line[at].length), 0))
  const padded = lines.map((line) =>
    line.map((text, at) => (columns[at].right ? text.padStart(widths[at]) : text.padEnd(widths[at]))),
  )
  console.log(padded.map((line) => line.join('  ').trimEnd()).join('\n'))
}

/** Rounds a figure for JSON output, where digits beyond its accuracy only clutter. */
export const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals))
