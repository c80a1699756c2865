// A script in a URL's fragment, which browsers send to no server.
import { fromBase64, through, toBase64 } from './bytes';
import { forms, isKeyOf, languages, targets, type Script } from './script';

const longestScript = 1_000_000; // bytes
const longestPacked = 48_000; // bytes, which make 64,000 characters

/** Null means that the script is too long. */
export async function toFragment({ text, ...choices }: Script): Promise<string | null> {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > longestScript) return null;
  const packed = await through(new CompressionStream('deflate'), bytes, longestPacked);
  if (!packed) return null;
  const script = toBase64(packed).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return new URLSearchParams({ ...choices, script }).toString();
}

async function unpack(script: string): Promise<string | null> {
  const packed = fromBase64(script.replaceAll('-', '+').replaceAll('_', '/'));
  if (packed.length > longestPacked) return null;
  const bytes = await through(new DecompressionStream('deflate'), packed, longestScript);
  return bytes && new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
}

/** A string says what is wrong with the link. */
export async function fromFragment(fragment: string): Promise<Script | string> {
  const { name, language, target, form, script } = Object.fromEntries(
    new URLSearchParams(fragment),
  );
  if (!script) return 'This link holds no script. It may have been cut short.';
  if (!isKeyOf(languages, language) || !isKeyOf(targets, target) || !isKeyOf(forms, form))
    return 'This link names a language, a target or an output that this page does not have.';
  if (!name || !/^[A-Za-z]\w{0,39}$/.test(name))
    return 'This link has no usable name for its script.';
  try {
    const text = await unpack(script);
    if (text === null) return 'The script in this link is too long to open.';
    return { name, language, target, form, text };
  } catch {
    return 'This link is damaged. It may have been cut short.';
  }
}
