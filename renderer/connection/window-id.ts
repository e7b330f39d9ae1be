const STORAGE_KEY = 'fairpath-window';
let claimed: string | undefined;

function claimId(): string {
  const id = sessionStorage.getItem(STORAGE_KEY) ?? crypto.randomUUID();
  // It is stored only between two pages: a duplicated tab gets a copy of the storage, and must be another window.
  sessionStorage.removeItem(STORAGE_KEY);
  addEventListener('pageshow', () => sessionStorage.removeItem(STORAGE_KEY));
  addEventListener('pagehide', () => sessionStorage.setItem(STORAGE_KEY, id));
  return id;
}

/** Tells the service that a reloaded page is the window that it was. */
export function windowId(): string {
  return (claimed ??= claimId());
}
