/** Any text as one comment line. No part of it may start a new row, or a formula in a spreadsheet. */
export const csvComment = (note: string): string =>
  `# ${note.replace(/[\p{Cc}\s]+/gu, ' ').replace(/"|[,;](?=[ ",;]*[=+@-])/g, ' ')}`;
