import type { Store } from '../../store/store.ts';
import type { Query, Response } from '../protocol/queries.ts';

type StoreQuery = Extract<Query, { type: 'listRuns' | 'readRunStart' | 'readThumbnail' }>;

export function answer(query: StoreQuery, { runs, programs }: Store): Response {
  switch (query.type) {
    case 'listRuns':
      return { answer: runs.list(query) };
    case 'readRunStart': {
      const start = runs.startOf(query.runId);
      if (!start) return 'There is no such run.';
      return {
        answer: {
          start,
          checkpoint: runs.checkpointOf(query.runId),
          isProfileEdited: runs.isProfileEditedSince(query.runId),
        },
      };
    }
    case 'readThumbnail':
      return { answer: programs.thumbnailOf(query.programId)?.toString('base64') ?? null };
  }
}
