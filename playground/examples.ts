// The files of examples/ that the page offers. None imports a file or a C header. The page opens
// with the first, and a change of language goes to that language's first.
import type { Choices } from './src/script';

export const examples: ({ path: string; title: string } & Partial<
  Pick<Choices, 'target' | 'form'>
>)[] = [
  { path: 'hail.tg', title: 'Hailstones' },
  { path: 'tour.tg', title: 'A tour' },
  { path: 'jobs/table.tg', title: 'A table of peaks' },
  { path: 'jobs/dice.tg', title: 'Dice' },
  { path: 'wordfreq.tg', title: 'Word counts' },
  { path: 'jobs/config.tg', title: 'Settings from JSON' },
  { path: 'jobs/log.tg', title: 'A regular expression' },
  { path: 'lisp.tg', title: 'A Lisp' },
  { path: 'rewrite/isbn.tg', title: 'ISBNs, as a library', form: 'library' },
  { path: 'primes.bs', title: 'Primes (BraneScript)' },
  { path: 'snake.s64', title: 'Snake (sharkC64)', target: '6502' },
  { path: 'quest/village.scr', title: 'A village (Kalmar)' },
];
