import { readonly, ref, type Ref } from 'vue';
import { MAX_PROGRAM_BYTES } from '../../core/service/protocol/messages.ts';
import { PIECE_BYTES } from '../../core/service/protocol/pieces.ts';
import { useMessageStore } from '../app/message-store.ts';
import { useConnectionStore } from '../connection/store.ts';

export interface Upload {
  /** How much of the file has been sent, from 0 to 1. At 1 the service is storing it. */
  readonly share: Readonly<Ref<number | undefined>>;
  /** Resolves to whether it was opened. */
  open(file: File): Promise<boolean>;
  /** While the file is being sent, the program that was open stays so. Later, none is left open. */
  cancel(): void;
}

/** Sends a file one piece at a time, so that neither the page nor a Stop waits for more than a piece. */
export function useUpload(): Upload {
  const connection = useConnectionStore();
  const messages = useMessageStore();
  const share = ref<number>();
  let isCancelled = false;

  /** Resolves to what went wrong. */
  async function send(file: File): Promise<string | undefined> {
    if (file.size > MAX_PROGRAM_BYTES)
      return `${file.name} was not opened: it is over ${MAX_PROGRAM_BYTES / 2 ** 20} MB.`;
    // The next piece is read while one is on its way.
    const read = (offset: number): Promise<ArrayBuffer | undefined> =>
      file
        .slice(offset, offset + PIECE_BYTES)
        .arrayBuffer()
        .catch(() => undefined);
    let next = read(0);
    for (let offset = 0; offset === 0 || (offset < file.size && !isCancelled); offset += PIECE_BYTES) {
      share.value = offset && offset / file.size;
      const piece = await next;
      if (!piece) return `${file.name} could not be read. Check that it is a file and is still there.`;
      if (offset + PIECE_BYTES < file.size) next = read(offset + PIECE_BYTES);
      const error = await connection.sendFilePiece(offset, new Uint8Array(piece));
      if (error !== undefined) return error;
    }
    // An empty start frees what has been sent.
    if (isCancelled) return connection.sendFilePiece(0, new Uint8Array());
    share.value = 1;
    const refusal = await connection.request({ type: 'openUpload', name: file.name, bytes: file.size });
    return refusal ?? (isCancelled ? connection.request({ type: 'closeProgram' }) : undefined);
  }

  async function open(file: File): Promise<boolean> {
    isCancelled = false;
    const error = await send(file);
    share.value = undefined;
    if (error !== undefined) messages.show('refusal', error);
    return error === undefined && !isCancelled;
  }

  return { share: readonly(share), open, cancel: () => void (isCancelled = true) };
}
