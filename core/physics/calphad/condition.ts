/** What follows IF in a type definition: a statement about which elements are chosen. */
export type Condition = string | { not: Condition } | { all: Condition[] } | { any: Condition[] };

const MOST_WORDS = 400;

export function holds(condition: Condition, isChosen: (name: string) => boolean): boolean {
  if (typeof condition === 'string') return isChosen(condition);
  if ('not' in condition) return !holds(condition.not, isChosen);
  const test = (part: Condition): boolean => holds(part, isChosen);
  return 'all' in condition ? condition.all.every(test) : condition.any.some(test);
}

/** Reads `(NB OR TI) AND NOT C`. Undefined for anything else, also for AND beside OR with no brackets to order them. */
export function readCondition(text: string, isName: (word: string) => boolean): Condition | undefined {
  const words = text.match(/[()]|[^ ()]+/g) ?? [];
  let at = 0;
  function operand(): Condition | undefined {
    const word = words.at(at++) ?? '';
    if (word !== 'NOT' && word !== '(') return word !== 'OR' && isName(word) ? word : undefined;
    const inner = word === 'NOT' ? operand() : chain();
    if (word === 'NOT') return inner && { not: inner };
    const closing = words.at(at++);
    return closing === ')' ? inner : undefined;
  }
  function chain(): Condition | undefined {
    const parts = [operand()];
    const joint = words[at];
    while (words[at] === joint && (joint === 'AND' || joint === 'OR')) {
      at++;
      parts.push(operand());
    }
    if (!parts.every((part) => part !== undefined)) return undefined;
    return parts.length === 1 ? parts[0] : joint === 'AND' ? { all: parts } : { any: parts };
  }
  const condition = words.length <= MOST_WORDS ? chain() : undefined;
  return at === words.length ? condition : undefined;
}
