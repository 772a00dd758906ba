/** A name that every file system takes, from a title that may hold anything. */
export function fileName(title: string, extension: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['plot'];
  return `${Array.from(words.join('-')).slice(0, 60).join('')}.${extension}`;
}
