// Runs the translator, in a fresh instance for each job. translator/main.c says how it is called.
import { File, OpenFile, WASI } from '@bjorn3/browser_wasi_shim';
import type { Bytes } from './bytes';

export interface Job {
  words: string[];
  input: string;
  /** Only a worker's first job has it. */
  code?: Bytes;
}

export type Reply = { status: number; output: string; errors: string } | { crash: string };

type Command = Parameters<WASI['start']>[0];

let compiled: WebAssembly.Module;

async function run(job: Job): Promise<Reply> {
  if (job.code) compiled = await WebAssembly.compile(job.code);
  const output = new File([]);
  const errors = new File([]);
  const streams = [new File(new TextEncoder().encode(job.input)), output, errors];
  const descriptors = streams.map((file) => new OpenFile(file));
  const system = new WASI(['translator', ...job.words], [], descriptors, { debug: false });
  const instance = await WebAssembly.instantiate(compiled, {
    wasi_snapshot_preview1: system.wasiImport,
  });
  const status = system.start(instance as unknown as Command);
  const decoder = new TextDecoder();
  return { status, output: decoder.decode(output.data), errors: decoder.decode(errors.data) };
}

addEventListener('message', async ({ data }: MessageEvent<Job>) => {
  postMessage(await run(data).catch((error: unknown) => ({ crash: String(error) })));
});
