// Starts a model from the working example in this folder, and registers it: npm run new-model -- ID
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../install.js';

const EXAMPLE = join(import.meta.dirname, 'example');
const MODELS = join(ROOT, 'core/models');

const [id = ''] = process.argv.slice(2);
const camel = id.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
const title = id.replaceAll('-', ' ').replace(/^./, (letter) => letter.toUpperCase());

function renamed(text: string): string {
  const names: Record<string, string> = { 'my-model': id, myModel: camel, 'My model': title };
  return text.replace(/my-model|myModel|My model/g, (name) => names[name]);
}

if (!/^[a-z]+(-[a-z\d]+)*$/.test(id) || existsSync(join(MODELS, id))) {
  console.error('Give an id that is not taken, in small letters and hyphens: npm run new-model -- grain-shrinking');
  process.exit(2);
}
mkdirSync(join(MODELS, id));
for (const file of readdirSync(EXAMPLE)) {
  writeFileSync(join(MODELS, id, file), renamed(readFileSync(join(EXAMPLE, file), 'utf8')));
}
appendFileSync(join(MODELS, 'index.ts'), `export { ${camel} } from './${id}/index.ts';\n`);
console.log(`Wrote core/models/${id}, and listed it in core/models/index.ts.`);
console.log(`Try it: npm run -s cli -- validate --only ${id}`);
