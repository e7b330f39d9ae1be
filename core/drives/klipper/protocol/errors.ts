/** The board cannot do what is asked of it. The message is in the operator's words, with no full stop. */
export class ProtocolError extends Error {}
