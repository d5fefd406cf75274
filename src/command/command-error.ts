/** Wrong usage or a broken configuration: the command ends with exit code 2. */
export class CommandError extends Error {}
