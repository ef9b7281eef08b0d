// The data that passes between the parts of the command line. None of it is public.
import type { ParseArgsConfig } from 'node:util';

export interface Command {
  summary: string;
  usage: string;
  /** What `--help` says under the usage line. */
  details: string;
  /** The fewest and the most codes that it takes. */
  codes: [number, number];
  options: Record<string, NonNullable<ParseArgsConfig['options']>[string] & { value?: string; help: string }>;
  load(): Promise<{ default(call: Call): Promise<number | undefined> }>;
}

export interface Call {
  codes: string[];
  flags: Record<string, any>;
  /** What came after `--`. */
  rest: string[];
}
