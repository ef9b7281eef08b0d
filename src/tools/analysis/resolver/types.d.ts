// What the resolver reads, and what it answers. None of it is public.

/** The files as the resolver sees them: the disk, the disk with unsaved text, or the project as it would be after a rename. */
export interface Files {
  isFile(path: string): boolean;
  /** It throws for a file that cannot be read. What only the compiler reads may be UTF-16. */
  text(path: string, isForCompiler?: boolean): string;
  /** Where a path leads after every symbolic link. It need not exist. */
  realPath(path: string): string;
}

/** Where a specifier leads. Node's answer is one of `path`, `url` and `failure`. */
export interface Located {
  path?: string;
  /** For a built-in or a remote module. */
  url?: string;
  failure?: string;
  /** The file that TypeScript or a bundler takes instead, with a specifier by which Node would find that file. */
  nearby?: { specifier: string; path: string };
}
