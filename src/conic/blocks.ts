// Tables of blocks, of any kind of matrix. A 0 is a zero block, sized by its row and column.
export type BlockTable<Block> = readonly (readonly (Block | 0)[])[];

export function blockSizes(
  table: BlockTable<{ readonly rows: number; readonly columns: number }>,
): Record<'heights' | 'widths', number[]> {
  return {
    heights: table.map((row) => row.find((block) => block !== 0)?.rows ?? 0),
    widths: (table.at(0) ?? []).map(
      (_, j) => table.map((row) => row[j]).find((block) => block !== 0)?.columns ?? 0,
    ),
  };
}

/** The symmetric table with these blocks on and below the diagonal. */
export function mirrored<Block extends { readonly T: Block }>(
  lower: BlockTable<Block>,
): BlockTable<Block> {
  const mirror = (block: Block | 0): Block | 0 => (block === 0 ? 0 : block.T);
  return lower.map((row, i) => lower.map((_, j) => (j <= i ? row[j] : mirror(lower[j][i]))));
}
