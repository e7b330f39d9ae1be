// Which licences Fairpath may ship under, and the notices that they ask for.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PERMISSIVE = [
  '0BSD',
  'Apache-2.0',
  'BlueOak-1.0.0',
  'BSD-2-Clause',
  'BSD-3-Clause',
  'ISC',
  'MIT',
  'Unicode-3.0',
  'Unlicense',
  'Zlib',
];
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** Of an SPDX expression. One with inner brackets is left for a person to read. */
export function isPermissive(licence) {
  if (typeof licence !== 'string') return false;
  const expression = licence.replace(/^\((.*)\)$/, '$1');
  if (/[()]/.test(expression)) return false;
  return expression.split(/ OR |\//).some((option) => option.split(' AND ').every((name) => PERMISSIVE.includes(name)));
}

/** Takes each library's `name`, `version`, `license`, `authors` and `folder`. Throws unless every one is permissive. */
export function noticesOf(libraries) {
  const others = libraries.filter(({ license }) => !isPermissive(license));
  if (others.length > 0) {
    const names = others.map(({ name, license }) => `${name} (${license ?? 'no licence'})`);
    throw new Error(`Fairpath may ship only permissively licensed code, unlike ${names.join(', ')}.`);
  }
  const notices = libraries.map(({ name, version, license, authors, folder }) => {
    const texts = readdirSync(folder, { withFileTypes: true })
      .filter((file) => file.isFile() && LICENCE_FILE.test(file.name))
      .map((file) => readFileSync(join(folder, file.name), 'utf8'));
    return [`== ${name} ${version}: ${license}`, authors.join(', '), ...texts].filter(Boolean).join('\n\n');
  });
  return [...new Set(notices)].sort().join('\n\n');
}
