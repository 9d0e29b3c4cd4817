import fs from 'node:fs';
import { packageFile } from '../../engine/package.js';
import { TUTORIAL } from './tutorial.js';

export const pages = [
  'README.md',
  ...fs
    .readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
export const textOf = (page) => fs.readFileSync(packageFile(page), 'utf8');
export const REFERENCE = 'docs/reference.md';
export const blocks = (language) =>
  pages
    .filter((page) => page !== TUTORIAL)
    .flatMap((page) =>
      [...textOf(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => [page, code]),
    );
