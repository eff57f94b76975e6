import type { Diagnostic } from '../model/problem.js';
import { printable } from '../model/text.js';
import type { Palette } from './terminal.js';

function excerptLines(
  { line, column = 1, length = 1, excerpt }: Diagnostic,
  paint: (text: string) => string,
  palette: Palette,
): string[] {
  if (excerpt === undefined) return [];
  const margin = `  ${line}`;
  return [
    `${palette.dim(`${margin} |`)} ${printable(excerpt)}`,
    `${palette.dim(`${' '.repeat(margin.length)} |`)} ${' '.repeat(column - 1)}${paint('^'.repeat(length))}`,
  ];
}

/** In the form that editors and CI systems know from compilers. */
export function diagnosticLines(diagnostic: Diagnostic, palette: Palette): string[] {
  const { severity, code, message, hint, file, line, column } = diagnostic;
  const paint = severity === 'error' ? palette.red : palette.yellow;
  const place = [file ?? 'cartbuild', line, column].filter((part) => part !== undefined).join(':');
  return [
    `${printable(place)}: ${palette.bold(paint(`${severity}[${code}]`))}: ${printable(message)}`,
    ...excerptLines(diagnostic, paint, palette),
    ...(hint ? [`  ${palette.cyan('hint')}: ${printable(hint)}`] : []),
  ];
}
