import { Marked, type MarkedToken, type Token, type Tokens } from 'marked';
import { h, type VNodeChild } from 'vue';
import MathText from '../ui/MathText.vue';
import { anchorOf, imageAt, resolveLink, type Topic, TOPICS } from './topics.ts';

interface MathToken {
  type: 'math';
  raw: string;
  text: string;
  display: boolean;
}

/** Formulas between dollar signs, as GitHub writes them. */
function readMath(source: string): MathToken | undefined {
  const match = /^\$\$([^$]+)\$\$|^\$`([^`]+)`\$|^\$(\S(?:[^$`\n]*[^\s$`])?)\$(?!\w)/.exec(source);
  return match
    ? { type: 'math', raw: match[0], text: match[1] ?? match[2] ?? match[3], display: !!match[1] }
    : undefined;
}

const reader = new Marked({
  extensions: [{ name: 'math', level: 'inline', start: (source) => source.indexOf('$'), tokenizer: readMath }],
});

/** Markdown as elements, so that no HTML is ever parsed. Links out of the manual become plain text. */
export function renderMarkdown(
  { path: from, text }: Topic,
  go: (topic: string, anchor?: string) => void,
): VNodeChild[] {
  const render = (tokens: Token[] = []): VNodeChild[] => tokens.map((token) => element(token as MarkedToken));

  function link({ href, tokens }: Tokens.Link): VNodeChild {
    const [path, anchor] = resolveLink(from, href).split('#');
    const topic = TOPICS.find((known) => known.path === path)?.id;
    if (!topic) return render(tokens);
    const onClick = (event: Event): void => {
      event.preventDefault();
      go(topic, anchor);
    };
    return h('a', { href: `#${topic}`, onClick }, render(tokens));
  }

  function table({ header, rows }: Tokens.Table): VNodeChild {
    const line = (cells: Tokens.TableCell[], tag: string): VNodeChild =>
      h(
        'tr',
        cells.map(({ tokens, align }) => h(tag, { class: { numeric: align === 'right' } }, render(tokens))),
      );
    const body = h(
      'tbody',
      rows.map((cells) => line(cells, 'td')),
    );
    return h('table', { class: 'table' }, [h('thead', [line(header, 'th')]), body]);
  }

  function element(token: MarkedToken | MathToken): VNodeChild {
    switch (token.type) {
      case 'heading':
        return h(`h${token.depth}`, { id: anchorOf(token.text) }, render(token.tokens));
      case 'paragraph':
        return h('p', render(token.tokens));
      case 'strong':
      case 'em':
      case 'del':
      case 'blockquote':
        return h(token.type, render(token.tokens));
      case 'list':
        return h(
          token.ordered ? 'ol' : 'ul',
          token.items.map((item) => h('li', render(item.tokens))),
        );
      case 'code':
        return token.lang === 'math' ? h(MathText, { latex: token.text, display: true }) : h('pre', token.text);
      case 'codespan':
        return h('code', token.text);
      case 'math':
        return h(MathText, { latex: token.text, display: token.display });
      case 'table':
        return table(token);
      case 'link':
        return link(token);
      case 'image':
        return h('img', { src: imageAt(resolveLink(from, token.href)), alt: token.text });
      case 'text':
        return token.tokens ? render(token.tokens) : token.text;
      case 'escape':
        return token.text;
      case 'br':
      case 'hr':
        return h(token.type);
      default:
        return null;
    }
  }

  return render(reader.lexer(text));
}
