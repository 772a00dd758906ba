const textInputTypes = new Set(['text', 'number', 'search', 'email', 'url', 'tel', 'password']);

/** While the caret is in a field, undo and redo are about its text and not about the project. */
export function isTyping(): boolean {
  const focused = document.activeElement;
  if (focused instanceof HTMLInputElement) return textInputTypes.has(focused.type);
  return focused instanceof HTMLTextAreaElement;
}

export function historyKey(event: KeyboardEvent): 'undo' | 'redo' | undefined {
  const isCommand = process.platform === 'darwin' ? event.metaKey : event.ctrlKey;
  if (!isCommand || event.altKey) return undefined;
  const key = event.key.toLowerCase();
  if (key === 'z') return event.shiftKey ? 'redo' : 'undo';
  return key === 'y' && event.ctrlKey ? 'redo' : undefined;
}
