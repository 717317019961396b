export interface Column<Row> {
  title: string
  cell: (row: Row) => string
  /** For numbers. */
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

/** For JSON, where digits beyond the accuracy only clutter. */
export const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals))
