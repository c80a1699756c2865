// The page's side of the worker. One that traps or takes too long is replaced.
import { fromBase64, through, type Bytes } from './bytes';
import type { Problem } from './problems';
import { fileName, type Bundled, type Script } from './script';
import type { Job, Reply } from './worker';

export interface Result {
  /** Null after errors. */
  output: string | null;
  problems: Problem[];
  /** Why the translator gave no answer. */
  trouble?: string;
}

const patienceSeconds = 10;

function describeCrash(crash: string): string {
  return /call stack|recursion/i.test(crash)
    ? 'This script nests too deeply for the browser’s stack. An installed Tangor goes deeper.'
    : `The translator stopped on this script, and has been restarted (${crash}).`;
}

function resultOf(reply: Reply): Result {
  if ('crash' in reply) return { output: null, problems: [], trouble: describeCrash(reply.crash) };
  if (reply.status > 1)
    return {
      output: null,
      problems: [],
      trouble: `This script cannot be translated: ${reply.errors}`,
    };
  const lines = reply.errors.split('\n').filter(Boolean);
  return {
    output: reply.status === 0 ? reply.output : null,
    problems: lines.map((line) => JSON.parse(line) as Problem),
  };
}

export class Translator {
  readonly #address: string;
  readonly #code: Promise<Bytes | null>;
  #worker: Worker | null = null;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(bundled: Bundled) {
    this.#address = URL.createObjectURL(new Blob([bundled.worker], { type: 'text/javascript' }));
    this.#code = through(new DecompressionStream('gzip'), fromBase64(bundled.translator), Infinity);
  }

  /** Jobs are done in turn, and none is rejected. */
  run(action: 'translate' | 'format', script: Script): Promise<Result> {
    const words = [action, fileName(script), script.target, script.form];
    const result = this.#queue
      .then(() => this.#ask({ words, input: script.text }))
      .then(resultOf)
      .catch((error: unknown) => resultOf({ crash: String(error) }));
    this.#queue = result;
    return result;
  }

  async #ask(job: Job): Promise<Reply> {
    if (!this.#worker) job.code = (await this.#code) ?? undefined;
    const worker = (this.#worker ??= new Worker(this.#address));
    const finished = new AbortController();
    let timer = 0;
    const reply = await new Promise<Reply>((resolve) => {
      const crash = `it took over ${patienceSeconds} seconds`;
      timer = window.setTimeout(() => resolve({ crash }), patienceSeconds * 1000);
      const { signal } = finished;
      worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => resolve(data), {
        signal,
      });
      worker.addEventListener('error', () => resolve({ crash: 'its worker failed' }), { signal });
      worker.postMessage(job, []);
    });
    clearTimeout(timer);
    finished.abort();
    if ('crash' in reply) {
      worker.terminate();
      this.#worker = null;
    }
    return reply;
  }
}
