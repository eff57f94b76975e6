// The library's Manifest type, spelled out from the JSON Schema, so that its users need no zod.
import type { core } from 'zod';

type Schema = core.JSONSchema.JSONSchema;

function objectType({ properties = {}, required = [] }: Schema, indent: string): string {
  const inner = `${indent}  `;
  const fields = Object.entries(properties as Record<string, Schema>).map(([key, field]) => {
    return `${inner}/** ${field.description} */\n${inner}${key}${required.includes(key) ? '' : '?'}: ${typeOf(field, inner)};\n`;
  });
  return `{\n${fields.join('')}${indent}}`;
}

function typeOf(schema: Schema, indent: string = ''): string {
  if (schema.enum) return schema.enum.map((name) => `'${name}'`).join(' | ');
  if (schema.anyOf) return schema.anyOf.map((option) => typeOf(option, indent)).join(' | ');
  if (schema.type === 'array') return `readonly (${typeOf(schema.items as Schema, indent)})[]`;
  return schema.type === 'object' ? objectType(schema, indent) : [schema.type].flat().join(' | ');
}

export function manifestModule(cart: Schema): string {
  return `// Made by \`npm run generate\` from src/manifest/schema.ts. Do not edit.

export interface CartManifest ${typeOf(cart)}

/** A manifest as a script may write it. */
export type Manifest = CartManifest | { carts: readonly CartManifest[] };
`;
}
