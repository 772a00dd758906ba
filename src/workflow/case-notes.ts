/** The remarks or warnings of each case, under its name where there are several. */
export const caseNotes = <Case extends { readonly name: string }>(
  cases: readonly Case[],
  notesOf: (one: Case, place: number) => readonly string[],
): string[] =>
  cases.flatMap((one, k) =>
    notesOf(one, k).map((note) => (cases.length > 1 ? `${one.name}: ${note}` : note)),
  );
