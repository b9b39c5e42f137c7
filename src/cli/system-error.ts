// Puts the operating system's errors in plain words.
import { DataError } from "../model/errors.js";

const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than is allowed",
  EROFS: "the file system is read-only",
  Z_BUF_ERROR: "the gzip data is cut short",
  Z_DATA_ERROR: "the gzip data is damaged",
};

/** An operating system's refusal in plain words: "cannot read x.nex: no such file or folder". Other errors pass. */
export function explained(error: unknown, action: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new DataError(`cannot ${action}: ${REASONS[code] ?? message}`);
}
