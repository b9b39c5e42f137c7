// The errors that a user can mend.

/** The data cannot be used as it stands. The message says where, what was expected and what to do. */
export class DataError extends Error {
  override name = "DataError";
}

/** The options asked for make no sense, whatever the data. */
export class UsageError extends Error {
  override name = "UsageError";
}
