const KEY = 'loopwright.token';

/**
 * Moves the token from the address bar into storage, where a reload or a second tab finds it.
 * Storage belongs to one port, so two servers never see each other's.
 */
export function takeToken(): string {
  const address = new URL(location.href);
  const given = address.searchParams.get('token');
  try {
    if (given === null) return localStorage.getItem(KEY) ?? '';
    localStorage.setItem(KEY, given);
    address.searchParams.delete('token');
    history.replaceState(history.state, '', address);
  } catch {
    // Where storage is blocked, the token stays in the address so that a reload still works.
  }
  return given ?? '';
}
