/** The Spanish of each of the daemon's codes. The daemon serves this module from its own catalog. */
export const spanishTexts: Record<string, string>;
