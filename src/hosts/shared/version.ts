import { DiagnosticError } from '../../diagnostics/diagnostic';

export function isOlder(version: string, [major, minor]: readonly [number, number]): boolean {
  const [actualMajor = 0, actualMinor = 0] = version.split('.').map(Number);
  return actualMajor < major || (actualMajor === major && actualMinor < minor);
}

export function tooOld(found: string, required: string): DiagnosticError {
  return new DiagnosticError({
    code: 'host-too-old',
    message: `This plugin needs ${required} or later, and it was started by ${found}.`,
    hint: `Upgrade to ${required}, or use "babel-plugin-on-demand" as a Babel plugin.`,
  });
}
