const REASONS: Record<string, string> = {
  ENOENT: 'it does not exist',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EROFS: 'the file system is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a part of its path is a file, not a folder',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links form a loop',
  EBUSY: 'another program is using it',
};

/** Why the operating system refused, in words. Anything else that was thrown is thrown on. */
export function systemReason(thrown: unknown): string {
  const { code, syscall, message } = thrown as NodeJS.ErrnoException;
  if (!code || !syscall) throw thrown;
  return REASONS[code] ?? message;
}
