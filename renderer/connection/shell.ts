/** Electron's window grants the page no permission, and its shell keeps the computer awake by itself. */
export const IS_IN_SHELL = navigator.userAgent.includes('Electron/');
