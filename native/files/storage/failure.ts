import { describeProblem, InputError, messageOf, type Problem, problemOf } from '#core/errors.ts';

/** Something that went wrong through no fault of the input, such as a full disk. The command line exits with 1. */
export class Failure extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(describeProblem(problem));
    this.problem = problem;
  }
}

type Explanation = [cause: string, remedy: string];
const NO_SPACE: Explanation = ['The disk is full.', 'Free some space, then try again. What was saved is intact.'];
const NO_ACCESS: Explanation = ['Permission is denied.', 'Change its permissions, or work in a folder of your own.'];
export const HELD: Explanation = [
  'Another program is holding it, or it is protected against change.',
  'Close it in that program, such as Excel or ParaView, then try again.',
];

const BAD_PATHS: Record<string, Explanation> = {
  ENOENT: ['There is no such file or folder.', 'Check the name. If it was moved, open it from its new place.'],
  ENOTDIR: ['A part of this path is a file, not a folder.', 'Check the name.'],
  EEXIST: ['Something of this name is there already.', 'Choose another name.'],
  EISDIR: ['This is a folder, not a file.', 'Name a file.'],
  ENAMETOOLONG: ['The name is too long.', 'Choose a shorter one.'],
  ELOOP: ['Its links go round in a circle.', 'Replace the link by the file itself.'],
  EROFS: ['The disk is read-only.', 'Copy the folder to a disk that can be written.'],
  EACCES: NO_ACCESS,
  EPERM: NO_ACCESS,
};
const BAD_DISKS: Record<string, Explanation> = {
  ENOSPC: NO_SPACE,
  EDQUOT: NO_SPACE,
  EFBIG: ['The file is larger than this disk allows.', 'Use another disk, or fewer cells.'],
  EBUSY: HELD,
  EIO: ['The disk reported an error.', 'Check the disk, or its connection.'],
};

export function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code ?? '');
}

/** An error of the file system in the user's words. Any other comes back as it is. */
export function explained(error: unknown, path = (error as { path?: string } | undefined)?.path ?? ''): unknown {
  const code = codeOf(error);
  if (Object.hasOwn(BAD_PATHS, code)) return new InputError(path, ...BAD_PATHS[code]);
  if (!Object.hasOwn(BAD_DISKS, code)) return error;
  const [cause, remedy] = BAD_DISKS[code];
  return new Failure({ place: path, cause, remedy });
}

/** Any error as data, for a record or a reply. */
export function asProblem(thrown: unknown): Problem {
  const error = explained(thrown);
  if (error instanceof InputError) return problemOf(error);
  if (error instanceof Failure) return error.problem;
  const cause = `Liquidus failed: ${messageOf(error).replace(/\.?$/, '.')}`;
  return {
    place: '',
    cause,
    remedy: 'If it happens again, report it with the case and the output of "liquidus doctor".',
  };
}

export function damaged(path: string, remedy = 'Restore it from a copy.'): InputError {
  return new InputError(path, 'The file is damaged or cut short.', remedy);
}
