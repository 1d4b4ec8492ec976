export interface Topic {
  /** The file's path under docs/ without its extension, or `models/` and a model's id. */
  id: string;
  /** From the project's root. */
  path: string;
  title: string;
  text: string;
}

const PAGES = import.meta.glob<string>(['../../docs/**/*.md', '../../core/models/*/README.md'], {
  eager: true,
  query: '?raw',
  import: 'default',
});
const IMAGES = import.meta.glob<string>('../../docs/**/*.{png,svg}', { eager: true, import: 'default' });
const ROOT = '../../';
const idOf = (path: string): string => path.replace(/^(docs|core)\/|(\/README)?\.md$/g, '');

const titleOf = (text: string): string | undefined => /^# (.+)/m.exec(text)?.[1].replace(/ \(`.*`\)$|`/g, '');
const FIRST = ['tutorial', 'gallery', 'thermodynamics', 'initial-states', 'results', 'sweeps', 'theory', 'figures'];
const rankOf = ({ id }: Topic): number =>
  FIRST.includes(id) ? FIRST.indexOf(id) : FIRST.length + Number(id.includes('/'));

/** The app's pages in the order of the work, then the rest by title, with the pages in folders last. */
export const TOPICS: Topic[] = Object.entries(PAGES)
  .map(([file, text]) => ({ path: file.slice(ROOT.length), text }))
  .map(({ path, text }) => ({ id: idOf(path), path, title: titleOf(text) ?? path, text }))
  .sort((a, b) => rankOf(a) - rankOf(b) || a.title.localeCompare(b.title));

/** The path that a link in a page leads to, with its fragment. Empty for a link that leaves the project. */
export function resolveLink(from: string, link: string): string {
  const address = new URL(link, `project:/${from}`).href;
  return address.startsWith('project:/') ? address.slice('project:/'.length) : '';
}

export function imageAt(path: string): string | undefined {
  return IMAGES[ROOT + path];
}

export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} -]/gu, '')
    .replaceAll(' ', '-');
}
