// HTML in which every value is escaped unless it is markup already, so that a title always stays text.
import { printable } from '../../model/text.js';

export interface Markup {
  source: string;
}

type Value = Markup | Markup[] | string | number | false | undefined;

function sourceOf(value: Value): string {
  if (value === undefined || value === false) return '';
  if (Array.isArray(value)) return value.map(sourceOf).join('\n');
  if (typeof value === 'object') return value.source;
  return printable(String(value)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...values: Value[]): Markup {
  return { source: parts.map((part, index) => part + sourceOf(values[index])).join('') };
}
