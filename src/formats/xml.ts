// The little that we need of XML: elements, attributes and text.

import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import type { Code } from '../model/codes.js';
import { InputError } from '../model/problem.js';

export type { XmlElement };

/** The root element. `code` and `what` name the kind of file in the error. */
export function readXml(text: string, code: Code, what: string): XmlElement {
  try {
    const { root } = parseXml(text, { ignoreUndefinedEntities: true });
    if (root) return root;
    throw new InputError(code, `the ${what} is empty`);
  } catch (thrown) {
    if (thrown instanceof RangeError) throw new InputError(code, `the ${what} is nested too deeply`);
    if (!(thrown instanceof XmlError)) throw thrown;
    throw new InputError(code, `the ${what} is no valid XML: ${thrown.message.split('\n')[0]}`);
  }
}

export function childrenNamed(parent: XmlElement, ...names: string[]): XmlElement[] {
  return parent.children.filter(
    (child): child is XmlElement => child instanceof XmlElement && names.includes(child.name),
  );
}
