import { isSameStart } from '../protocol/start-state.ts';
import type { AnalysisListener, AnalysisTask, RunAnalysis } from './task.ts';

/** An analysis that runs before anyone listens, while its program is still being stored. */
export class HeadStart {
  readonly cancel: () => void;
  readonly #task: AnalysisTask;
  readonly #unheard: ((listener: AnalysisListener) => void)[] = [];
  #listener: AnalysisListener | undefined;

  constructor(task: AnalysisTask, run: RunAnalysis) {
    this.#task = task;
    this.cancel = run(task, {
      onMessage: (message) => this.#tell((listener) => listener.onMessage(message)),
      onFailure: (cause) => this.#tell((listener) => listener.onFailure(cause)),
    });
  }

  isFor({ text, start }: AnalysisTask): boolean {
    return text === this.#task.text && isSameStart(start, this.#task.start);
  }

  /** The listener hears what it has missed, and the rest as it comes. */
  handTo(listener: AnalysisListener): void {
    this.#listener = listener;
    for (const news of this.#unheard.splice(0)) news(listener);
  }

  #tell(news: (listener: AnalysisListener) => void): void {
    if (this.#listener) news(this.#listener);
    else this.#unheard.push(news);
  }
}
